import os

import pytest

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
def site(pyodide, root):
    """The address of an empty calculator. `../factors/` beside it opens with that program."""
    for name, files in {"calculator": [], "factors": ["factors"]}.items():
        status, _, err = cli("web", *files, "--export", root / "me" / name, "--pyodide", pyodide)
        assert (status, "slower" in err) == (0, False)
    with serving(root) as address:
        yield f"{address}/me/calculator/"


# Playwright keeps an event loop in this thread, so it must be gone before other tests run.
@pytest.fixture(scope="module")
def browser(pyodide):
    with chromium() as running:
        yield running
