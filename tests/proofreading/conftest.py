import pytest


@pytest.fixture(autouse=True)
def few_unlikely_mends(monkeypatch):
    """Seeking those takes most of the time."""
    monkeypatch.setattr("fx702p.proofreading.mending.other_mends._WORK_FOR_DEARER_MENDS", 5000)
    monkeypatch.setattr("fx702p.proofreading.mending.outcome._WORK_AFTER_A_MEND", 5000)
