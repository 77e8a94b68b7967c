"""Puts the site together, and writes it into a folder."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from fx702p.errors import FileError
from fx702p.frontend.web import bundle, faceplate
from fx702p.frontend.web.runtime import SHA256
from fx702p.media.files import kept, refusing, replacing, write_keeping

_STATIC = Path(__file__).with_name("static")
_MANIFEST = "fx702p-site.json"  # the checksum of each file, as it was written


def site_files(
    runtime: Path, cache: Path, listing: str, say: Callable[[str], None]
) -> dict[str, bytes]:
    static = (
        path for path in sorted(_STATIC.rglob("*")) if path.is_file() and path.suffix != ".ts"
    )
    files = {path.relative_to(_STATIC).as_posix(): path.read_bytes() for path in static}
    files["index.html"] = faceplate.index(_STATIC / "index.html", listing)
    files |= {f"pyodide/{name}": (runtime / name).read_bytes() for name in SHA256}
    python = bundle.bundle(runtime, cache, say)
    files[bundle.PACKAGE] = python[bundle.PACKAGE]
    files[f"pyodide/{bundle.STANDARD}"] = python[bundle.STANDARD]
    files |= {f"licences/{name}.txt": text for name, text in bundle.licences().items()}
    return files | {".nojekyll": b""}  # or GitHub Pages would process it


def write_site(files: dict[str, bytes], folder: Path) -> list[str]:
    """Only what an earlier export wrote is replaced without a backup. Returns any remarks."""
    written = _written(folder)
    if written is None and (folder / "index.html").exists():
        raise FileError(f"{folder}: it holds another site; name an empty or a new folder")
    notes = []
    for name, data in files.items():
        path = folder / name
        with refusing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            is_ours = path.is_file() and _checksum(path.read_bytes()) == (written or {}).get(name)
        if is_ours:
            with replacing(path) as file:
                file.write(data)
        else:
            notes += kept(write_keeping(path, data))
    with replacing(folder / _MANIFEST) as file:
        file.write(json.dumps({name: _checksum(data) for name, data in files.items()}).encode())
    return notes


def _written(folder: Path) -> dict[str, str] | None:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((folder / _MANIFEST).read_bytes()))
    return None


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
