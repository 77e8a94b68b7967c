"""Finds or fetches what the site takes from npm: Pyodide, and the editor CodeMirror.

Pyodide is the Python that runs in a browser, and there is no site without it. Without CodeMirror,
the listing is a plain text field. `codemirror.json` pins its packages.
"""

import json
from collections.abc import Callable
from pathlib import Path

from fx702p.errors import FileError
from fx702p.frontend.web import npm
from fx702p.frontend.web.npm import Package

VERSION = "0.29.5"
SHA256 = {
    "pyodide.mjs": "510ca14305230018f50c40fb81be673afd68080e70ce7733fcce6600dd6a1714",
    "pyodide.asm.js": "356c42f69e1695397e9d8670bd3c2e678248cde76e18bdae1731e848537b47d7",
    "pyodide.asm.wasm": "54309a5a2cfd757b1f0fdbc9093c92503f7b341500110329d932487183912718",
    "python_stdlib.zip": "831fd1e535084b972f87c6a35275de3d236efd5166f5e77ce89497710635e73c",
    "pyodide-lock.json": "14d2c2dba101277999e17135e653d8f15389ad1437f53eae213bf0c3cdff723d",
}
PYODIDE = Package("pyodide", VERSION, SHA256)
CODEMIRROR = [
    Package(name, **pin)
    for name, pin in json.loads(Path(__file__).with_name("codemirror.json").read_bytes()).items()
]

_ADVICE = (
    f"Get the npm package pyodide@{VERSION} with Node.js's npm, here or on another machine "
    f"(npm pack pyodide@{VERSION}, then unpack it), and name its folder with --pyodide DIR"
)
_PYODIDE_TIMEOUT_SECONDS = 300
_CODEMIRROR_TIMEOUT_SECONDS = 45  # It is small, and not worth a long wait without a network.


def find_runtime(cache: Path, given: str | None, say: Callable[[str], None]) -> Path:
    """Return a folder with Pyodide's files: the `given` one, or else one that npm has filled."""
    if given is not None:
        # The files may lie in the folder itself, or where `npm pack` or `npm install` puts them.
        folders = [Path(given), Path(given, "package"), Path(given, "node_modules", "pyodide")]
        folder = next((f for f in folders if (f / "pyodide.mjs").is_file()), folders[0])
        if fault := PYODIDE.fault_in(folder):
            raise FileError(f"{fault}. {_ADVICE}")
        return folder
    if not npm.is_cached([PYODIDE], cache):
        say(f"getting {PYODIDE} with npm, which is needed only once")
        try:
            npm.fetch([PYODIDE], cache, _PYODIDE_TIMEOUT_SECONDS)
        except FileError as error:
            raise FileError(f"the site needs Pyodide, and {error}\n{_ADVICE}") from None
    return PYODIDE.folder_in(cache)


def find_editor(runtime: Path, cache: Path, say: Callable[[str], None]) -> dict[str, Path]:
    """Return the folder of each of CodeMirror's packages, by name, or {} if any cannot be had."""
    # One `npm install` puts them into the same folder as Pyodide.
    beside = {package.name: runtime.absolute().parent / package.name for package in CODEMIRROR}
    if not any(package.fault_in(beside[package.name]) for package in CODEMIRROR):
        return beside
    if not npm.is_cached(CODEMIRROR, cache):
        say("getting CodeMirror with npm, which is needed only once")
        try:
            npm.fetch(CODEMIRROR, cache, _CODEMIRROR_TIMEOUT_SECONDS)
        except FileError as error:
            say(
                f"the listing will be a plain field, since its editor needs CodeMirror, and {error}"
            )
            return {}
    return {package.name: package.folder_in(cache) for package in CODEMIRROR}
