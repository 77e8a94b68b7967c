"""The Python that the page loads: this package, lark and mpmath, in one zip file.

Compiling them takes a browser longer than starting Pyodide does. So where Node.js is at hand,
Pyodide itself does that once, here, for them and for the standard modules that they import.
"""

import hashlib
import io
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from fx702p.errors import FileError
from fx702p.frontend.web.runtime import VERSION
from fx702p.media import bundled
from fx702p.media.files import replacing

PACKAGE = "python.zip"
STANDARD_LIBRARY = "python_stdlib.zip"
LIBRARIES = ("lark", "mpmath")

_HERE = Path(__file__).parent
_PARTS_IN_PAGE = (
    *("__init__.py", "errors.py", "number", "language", "machine", "media", "proofreading"),
    *(f"frontend/{name}" for name in ("__init__.py", "paste.py", "session.py")),
    *("frontend/web/__init__.py", "frontend/web/page"),
    "media/picture/__init__.py",  # The rest of that folder reads pictures, which needs numpy.
)
_FOLDERS_LEFT_OUT = {"__pycache__", "__pyinstaller", "picture", "tests", "tools"}
_COMPILE_TIMEOUT_SECONDS = 120


def archives(runtime: Path, cache: Path, say: Callable[[str], None]) -> dict[str, bytes]:
    """Return the package and the standard library as zip files, by name, compiled if possible."""
    sources = _zipped(dict(_sources()))
    script = (_HERE / "precompile.mjs").read_bytes() + (_HERE / "precompile.py").read_bytes()
    key = hashlib.sha256(VERSION.encode() + script + sources).hexdigest()[:16]
    paths = {name: cache / f"compiled-{key}-{name}" for name in (PACKAGE, STANDARD_LIBRARY)}
    with suppress(OSError, zipfile.BadZipFile):
        if not any(zipfile.ZipFile(path).testzip() for path in paths.values()):
            return {name: path.read_bytes() for name, path in paths.items()}
    if (compiled := _compiled(sources, runtime)) is None:
        say("the site will be slower to start: compiling it ahead needs Node.js 18 or later")
        return {PACKAGE: sources, STANDARD_LIBRARY: (runtime / STANDARD_LIBRARY).read_bytes()}
    with suppress(OSError, FileError):
        for outdated in cache.glob("compiled-*.zip"):
            outdated.unlink()
        for name, data in compiled.items():
            with replacing(paths[name]) as file:
                file.write(data)
    return compiled


def licences() -> dict[str, bytes]:
    """Return the licence that each installed distribution in the page came with, by its name."""
    return {
        name: Path(str(file.locate())).read_bytes()
        for name in ("fx702p", *LIBRARIES)
        for file in metadata.files(name) or ()
        if file.name.startswith("LICENSE")
    }


def _sources() -> Iterator[tuple[str, bytes]]:
    """Yield the path and the content of each file that belongs in the package's zip file."""
    own = _HERE.parent.parent
    folders = {f"fx702p/{part}": own / part for part in _PARTS_IN_PAGE}
    folders["fx702p/programs"] = Path(bundled.FOLDER)
    for name in LIBRARIES:
        spec = find_spec(name)
        assert spec is not None and spec.origin is not None
        folders[name] = Path(spec.origin).parent
    for name, top in folders.items():
        paths = [top] if top.is_file() else sorted(top.rglob("*"))
        for path in paths:
            inner = path.relative_to(top)
            if path.is_file() and _FOLDERS_LEFT_OUT.isdisjoint(inner.parts):
                yield Path(name, inner).as_posix(), path.read_bytes()


def _zipped(files: dict[str, bytes]) -> bytes:
    """Pack files without their dates, so that the same files give the same bytes."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def _compiled(sources: bytes, runtime: Path) -> dict[str, bytes] | None:
    """Have Pyodide compile both zip files under Node.js. Return None if that cannot be run."""
    if node := shutil.which("node"):
        with tempfile.TemporaryDirectory() as folder, suppress(OSError, subprocess.SubprocessError):
            Path(folder, PACKAGE).write_bytes(sources)
            command = [node, str(_HERE / "precompile.mjs"), str(runtime.resolve()), folder]
            subprocess.run(
                command, check=True, capture_output=True, timeout=_COMPILE_TIMEOUT_SECONDS
            )
            return {name: Path(folder, name).read_bytes() for name in (PACKAGE, STANDARD_LIBRARY)}
    return None
