"""Where lark keeps its parsing tables between runs, since building them is slow."""

import os
import sys

_WRITABLE_BY_OTHERS = 0o022


def tables_file() -> str | None:
    """Return the file for the tables, or None if there is no safe place for one."""
    if sys.platform == "emscripten":  # in a browser they come with the package
        return os.path.join(os.path.dirname(__file__), "tables")
    from platformdirs import user_cache_dir

    folder = user_cache_dir("fx702p", appauthor=False)
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
        status = os.stat(folder)
    except OSError:
        return None
    # The tables are a pickle, so whoever can write them can run code as this user.
    if os.name == "posix" and (
        status.st_uid != os.getuid() or status.st_mode & _WRITABLE_BY_OTHERS
    ):
        return None
    return os.path.join(folder, f"tables.{sys.implementation.cache_tag}")
