"""Puts together the files of the site."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path

from fx702p.frontend.web import bundle
from fx702p.frontend.web.index_page import index_page
from fx702p.frontend.web.runtime import SHA256

Site = dict[str, bytes]  # the content of each file, by its path within the site

_STATIC = Path(__file__).with_name("static")
_SERVICE_WORKER = "service-worker.js"


def build_site(runtime: Path, cache: Path, listing: str, say: Callable[[str], None]) -> Site:
    """Return a site that opens with `listing`. `runtime` is the folder that holds Pyodide."""
    site = {
        path.relative_to(_STATIC).as_posix(): path.read_bytes()
        for path in sorted(_STATIC.rglob("*"))
        if path.is_file() and path.suffix != ".ts"
    }
    site["index.html"] = index_page(_STATIC / "index.html", listing)
    site |= {f"pyodide/{name}": (runtime / name).read_bytes() for name in SHA256}
    archives = bundle.archives(runtime, cache, say)
    site[bundle.PACKAGE] = archives[bundle.PACKAGE]
    site[f"pyodide/{bundle.STANDARD_LIBRARY}"] = archives[bundle.STANDARD_LIBRARY]
    site |= {f"licences/{name}.txt": text for name, text in bundle.licences().items()}
    site[_SERVICE_WORKER] = _service_worker(site)
    return site


def checksums(site: Site) -> dict[str, str]:
    """Return the SHA-256 of each file."""
    return {name: hashlib.sha256(data).hexdigest() for name, data in site.items()}


def _service_worker(site: Site) -> bytes:
    """Write the site's version and the names of its files into the service worker.

    A browser installs a service worker again whenever its text changes. With the version in that
    text, any change to any file replaces the copy that is kept for use offline.
    """
    version = hashlib.sha256(json.dumps(checksums(site)).encode()).hexdigest()[:16]
    files = [name for name in site if name != _SERVICE_WORKER]
    script = site[_SERVICE_WORKER].decode()
    script = script.replace('"$version"', json.dumps(version))
    return script.replace('["$files"]', json.dumps(files)).encode()
