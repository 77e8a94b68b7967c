"""Fits a series by a method, in the reference and on the emulator."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from fx702p.reference import Generalized, Logistic, NotApplicable
from fx702p.reference.checks import equidistant
from fx702p.reference.curves import Array
from fx702p.study.agreement import agreeing_digits
from fx702p.study.basic import run_bundled, shown
from fx702p.study.data.series import Series
from fx702p.study.extra import INSTALL_EXTRA
from fx702p.study.methods import METHODS, PUBLISHED, Curve, Program

_BASIC_DEGREE = 2
_ROUNDING = 1e-14  # all that is left of the error of a curve through every point
_BAD_MISS = 0.1  # RMS error, as a share of the range of the data
_MOST_ANSWERS = 405  # for 200 points, the size of the machine's array

Parameters = dict[str, float]  # K, B and A; or K, C0, C1 and so on


@dataclass(frozen=True)
class Fit:
    method: str
    curve: Curve  # with t counted from the origin
    rms: float
    published: Parameters | None
    emulator: Parameters | None
    why_not_emulated: str
    points: list[int]  # the three that it starts from, if it does
    warning: str  # if it misses the data badly

    @property
    def digits(self) -> int | None:
        """To which the emulator agrees with the reference, in its worst parameter."""
        if self.emulator is None:
            return None
        return min(agreeing_digits(self.emulator[n], x) for n, x in parameters(self.curve).items())


def parameters(curve: Curve) -> Parameters:
    if isinstance(curve, Generalized):
        return {"K": curve.K} | {f"C{i}": c for i, c in enumerate(curve.coefficients)}
    return {"K": curve.K, "B": curve.B, "A": curve.A}


@np.errstate(all="ignore")
def fit(
    series: Series,
    method: str,
    origin: float,
    degree: int = _BASIC_DEGREE,
    points: Sequence[float] | None = None,
) -> Fit:
    """Raises NotApplicable, with the reason."""
    t, y = series.times - origin, series.values
    reference, program, takes_points = METHODS[method]
    times = None if points is None else np.array(points) - origin
    extra = [times] if takes_points else [degree] if method == "barral-souto" else []
    try:
        curve = reference(t, y, *extra)
    except ImportError:
        raise NotApplicable(f"it needs {INSTALL_EXTRA}") from None
    misfit = np.sqrt(np.mean(((curve(t) - y) / y.max()) ** 2))
    rms = 0.0 if misfit < _ROUNDING else float(misfit * y.max())
    if not all(map(math.isfinite, [rms, *parameters(curve).values()])):
        raise NotApplicable("the numbers are out of range")
    chosen = equidistant(t, times) if takes_points else []
    emulator, why_not = None, "no BASIC program"
    if program and (method != "barral-souto" or degree == _BASIC_DEGREE):
        try:
            emulator, why_not = _emulate(program, t, y, chosen), ""
        except NotApplicable as reason:
            why_not = str(reason)
    published = None if takes_points and points else _published(series, method, origin)
    return Fit(method, curve, rms, published, emulator, why_not, chosen, _miss(curve, t, y))


def _miss(curve: Curve, t: Array, y: Array) -> str:
    """Replicates count by their mean, since no curve can follow their scatter."""
    times, group = np.unique(t, return_inverse=True)
    means = np.bincount(group, y / y.max()) / np.bincount(group)
    share = np.sqrt(np.mean((curve(times) / y.max() - means) ** 2)) / np.ptp(means)
    if not share > _BAD_MISS:
        return ""
    is_under = y.max() > curve.K and curve(times).max() <= curve.K
    return f"its error is {min(share, 9.99):.0%} of their range" + ", and K is below them" * bool(
        is_under
    )


def _published(series: Series, method: str, origin: float) -> Parameters | None:
    figures = PUBLISHED.get((series.name.removesuffix(".csv"), method))
    if not (figures and series.is_bundled):
        return None
    curve = Logistic(*map(float, figures[1:]))
    return parameters(curve.shifted(origin - figures.origin))


def _emulate(program: Program, t: Array, y: Array, chosen: list[int]) -> Parameters:
    """The program counts time from its first point, and its curve is then moved to the origin."""
    start = t[chosen[0] if chosen else 0]
    answers = program.answers(t - start, y, chosen)
    if len(answers) > _MOST_ANSWERS:
        raise NotApplicable("too many points for the calculator")
    result = run_bundled(program.files, answers)
    found = {name: float(value) for name, value in shown(result)[program.results]}
    if "C2" in found:
        moved = Polynomial([found["C0"], found["C1"], found["C2"]])(Polynomial([-start, 1]))
        found |= dict.fromkeys(["C0", "C1", "C2"], 0.0)
        found |= {f"C{i}": float(c) for i, c in enumerate(moved.coef)}
    elif found.get("K", 0) > 0 and found.get("B", 0) > 0:
        found = parameters(Logistic(**found).shifted(-start))
    elif result.output[-1].startswith("NEEDS"):
        raise NotApplicable("too many points for the calculator")
    else:
        raise NotApplicable(f"the calculator ends in {result.output[-1]}")
    if not all(map(math.isfinite, found.values())):
        raise NotApplicable("the calculator's result is out of range")
    return found
