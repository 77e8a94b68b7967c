"""Measures how well a curve fits, as two of the papers do."""

import numpy as np
from numpy.typing import ArrayLike


@np.errstate(all="ignore")
def correlation(observed: ArrayLike, fitted: ArrayLike) -> float:
    """Return Espina's r, the index of nonlinear correlation. It is 0 if the mean fits better."""
    y = np.asarray(observed, dtype=float)
    errors = (y - np.asarray(fitted, dtype=float)) / y.max()
    return float(np.sqrt(np.maximum(0, 1 - np.mean(errors**2) / np.var(y / y.max()))))


@np.errstate(all="ignore")
def conformity(observed: ArrayLike, fitted: ArrayLike) -> float:
    """Return Poveda and Manrique's r² (equation 18), with the relative errors of their Tabla 14.

    It sets those against the variance of the values, so it depends on their unit.
    """
    y, curve = np.asarray(observed, dtype=float), np.asarray(fitted, dtype=float)
    return float(1 - np.mean((1 - y / curve) ** 2) / np.var(y))
