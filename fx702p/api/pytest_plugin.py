"""Makes a test of each NAME.printout that stands beside a listing NAME.bas or NAME.702.

pytest loads this in every project where the package is installed. So it imports next to nothing,
and uses only what every pytest since version 6 has. `-p no:fx702p` turns it off.
"""

from __future__ import annotations

import os
import warnings
from pathlib import Path
from typing import Any

import pytest

import fx702p

_LISTING_SUFFIXES = (".bas", ".702")
_CONTEXT_LINES = 3  # that a failure shows on either side of a difference


def _collect(path: Path, parent: pytest.Collector, /, **location: Any) -> pytest.Collector | None:
    if path.suffix.lower() != ".printout":
        return None
    if _listing_beside(path, path.stem) is None:
        message = f"{path} is not tested, as there is no {path.stem}.bas or .702 beside it"
        # Another project may turn warnings into errors, and this must not end its run.
        with warnings.catch_warnings():
            warnings.simplefilter("always")
            warnings.warn(pytest.PytestCollectionWarning(message), stacklevel=1)
        return None
    collector: pytest.Collector = PrintoutFile.from_parent(parent, **location)
    return collector


# pytest refuses a hook whose arguments it does not know, and version 7 renamed this one's.
if hasattr(pytest, "version_tuple"):

    def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
        return _collect(file_path, parent, path=file_path)

elif hasattr(pytest.File, "from_parent"):

    def pytest_collect_file(path: Any, parent: pytest.Collector) -> Any:  # type: ignore[misc]
        return _collect(Path(path), parent, fspath=path)


def _listing_beside(printout: Path, stem: str) -> Path | None:
    """Return the listing of this name in the printout's folder, whatever the case of the name."""
    try:
        names = sorted(os.listdir(printout.parent), key=lambda name: not name.startswith(stem))
    except OSError:
        return None
    wanted = [(stem + suffix).lower() for suffix in _LISTING_SUFFIXES]
    paths = (printout.with_name(name) for one in wanted for name in names if name.lower() == one)
    return next((path for path in paths if path.is_file()), None)


def _path_of(node: Any) -> Path:
    return Path(node.path if hasattr(node, "path") else node.fspath)


class PrintoutFile(pytest.File):
    def collect(self) -> list[pytest.Item]:
        return [PrintoutItem.from_parent(self, name=_path_of(self).stem)]


class PrintoutItem(pytest.Item):
    def runtest(self) -> None:
        from fx702p.api.verifying import warn_of_weak_agreement

        printout = _path_of(self)
        found = (_listing_beside(printout, printout.stem + ending) for ending in ("", "-errata"))
        report = fx702p.verify(*filter(None, found), printout=printout, check=False)
        if not report.agrees:
            raise AssertionError(report.text(context=_CONTEXT_LINES))
        warn_of_weak_agreement(report)

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, AssertionError | fx702p.FileError):
            return str(excinfo.value)
        return super().repr_failure(excinfo)

    def reportinfo(self) -> tuple[str, int, str]:
        return str(_path_of(self)), 0, f"{self.name} against its printout"
