"""Bocaz (1972), Cálculo aproximado de la tasa de incremento anual. Rates are fractions a year."""

import numpy as np

from fx702p.reference.curves import NotApplicable


def _ratio(first: float, last: float, years: float = 1) -> np.float64:
    """Return the paper's v = (Pt + P0) / (Pt - P0), which is infinite without growth."""
    if not all(0 < number < np.inf for number in (first, last, years)):
        raise NotApplicable("sizes and years must be positive")
    return (np.float64(last) / 2 + first / 2) / (last / 2 - first / 2)


def _log_ratio(first: float, last: float) -> np.float64:
    """Return ln(Pt / P0), without losing digits when the two are close."""
    near = 0.5 < last / first < 2
    return np.float64(np.log1p((last - first) / first) if near else np.log(last) - np.log(first))


def _finite(values: dict[str, np.float64]) -> dict[str, float | None]:
    return {name: float(value) if np.isfinite(value) else None for name, value in values.items()}


@np.errstate(all="ignore")
def yearly_rates(first: float, last: float, years: float) -> dict[str, float | None]:
    """Return the exact rate and approximations I to VI (equations 8 to 15); None if undefined."""
    v, t = _ratio(first, last, years), np.float64(years)
    a = t / 2 * (3 * v - 1 / v)
    return _finite(
        {
            "exact": np.expm1(_log_ratio(first, last) / t),
            "I": 1 / (np.sign(v) * np.sqrt((t * v / 2) ** 2 - (t**2 - 1) / 6) - 0.5),
            "II": 1 / (t / 6 * (3 * v - (1 - 1 / t**2) / v) - 0.5),
            "III": 1 / (a / 3 - 0.5),
            "IV": 3 / a * (1 + 1.5 / a),
            "V": 3 / a,
            "VI": 2 / t / v,
        }
    )


@np.errstate(all="ignore")
def continuous_rates(first: float, last: float, years: float) -> dict[str, float | None]:
    """Return the rate in Pt = P0·exp(rate·t): exactly, and by equations 27 (I) and 28 (II)."""
    v = _ratio(first, last, years)
    return _finite(
        {
            "exact": _log_ratio(first, last) / years,
            "I": np.sign(v) / years / np.sqrt(v**2 / 4 - 1 / 6),
            "II": 6 / years / (3 * v - 1 / v),
        }
    )


@np.errstate(all="ignore")
def growth_factors(rate: float) -> dict[str, float | None]:
    """Return a year's factor at a continuous rate: exactly, and by equation 29 ("bocaz")."""
    x = np.float64(rate)
    return _finite({"exact": np.exp(x), "bocaz": 1 + x * (1 + x / 6) / (1 - x / 3)})


@np.errstate(all="ignore")
def projection(size: float, rate: float, years: float) -> float:
    """Project a size by whole powers of 1 + rate, and a straight line between (section 4)."""
    whole = np.floor(years)
    projected = size * np.float64(1 + rate) ** whole * (1 + (years - whole) * rate)
    if not (rate > -1 and np.isfinite(projected)):
        raise NotApplicable("the projection is out of range")
    return float(projected)


@np.errstate(all="ignore")
def years_to_reach(size: float, wanted: float, rate: float) -> dict[str, float | None]:
    """Return the years in which `size` grows to `wanted`.

    They are given exactly, by equation 16 ("bocaz"), and by its form for small rates ("rough",
    equations 19 and 21).
    """
    v = _ratio(size, wanted)
    if not (rate > -1 and np.sign(wanted - size) * rate > 0):
        raise NotApplicable("that size is never reached")
    divisor = v - 1 / (3 * v)
    return _finite(
        {
            "exact": _log_ratio(size, wanted) / np.log1p(rate),
            "bocaz": (1 + 2 / rate) / divisor,
            "rough": 2 / rate / divisor,
        }
    )
