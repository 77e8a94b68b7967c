"""The user's cache folder: lark's tables, and the syntax trees of the lines that were run lately.

Importing lark takes as long as all the rest of a short run, and a program whose lines are all
remembered does without it.
"""

import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from platformdirs import user_cache_dir

from fx702p.language.syntax import Parsed

_MOST_LINES = 400  # a full memory, of lines as short as they come

# By the line's codes. None unless `remembering` is in force.
trees: dict[bytes, tuple[Parsed, ...]] | None = None


def private_file(name: str) -> str | None:
    """These files are pickles, so they are kept only where no one else can write."""
    folder = user_cache_dir("fx702p", appauthor=False)
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
        status = os.stat(folder)
    except OSError:
        return None
    if os.name == "posix" and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        return None
    return os.path.join(folder, f"{name}.{sys.implementation.cache_tag}")


@contextmanager
def remembering() -> Iterator[None]:
    global trees
    path, stamp = private_file("trees"), _stamp()
    recalled: dict[bytes, tuple[Parsed, ...]] = {}
    # A file that is missing, half written or from other code only costs a parse.
    with suppress(Exception), open(path or "", "rb") as file:
        recalled = pickle.load(file) if pickle.load(file) == stamp else {}
    trees = remembered = dict(recalled)
    try:
        yield
    finally:
        trees = None
    if path and len(remembered) > len(recalled):
        with suppress(OSError):
            with open(draft := f"{path}.{os.getpid()}", "wb") as output:
                pickle.dump(stamp, output)
                pickle.dump(dict(list(remembered.items())[-_MOST_LINES:]), output)
            os.replace(draft, path)


def _stamp() -> list[tuple[str, int, int]]:
    """Changes whenever the code that makes the trees does."""
    package = os.path.dirname(os.path.dirname(__file__))
    files = (e for part in ("language", "number") for e in os.scandir(os.path.join(package, part)))
    return sorted((e.path, e.stat().st_mtime_ns, e.stat().st_size) for e in files if e.is_file())
