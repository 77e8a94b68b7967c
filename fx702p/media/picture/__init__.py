"""Reads pictures of the FP-10 printer's paper, and draws them.

`roll.read_roll` is the way in. It takes each of the `pages` through these steps:

1. `search/` finds the strips of paper on the page, and where each of their cells lies.
2. `recognition` scores every character against every cell, and marks the doubtful ones.
3. `sense` lets BASIC choose among readings that the ink leaves open.

`proof` draws the result beside the picture, and `drawing` draws paper of its own.
"""

from importlib import import_module

from fx702p.media.extras import needing_extra

__all__ = ["needing_extra", "require_scan_extra"]


def require_scan_extra() -> None:
    """Raise a FileError, which does not name the file, if a library for pictures is unusable."""
    with needing_extra("scan"):
        for library in ("PIL.Image", "cv2", "threadpoolctl"):
            import_module(library)
