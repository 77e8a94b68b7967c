"""Gets files out of npm's packages. Each package has a pinned version, and each file a checksum."""

import hashlib
import shutil
import subprocess
import tarfile
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from fx702p.errors import FileError, printable
from fx702p.media.files import refusing, replacing

_MAX_QUOTED_CHARACTERS = 300  # of what npm says when it fails


class Package(NamedTuple):
    """One version of a package, and those of its files that the site needs."""

    name: str
    version: str
    sha256: Mapping[str, str]  # by each file's path in the package

    def __str__(self) -> str:
        return f"{self.name}@{self.version}"

    @property
    def flat_name(self) -> str:
        """The name in the form that npm uses for a file, such as codemirror-view."""
        return self.name.removeprefix("@").replace("/", "-")

    def fault_in(self, folder: Path) -> str:
        """Say which file is missing from a folder or has another checksum, or return ""."""
        for name, checksum in self.sha256.items():
            if not (path := folder / name).is_file():
                return f"{path}: no such file"
            with refusing(path):
                if hashlib.sha256(path.read_bytes()).hexdigest() != checksum:
                    return f"{path}: its checksum is not that of {self}"
        return ""

    def folder_in(self, cache: Path) -> Path:
        return cache / f"{self.flat_name}-{self.version}"


def is_cached(packages: Sequence[Package], cache: Path) -> bool:
    """Tell whether the cache has all the files of these packages, unchanged."""
    return not any(package.fault_in(package.folder_in(cache)) for package in packages)


def fetch(packages: Sequence[Package], cache: Path, timeout_seconds: float) -> None:
    """Have npm download packages, and unpack their files into the cache. Raise FileError if not."""
    if (npm := shutil.which("npm")) is None:
        raise FileError("npm is not installed")
    with refusing(cache), tempfile.TemporaryDirectory() as scratch:
        command = [npm, "pack", "--ignore-scripts", *map(str, packages)]
        try:
            subprocess.run(
                command, cwd=scratch, check=True, capture_output=True, timeout=timeout_seconds
            )
            for package in packages:
                _unpack(package, Path(scratch), package.folder_in(cache))
        except subprocess.TimeoutExpired:
            raise FileError(f"npm did not finish in {timeout_seconds:.0f} seconds") from None
        except subprocess.CalledProcessError as error:
            said = error.stderr.decode(errors="replace").strip()
            raise FileError(f"npm failed: {printable(said, _MAX_QUOTED_CHARACTERS)}") from None
        except (tarfile.TarError, EOFError, KeyError) as error:
            raise FileError(f"npm's package cannot be unpacked: {error}") from None


def _unpack(package: Package, downloads: Path, folder: Path) -> None:
    with tarfile.open(downloads / f"{folder.name}.tgz") as archive:
        for name in package.sha256:
            if content := archive.extractfile(f"package/{name}"):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                with replacing(folder / name) as file:
                    shutil.copyfileobj(content, file)
    if fault := package.fault_in(folder):
        raise FileError(f"npm's package is not the one expected: {fault}")
