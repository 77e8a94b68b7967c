"""Makes a test of each NAME.printout that stands beside a NAME.bas.

pytest loads this in every project where the package is installed, so it imports next to nothing.
"""

from pathlib import Path
from typing import Any

import pytest

import fx702p


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix == ".printout" and file_path.with_suffix(".bas").is_file():
        return PrintoutFile.from_parent(parent, path=file_path)
    return None


class PrintoutFile(pytest.File):
    def collect(self) -> list[pytest.Item]:
        return [PrintoutItem.from_parent(self, name=self.path.stem)]


class PrintoutItem(pytest.Item):
    def runtest(self) -> None:
        errata = self.path.with_name(f"{self.path.stem}-errata.bas")
        files = [self.path.with_suffix(".bas"), *[errata] * errata.is_file()]
        fx702p.verify(*files, printout=self.path)

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, AssertionError | fx702p.FileError):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"{self.name} against its printout"
