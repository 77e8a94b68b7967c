"""Times the page's first result against the start of bare Pyodide, and weighs the site.

python -m tests.benchmarks.web [RUNS]
"""

import gzip
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.measure import hardware
from tests.support import COMMAND
from tests.web.browsing import MODULES, chromium, missing, serving

BARE = {
    "index.html": '<p id="text"></p><script>new Worker("worker.js", { type: "module" })'
    ".onmessage = ({ data }) => (text.textContent = data)</script>",
    "worker.js": 'import { loadPyodide } from "./pyodide/pyodide.mjs";'
    'postMessage((await loadPyodide()).runPython("6*7"))',
}


def first_result(browser, address):
    """In a new profile, so that nothing is cached. The keys are typed while Python loads."""
    with browser.new_context() as context:
        page, start = context.new_page(), time.perf_counter()
        page.goto(address)
        page.keyboard.type("6*7\n")
        page.wait_for_function("() => document.getElementById('text').textContent.trim() == 42")
        return time.perf_counter() - start


def main(runs=7):
    if reason := missing():
        sys.exit(reason)
    print(hardware())
    with tempfile.TemporaryDirectory() as folder:
        site, bare = Path(folder, "site"), Path(folder, "bare")
        subprocess.run([*COMMAND, "web", "--export", site, "--pyodide", MODULES / "pyodide"])
        shutil.copytree(MODULES / "pyodide", bare / "pyodide")
        for name, text in BARE.items():
            (bare / name).write_text(text)
        files = [path.read_bytes() for path in site.rglob("*") if path.is_file()]
        with serving(folder) as host, chromium() as browser:
            pairs = [
                [first_result(browser, f"{host}/{name}/") for name in ("site", "bare")]
                for _ in range(runs)
            ]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    print(f"first result {ours:.2f} s, bare Pyodide {theirs:.2f} s: {ours / theirs:.2f} times")
    size, packed = (sum(map(len, each)) / 1e6 for each in (files, map(gzip.compress, files)))
    print(f"site {size:.1f} MB, {packed:.1f} MB with gzip")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
