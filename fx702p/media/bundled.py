"""The programs and data that come with the package."""

import os
from typing import NamedTuple

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# A wheel has the folder inside the package, and a checkout has it alongside.
FOLDER = os.path.join(_PACKAGE, "programs")
if not os.path.isdir(FOLDER):
    FOLDER = os.path.join(os.path.dirname(_PACKAGE), "programs")

# The programs' titles, by group, in the order in which they are offered.
_TITLES = {
    "Games": {"lander": "Lunar lander", "guess": "Guess the number", "catch": "Catch the star"},
    "Small programs": {"factors": "Prime factors", "marquee": "Marquee"},
    "Growth curves": {
        "espina-1984": "Espina's logistic model of 1984",
        "espina-1984-errata": "The correction to Espina's listing",
        "meneses-three-points": "Meneses: three points",
        "meneses-three-sums": "Meneses: three sums",
        "meneses-hotelling": "Meneses: Hotelling's method",
        "meneses-autoregressive": "Meneses: autoregression",
        "poveda": "Poveda and Manrique: uneven times",
        "poveda-interpolation": "Poveda and Manrique: between censuses",
        "barral-souto": "Barral Souto: the generalized logistic",
        "bocaz-rates": "Bocaz: rates of growth",
        "bocaz-projection": "Bocaz: a projection",
        "bocaz-time": "Bocaz: the time to reach a size",
    },
    "For a real unit": {"probe": "Test the emulator's assumptions"},
}


class Program(NamedTuple):
    """A bundled program, as it is offered to the user."""

    name: str
    title: str
    group: str
    summary: str


def catalogue() -> list[Program]:
    """Return the bundled programs by group, the games first."""
    return [
        Program(name, title, group, summary(name))
        for group, titles in _TITLES.items()
        for name, title in titles.items()
    ]


def bundled(suffix: str) -> dict[str, str]:
    """Return the path of each bundled file of one kind, by its name without the suffix."""
    names = sorted(
        name.removesuffix(suffix) for name in os.listdir(FOLDER) if name.endswith(suffix)
    )
    return {name: os.path.join(FOLDER, name + suffix) for name in names}


def locate(name: str, suffix: str) -> str:
    """Return the user's own file if there is one, or else the bundled one of that name."""
    if os.path.exists(name) and not os.path.isdir(name):
        return name
    return bundled(suffix).get(name.removesuffix(suffix), name)


def summary(name: str) -> str:
    """Return the first comment of a bundled program."""
    with open(bundled(".bas")[name], encoding="utf-8") as file:
        return file.readline().removeprefix("//").strip()
