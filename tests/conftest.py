import os

import pytest
from hypothesis import HealthCheck, settings
from platformdirs import user_cache_path

from fx702p.frontend.data_folder import data_folder

# The workers fill the cores already, and idle threads of numpy and OpenCV would spin beside them.
for name in ("OPENBLAS_NUM_THREADS", "OPENCV_FOR_THREADS_NUM"):
    os.environ.setdefault(name, "1")

settings.register_profile(
    "full", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("quick", settings.get_profile("full"), max_examples=15)
settings.register_profile("thorough", settings.get_profile("full"), max_examples=20_000)


def pytest_configure(config):
    """A run without the slow tests also draws fewer examples, unless a profile is given."""
    usual = "quick" if "not slow" in config.option.markexpr else "full"
    settings.load_profile(config.getoption("hypothesis_profile") or usual)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark as slow the printouts, and the promises, whose files are never changed.

    The browser tests go first, so that other tests fill the time in which they wait.
    """
    items.sort(key=lambda item: "site" not in getattr(item, "fixturenames", ()))
    for item in items:
        is_printout = item.path.suffix == ".printout" and item.path.stem != "factors"
        if is_printout or "promises" in item.path.parts[-4:]:
            item.add_marker(pytest.mark.slow)


def require_private(scratch):
    """End the whole run if the product would keep its memory or its cache outside `scratch`."""
    for folder in (data_folder(), user_cache_path("fx702p", appauthor=False)):
        if not folder.resolve().is_relative_to(scratch.resolve()):
            pytest.exit(f"the tests would use your own {folder}; pip install -U platformdirs")


def move_data_folder(monkeypatch, folder):
    """Set the variables that platformdirs reads, which child processes inherit too."""
    monkeypatch.setenv("XDG_DATA_HOME", str(folder))
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(folder))  # the cache is inside it


@pytest.fixture(scope="session", autouse=True)
def private_session(tmp_path_factory):
    """No fixture that outlives a test touches the user's own files."""
    with pytest.MonkeyPatch.context() as monkeypatch:
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        move_data_folder(monkeypatch, tmp_path_factory.mktemp("data"))
        require_private(tmp_path_factory.getbasetemp())
        yield


@pytest.fixture(autouse=True)
def private_folders(tmp_path, monkeypatch):
    """Each test has a home, a data folder and a working folder of its own."""
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    move_data_folder(monkeypatch, tmp_path / "data")
    monkeypatch.chdir(tmp_path)
