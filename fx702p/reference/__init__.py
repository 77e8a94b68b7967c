"""The papers' methods in numpy, written from their mathematics and apart from the emulator.

The curve is y = K / (1 + B·exp(-A·t)) throughout. Each fitting method takes the times and the
values, and raises `NotApplicable`, with the reason, where the data do not allow it.
"""

from fx702p.reference.bocaz import (
    continuous_rates,
    growth_factors,
    projection,
    yearly_rates,
    years_to_reach,
)
from fx702p.reference.curves import Generalized, Logistic, NotApplicable
from fx702p.reference.espina import espina_first, espina_second
from fx702p.reference.generalized import barral_souto
from fx702p.reference.goodness import conformity, correlation
from fx702p.reference.meneses import autoregressive, hotelling, three_points, three_sums
from fx702p.reference.nonlinear import Estimate, least_squares
from fx702p.reference.poveda_manrique import parabolic_interpolation, poveda

__all__ = [
    "Estimate",
    "Generalized",
    "Logistic",
    "NotApplicable",
    "autoregressive",
    "barral_souto",
    "conformity",
    "continuous_rates",
    "correlation",
    "espina_first",
    "espina_second",
    "growth_factors",
    "hotelling",
    "least_squares",
    "parabolic_interpolation",
    "poveda",
    "projection",
    "three_points",
    "three_sums",
    "yearly_rates",
    "years_to_reach",
]
