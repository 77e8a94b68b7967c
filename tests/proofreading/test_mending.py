import json
import time
from pathlib import Path

import pytest

import fx702p
from fx702p.language.check.rereading import stored
from fx702p.media.text import Doubt, FileText
from tests.support import ROOT, cli, write

LISTING = (ROOT / "programs/espina-1984.bas").read_text(encoding="utf-8")
ERRATUM = {"area": 8, "line": 70, "text": "70 IF J=I THEN 110"}


def mends(listing, printout="espina-1984", **options):
    report = fx702p.verify(text=listing, printout=printout, mend=True, check=False, **options)
    return [[line.text for line in mend] for mend in report.mends]


@pytest.fixture
def whole_search(monkeypatch):
    """Search with no clock, and so to the end. To keep that short, it goes one look-alike deep."""
    monkeypatch.setattr(time, "monotonic", lambda: 0)
    monkeypatch.setattr("fx702p.proofreading.mending.search._MAX_EFFORT", 5)


@pytest.mark.slow
def test_espinas_misprint_and_nothing_else():
    status, out, _ = cli("verify", "espina-1984", "--printout", "espina-1984", "--mend", "--json")
    document = json.loads("".join(out))
    assert (status, document["agrees"], document["mends"]) == (0, False, [[ERRATUM]])


SAVINGS = """\
10 INP "CAPITAL",C,"PERCENT",P
20 IF P≠0 THEN 40
30 P=5
40 FOR I=1 TO 2:C=C*(1+P/100)
50 A(0,I)=C:NEXT I
70 PRT A1;A2
"""
SAVED = "CAPITAL?\n1000\nPERCENT?\n2.5\n1025 1050.625\n"


@pytest.mark.parametrize(
    ("right", "misread"),
    [
        ("(1+P", "(7+P"),
        ("FOR I", "F0R 1"),
        ("P≠0", "P=0"),
        ("C*(", "C+("),
        ("(0,I)", "(0.I)"),
        ("50 A", "S0 A"),
        ("50 A", "5O A"),
        ("50 A", "5@ A"),
        ("40 F", "4Q@ F"),
        ("40 F", "AQ F"),
        ("10 INP", "1@ tNP"),
        ("70 PRT", "10 PRT"),
        ("40 FOR", "420 FOR"),
        ("C*(", "CX*("),
        ("C:NEXT", "CNEXT"),
        ("A1;A2", "A1,.A2"),
    ],
)
@pytest.mark.slow
def test_the_errata_give_the_true_listing_back(right, misread):
    write("a.bas", SAVINGS.replace(right, misread, 1))
    write("a.printout", SAVED)
    assert cli("verify", "a.bas", "--write", "e.bas").status == 0
    assert cli("list", "a.bas", "e.bas").out[1:] == SAVINGS.splitlines()
    assert cli("verify", "a.bas", "e.bas").status == 0


@pytest.mark.parametrize("misread", ["10 PRT 34*2", "10 PRT 3.44*2", "10 PRT 3.*2", "10 PRT 3.4*"])
@pytest.mark.slow
def test_a_lost_or_added_character(misread):
    assert ["10 PRT 3.4*2"] in mends(misread, "6.8\n")


@pytest.mark.slow
def test_an_unlikely_reading_is_not_offered_alone_if_another_would_do():
    assert ["10 PRT (2)*(2)"] in mends("10 PRT (2)(2)", "4\n")
    assert ["10 IF 0≤0;PRT 1"] in mends("10 IF 0<@;PRT 1", "1\n")


@pytest.mark.slow
def test_a_listing_with_slips_in_every_line():
    scan = "10 Y=\n2@ |NP N,.X\n3@ FOR !=1 TON\nAQ Y=Y+XT3\n5® NEXT 1\n6Q@ PRT Y/2"
    true = ["10 Y=0", "20 INP N,X", "30 FOR I=1 TO N", "40 Y=Y+X↑3", "50 NEXT I", "60 PRT Y/2"]
    assert mends(scan, "// input: 4 3\n54\n")[0] == true


