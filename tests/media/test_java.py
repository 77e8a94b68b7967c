""".702 files. The expected forms are those that the Java emulator's parser is known to take."""

from pathlib import Path

import pytest

from tests.support import cli, write


def converted(listing, *options):
    outcome = cli("convert", write("a.bas", listing), "a.702", *options)
    assert outcome.status == 0
    assert cli("list", "a.702").out == cli("list", "a.bas").out
    return Path("a.702").read_text(encoding="ascii").splitlines(), outcome.err


def test_one_program_is_bare_lines_under_a_comment():
    rows, notes = converted('10 IF A≤π;PRT "A≤B≥ππP"', "--name", "Xπ")
    assert (rows, notes) == (['// Program: "Xp"', '10 IF A<=PI;PRT "A{B}ppP"'], "")
    Path("a.702").rename("renamed.txt")
    cli("convert", "renamed.txt", "b.bas")
    assert Path("b.bas").read_text(encoding="utf-8").splitlines() == [
        *('Program: "Xπ"', "LIST # 0", '10 IF A≤π;PRT "A≤B≥ππP"')
    ]


def test_several_areas_rise_and_have_no_closing_end():
    rows, notes = converted('A$="1E+≤"\nD=1.5E20\nE=2E-30\nLIST #1\n10 RET\nLIST #9\n10 END')
    settings = ['All programs: ""', 'A$="1E+{"', "D=1.5E20", "E=2E-30"]
    empty = [f" P{number}" for number in range(2, 9)]
    assert (rows, notes) == ([*settings, " P0", " P1", "10 RET", *empty, " P9", "10 END"], "")


def test_a_password_stands_under_a_heading_even_for_one_program():
    rows, _ = converted('Password: "Kπ"\n10 END')
    assert rows[:5] == ['All programs: ""', " P0", 'Password: "Kp"', "10 END", " P1"]


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("A=B↑-1", "sign straight after"),
        ("A=DEG(1,2,3)", "DEG("),
        ("A=5.", "ends in a point"),
        ("A=1E+3", "+ in an exponent"),
        ("SAVE #1", "SAVE"),
        ('PUT "D" $,A,Z', "PUT"),
        ('PRT "A≠B"', "backslash"),
        ("A=*", "syntax error"),
    ],
)
def test_what_its_parser_lacks_is_written_with_a_note(statement, words):
    _, notes = converted(f"10 END\n20 {statement}")
    assert notes.startswith("P0-20: ")
    assert words in notes


def test_what_only_looks_like_a_lacking_form_has_no_note():
    assert converted('10 PRT "5. ↑-1 DEG(";##.#;E+3;1E-3;A↑(-1);2.5:PUT A,Z')[1] == ""


@pytest.mark.parametrize(
    ("name", "listing", "string"),
    [
        ("a.702", '10 PRT "A{Bp}"', "A≤Bπ≥"),
        ("a.txt", 'All programs: ""\n P0\n10 PRT "A{Bp}"', "A≤Bπ≥"),
        ("a.702", r'10 PRT "Help \p \PI"', "HELP π π"),
        ("a.702", '10 prt "p{"', "P≤"),
        ("a.bas", 'P0\n10 PRT "Up"', "UP"),
        ("a.bas", 'Program: "X"\nLIST # 0\n10 PRT "Up"', "UP"),
    ],
)
def test_signs_in_strings(name, listing, string):
    assert cli("run", write(name, listing)).out == [string]
