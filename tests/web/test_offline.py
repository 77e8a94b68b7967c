"""The copy that the browser keeps of the site, and updates that arrive whole or broken."""

import io
import re
import shutil
import threading
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from fx702p.frontend.web.export import export
from fx702p.frontend.web.site import with_version
from tests.web.browsing import Handler, serving
from tests.web.tab import Tab

pytestmark = pytest.mark.slow
FILES = ["js/main.js", "python.zip", "pyodide/pyodide.asm.wasm"]
WHAT_THE_PAGE_GETS = """async (names) => [
    document.title,
    ...(await Promise.all(names.map(async (name) => (await fetch(name)).text()))),
]"""


def test_the_site_installs_and_works_offline(browser, site, root):
    shutil.copytree(root / "me/factors", "host/pocket")
    with browser.new_context() as context:
        page = context.new_page()
        with serving("host") as host:
            page.goto(f"{host}/pocket/")
            page.wait_for_function("() => navigator.serviceWorker.controller")
            manifest = context.new_cdp_session(page).send("Page.getAppManifest")
            assert manifest["errors"] == [] and "standalone" in manifest["data"]
        page.reload()  # The host is gone.
        Tab(page).shows("READY P0").type("6*7\n").shows("42").holds(re.compile("prime factors"))
        expect(page.get_by_role("alert")).to_be_hidden()


def test_a_first_visit_refuses_the_python_of_another_export(browser, site, root):
    other = io.BytesIO((root / "me/calculator/python.zip").read_bytes())
    with zipfile.ZipFile(other, "a") as archive:
        archive.writestr("newer.py", "")
    with browser.new_context() as context:
        context.route("**/python.zip", lambda route: route.fulfill(body=other.getvalue()))
        page = context.new_page()
        page.goto(site)
        expect(page.get_by_role("alert")).to_contain_text("missing or damaged")


def test_a_visit_has_the_files_of_one_whole_export(browser, site, root):
    """The real service worker keeps a small site, in which each file says its export's name."""
    script = (root / "me/calculator/service-worker.js").read_bytes()
    script = script.replace(b"WAIT_FOR_UPDATE_MS = 4000", b"WAIT_FOR_UPDATE_MS = 1500")
    stalled, is_over = set(), threading.Event()

    class Stalling(Handler):
        def do_GET(self):
            if self.path[1:] in stalled:
                is_over.wait()
            else:
                super().do_GET()

    def publish(name, breakage=lambda: None):
        """An update may still be under way, and must never find the export before it is broken."""
        page = f"<html><title>{name}</title><!-- @version@ --></html>".encode()
        files = {"index.html": page, "service-worker.js": script}
        export(with_version(files | dict.fromkeys(FILES, name.encode())), Path("draft"))
        breakage()
        shutil.rmtree("host", ignore_errors=True)
        Path("draft").rename("host")

    def exports_in(page):
        return set(page.evaluate(WHAT_THE_PAGE_GETS, FILES))

    publish("old")
    old_page = Path("host/index.html").read_bytes()
    breakages = [
        lambda: Path("draft/python.zip").unlink(),
        lambda: Path("draft/python.zip").write_bytes(b"ne"),
        lambda: Path("draft/js/main.js").write_bytes(b"old"),
        lambda: Path("draft/index.html").write_bytes(old_page),
        lambda: Path("draft/version.json").write_bytes(b'{"ver'),
        lambda: stalled.add("pyodide/pyodide.asm.wasm"),
    ]
    with browser.new_context() as context, serving("host", Stalling) as host:
        page, other = context.new_page(), context.new_page()
        try:
            page.goto(host)
            page.evaluate("navigator.serviceWorker.register('service-worker.js')")
            page.wait_for_function("() => navigator.serviceWorker.controller")
            for number, breakage in enumerate(breakages, 1):
                publish(name := f"new {number}", breakage)
                page.reload()
                assert exports_in(page) == {"old"}
        finally:
            stalled.clear()
            is_over.set()
        other.goto(host)
        other.reload()  # On a busy machine, the update may have come too late for that visit.
        assert (exports_in(other), exports_in(page)) == ({name}, {"old"})
        assert len(page.evaluate("caches.keys()")) == 1
