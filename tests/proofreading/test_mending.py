import json
from pathlib import Path

import pytest

import fx702p
from tests.support import ROOT, cli, write

LISTING = (ROOT / "programs/espina-1984.bas").read_text(encoding="utf-8")
RIGHT = LISTING.replace("IF J=1 ", "IF J=I ")
ERRATUM = {"area": 8, "line": 70, "text": "70 IF J=I THEN 110"}


def mends(listing, printout="espina-1984", **options):
    report = fx702p.verify(text=listing, printout=printout, mend=True, check=False, **options)
    return [[line.text for line in mend] for mend in report.mends]


def test_espinas_misprint_and_nothing_else():
    status, out, _ = cli("verify", "espina-1984", "--printout", "espina-1984", "--mend", "--json")
    document = json.loads("".join(out))
    assert (status, document["agrees"], document["mends"]) == (0, False, [[ERRATUM]])


@pytest.mark.parametrize(
    ("right", "misread", "mend"),
    [
        ("B=(K/A0)-1", "B=(K/A0)-7", ["60 B=(K/A0)-1"]),
        ("GOTO 380", "G0T0 380", ["360 GOTO 380"]),
        ("IF P≠0", "IF P=0", ["20 IF P≠0 THEN 30"]),
        ("V=X*B*U", "V=X+B*U", ["150 V=X*B*U"]),
        ("A(1,3)=-N", "A(1.3)=-N", ["260 A(1,3)=-N"]),
        ("150 V=", "I50 V=", ["150 V=X*B*U"]),
        ("150 V=", "15O V=", ["15", "150 V=X*B*U"]),
        ("170 A(", "110 A(", ['110 INP "NRO. OBSERVACIONES",N', "170 A(1,1)=A(1,1)+U"]),
        ("20 INP", "20 lNP", ['20 INP "Y0, Y1, Y2, H",A0,A1,A2,H']),
    ],
)
def test_one_slip(right, misread, mend):
    assert mends(RIGHT.replace(right, misread, 1)) == [mend]


def test_several_slips_one_after_another():
    scanned = (
        LISTING.replace("NEXT I\n260", "NEXT 1\n260")
        .replace("LN(E)/(-H)", "LN(E)/(=H)")
        .replace("(K/A0)-1", "(K/A0)-7")
    )
    assert mends(scanned) == [[ERRATUM["text"], "40 A=LN (E)/(-H)", "60 B=(K/A0)-1", "250 NEXT I"]]


def test_two_slips_of_which_neither_helps_alone():
    assert mends("10 PRT 3+4+9", "108\n") == [["10 PRT 3*4*9"]]
    assert mends("10 A=3:IF A=1;IF A>3;PRT 9", "9\n") == [["10 A=3:IF A≠1;IF A≥3;PRT 9"]]


def test_the_printout_may_not_choose():
    write("a.bas", "10 A=1:B=1\n20 PRT A*B")
    write("a.printout", "7")
    status, out, err = cli("verify", "a.bas", "--write", "a-errata.bas")
    assert (status, any("cannot choose" in line for line in out)) == (0, True)
    assert "as comments" in err
    assert cli("verify", "a.bas", "a-errata.bas").status == 0


def test_none_is_found_and_the_closest_is_named():
    write("a.bas", "10 PRT 5\n20 PRT 1\n30 PRT 3")
    write("a.printout", "5\n7\n4")
    status, out, _ = cli("verify", "a.bas", "--write", "e.bas")
    assert (status, Path("e.bas").exists()) == (1, False)
    assert out[-2].startswith("No mend was found")
    assert out[-1].split("    ") == ["  P0-20 PRT 7", "in place of", "20 PRT 1"]


def test_the_search_is_bounded():
    listing = "10 FOR I=1 TO 10 STEP 1\n20 S=S+SIN I:IF I=0 THEN 20\n30 NEXT I:PRT S\n40 GOTO 40"
    report = fx702p.verify(text=listing, printout="HELLO\n", mend=True, seconds=0.05, check=False)
    assert "until its 0.05 seconds were up" in str(report)


def test_write_makes_an_errata_file_and_never_edits_the_listing():
    write("e.bas", LISTING)
    assert cli("verify", "e.bas", "--printout", "espina-1984", "--write", "e.bas").status == 2
    assert cli("verify", "e.bas", "--printout", "espina-1984", "--write", "errata.bas").status == 0
    assert Path("errata.bas").read_text().splitlines()[1:] == ["LIST # 8", ERRATUM["text"]]
    assert Path("e.bas").read_text(encoding="utf-8") == LISTING


def test_a_row_without_its_number_is_refused_unless_mends_are_wanted():
    write("a.bas", "10 PRT 1\nZ0 A=1")
    assert cli("verify", "a.bas", "--printout", write("p", "1")).status == 2
    assert mends("10 PRT 1\nZ0 A=1", "1\n") == [["20 A=1"]]
