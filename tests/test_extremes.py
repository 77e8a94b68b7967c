"""Extreme input under a cap of 1 GB, and calculators side by side."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import fx702p
from fx702p.machine.calculator import Machine
from fx702p.machine.events import Event, Kind
from tests.support import COMMAND, cli, write

NESTED, LONG_LITERAL = "(" * 10_000 + "1" + ")" * 10_000, "9" * 100_000
EXTREMES = {
    f"PRT {NESTED}": "ERR-1",
    f"PRT {LONG_LITERAL}": "ERR-1",
    "PRT " + "(" * 1500 + "1": "ERR-1",
    "PRT " + "-" * 240 + "1": "ERR-1",
    "PRT 1" + "!" * 100: " 1",
    "PRT 1" + "!" * 1500: "ERR-1",
    "PRT 1" + "+1" * 100: " 101",
    "PRT 1E" + "9" * 1500: "ERR-3",
    "PRT 1E99↑1E99": "ERR-3",
    "PRT 1E-99↑1E99": " 0",
    "PRT (-1)↑1E99": " 1",
    "PRT SIN 1E99": "ERR-3",
    "PRT 1E99!": "ERR-3",
    "PRT RND(1,1E99)": "ERR-5",
    "PRT A(1E99)": "ERR-5",
    "STAT 1;1E99:PRT CNT": " 1E 99",
}


def capped(*arguments, stdin=""):
    resource = pytest.importorskip("resource")

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    command = [*COMMAND, *arguments]
    done = subprocess.run(
        command, input=stdin, capture_output=True, encoding="utf-8", preexec_fn=cap
    )
    assert "Traceback" not in done.stderr
    assert len(done.stderr) < 10_000
    return done.stdout.splitlines()


@pytest.mark.slow
@pytest.mark.parametrize("statement", [*EXTREMES, "GOTO 1E99"], ids=lambda text: text[:20])
def test_in_a_program(statement):
    (shown,) = capped("run", write("a.bas", "10 " + statement))
    assert shown.removesuffix(" IN P0-10") == EXTREMES.get(statement, "ERR-4")


@pytest.mark.slow
def test_typed_and_as_answers():
    assert capped(stdin="\n".join(EXTREMES)) == list(EXTREMES.values())
    shown = capped(stdin=f"10 INP A\nRUN\n{NESTED}\n{LONG_LITERAL}\n1\n")
    assert shown == ["?", "ERR-1 IN P0-10", "?", "ERR-1 IN P0-10", "?"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "status"),
    [
        ("10 1E" + " " * 900_000 + "X", 0),
        ("10 " + "T O " * 10_000, 0),
        ("10 " + "T O " * 200_000, 2),
        ("1\n" * 150_000, 2),
        (b"\xdf" + bytes(10) + b"\1" + b"\x10\0A\xff" * 20_000, 2),
    ],
    ids=["spaces", "many misreadings", "one long line", "many lines", "many faults"],
)
def test_files_that_could_take_quadratic_time_or_flood_the_screen(content, status):
    outcome = cli("list", write("a", content))
    assert outcome.status == status
    assert len(outcome.err) < 100_000


@pytest.mark.slow
def test_an_endless_line_is_given_up_in_pieces():
    lines = capped("run", write("a.bas", '10 PRT "X";:GOTO 10'), "--max-statements", "20000")
    assert ("".join(lines), max(map(len, lines))) == ("X" * 10_000, 2000)


def test_two_calculators_in_one_process():
    one, other = Machine(), Machine()

    def enter(calculator, text):
        calculator.enter(text)
        return [event.text for event in iter(calculator.advance, Event(Kind.READY))]

    for calculator in (one, other):
        enter(calculator, "10 FOR I=1 TO 9:A=A+1:STAT A:PRT ASN 1;CNT:NEXT I")
    enter(one, "MODE 6:SET F1")
    turns = [(one, "RUN"), (other, "RUN"), (one, "CONT"), (one, "CONT"), (other, "CONT")]
    shown = [text for calculator, typed in turns for text in enter(calculator, typed)]
    assert shown == [" 100.0 1.0", " 90 1", " 100.0 2.0", " 100.0 3.0", " 90 2"]


@pytest.mark.slow
def test_calculators_in_threads():
    def work(n):
        listing = f"5 MODE {4 + n % 3}\n10 FOR I=1 TO 300:S=S+SIN (RAN#/10↑N)*10↑N+I/7:NEXT I:PRT S"
        return fx702p.run(text=f"N={n * 9}\n{listing}", seed=n).variables["S"]

    alone, interval = list(map(work, range(6))), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            assert list(pool.map(work, range(6))) == alone
    finally:
        sys.setswitchinterval(interval)
