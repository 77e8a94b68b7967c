"""Barral Souto, Interpolación y ajustamiento de la curva logística generalizada.

For a trial K, the logits ln(K/y - 1) are fitted by a polynomial of one degree more than is wanted.
The right K is one at which the top term vanishes. That term is computed on a logarithmic grid of K,
and each change of its sign is refined by bisection. The polynomials are made orthogonal over the
times by a QR decomposition, so the top term is a single dot product.
"""

import numpy as np
from numpy.polynomial import Legendre, legendre
from numpy.typing import ArrayLike

from fx702p.reference.checks import series
from fx702p.reference.curves import Array, Generalized, NotApplicable, bisect

# K is sought as max(y)·(1 + 2^n), from far above the data down to just above them.
_SEARCHED = np.arange(16, -45, -0.25)
_MAX_ROOTS = 8  # more than that are rounding noise
_EXACT = 1e-18  # a mean square error, relative to the largest value


@np.errstate(all="ignore")
def barral_souto(t: ArrayLike, y: ArrayLike, degree: int = 2) -> Generalized:
    """Fit the generalized logistic, which passes through the points if there are degree + 2.

    K is where the least-squares polynomial of one degree more through ln(K/y - 1) loses its
    top term (equation 21). Of several roots it takes the one whose curve fits best, and among
    those that fit exactly, the largest.
    """
    if degree < 1:
        raise ValueError("the degree must be 1 or more")
    t, y = series(t, y, degree + 2, replicates=True)
    if y.min() == y.max():
        raise NotApplicable("the data give no rate of growth")
    basis, triangle = np.linalg.qr(
        legendre.legvander((t - t[0]) / (t[-1] - t[0]) * 2 - 1, degree + 1)
    )
    if np.linalg.cond(triangle) > 1e10:
        raise NotApplicable(f"the times do not determine a polynomial of degree {degree}")
    shortfall, log_y = (y.max() - y) / y.max(), np.log(y) - np.log(y.max())

    def logits(n: float) -> Array:
        return np.asarray(np.log(2**n + shortfall) - log_y)

    def top_term(n: float) -> float:
        return float(basis[:, -1] @ logits(n))

    def curve(crossing: int) -> Generalized:
        n = bisect(top_term, _SEARCHED[crossing], _SEARCHED[crossing + 1])
        terms = np.linalg.solve(triangle[:-1, :-1], basis[:, :-1].T @ logits(n))
        return Generalized(float(y.max() * (1 + 2**n)), Legendre(terms, domain=[t[0], t[-1]]))

    def misfit(candidate: Generalized) -> float:
        return max(_EXACT, float(np.mean(((candidate(t) - y) / y.max()) ** 2)))

    (crossings,) = np.nonzero(np.diff([top_term(n) > 0 for n in _SEARCHED]))
    if not len(crossings):
        raise NotApplicable("no root: no ceiling K above the data meets the condition")
    return min(map(curve, crossings[:_MAX_ROOTS]), key=misfit)
