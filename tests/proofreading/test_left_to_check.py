"""What a pass says that it has not proved."""

import json

import pytest

import fx702p
from fx702p.media.text import Doubt, FileText
from tests.support import cli, write

SIGN = """\
10 INP R:IF R<O THEN 40
20 IF R=0 THEN 60
30 PRT "PLUS":END
40 R=-R
50 PRT "MINUS":END
60 PRT "ZERO"
LIST #2
10 PRT 2
"""


def left_after(listing, printout, **options):
    return fx702p.verify(text=listing, printout=printout, check=False, **options).left_to_check


def test_a_pass_ends_with_what_is_left():
    write("a.printout", "?\n1\nPLUS")
    assert cli("verify", write("a.bas", SIGN)).out[-4:] == [
        "The printout agrees in all 3 lines.",
        "Left to check by eye:",
        "  3 of 7 lines of the listing ran. These did not: P0-40 to 60, P2-10.",
        "  The variable O is read in P0-10, but is set nowhere.",
    ]
    assert json.loads("".join(cli("verify", "a.bas", "--json").out))["left_to_check"] == {
        "lines": 7,
        "lines_run": 3,
        "not_run": [{"area": 0, "first": 40, "last": 60}, {"area": 2, "first": 10, "last": 10}],
        "unset_variables": {"O": [{"area": 0, "line": 10}]},
        "lines_left_out": 0,
        "doubts": [],
        "settled_doubts": 0,
    }


def test_several_printouts_are_each_tested_and_count_together():
    write("a.bas", SIGN)
    good = ["--printout", write("p", "?\n1\nPLUS"), "--printout", write("m", "?\n-1\nMINUS")]
    status, out, _ = cli("verify", "a.bas", *good)
    assert (status, out[-2]) == (
        0,
        "  5 of 7 lines of the listing ran. These did not: P0-60, P2-10.",
    )
    bad = ["--printout", write("z", "?\n0\nPLUS")]
    assert [cli("verify", "a.bas", *both).status for both in (bad + good, good + bad)] == [1, 1]
    document = json.loads("".join(cli("verify", "a.bas", *bad, *good, "--json").out))
    assert [one["agrees"] for one in document["printouts"]] == [False, True, True]
    assert (document["agrees"], document["left_to_check"]) == (False, None)
    assert left_after(SIGN, ["p", "m", "// area: 2\n2"]).not_run == [(0, 60, 60)]


def test_every_run_of_a_printout_counts():
    assert left_after(SIGN, "?\n-1\nMINUS\nRUN\n?\n0\nZERO").not_run == [(0, 30, 30), (2, 10, 10)]


def test_what_runs_after_a_printout_is_cut_short_does_not_count():
    assert left_after("10 PRT 1\n20 A=2\n30 PRT A", "1\n...").not_run == [(0, 20, 30)]


def test_a_variable_that_the_listing_presets_is_set():
    assert left_after("A=2\n10 PRT A", "2\n").unset_variables == {}


@pytest.fixture
def scan(monkeypatch):
    """Make a.png a picture of a listing. A doubt is written as [read|alternatives]."""

    def scan(marked):
        rows, doubts = [], []
        for number, row in enumerate(marked.split("\n"), 1):
            while (at := row.find("[")) >= 0:
                end = row.index("]")
                doubts.append(Doubt(number, at, row[at + 1], tuple(row[at + 3 : end])))
                row = row[:at] + row[at + 1] + row[end + 1 :]
            rows.append(row)
        read = FileText("\n".join(rows), tuple(doubts))
        monkeypatch.setattr("fx702p.media.reader.plain_text", lambda *_: read)
        return write("a.png", "")

    return scan


@pytest.mark.slow
@pytest.mark.parametrize(
    ("listing", "printout", "is_settled"),
    [
        ("10 PRT [8|3B]*2", "16", True),
        ("10 PRT 2[*|+]2", "4", False),
        ("10 PRT 2[*|-↑]2", "4", False),
        ("10 P[R|B]T 1", "1", True),
        ("1[0|@] PRT 1", "1", True),
        ("10 PRT 1:END\n20 PRT [8|3]", "1", False),
        ("10 PRT 1\n[2|7]0 PRT 2\n30 PRT 3", "1\n2\n3", True),
        ("10 PRT 1\n2[0|6] PRT 2\n30 PRT 3", "1\n2\n3", False),
        ("10 I=I+[1|0]:IF I<3 THEN 10\n20 PRT I", "3", True),
        ("10 PRT LN 90.000[0|8]", "4.499809671", True),
        ("10 PRT LN 90.0000000[0|2]", "4.499809671", False),
        ("10 A=[1|7]:PRT LN 35-3.555348", "6.149E-08", False),
        ("10 PRT [8|3]*2.001", "// rounded\n16.0", True),
        ("10 PRT 8*2.00[1|4]", "// rounded\n16.0", False),
    ],
)
def test_a_doubt_is_settled_if_every_alternative_disagrees(scan, listing, printout, is_settled):
    options = {"printout": printout + "\n", "check": False, "max_statements": 5000}
    left = fx702p.verify(scan(listing), **options).left_to_check
    assert (left.settled_doubts, len(left.doubts)) == ((1, 0) if is_settled else (0, 1))


def test_only_the_doubts_that_are_left_get_a_note(scan):
    picture = scan("10 INP A:IF A<0;PRT [5|6]:END\n20 PRT [8|3]")
    plus, minus = (
        ["--printout", write(name, rows)] for name, rows in [("p", "?\n1\n8"), ("m", "?\n-1\n5")]
    )
    _, out, err = cli("verify", picture, *plus)
    assert (err, "the 8 may be" in "".join(out)) == ("", False)
    assert "  a.png:1: P0-10: the 5 may be 6, in 10 INP A:IF A<0;PRT [5]:END" in out
    assert cli("verify", picture, *plus, *minus).out[-1] == "The printout settles 2 of 2 doubts."
    assert cli("verify", picture, "--printout", write("x", "?\n1\n7")).err.count("may be") == 2


def test_the_command_names_the_files_that_pytest_would_use():
    write("a.bas", "10 PRT 1")
    for name in ("a.printout", "a-2.printout", "a-b.printout", "ab.printout"):
        write(name, "1")
    write("a-b.bas", "10 PRT 1")
    write("a-errata.bas", "10 PRT 1")
    named = [line.split()[0] for line in cli("verify", "a.bas").out if "pytest" in line]
    assert named == ["a-errata.bas", "a-2.printout"]
    assert "pytest" not in str(fx702p.verify("a.bas", "a-errata.bas", printout="a.printout"))
