"""Lets a long read go on in a thread, so that the calculator still answers its keys."""

import threading
from collections.abc import Callable, Generator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from typing import TypeVar

from fx702p.media.files import Progress

_POLL_SECONDS = 0.02
T = TypeVar("T")


def in_background(work: Callable[[Progress], T]) -> Generator[float, None, T]:
    """Yield the work's progress until it returns. Closing the generator cancels the work."""
    done, cancelled = 0.0, threading.Event()

    def progress(share: float) -> None:
        nonlocal done
        done = share
        if cancelled.is_set():
            raise CancelledError

    pool = ThreadPoolExecutor(1)
    result = pool.submit(work, progress)
    try:
        while wait([result], _POLL_SECONDS).not_done:
            yield done
        return result.result()
    finally:
        cancelled.set()
        pool.shutdown(wait=False)
