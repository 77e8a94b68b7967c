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


def test_a_report_is_true_only_if_it_agrees():
    assert fx702p.verify(text="10 PRT 1", printout="1", check=False)
    assert not fx702p.verify(text="10 PRT 1", printout="2", check=False)


@pytest.mark.parametrize("printout", ["", "missing.printout", Path("missing")])
def test_a_printout_that_is_not_there(printout):
    with pytest.raises(fx702p.FileError):
        fx702p.verify(text="10 END", printout=printout, check=False)


@pytest.mark.slow
def test_the_plugin():
    """One run of pytest, because starting it is slow."""
    listings = {"good.bas": "10 PRT 1", "mended.bas": "10 PRT 7", "java.702": "10 PRT 1"}
    for name, listing in {**listings, "endless.bas": "10 PRT 1:GOTO 10"}.items():
        write(name, listing)
        write(f"{Path(name).stem}.printout", " 1")
    write("mended-errata.bas", "10 PRT 1")
    write("OLD.BAS", "10 PRT 1")
    write("OLD.PRINTOUT", " 1")
    write("alone.printout", " 1")
    write("bad.bas", "10 FOR I=101 TO 199:PRT I:NEXT I")
    write("bad.printout", "\n".join(map(str, range(101, 200))).replace("150", "7"))
    write("sign.bas", "10 INP A:IF A<0 THEN 30\n20 PRT 1:END\n30 PRT 2:END\n40 PRT 3")
    write("sign.big.printout", "?\n5\n1")
    write("sign-2.printout", "?\n-5\n2")
    write("sign-3.bas", "10 PRT 9")
    write("sign-3.printout", "9")
    shown = pytest_here()
    assert "1 failed, 8 passed, 2 warnings" in shown
    assert "FAILED bad.printout::bad - printed 7, shown 150 (P0-10, bad.printout:50)" in shown
    assert "sign.bas: 3 of 4 lines of the listing ran. These did not: P0-40." in shown
    assert "alone.printout is not tested" in shown
    assert "no way to end" in shown
    assert "shown by P0-10 FOR" in shown
    assert [number for number in range(101, 200) if f"\n{number} " in shown] == [
        147,
        148,
        149,
        151,
        152,
        153,
    ]


@pytest.mark.slow
def test_the_plugin_leaves_the_emulator_and_the_run_alone_elsewhere():
    write("alone.printout", " 1")
    write(
        "test_a.py",
        "import sys\ndef test(): assert not {'lark', 'fx702p.machine'} & {*sys.modules}",
    )
    assert "1 passed" in pytest_here("-W", "error")


def pytest_here(*options):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *options]
    return subprocess.run(command, capture_output=True, text=True).stdout


def test_a_spread_that_proves_little_gives_a_warning():
    with pytest.warns(UserWarning, match="proves little"):
        fx702p.verify(text="10 PRT LN 35-3.555348", printout="6.149E-08")