def test_the_doubts_of_a_picture_are_named_and_tried_first(monkeypatch):
    paper = '  10 A=3:B=4\n  20 PRT "THE SUM IS\n     ";A+B+6'
    read = FileText(paper, (Doubt(3, 11, "6", ("2",)),), is_picture=True)
    monkeypatch.setattr("fx702p.media.reader.plain_text", lambda *_: read)
    _, out, err = cli(
        "verify", write("a.png", ""), "--printout", write("p", "THE SUM IS 9"), "--mend"
    )
    assert 'a.png:2: P0-20: the 6 may be 2, in 20 PRT "THE SUM IS";A+B+[6]' in err
    assert next(line for line in out if "  P0-" in line).startswith(
        '  P0-20 PRT "THE SUM IS";A+B+2 '
    )


@pytest.mark.parametrize(
    ("listing", "printout"),
    [
        ("10 PRT 1\n20 J=J+1:IF J<5 THEN 20\n30 PRT 2", "1\n"),
        ("10 PRT 1\n20 GOTO 70\n70 PRT 2,3", "1\n"),
        ("10 PRT 1\n20 J=J+1:IF J<5 THEN 20\n30 GOTO 30\n4@ END", "1\n...\n"),
    ],
)
@pytest.mark.slow
def test_no_mend_relies_on_a_hang(listing, printout, whole_search):
    assert mends(listing, printout, max_statements=3000) == []


def test_no_mend_wins_by_a_lucky_random_number(whole_search):
    lucky = fx702p.run(text="10 PRT INT (RAN#*6)", seed=0).output[0]
    assert mends("10 IF W≠W;PRT INT (RAN#*6)", lucky + "\n") == []


def test_no_mend_makes_a_program_endless_to_excuse_its_end(whole_search):
    assert ["30 GOTO 10"] not in mends("10 A=A+1:PRT A\n30 GOTO 70\n70 END", "1\n2\n")
    assert mends("10 A=A+1:PRT A\n30 GOTO 1@", "1\n2\n") == [["30 GOTO 10"]]


@pytest.mark.parametrize(
    ("listing", "lines"), [("10 PRT", []), ("1@ PRT", ["10 PRT INT (RAN#*6)+1"])]
)
def test_with_random_numbers_only_the_syntax_is_mended(listing, lines):
    options = {"printout": "1\n", "mend": True, "check": False}
    report = fx702p.verify(text=listing + " INT (RAN#*6)+1", **options)
    assert (report.mends, [line.text for line in report.closest]) == ([], lines)
    assert "agreement cannot be expected" in str(report)


@pytest.mark.parametrize(
    ("printout", "slip"),
    [("?\n3\n10\n", ":3: 16    in place of    10"), ("?\n5\n16\n", ":2: 3    in place of    5")],
)
@pytest.mark.slow
def test_a_slip_in_the_printout_is_named(printout, slip):
    options = {"printout": printout, "mend": True, "check": False}
    report = fx702p.verify(text="10 INP A:PRT A*A+7", **options)
    assert report.printout_slips == ["<printout>" + slip]
    assert "One mend gives" not in str(report)


def test_several_slips_one_after_another():
    scan = "10 FOR I=7 TO 2\n20 PRT I\n30 NEXT 1\n40 PRT I+4"
    assert mends(scan, "1\n2\n12\n")[0] == ["10 FOR I=1 TO 2", "30 NEXT I", "40 PRT I*4"]


@pytest.mark.slow
def test_two_slips_of_which_neither_helps_alone():
    assert mends("10 PRT 3+4+9", "108\n") == [["10 PRT 3*4*9"]]
    assert ["10 IF W≠3;IF W≥W;PRT 9"] in mends("10 IF W=3;IF W>W;PRT 9", "9\n")


def test_the_printout_may_not_choose():
    write("a.bas", "10 A=1:B=1\n20 PRT A*B")
    write("a.printout", "7")
    status, out, err = cli("verify", "a.bas", "--write", "a-errata.bas")
    assert (status, any("cannot choose" in line for line in out)) == (0, True)
    assert "as comments" in err
    assert cli("verify", "a.bas", "a-errata.bas").status == 0


def test_none_is_found_and_the_closest_is_named(whole_search):
    write("a.bas", "20 PRT 1,3")
    write("a.printout", "7\nHELLO")
    status, out, _ = cli("verify", "a.bas", "--write", "e.bas")
    assert (status, Path("e.bas").exists()) == (1, False)
    assert out[-2].startswith("No mend was found")
    assert out[-1].split("    ") == ["  P0-20 PRT 7,3", "in place of", "20 PRT 1,3"]


