"""Finds by their names the files that make up a test: a listing, its errata and its printouts.

The pytest plugin loads this in any project, so it imports nothing of the emulator.
"""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

_LISTING_SUFFIXES = (".bas", ".702")
_LAST_PART = re.compile(r"[-._ ][^-._ ]*$")


def is_printout(path: Path) -> bool:
    return path.suffix.lower() == ".printout"


def listing_for(printout: Path) -> Path | None:
    """Return the listing with the longest name that the printout's name starts with.

    So `circle.big.printout` and `circle-2.printout` are cases of `circle.bas`.
    """
    stem = printout.stem
    while not (listing := _listing_named(printout.parent, stem)) and _LAST_PART.search(stem):
        stem = _LAST_PART.sub("", stem)
    return listing


def errata_for(listing: Path) -> Path | None:
    return _listing_named(listing.parent, listing.stem + "-errata")


def on_errata(files: Sequence[str | os.PathLike[str]]) -> Iterator[str]:
    """Yield a remark on each file of errata that pytest would load, and that is not among these."""
    given = {os.path.realpath(file) for file in files}
    for file in files:
        errata = errata_for(Path(file)) if os.path.isfile(file) else None
        if errata and os.path.realpath(errata) not in given:
            yield f"{errata} was not loaded, though pytest loads it; name it after the listing."


def printouts_for(listing: Path) -> list[Path]:
    paths = (listing.with_name(name) for name in _names_in(listing.parent))
    named_alike = (path for path in paths if path.name.lower().startswith(listing.stem.lower()))
    return [path for path in named_alike if is_printout(path) and listing_for(path) == listing]


def _listing_named(folder: Path, stem: str) -> Path | None:
    """Return the listing of this name, or else one whose name differs only in its case."""
    names = sorted(_names_in(folder), key=lambda name: not name.startswith(stem))
    wanted = [(stem + suffix).lower() for suffix in _LISTING_SUFFIXES]
    paths = (folder / name for one in wanted for name in names if name.lower() == one)
    return next((path for path in paths if path.is_file()), None)


def _names_in(folder: Path) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except OSError:
        return []
