"""Computes Bocaz's rates and what follows from them, in the reference and on the emulator."""

from collections.abc import Mapping
from typing import NamedTuple

from fx702p import reference
from fx702p.study.basic import labelled_results, run_bundled


class TwoWayFigure(NamedTuple):
    """One figure as computed in both ways. None means that it is undefined or out of range."""

    reference: float | None
    emulator: float | None


TwoWayFigures = dict[str, TwoWayFigure]


def _emulated(program: str, *answers: float, area: int = 0) -> dict[str, float]:
    """Run a bundled program, and return the numbers that it shows by their labels."""
    return {
        name: float(value)
        for name, value in labelled_results(run_bundled([program], answers, area))
    }


def _paired(references: Mapping[str, float | None], emulated: Mapping[str, float]) -> TwoWayFigures:
    return {
        name: TwoWayFigure(value, emulated.get(name.upper())) for name, value in references.items()
    }


def rates(first: float, last: float, years: float) -> tuple[TwoWayFigures, TwoWayFigures]:
    """Return the yearly and the continuous rates, in percent."""

    def percent(found: Mapping[str, float | None]) -> dict[str, float | None]:
        return {
            name: 100 * x if x is not None and abs(x) < 1e300 else None for name, x in found.items()
        }

    emulated = _emulated("bocaz-rates", first, last, years)
    # The program labels the continuous rates "CONT.NAME", and the exact one just "CONT.".
    continuous = {n.removeprefix("CONT.") or "EXACT": x for n, x in emulated.items() if "." in n}
    return (
        _paired(percent(reference.yearly_rates(first, last, years)), emulated),
        _paired(percent(reference.continuous_rates(first, last, years)), continuous),
    )


def years_to_reach(size: float, wanted: float, percent: float | None) -> TwoWayFigures | None:
    """Return the years in which `size` grows to `wanted`, or None if it never does."""
    try:
        references = reference.years_to_reach(size, wanted, (percent or 0) / 100)
    except reference.NotApplicable:
        return None
    return _paired(references, _emulated("bocaz-time", size, wanted, percent or 0))


def growth_factors(percent: float | None) -> TwoWayFigures:
    """Return the factors by which a year at a continuous rate multiplies."""
    if percent is None:
        return dict.fromkeys(["exact", "bocaz"], TwoWayFigure(None, None))
    return _paired(
        reference.growth_factors(percent / 100), _emulated("bocaz-rates", percent, area=1)
    )


def projections(size: float, percent: float | None, years: float) -> TwoWayFigures:
    """Return the size after so many years, exactly and in Bocaz's way."""
    try:
        if percent is not None:
            bocaz = reference.projection(size, percent / 100, years)
            exact = size * (1 + percent / 100) ** years
            p0, p1 = (_emulated("bocaz-projection", size, percent, years, area=n) for n in (0, 1))
            return {
                "exact": TwoWayFigure(exact, p1.get("SIZE")),
                "bocaz": TwoWayFigure(bocaz, p0.get("SIZE")),
            }
    except (reference.NotApplicable, OverflowError):
        pass
    return dict.fromkeys(["exact", "bocaz"], TwoWayFigure(None, None))