@pytest.mark.slow
def test_a_reading_that_only_bypasses_the_fault_is_not_offered(whole_search):
    listing = "10 A=5\n20 IF A=5;PRT 1/0\n30 PRT 3"
    report = fx702p.verify(text=listing, printout="HELLO\n", mend=True, check=False)
    assert (report.mends, report.closest) == ([], [])


@pytest.mark.parametrize("mend", [[], ["--mend"]])
def test_the_seconds_bound_the_first_run_too(mend, monkeypatch):
    ticks = iter(range(1000))  # the clock runs out if it is read on and on
    monkeypatch.setattr(time, "monotonic", lambda: next(ticks))
    write("a.bas", "10 A=SIN A:GOTO 10")
    status, out, _ = cli("verify", "a.bas", "--printout", write("p", "1"), "--seconds", 10, *mend)
    assert (status, "the time was up" in "".join(out)) == (1, True)


def test_the_search_is_bounded(monkeypatch):
    ticks = iter(range(10_000))
    monkeypatch.setattr(time, "monotonic", lambda: next(ticks))
    report = fx702p.verify(text=SAVINGS, printout="HELLO\n", mend=True, seconds=50, check=False)
    assert "until its 50 seconds were up" in str(report)


@pytest.mark.slow
def test_write_makes_an_errata_file_and_never_edits_the_listing():
    write("e.bas", LISTING)
    assert cli("verify", "e.bas", "--printout", "espina-1984", "--write", "e.bas").status == 2
    assert cli("verify", "e.bas", "--printout", "espina-1984", "--write", "errata.bas").status == 0
    assert Path("errata.bas").read_text().splitlines()[1:] == ["LIST # 8", ERRATUM["text"]]
    assert Path("e.bas").read_text(encoding="utf-8") == LISTING


@pytest.mark.slow
def test_a_row_without_its_number_is_refused_unless_mends_are_wanted():
    write("a.bas", "10 PRT 1\nZ0 A=1")
    assert cli("verify", "a.bas", "--printout", write("p", "1")).status == 2
    assert mends("10 PRT 1\nZ0 A=1", "1\n") == [["20 A=1"]]
    status, out, _ = cli(
        "verify", write("a.bas", "10 PRT 1\n2@ &&&&&&"), "--printout", "p", "--mend"
    )
    assert (status, out[-1]) == (1, "No likely slips explain a.bas:2. Correct that by hand first.")


def test_a_wait_for_a_key_is_not_mended_away(whole_search):
    assert mends('10 PRT "GO"\n20 IF KEY="" THEN 20\n30 PRT 2', "GO\n2\n") == []


@pytest.mark.slow
def test_a_row_lost_from_the_printout_is_no_reason_to_change_a_line(whole_search):
    listing = "10 A=7\n20 PRT A*12\n30 PRT A*13\n40 PRT A*15"
    report = fx702p.verify(text=listing, printout="84\n105\n", mend=True, check=False)
    assert "30 PRT A*15" not in str(report)


@pytest.mark.parametrize("misread", ["RANH", "RAN4"])
def test_a_misread_random_number_is_restored_and_not_made_to_agree(misread):
    listing = f"10 A=INT ({misread}*6)+1:PRT A"
    report = fx702p.verify(text=listing, printout="4\n", mend=True, check=False)
    assert report.mends == []
    assert "10 A=INT (RAN#*6)+1:PRT A" in str(report)


@pytest.mark.slow
def test_what_ocr_makes_of_the_two_rare_signs():
    listing = "10 A=2:B=3:IF A4B;PRT (A+B)12,312"
    assert mends(listing, "25\n9\n")[0] == ["10 A=2:B=3:IF A≠B;PRT (A+B)↑2,3↑2"]


@pytest.mark.parametrize("misread", ["Cs0O", "C&0", "Cz0O"])
@pytest.mark.slow
def test_readings_that_the_run_cannot_tell_apart_are_named(misread):
    listing = f"10 INP A,C\n20 IF {misread} THEN 10\n30 PRT A*C"
    report = fx702p.verify(text=listing, printout="?\n3\n?\n4\n12", mend=True, check=False)
    lines = [mend[0].text for mend in report.mends]
    assert {"20 IF C<0 THEN 10", "20 IF C≤0 THEN 10"} <= set(lines)
    assert lines[0].startswith("20 IF C")
    assert "cannot tell several readings of <text>:2 apart" in report.caveats[0]


