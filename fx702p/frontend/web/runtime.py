"""Finds or fetches Pyodide, the Python that runs in a browser. One version of it is pinned."""

import hashlib
import io
import shutil
import subprocess
import tarfile
import tempfile
from collections.abc import Callable
from pathlib import Path

from fx702p.errors import FileError
from fx702p.media.files import refusing, replacing

VERSION = "0.29.5"
SHA256 = {
    "pyodide.mjs": "510ca14305230018f50c40fb81be673afd68080e70ce7733fcce6600dd6a1714",
    "pyodide.asm.js": "356c42f69e1695397e9d8670bd3c2e678248cde76e18bdae1731e848537b47d7",
    "pyodide.asm.wasm": "54309a5a2cfd757b1f0fdbc9093c92503f7b341500110329d932487183912718",
    "python_stdlib.zip": "831fd1e535084b972f87c6a35275de3d236efd5166f5e77ce89497710635e73c",
    "pyodide-lock.json": "14d2c2dba101277999e17135e653d8f15389ad1437f53eae213bf0c3cdff723d",
}

_ADVICE = (
    f"Get the npm package pyodide@{VERSION} with Node.js's npm, here or on another machine "
    f"(npm pack pyodide@{VERSION}, then unpack it), and name its folder with --pyodide DIR"
)
_NPM_TIMEOUT_SECONDS = 300


def find_runtime(cache: Path, given: str | None, say: Callable[[str], None]) -> Path:
    """Return a folder with Pyodide's files: the `given` one, or else one that npm has filled."""
    if given is not None:
        # The files may lie in the folder itself, or where `npm pack` or `npm install` puts them.
        folders = [Path(given), Path(given, "package"), Path(given, "node_modules", "pyodide")]
        folder = next((f for f in folders if (f / "pyodide.mjs").is_file()), folders[0])
        if fault := _fault(folder):
            raise FileError(f"{fault}. {_ADVICE}")
        return folder
    folder = cache / f"pyodide-{VERSION}"
    if _fault(folder):
        if (npm := shutil.which("npm")) is None:
            raise FileError(f"the site needs Pyodide, and npm is not installed. {_ADVICE}")
        say(f"getting pyodide@{VERSION} with npm, which is needed only once")
        _fetch(npm, folder)
        if fault := _fault(folder):
            raise FileError(f"npm's package is not the one expected: {fault}")
    return folder


def _fault(folder: Path) -> str:
    """Say which file is missing from a folder or has another checksum, or return ""."""
    for name, checksum in SHA256.items():
        if not (path := folder / name).is_file():
            return f"{path}: no such file"
        with refusing(path):
            if hashlib.sha256(path.read_bytes()).hexdigest() != checksum:
                return f"{path}: its checksum is not that of Pyodide {VERSION}"
    return ""


def _fetch(npm: str, folder: Path) -> None:
    """Download the package with npm, and unpack the files that the site needs."""
    with refusing(folder), tempfile.TemporaryDirectory() as scratch:
        command = [npm, "pack", "--ignore-scripts", f"pyodide@{VERSION}"]
        try:
            subprocess.run(
                command, cwd=scratch, check=True, capture_output=True, timeout=_NPM_TIMEOUT_SECONDS
            )
            folder.mkdir(parents=True, exist_ok=True)
            with tarfile.open(Path(scratch, f"pyodide-{VERSION}.tgz")) as package:
                for name in SHA256:
                    with replacing(folder / name) as file:
                        shutil.copyfileobj(
                            package.extractfile(f"package/{name}") or io.BytesIO(), file
                        )
        except (subprocess.SubprocessError, tarfile.TarError, KeyError) as error:
            said = (getattr(error, "stderr", None) or str(error).encode()).decode(errors="replace")
            raise FileError(f"npm could not get Pyodide: {said.strip()[:300]}\n{_ADVICE}") from None
