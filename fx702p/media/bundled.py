"""The programs and data that come with the package."""

import os

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# A wheel has the folder inside the package, and a checkout has it alongside.
FOLDER = os.path.join(_PACKAGE, "programs")
if not os.path.isdir(FOLDER):
    FOLDER = os.path.join(os.path.dirname(_PACKAGE), "programs")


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
