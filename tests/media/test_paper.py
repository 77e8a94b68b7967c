"""The printer's paper, written and read back."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fx702p
from fx702p.media.contents import Contents
from fx702p.media.listing.from_text import read_listing
from fx702p.media.listing.writer import paper_form
from tests.manual.test_printouts import LISTED, REMAINDER
from tests.media.test_formats import lines, numbers, texts
from tests.support import ESPINA, cli, write

PROGRAM = ["LIST # 0", *REMAINDER.splitlines()]
WHOLE = ["LIST ALL", "", "*** PRG LIST", "", "VAR: 36 PRG: 1600", "", "P0: 60 STEPS", *LISTED]
WHOLE += ["", "*** VAR LIST", "", "VAR: 36 PRG: 1600", "", "A  = 10", "B  = 0", "A1 =-1.5E-05"]
SCANS = {
    "as printed": lambda rows: rows,
    "without indents": lambda rows: [row.strip() for row in rows],
    "with a margin": lambda rows: ["    " + row for row in rows],
    "double spaced": lambda rows: [row + "\n" for row in rows],
    "both": lambda rows: [row.strip() + "\n" for row in rows],
}


def listed(rows):
    return cli("list", write("paper.txt", "\n".join(rows)))


@pytest.mark.parametrize("scan", SCANS)
def test_the_manuals_paper(scan):
    assert listed(SCANS[scan](WHOLE)) == (0, ["DEFM 1", "A=10", "A1=-0.000015", *PROGRAM], "")
    assert listed(SCANS[scan](["LIST #0", *LISTED]))[:2] == (0, PROGRAM)


@pytest.mark.slow
@pytest.mark.parametrize("scan", SCANS)
@pytest.mark.parametrize("name", [line.split()[0] for line in cli("programs").out])
def test_the_bundled_programs(name, scan):
    paper = cli("list", name, "--paper").out
    assert max(map(len, paper)) <= 20
    _, out, err = listed(SCANS[scan](paper))
    same = out[1:] == [line for line in cli("list", name).out if not line.startswith("DEFM")]
    # Without the indents, a string's space at the start of a last row leaves no trace but this.
    assert (same and not err) or (scan in ("without indents", "both") and "were counted" in err)


def test_paper_runs():
    write("e.txt", "\n".join(cli("list", *ESPINA, "--paper").out))
    assert (
        "K = 22217.15856" in cli("run", "e.txt", "--area", 9, "--input", "7663 9340 11104 10").out
    )


@pytest.mark.parametrize(
    ("rows", "line"),
    [
        (["10 IF A+B=1 THEN 1", "00"], "10 IF A+B=1 THEN 100"),
        (["10 FOR I=A+B+C+D+1", "00 TO 20"], "10 FOR I=A+B+C+D+100 TO 20"),
        (['10 PRT "AAAAAAAAAA', '20 B"'], '10 PRT "AAAAAAAAAA20 B"'),
        (['10 PRT "AAAAAAAAA', 'B"'], '10 PRT "AAAAAAAAA B"'),
        (["10 PRT 1+2+3+4+5+", "P0"], "10 PRT 1+2+3+4+5+P0"),
        (["10 A=1+2+3+4+5+67:", "END"], "10 A=1+2+3+4+5+67:END"),
    ],
)
def test_a_row_without_its_indent_that_looks_like_something_else(rows, line):
    assert listed([*rows, "30 END"]).out == ["LIST # 0", line, "30 END"]


def test_the_steps_are_a_checksum():
    status, _, err = listed([row.replace("GOTO 10", "GOTO 1") for row in WHOLE])
    assert (status, err) == (0, "paper.txt:7: P0 should have 60 steps, and 59 were counted\n")


def test_a_locked_area_is_not_on_paper():
    _, paper, err = cli("list", write("a.bas", 'Password: "A"\n10 END'), "--paper")
    assert ("P0 is locked" in err, paper[6:8]) == (True, ["P0: 10 STEPS", "PASS"])
    assert listed(paper).err == "paper.txt:8: P0 was locked, so its lines are not on the paper\n"


def test_a_capacity_that_no_defm_gives():
    assert "no DEFM gives VAR: 38" in listed(["VAR: 38 PRG: 1600", "10 END"]).err


def test_a_run_on_paper():
    assert fx702p.run(text='10 MODE 7:INP "N",N:PRT N', answers=[5]).printed == [
        "N?",
        "5",
        " 5",
        "",
    ]
    long = fx702p.run(text='10 MODE 7:WAIT 0:PRT "ABCDEFGHIJKLMNOPQR";:PRT 1234').printed
    assert long == ["ABCDEFGHIJKLMNOPQR 1", "234"]


@pytest.mark.slow
@settings(max_examples=max(200, settings.default.max_examples // 10))
@given(
    st.dictionaries(
        st.integers(0, 9),
        st.dictionaries(
            st.integers(1, 9999),
            st.lists(lines | st.just(b"\x14" + b"\x0f" * 31), min_size=1, max_size=3).map(b"".join),
            min_size=1,
            max_size=3,
        ),
        max_size=3,
    ),
    st.dictionaries(st.integers(0, 35), numbers.filter(bool) | texts, max_size=3),
    st.lists(texts, max_size=4).map("".join),
)
def test_any_memory_printed_and_read_back_is_the_same(programs, variables, dollar):
    contents = Contents()
    contents.lines, contents.defm = programs, 1
    contents.variables = variables | ({-1: dollar} if dollar else {})
    read = read_listing("\n".join(paper_form(contents)), "paper").validate()
    assert (read.areas(), read.variables, read.defm) == (contents.areas(), contents.variables, 1)


def test_the_space_after_a_keyword_is_not_put_into_a_string():
    paper = '10 $="CRAS":A=1:IF\nW<2;$="PERFECT\n"'
    assert cli("list", write("a.txt", paper)).out[1] == '10 $="CRAS":A=1:IF W<2;$="PERFECT"'
