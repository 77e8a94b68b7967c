"""Locks that let several calculators share a memory file or a tape folder.

The system lifts a lock when its process dies. Waiting too long for one raises TimeoutError, which
is an OSError.
"""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

_POLL_SECONDS = 0.003


def file_lock(lock_file: Path, timeout_seconds: float) -> AbstractContextManager[object]:
    """Wait for the lock that a file stands for, and hold it."""
    if sys.platform == "emscripten":  # in a browser, the files are this calculator's alone
        return nullcontext()
    from filelock import FileLock

    return FileLock(lock_file).acquire(timeout_seconds, poll_interval=_POLL_SECONDS)


@contextmanager
def folder_lock(folder: Path, timeout_seconds: float) -> Iterator[None]:
    """Wait for a lock on a folder, and hold it. This leaves no lock file among a user's files."""
    if sys.platform in ("win32", "emscripten"):  # on Windows, filelock removes its file itself
        with file_lock(folder / ".lock", timeout_seconds):
            yield
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        deadline = time.monotonic() + timeout_seconds
        while not _try_to_lock(descriptor):
            if time.monotonic() > deadline:
                cause = "another calculator is writing to it; try again when that has finished"
                raise TimeoutError(errno.ETIMEDOUT, cause)
            time.sleep(_POLL_SECONDS)
        yield
    finally:
        os.close(descriptor)


def _try_to_lock(descriptor: int) -> bool:
    """Take the lock, or return False if another has it. A file system without locks needs none."""
    import fcntl

    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return not isinstance(error, BlockingIOError)
    return True
