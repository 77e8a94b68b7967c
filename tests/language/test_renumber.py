"""Renumbering, of a file with `fx702p renumber` and of memory with `.renum`."""

import re
from pathlib import Path
from random import Random

import pytest

import fx702p
from fx702p.media.listing.from_text import read_listing
from fx702p.media.listing.renumbering import renumber_listing
from fx702p.media.listing.writer import paper_form
from tests.support import ESPINA, ESPINA_ANSWERS, ESPINA_RESULTS, cli, results, write


def renumbered(listing, *options):
    return cli("renumber", write("a.bas", listing), *options)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("1 GOTO 2\n2 GSB 3:IF A=2 THEN 1\n3 RET", "10 GOTO 20\n20 GSB 30:IF A=2 THEN 10\n30 RET"),
        ('1 PRT "GOTO 1:":GOTO #1:IF A=1;GSB 1', '10 PRT "GOTO 1:":GOTO #1:IF A=1;GSB 10'),
        ("5 gosub5 : if a<>5 then  5", "10 gosub10 : if a<>5 then  10"),
        ("1 GOTO 1E2:GOTO 100.5:GOTO 0 100\n100 END", "10 GOTO 20:GOTO 20:GOTO 20\n20 END"),
        ("1 PRT “A…GOTO 1”:GOTO\u00a01", "10 PRT “A…GOTO 1”:GOTO\u00a010"),
        ("1 IF A=1 GOTO 1:IF A=1 THEN GOTO 1", "10 IF A=1 GOTO 10:IF A=1 THEN GOTO 10"),
        ("1 P=1; GOTO 2\n2 END.", "10 P=1; GOTO 20\n20 END."),
        ("1 IF A=1 THEN\n// why\n  2\n2 END", "10 IF A=1 THEN\n// why\n  20\n20 END"),
        ("  5 A=1\n 50 A=2\n500 A=3", " 10 A=1\n 20 A=2\n 30 A=3"),
        ("5   A=1\n500 A=3", "10  A=1\n20  A=3"),
        ("0005 A=1\n0500 A=3", "0010 A=1\n0020 A=3"),
        ("7 GOTO 3\n3 A=1\n3 A=2", "20 GOTO 10\n10 A=1\n10 A=2"),
        ("1 A=1\n10 A=2\n10", "10 A=1\n// 10 A=2\n// 10"),
        (
            "My game\n\n// GOTO 5\nDEFM 1\nA=5\n[P1]\n/* top */ 5 GOTO 5\nP2: 7 GSB 7",
            "My game\n\n// GOTO 5\nDEFM 1\nA=5\n[P1]\n/* top */ 10 GOTO 10\nP2: 10 GSB 10",
        ),
        (
            'Program: "X"\n1 PRT "{p";p:GOTO 1\n END',
            'Program: "X"\n10 PRT "{p";p:GOTO 10\n END',
        ),
        (
            'P0: 15 STEPS\n   1 PRT "ABC":GOTO\n     2\n   2 :',
            'P0: 17 STEPS\n  10 PRT "ABC":GOTO\n     20\n  20 :',
        ),
        ("   1 A=123456:GOTO 1\n     :END", "  10 A=123456:GOTO 1\n     0:END"),
    ],
)
def test_only_numbers_and_targets_change(before, after):
    assert renumbered(before)[:2] == (0, after.split("\n"))


def test_start_step_and_area():
    listing = "P0\n1 END\nP1\n1 GOTO 2\n2 END"
    shown = renumbered(listing, "--start", 100, "--step", 5, "--area", 1).out
    assert shown == ["P0", "1 END", "P1", "100 GOTO 105", "105 END"]
    assert renumbered(listing, "--area", 2) == (2, [], "a.bas: P2 is empty\n")


LONG = f'PRT "{"X" * 50}":GOTO 1'  # 62 characters with its number


@pytest.mark.parametrize(
    ("line", "cause", "forced"),
    [
        ("GOTO A*100", "GOTO A*100 has a calculated target", "GOTO A*100"),
        ("IF A=1 THEN 1+A:GSB 1", "THEN 1+A has a calculated target", "IF A=1 THEN 1+A:GSB 10"),
        ("GSB 20", "GSB 20 goes to a line that is not there", "GSB 20"),
        ("GOTO 1O", "GOTO 1O has a target that cannot be read", "GOTO 1O"),
        ('LOAD "B"', "LOAD brings lines", 'LOAD "B"'),
        (LONG, "too long to type: 64", LONG + "0"),
    ],
)
def test_an_area_is_refused_unless_forced(line, cause, forced):
    listing = f"LIST #0\n1 {line}\nLIST #1\n1 END"
    status, out, err = renumbered(listing)
    assert (status, out) == (1, ["LIST #0", f"1 {line}", "LIST #1", "10 END"])
    assert re.match(f"a.bas:2: error: P0-1: .*{re.escape(cause)}", err)
    status, out, err = renumbered(listing, "--force")
    assert (status, out[1]) == (0, f"10 {forced}")
    assert err.startswith("a.bas:2: warning: P0-1: ")


