import subprocess
import sys
from pathlib import Path

import pytest

import fx702p
from tests.support import write


def test_a_disagreement_raises_with_the_report():
    with pytest.raises(AssertionError, match=r"(?s)2 +≠ +1.*shown by P0-10 PRT 1"):
        fx702p.verify(text="10 PRT 1", printout="2")
    report = fx702p.verify(write("a.bas", "10 PRT 1"), printout=Path(write("p", "1")))
    assert isinstance(report, fx702p.Report)
    assert (report.agrees, report.lines[0].emulator) == (True, " 1")


@pytest.mark.parametrize("printout", ["", "missing.printout", Path("missing")])
def test_a_printout_that_is_not_there(printout):
    with pytest.raises(fx702p.FileError):
        fx702p.verify(text="10 END", printout=printout, check=False)


def pytest_here():
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    return subprocess.run(command, capture_output=True, text=True).stdout


def test_the_plugin_collects_printouts():
    for name, listing in {"good": "10 PRT 1", "mended": "10 PRT 7", "bad": "10 PRT 7"}.items():
        write(f"{name}.bas", listing)
        write(f"{name}.printout", " 1")
    write("mended-errata.bas", "10 PRT 1")
    write("alone.printout", " 1")
    shown = pytest_here()
    assert "1 failed, 2 passed" in shown
    assert "shown by P0-10 PRT 7" in shown


def test_the_plugin_leaves_the_emulator_alone_elsewhere():
    write(
        "test_a.py",
        "import sys\ndef test(): assert not {'lark', 'fx702p.machine'} & {*sys.modules}",
    )
    assert "1 passed" in pytest_here()


def test_a_spread_that_proves_little_gives_a_warning():
    with pytest.warns(UserWarning, match="proves little"):
        fx702p.verify(text="10 PRT LN 35-3.555348", printout="6.149E-08")
