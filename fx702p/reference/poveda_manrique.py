"""Poveda and Manrique (2007), Aplicación de la curva logística a los censos de Medellín."""

import numpy as np
from numpy.typing import ArrayLike

from fx702p.reference.checks import logistic, series
from fx702p.reference.curves import Array, Logistic
from fx702p.reference.generalized import barral_souto


@np.errstate(all="ignore")
def poveda(t: ArrayLike, y: ArrayLike) -> Logistic:
    """Fit the K at which the least-squares parabola through ln(K/y - 1) is a straight line.

    That is Barral Souto's method of degree 1.
    """
    t, y = series(t, y, 3, replicates=True)
    line = barral_souto(t - t[0], y, degree=1)
    log_b, slope = line.coefficients
    return logistic(line.K, np.exp(log_b), -slope, t, y)


@np.errstate(all="ignore")
def parabolic_interpolation(t: ArrayLike, y: ArrayLike, at: ArrayLike) -> Array:
    """Return values between censuses, on parabolas through three at a time (Tabla 13).

    Each parabola starts where the one before ends. The last is through the last three
    censuses, and takes over from the first of those.
    """
    t, y = series(t, y, 3)
    at = np.asarray(at, dtype=float)
    interval = np.maximum(np.searchsorted(t, at, side="right") - 1, 0)
    i = np.where(interval >= len(t) - 3, len(t) - 3, interval // 2 * 2)
    slope = (y[i + 1] - y[i]) / (t[i + 1] - t[i])
    bend = ((y[i + 2] - y[i + 1]) / (t[i + 2] - t[i + 1]) - slope) / (t[i + 2] - t[i])
    return np.asarray(y[i] + (at - t[i]) * (slope + (at - t[i + 1]) * bend))
