"""Nothing can tell the compiled program from statements run one by one."""

from random import Random
from unittest import mock

import pytest

import fx702p
from fx702p.machine.calculator import Machine
from fx702p.machine.engine import executor
from fx702p.media.listing.from_text import read_listing
from fx702p.media.loading import launch
from tests.benchmarks.speed import FUNCTIONS, LOOP, QUEENS
from tests.support import cli, write

STATEMENTS = [
    *("A=A+1", "B=B+A/7", "C=A*A-INT (B/3)", "A(I)=A(I)+A", "D=1/(A-40)", 'E$=KEY+"X"', "B=-B", ""),
    *("IF A>9;B=0", "IF FRAC (A/3)=0;IF B<C;A=A+2", 'IF KEY="Q";A=A+5', "IF FRAC (A/5)=0 THEN 30"),
    *("GSB 90", "IF A=25;PRT A;B", "FOR J=1 TO 3:C=C+J:NEXT J", "IF A=60;END", "IF A=33;STOP"),
    *(
        "A(A)=1",
        "C=A(I,J)",
        "C=A(A/9)",
        "C=E",
        "T9=A",
        "VAC",
        "GOTO 30+10*SGN A",
        "GSB #1",
        "IF A=7 THEN #2",
    ),
    *(
        "IF A<3 THEN 20",
        "IF A=50 THEN 35",
        "NEXT J",
        "IF A=41;RET",
        "C=SIN A↑2+LN (45-A)",
        "IF A=70;A=",
        "IF A=55 THEN ER",
        "IF A=52;PRT A,1/(A-52)+*",
        "IF A>65;FOR J=A TO",
        'IF A=48;B$="X":C=B',
        "RPC A,1:B=X+Y",
        "FOR T9=1 TO 2:NEXT T9",
    ),
]


def outcome(listing, limit):
    with mock.patch.object(Machine, "start", autospec=True, side_effect=Machine.start) as start:
        result = fx702p.run(text=listing, keys="QXQ" * 9, max_statements=limit, check=False)
    machine = start.call_args.args[0]
    error = result.error and (str(result.error), result.error.offset)
    return result.output, result.variables, result.status, error, machine.statements


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(200))
def test_compiled_and_plain_runs_agree(seed, monkeypatch):
    random = Random(seed)
    first, second, third = (":".join(random.choices(STATEMENTS, k=3)) for _ in range(3))
    listing = (
        f"10 FOR I=0 TO 9:{first}\n20 A=A+1:{second}\n30 {third}\n40 NEXT I:GOTO 10\n90 F=F+1:RET"
    )
    listing += "\nLIST #1\n10 G=G+1:RET\nLIST #2\n10 H=H+1:IF H<9 THEN 10\n20 GOTO #0"
    limit = random.randint(300, 1500)
    plain = outcome(listing, limit)
    monkeypatch.setattr(executor, "_WORTH_COMPILING", random.randint(1, 45))
    assert outcome(listing, limit) == plain


def test_a_busy_loop_is_compiled_and_can_still_be_debugged(monkeypatch):
    runs = []
    run = executor._run_compiled
    monkeypatch.setattr(executor, "_run_compiled", lambda *given: runs.append(1) or run(*given))
    listing = write("a.bas", "10 A=A+1:IF A=9000;STOP\n20 B=B+2:GOTO 10")
    shown = cli(listing, stdin="RUN\n.step 3\n.watch B\nCONT\n").out
    assert 0 < len(runs) < 9
    assert shown == [
        "step to P0-10 A=A+1:IF A=9000;STOP",
        "watch B: 18000 -> 18002 in P0-20 B=B+2:GOTO 10",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("listing", "shown"),
    [(LOOP.format(200_000), " 2857095239"), (QUEENS, " 876"), (FUNCTIONS, " 228833538.7")],
)
def test_the_benchmarks(listing, shown):
    assert fx702p.run(text=listing).output == [shown]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("listing", "statements"),
    [
        ("10 A=A+1:IF A<9000 THEN 10\n20 B=1/0", 18001),
        ("10 A=A+1:B=1/(9000-A):GOTO 10", 26999),
        ("10 A=A+1:RPC 1/(9000-A),1:GOTO 10", 26999),
        ("10 A=A+1:IF A=9000 THEN *\n20 GOTO 10", 26999),
        ("10 A=1:B=1/0", 2),
    ],
)
def test_an_error_keeps_the_count_of_statements(listing, statements):
    machine = Machine()
    launch(machine, read_listing(listing, "a.bas"))
    while not machine.advance().error:
        pass
    assert machine.statements == statements


def test_an_interrupt_in_compiled_code_has_its_place():
    def interrupted(x):
        if x == 5000:
            raise KeyboardInterrupt
        return x

    machine = Machine(functions={"LN": interrupted})
    launch(machine, read_listing("10 A=A+1\n20 B=LN A\n30 GOTO 10", "a.bas"))
    with pytest.raises(KeyboardInterrupt):
        machine.advance(99_999)
    assert str(machine.place) == "P0-20"
