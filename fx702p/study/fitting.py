"""Fits a series by a method, in the reference and on the emulator."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from fx702p.reference import Generalized, Logistic, NotApplicable
from fx702p.reference.checks import equidistant
from fx702p.reference.curves import Array
from fx702p.study import diagnosis
from fx702p.study.agreement import agreeing_digits
from fx702p.study.basic import labelled_results, run_bundled
from fx702p.study.data.series import Series
from fx702p.study.methods import METHODS, PUBLISHED, BasicProgram, Curve

_BASIC_DEGREE = 2  # the only one that the BASIC program of barral-souto has
_ROUNDING = 1e-14  # all that is left of the error of a curve through every point
_MAX_ANSWERS = 405  # for 200 points, the size of the machine's array

Parameters = dict[str, float]  # K, B and A; or K, C0, C1 and so on


@dataclass(frozen=True)
class Fit:
    """The result of one method on one series."""

    method: str
    curve: Curve  # with t counted from the origin
    rms: float
    published: Parameters | None
    emulator: Parameters | None
    why_not_emulated: str
    points: list[int]  # the indices of the three observations that it starts from, if it does
    warnings: list[str]

    @property
    def digits(self) -> int | None:
        """The number of digits to which emulator and reference agree in their worst parameter."""
        if self.emulator is None:
            return None
        return min(agreeing_digits(self.emulator[n], x) for n, x in parameters(self.curve).items())


def parameters(curve: Curve) -> Parameters:
    """Return a curve's parameters under the names that the BASIC programs show."""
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
    latest: float = -math.inf,
) -> Fit:
    """Fit a curve with t=0 at `origin`, or raise NotApplicable with the reason.

    `points` are the times for a three-point method, and `latest` is the last time for which the
    curve will be asked.
    """
    t, y = series.times - origin, series.values
    how = METHODS[method]
    point_times = None if points is None else np.array(points) - origin
    if how.takes_points:
        curve = how.fit(t, y, point_times)
    elif how.takes_degree:
        curve = how.fit(t, y, degree)
    else:
        curve = how.fit(t, y)
    misfit = np.sqrt(np.mean(((curve(t) - y) / y.max()) ** 2))
    rms = 0.0 if misfit < _ROUNDING else float(misfit * y.max())
    if not all(map(math.isfinite, [rms, *parameters(curve).values()])):
        raise NotApplicable("the numbers are out of range")

    chosen = equidistant(t, point_times) if how.takes_points else []
    emulator, why_not = None, "no BASIC program"
    if how.program and (degree == _BASIC_DEGREE or not how.takes_degree):
        try:
            emulator, why_not = _emulate(how.program, t, y, chosen), ""
        except NotApplicable as reason:
            why_not = str(reason)
    published = None if how.takes_points and points else _published(series, method, origin)

    miss = diagnosis.bad_miss(curve, t, y)
    warnings = [
        f"{miss}; --points chooses others" if miss and chosen else miss,
        diagnosis.forced_ceiling(curve, y, rms) if how.keeps_k_above_data else None,
        diagnosis.turning_back(curve, series, origin, latest),
    ]
    return Fit(method, curve, rms, published, emulator, why_not, chosen, [w for w in warnings if w])


def _published(series: Series, method: str, origin: float) -> Parameters | None:
    figures = PUBLISHED.get((series.name.removesuffix(".csv"), method))
    if not (figures and series.is_bundled):
        return None
    curve = Logistic(float(figures.K), float(figures.B), float(figures.A))
    return parameters(curve.shifted(origin - figures.origin))


def _emulate(program: BasicProgram, t: Array, y: Array, chosen: list[int]) -> Parameters:
    """Run the BASIC program with t=0 at its first point, and move its curve to the origin."""
    start = t[chosen[0] if chosen else 0]
    answers = program.answers(t - start, y, chosen)
    if len(answers) > _MAX_ANSWERS:
        raise NotApplicable("too many points for the calculator")
    result = run_bundled(program.files, answers)
    found = {name: float(value) for name, value in labelled_results(result)[program.results]}
    if "C2" in found:  # a generalized logistic, whose polynomial p(t) becomes p(t - start)
        moved = Polynomial([found["C0"], found["C1"], found["C2"]])(Polynomial([-start, 1]))
        found |= dict.fromkeys(["C0", "C1", "C2"], 0.0)  # numpy drops the highest terms if zero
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
