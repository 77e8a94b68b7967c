"""Puts together the files of the site."""

import base64
import hashlib
import json
import re
from collections.abc import Callable
from pathlib import Path

from fx702p.frontend.web import bundle
from fx702p.frontend.web.index_page import index_page
from fx702p.frontend.web.runtime import CODEMIRROR, SHA256, find_editor

Site = dict[str, bytes]  # the content of each file, by its path within the site

_STATIC = Path(__file__).with_name("static")
_SERVICE_WORKER = "service-worker.js"
_WORKER = "js/worker.js"
_PAGE = "index.html"
_VERSION_FILE = "version.json"  # tells the service worker what a whole copy of the site consists of
_VERSION_MARK = b"@version@"  # stands in the page's HTML until the version is known
_EDITOR_SCRIPTS = "js/listing/"  # the site's own scripts that may import CodeMirror
_IMPORT = re.compile(rb"""^(import [^;]*? from )["']([^."'][^"']*)["']""", re.MULTILINE)


def build_site(runtime: Path, cache: Path, listing: str, say: Callable[[str], None]) -> Site:
    """Return a site that opens with `listing`. `runtime` is the folder that holds Pyodide."""
    site = {
        path.relative_to(_STATIC).as_posix(): path.read_bytes()
        for path in sorted(_STATIC.rglob("*"))
        if path.is_file() and path.suffix != ".ts"
    }
    editor = find_editor(runtime, cache, say)
    site[_PAGE] = index_page(_STATIC / _PAGE, listing, has_editor=bool(editor))
    if editor:
        _add_editor(site, editor)
    site |= {f"pyodide/{name}": (runtime / name).read_bytes() for name in SHA256}
    archives = bundle.archives(runtime, cache, say)
    site[bundle.PACKAGE] = archives[bundle.PACKAGE]
    site[_WORKER] = site[_WORKER].replace(b"@checksum@", _integrity(site[bundle.PACKAGE]).encode())
    site[f"pyodide/{bundle.STANDARD_LIBRARY}"] = archives[bundle.STANDARD_LIBRARY]
    site |= {f"licences/{name}.txt": text for name, text in bundle.licences().items()}
    return with_version(site)


def _add_editor(site: Site, folders: dict[str, Path]) -> None:
    """Add CodeMirror's modules and licences, and have each import name a file of the site.

    A browser cannot import a package by its name without an import map. That would be an inline
    script, which the site's security policy forbids.
    """
    files = {package.name: f"codemirror/{package.flat_name}.js" for package in CODEMIRROR}
    licences = []
    for package in CODEMIRROR:
        folder = folders[package.name]
        (module,) = (name for name in package.sha256 if name.endswith(".js"))
        site[files[package.name]] = (folder / module).read_bytes()
        licences.append(f"{package}\n\n".encode() + (folder / "LICENSE").read_bytes())
    site["licences/codemirror.txt"] = b"\n\n".join(licences)
    for name in [*files.values(), *(name for name in site if name.startswith(_EDITOR_SCRIPTS))]:
        site[name] = _with_imports_from(files, site[name], to_top="../" * name.count("/"))


def _with_imports_from(files: dict[str, str], script: bytes, to_top: str) -> bytes:
    """Return a script that imports the file of each package in place of its name."""

    def by_path(match: re.Match[bytes]) -> bytes:
        return match[1] + f'"{to_top}{files[match[2].decode()]}"'.encode()

    return _IMPORT.sub(by_path, script)


def with_version(site: Site) -> Site:
    """Return a site with its version named in its page, and a list of its files' checksums.

    The list comes last, so that an export writes it only when all the rest is in place.
    """
    files = {name: _integrity(data) for name, data in site.items() if name != _SERVICE_WORKER}
    version = hashlib.sha256(json.dumps(files).encode()).hexdigest()[:16]
    page = site[_PAGE].replace(_VERSION_MARK, version.encode(), 1)
    del files[_PAGE]  # Some hosts add to a page, so it is known by the version in it.
    listed = json.dumps({"version": version, "files": files}, indent=1).encode()
    return site | {_PAGE: page, _VERSION_FILE: listed}


def _integrity(data: bytes) -> str:
    """Return a checksum in the form in which a browser's `fetch` tests it."""
    return "sha256-" + base64.b64encode(hashlib.sha256(data).digest()).decode()
