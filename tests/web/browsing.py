"""The exported site in real Chromium, on loopback and under a sub-path."""

import contextlib
import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from tests.support import ROOT

MODULES = ROOT / ".ci/node_modules"
CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")


def missing():
    """What the browser tests lack here, if anything."""
    if not CHROMIUM:
        return "Chromium is not installed"
    if not shutil.which("npm"):
        return "npm is not installed"
    if not all((MODULES / name).is_dir() for name in ("pyodide", "@codemirror")):
        return "Pyodide or CodeMirror is missing: npm install --prefix .ci --no-package-lock"
    return None


class Handler(SimpleHTTPRequestHandler):
    """A plain static host, which sets no header of ours."""

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def serving(folder, handler=Handler):
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(handler, directory=os.fspath(folder))
    ) as host:
        threading.Thread(target=host.serve_forever, args=[0.02], daemon=True).start()
        yield f"http://127.0.0.1:{host.server_port}"
        host.shutdown()


@contextlib.contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    # No name resolves, so not even the browser's own services can reach out.
    arguments = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=arguments)
        yield browser
        browser.close()
