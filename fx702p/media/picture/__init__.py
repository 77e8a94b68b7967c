"""Reads pictures of the FP-10 printer's paper, and draws them.

`roll.read_roll` is the way in. It takes each of the `pages` through these steps:

1. `search/` finds the strips of paper on the page, and where each of their cells lies.
2. `recognition` scores every character against every cell, and marks the doubtful ones.
3. `sense` lets BASIC choose among readings that the ink leaves open.

`proof` draws the result beside the picture, and `drawing` draws paper of its own.
"""

from importlib.util import find_spec

from fx702p.errors import FileError

_LIBRARIES = ("PIL", "cv2", "pypdfium2", "threadpoolctl")


def require_scan_extra() -> None:
    """Raise a FileError, which does not name the file, if a library for pictures is missing."""
    if not all(map(find_spec, _LIBRARIES)):
        raise FileError(
            'pictures need the scan extra: pip install ".[scan]" in a clone, '
            "or pip install pillow pypdfium2 opencv-python-headless threadpoolctl"
        )
