"""Lists each fitting method: its reference, its BASIC program, and what its paper prints."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

import numpy as np

from fx702p import reference
from fx702p.errors import FileError
from fx702p.media.extras import needing_extra
from fx702p.reference import Generalized, Logistic, NotApplicable
from fx702p.reference.checks import spacing
from fx702p.reference.curves import Array
from fx702p.study import espina

Curve = Logistic | Generalized


class BasicProgram(NamedTuple):
    """A bundled BASIC program, and how to answer its questions."""

    files: tuple[str, ...]
    answers: Callable[[Array, Array, list[int]], list[float]]  # from t, y and the three points
    results: slice = slice(None)  # which of its displays belong to this method


class Method(NamedTuple):
    """A method's function in the reference, and its BASIC program if it has one."""

    fit: Callable[..., Curve]
    program: BasicProgram | None
    takes_points: bool = False  # whether it starts from three of them
    takes_degree: bool = False
    keeps_k_above_data: bool = False  # it takes ln(K/y - 1) of every value


class Published(NamedTuple):
    """The parameters as a paper prints them, and the year in which it has t=0."""

    origin: float
    K: str
    B: str
    A: str


def _three(t: Array, y: Array, chosen: list[int]) -> list[float]:
    """Answer with the three values and the interval between them."""
    return [*y[chosen], t[chosen[1]]]


def _least_squares(t: Array, y: Array) -> Curve:
    try:
        with needing_extra("fit"):
            import_module("scipy.optimize")
    except FileError as error:
        raise NotApplicable(str(error)) from None
    return reference.least_squares(t, y)


def _values(t: Array, y: Array, chosen: list[int]) -> list[float]:
    """Answer with the number of values, their interval, and each value."""
    return [len(y), spacing(t), *y]


def _pairs(t: Array, y: Array, chosen: list[int]) -> list[float]:
    """Answer with the number of points, and each one's time and value."""
    return [len(y), *np.column_stack([t, y]).ravel()]


def _three_then_pairs(t: Array, y: Array, chosen: list[int]) -> list[float]:
    return _three(t, y, chosen) + _pairs(t, y, chosen)


METHODS = {
    "espina-first": Method(
        reference.espina_first, BasicProgram(espina.FILES, _three), takes_points=True
    ),
    "espina-second": Method(
        reference.espina_second,
        BasicProgram(espina.FILES, _three_then_pairs, results=slice(3, None)),
        takes_points=True,
    ),
    "three-points": Method(
        reference.three_points, BasicProgram(("meneses-three-points",), _three), takes_points=True
    ),
    "three-sums": Method(reference.three_sums, BasicProgram(("meneses-three-sums",), _values)),
    "hotelling": Method(reference.hotelling, BasicProgram(("meneses-hotelling",), _values)),
    "autoregressive": Method(
        reference.autoregressive, BasicProgram(("meneses-autoregressive",), _values)
    ),
    "poveda": Method(reference.poveda, BasicProgram(("poveda",), _pairs), keeps_k_above_data=True),
    "barral-souto": Method(
        reference.barral_souto,
        BasicProgram(("barral-souto",), _pairs),
        takes_degree=True,
        keeps_k_above_data=True,
    ),
    "least-squares": Method(_least_squares, None),
}

PUBLISHED = {
    ("chile", "espina-first"): Published(espina.FIRST_YEAR, **espina.published()["first"]),
    ("chile", "espina-second"): Published(espina.FIRST_YEAR, **espina.published()["second"]),
    ("ecuador", "three-points"): Published(1950, "14731.67453", "3.589306708", "0.0434186294"),
    ("ecuador", "three-sums"): Published(1950, "13750.9024", "3.324840318", "0.0448967169"),
    ("ecuador", "hotelling"): Published(1950, "19293.26833", "5.036624725", "0.0393370448"),
    ("ecuador", "autoregressive"): Published(1950, "21779.95707", "6.228667926", "0.0375795271"),
    ("medellin", "poveda"): Published(1950, "3442234.3829", "8.354153403", "0.051322155"),
}