@pytest.mark.slow
@pytest.mark.parametrize("row", ["a. RET", "RET"])
def test_a_row_whose_number_is_lost(row):
    write(
        "a.bas",
        f"1@ GSB 40:PRT A:GSB 75:END\n40 A=2:GOTO 75\nLIST #0\n{row}",
    )
    write("a.printout", "2")
    assert cli("verify", "a.bas", "--write", "e.bas").status == 0
    assert cli("list", "a.bas", "e.bas").out[-1] == "75 RET"


def test_the_search_does_not_recommend_itself():
    status, _, err = cli(
        "verify", write("a.bas", "DEFM 99\n10 END\n2@ END"), "--printout", write("p", "1"), "--mend"
    )
    assert (status, "DEFM goes" in err, "--mend" in err) == (2, True, False)


@pytest.mark.parametrize(
    ("misread", "right", "free_steps"),
    [
        ("PRY 2", "PRT 2", 1680),
        ("PRT 22*1", "PRT 2*1", 1680),
        ("PRT A(B)+22", "PRT A(B)+2", 1600),  # the array takes 80 steps, for DEFM 1
    ],
)
@pytest.mark.slow
def test_slips_that_take_up_more_steps_than_there_are(misread, right, free_steps):
    # A line takes three steps and one for each code, so these fill the memory to the last step.
    left = free_steps - 3 - len(stored(f"1 {right}:END").code)
    sizes = [50] * ((left - 6) // 56) + [(left - 6) % 56]
    filler = "".join(f'{number} PRT "{"X" * size}"\n' for number, size in enumerate(sizes, 2))
    assert fx702p.verify(text=f"1 {right}:END\n{filler}", printout="2\n")
    assert "ERR-" in str(
        fx702p.verify(text=f"1 {misread}:END\n{filler}", printout="2\n", check=False)
    )
    assert mends(f"1 {misread}:END\n{filler}", "2\n")[0] == [f"1 {right}:END"]


@pytest.mark.slow
def test_a_mend_must_agree_with_every_printout():
    listing = "10 INP A:IF A<0;PRT A+3:END\n20 PRT A+A"
    assert mends(listing, ["?\n-2\n-6", "?\n2\n4", "?\n3\n9"]) == [
        ["10 INP A:IF A<0;PRT A*3:END", "20 PRT A*A"]
    ]


def test_a_mend_may_come_after_a_gap_and_before_ready():
    assert mends("10 FOR I=1 TO 8:PRT I+I:NEXT I", "1\n...\n9\nREADY P0")[0] == [
        "10 FOR I=1 TO 3:PRT I*I:NEXT I"
    ]


@pytest.mark.parametrize(
    ("listing", "printout"),
    [("10 PRT 2*3281", "656.2"), ("10 PRT 3.44*2", "6.8"), ('10 PRT "TOTAL"', "T0TAL")],
)
@pytest.mark.slow
def test_no_errata_are_written_where_the_printout_is_likelier_at_fault(listing, printout):
    write("a.printout", printout)
    status, out, err = cli("verify", write("a.bas", listing), "--write", "e.bas", "--json")
    document = json.loads("".join(out))
    assert (bool(document["mends"]), document["suspects_printout"]) == (True, True)
    assert (status, Path("e.bas").exists(), "a slip in the printout" in err) == (1, False, True)


@pytest.mark.parametrize(
    ("misread", "right", "shown"),
    [
        ("A-B", "A+B", "223"),
        ("A+B", "A-B", "117"),
        ("A*B", "A/B", "3.20754717"),
        ("A*13", "A*12", "2040"),
    ],
)
@pytest.mark.slow
def test_a_wrong_operator_or_digit(misread, right, shown):
    assert mends(f"10 INP A,B:PRT {misread}", f"// input: 170 53\n{shown}")[0] == [
        f"10 INP A,B:PRT {right}"
    ]


@pytest.mark.slow
def test_a_reading_that_only_comes_near_is_not_said_to_reproduce_more(whole_search):
    report = fx702p.verify(text="10 PRT 19687/3", printout="6560.41\nX", mend=True, check=False)
    assert report.closest == []


def test_what_the_errata_have_mended_is_not_offered_again(whole_search):
    files = write("a.bas", "10 A=1\n2O B=5\n30 PRT A*B"), write("e.bas", "2\n20 B=5")
    report = fx702p.verify(*files, printout="5\nXYZ", mend=True, check=False)
    assert (report.mends, report.closest) == ([], [])