def test_numbers_that_do_not_fit_cannot_be_forced():
    status, out, err = renumbered("1 END\n2 END", "--start", 9999, "--force", "--output", "b.bas")
    assert (status, out, Path("b.bas").exists()) == (1, [], False)
    assert "P0-2: it would be line 10009" in err


FULL = f'DEFM 20\n1 PRT "{"X" * 50}"\n2 PRT "{"X" * 13}"\n3 GOTO 1'  # 80 steps of 80


def test_targets_that_take_more_steps_than_are_free():
    assert "P0-3: the longer targets do not fit: steps needed 1, free 0" in renumbered(FULL).err
    assert renumbered(FULL.replace("XX", "X", 1)).status == 0


@pytest.mark.parametrize("command", ["renumber", "list"])
def test_output_is_utf_8_and_keeps_the_file_that_it_replaces(command):
    write("a.bas", "LIST # 0\n10 PRT π".encode("utf-16"))
    status, out, err = cli(command, "a.bas", "--output", "a.bas")
    assert (status, out, err) == (0, [], "the previous version is kept as a.bas.~1~\n")
    assert Path("a.bas").read_bytes() == "LIST # 0\n10 PRT π\n".encode()
    assert Path("a.bas.~1~").read_text(encoding="utf-16") == "LIST # 0\n10 PRT π"
    assert cli(command, "a.bas", "--output", "no/such.bas").status == 2


def test_windows_line_ends_are_kept():
    renumbered("// hi\r\n1 END\r\n", "--output", "b.bas")
    assert Path("b.bas").read_bytes() == b"// hi\r\n10 END\r\n"


def test_a_comment_cannot_send_escapes_to_the_terminal():
    assert renumbered("// \x1b[2J\tred\n1 END").out == ["// \\x1b[2J\tred", "10 END"]


def test_a_tape_is_listed():
    cli("convert", write("a.bas", "1 GOTO 1"), "a.bin")
    assert cli("renumber", "a.bin").out == ["LIST # 0", "10 GOTO 10"]


def test_espina_still_gives_his_results():
    cli("convert", *ESPINA, "whole.bas")
    assert cli("renumber", "whole.bas", "--start", 3, "--step", 7, "--output", "b.bas").status == 0
    assert results(cli("run", "b.bas", "--input", ESPINA_ANSWERS).out) == ESPINA_RESULTS


def random_program(random):
    """Two areas whose lines show where they are, and jump about."""
    rows = []
    for area in (0, 1):
        numbers = sorted(random.sample(range(1, random.choice([20, 9999])), 8))
        rows.append(f"LIST #{area}")
        for index, number in enumerate(numbers):
            to = random.choice(numbers)
            jump = random.choice(
                [
                    *(f"GOTO {to}", f"GSB {to}:N=N+2", f"IF FRAC (N/3)=0 THEN {to}", "RET", "A=1"),
                    *(f"IF N<{to};GOTO {to}", f"IF FRAC (N/2=0;GSB {to}", f"GSB #{1 - area}"),
                ]
            )
            rows.append(f'{number} N=N+1:PRT "GOTO {to} AT {area}{index}";N:{jump}')
    return "\n".join(rows)


def transcript(listing):
    """What a program shows, with an error's line counted from the top of its area."""
    run = fx702p.run(text=listing, max_statements=120, check=False)
    error = run.error and (run.error.code, run.error.place.area)
    if run.error:
        area, line = run.error.place
        error += (sorted(read_listing(listing, "a").lines[area]).index(line),)
    return [line for line in run.output if not line.startswith("ERR")], error


@pytest.mark.slow
def test_a_renumbered_program_gives_the_same_transcript():
    for seed in range(40):
        random = Random(seed)
        listing = random_program(random)
        text = "\n".join(paper_form(read_listing(listing, "a"))) if seed % 4 == 0 else listing
        start, step = random.randint(1, 2000), random.randint(1, 999)
        result = renumber_listing(text, "a", start, step)
        assert not result.problems
        read = read_listing(result.text, "a")
        assert not read.problems
        assert list(read.lines[1]) == list(range(start, start + 8 * step, step))
        assert transcript(result.text) == transcript(listing)
