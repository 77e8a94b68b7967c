"""Removes what `fx702p run` of release 1.0 kept in the user's cache folder.

That release cached the lines of the programs that it ran, even those of a locked area.
"""

import fnmatch
import os
from contextlib import suppress

from platformdirs import user_cache_dir


def remove_cached_programs() -> None:
    folder = user_cache_dir("fx702p", appauthor=False)
    with suppress(OSError):
        for name in fnmatch.filter(os.listdir(folder), "trees.*"):
            os.remove(os.path.join(folder, name))
