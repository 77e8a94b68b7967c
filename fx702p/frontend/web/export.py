"""Writes the site into a folder, without harm to anything else that is there."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from fx702p.errors import FileError
from fx702p.frontend.web.site import Site
from fx702p.media.files import kept, refusing, replacing, write_keeping

_CHECKSUMS = "fx702p-site.json"  # lists each file of an export, with its checksum as written
# A static host or a site generator makes pages of these.
_PAGE_SUFFIXES = {
    *(".html", ".htm", ".xhtml", ".shtml", ".php"),
    *(".md", ".markdown", ".mdown", ".mkd", ".mkdn", ".mdx", ".rst", ".adoc", ".textile"),
}
_JEKYLL_SETTINGS = {"_config.yml", "_config.yaml", "_config.toml"}


def export(site: Site, folder: Path) -> list[str]:
    """Write a site, and return a note on each file that had to be kept as a backup."""
    earlier = _earlier_export(folder)
    for page in _pages_in(folder):
        if page not in earlier:
            raise FileError(
                f"{folder}: it holds another site, with {page}, which the calculator would take "
                f"down; name an empty or a new folder, such as {folder / 'calculator'}"
            )
    site = site | {".nojekyll": b""}  # Without this file, GitHub Pages would process the site.
    notes = []
    for name, data in site.items():
        path = folder / name
        with refusing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            is_as_exported = _checksum_of(path) == earlier.get(name)
        if is_as_exported:
            with replacing(path) as file:
                file.write(data)
        else:
            notes += kept(write_keeping(path, data))
    checksums = {name: hashlib.sha256(data).hexdigest() for name, data in site.items()}
    with replacing(folder / _CHECKSUMS) as file:
        file.write(json.dumps(checksums).encode())
    return notes


def _pages_in(folder: Path) -> Iterator[str]:
    """Yield the path of each page, except in hidden folders and in other exports."""
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(
            name
            for name in folders
            if not name.startswith(".") and not Path(parent, name, _CHECKSUMS).exists()
        )
        for name in sorted(files):
            if Path(name).suffix.lower() in _PAGE_SUFFIXES or name in _JEKYLL_SETTINGS:
                yield Path(parent, name).relative_to(folder).as_posix()


def _earlier_export(folder: Path) -> dict[str, str]:
    """Return the checksum of each file that an earlier export wrote into the folder."""
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((folder / _CHECKSUMS).read_bytes()))
    return {}


def _checksum_of(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""
