import os
import shutil
from contextlib import contextmanager

import pytest
from filelock import FileLock

from tests.support import cli
from tests.web.browsing import MODULES, chromium, missing, serving


@pytest.fixture(scope="session")
def pyodide():
    if reason := missing():
        (pytest.fail if os.environ.get("FX702P_NO_SKIPS") else pytest.skip)(reason)
    return MODULES / "pyodide"


@pytest.fixture(scope="session")
def root(tmp_path_factory):
    """The folder that the static host serves."""
    return tmp_path_factory.mktemp("host")


@pytest.fixture(scope="session")
def exports(pyodide, tmp_path_factory):
    """A folder with two exported sites. That takes long, so the workers of a run share it."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    with FileLock(shared / "exports.lock"):
        for name, files in {"calculator": [], "factors": ["factors"]}.items():
            if not (folder := shared / "exports" / name).exists():
                status, _, err = cli("web", *files, "--export", folder, "--pyodide", pyodide)
                assert (status, "slower" in err) == (0, False)
    return shared / "exports"


@pytest.fixture(scope="session")
def site(exports, root):
    """The address of an empty calculator. `../factors/` beside it opens with that program."""
    shutil.copytree(exports, root / "me", dirs_exist_ok=True)
    with serving(root) as address:
        yield f"{address}/me/calculator/"


# Playwright keeps an event loop in this thread, so it must be gone before other tests run.
@pytest.fixture(scope="module")
def browser(pyodide):
    with chromium() as running:
        yield running


@contextmanager
def visiting(browser, site):
    """Give a function that opens a tab, and check that none errs or asks anything elsewhere."""
    from tests.web.tab import Tab  # It needs Playwright, which other tests do without.

    contexts, faults = [], []
    origin = site.removesuffix("me/calculator/")

    def note_request(request):
        if not request.url.startswith((f"{origin}me/", f"blob:{origin}")):
            faults.append(request.url)

    def opened(address=site, *, beside=None, script="", ready="READY P0", **options):
        if beside is None:
            contexts.append(context := browser.new_context(service_workers="block", **options))
            context.on("request", note_request)
            context.on("weberror", lambda error: faults.append(error.error))
            context.on("console", lambda line: line.type == "error" and faults.append(line.text))
            context.add_init_script(script)
        page = (beside.page.context if beside else context).new_page()
        page.goto(address)
        return Tab(page).shows(ready)

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def visit(browser, site):
    with visiting(browser, site) as opened:
        yield opened


@pytest.fixture(scope="module")
def shared_tab(browser, site):
    with visiting(browser, site) as opened:
        yield opened(permissions=["clipboard-read", "clipboard-write"])


@pytest.fixture
def tab(shared_tab):
    """An empty calculator, in a page that several tests share."""
    return shared_tab.reset()
