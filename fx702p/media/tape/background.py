"""Lets a long read go on in a thread, so that the calculator still answers its keys."""

import threading
from collections.abc import Callable, Generator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from typing import TypeVar

from fx702p.media.files import Progress

_PATIENCE = 0.02  # seconds
T = TypeVar("T")


def in_background(work: Callable[[Progress], T]) -> Generator[float, None, T]:
    """Yields the work's progress until it returns. Closing the generator cancels it."""
    done, cancelled = 0.0, threading.Event()

    def progress(share: float) -> None:
        nonlocal done
        done = share
        if cancelled.is_set():
            raise CancelledError

    pool = ThreadPoolExecutor(1)
    result = pool.submit(work, progress)
    try:
        while wait([result], _PATIENCE).not_done:
            yield done
        return result.result()
    finally:
        cancelled.set()
        pool.shutdown(wait=False)
