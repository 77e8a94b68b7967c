"""Makes a test of each NAME.printout that stands beside a listing NAME.bas or NAME.702.

NAME-2.printout and NAME.big.printout are further cases of that listing. After the tests, a summary
says what their passes leave to check by eye.

pytest loads this in every project where the package is installed. So it imports next to nothing,
and uses only what every pytest since version 6 has. `-p no:fx702p` turns it off.
"""

from __future__ import annotations

import json
import warnings
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pytest

import fx702p
from fx702p.errors import printable
from fx702p.proofreading.cases import errata_for, is_printout, listing_for

_PROPERTY = "fx702p"  # of a test's report, which reaches the summary even from another process
_CONTEXT_LINES = 3  # that a failure shows on either side of a difference


def _collect(path: Path, parent: pytest.Collector, /, **location: Any) -> pytest.Collector | None:
    if not is_printout(path):
        return None
    if listing_for(path) is None:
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


def pytest_terminal_summary(terminalreporter: Any) -> None:
    """Say what is left to check in each listing, after all of its printouts that passed."""
    passes: dict[str, list[dict[str, Any]]] = {}
    for report in terminalreporter.stats.get("passed", []):
        if found := dict(getattr(report, "user_properties", ())).get(_PROPERTY):
            listing, left = json.loads(found)
            passes.setdefault(listing, []).append(left)
    if not passes:
        return
    from fx702p.proofreading.left_to_check import LeftToCheck

    items = [
        printable(f"{listing}: {item}")
        for listing, lefts in sorted(passes.items())
        for item in LeftToCheck.joined(lefts).items()
    ]
    if items:
        terminalreporter.section("left to check by eye")
        for item in items:
            terminalreporter.line(item)


def _path_of(node: Any) -> Path:
    return Path(node.path if hasattr(node, "path") else node.fspath)


class PrintoutFile(pytest.File):
    def collect(self) -> list[pytest.Item]:
        return [PrintoutItem.from_parent(self, name=_path_of(self).stem)]


class PrintoutItem(pytest.Item):
    def runtest(self) -> None:
        from fx702p.api.verifying import warn_of_weak_agreement

        printout = _path_of(self)
        listing = listing_for(printout) or printout
        files = filter(None, [listing, errata_for(listing)])
        report = fx702p.verify(*files, printout=printout, check=False)
        if report.left_to_check is None:
            # pytest's summary shows the first line of this.
            shown = report.text(context=_CONTEXT_LINES)
            difference = report.first_difference.replace(str(printout), printout.name)
            raise AssertionError(f"{difference}\n\n{shown}")
        warn_of_weak_agreement(report)
        name = Path(self.nodeid.partition("::")[0]).with_name(listing.name).as_posix()
        self.user_properties.append((_PROPERTY, json.dumps([name, asdict(report.left_to_check)])))

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, AssertionError | fx702p.FileError):
            return str(excinfo.value)
        return super().repr_failure(excinfo)

    def reportinfo(self) -> tuple[str, int, str]:
        return str(_path_of(self)), 0, f"{self.name} against its printout"
