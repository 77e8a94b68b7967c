"""Espina's listing on the emulator, against its printout and the reference."""

from dataclasses import dataclass
from decimal import Decimal

from fx702p import reference
from fx702p.api.running import Result
from fx702p.study.agreement import relative_difference
from fx702p.study.basic import run_bundled, shown

FILES = LISTING, ERRATA = "espina-1984", "espina-1984-errata"

# Chile's population in thousands, by years since 1960, and the paper's printout for it.
TIMES = (0, 5, 10, 15, 20)
VALUES = (7663, 8510, 9340, 10196, 11104)
PUBLISHED = {
    "first": {"A": "0.0320324377", "B": "1.899276858", "K": "22217.15856"},
    "second": {"A": "0.03283620634", "B": "1.777285533", "K": "21298.76571"},
}
PRINTOUT_TOLERANCE = 2e-8
REFERENCE_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Row:
    approximation: str
    parameter: str
    published: Decimal
    emulator: Decimal
    reference: float

    @property
    def from_published(self) -> float:
        return relative_difference(float(self.emulator), float(self.published))

    @property
    def from_reference(self) -> float:
        return relative_difference(float(self.emulator), self.reference)


@dataclass(frozen=True)
class Study:
    result: Result
    rows: list[Row]

    @property
    def conditions(self) -> dict[str, bool]:
        first, second = self.rows[:3], self.rows[3:]
        return {
            "the first approximation equals the printout digit for digit": all(
                row.emulator == row.published for row in first
            ),
            "the second is within 2E-8 of the printout": all(
                row.from_published <= PRINTOUT_TOLERANCE for row in second
            ),
            "all six are within 1E-7 of the reference": all(
                row.from_reference <= REFERENCE_TOLERANCE for row in self.rows
            ),
        }

    @property
    def agrees(self) -> bool:
        return all(self.conditions.values())


def study(*, as_printed: bool = False) -> Study:
    pairs = [number for pair in zip(TIMES, VALUES, strict=True) for number in pair]
    result = run_bundled(
        [LISTING] if as_printed else FILES, [*VALUES[::2], TIMES[2], len(TIMES), *pairs]
    )
    curves = {
        "first": reference.espina_first(TIMES, VALUES),
        "second": reference.espina_second(TIMES, VALUES),
    }
    results = shown(result)
    rows = [
        Row(stage, name, Decimal(PUBLISHED[stage][name]), value, getattr(curves[stage], name))
        for stage, values in (("first", results[:3]), ("second", results[3:]))
        for name, value in values
    ]
    return Study(result, rows)
