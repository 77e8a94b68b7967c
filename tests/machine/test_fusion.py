"""Nothing can tell fused statements from plain ones."""

from random import Random

import pytest

import fx702p
from fx702p.machine.engine import executor
from tests.support import cli, write

STATEMENTS = [
    *("A=A+1", "B=B+A/7", "C=A*A-INT (B/3)", "A(I)=A(I)+A", "D=1/(A-40)", 'E$=KEY+"X"', "B=-B", ""),
    *("IF A>9;B=0", "IF FRAC (A/3)=0;IF B<C;A=A+2", 'IF KEY="Q";A=A+5', "IF FRAC (A/5)=0 THEN 30"),
    *("GSB 90", "IF A=25;PRT A;B", "FOR J=1 TO 3:C=C+J:NEXT J", "IF A=60;END", "IF A=33;STOP"),
]


def outcome(listing, limit):
    result = fx702p.run(text=listing, keys="QXQ" * 9, max_statements=limit, check=False)
    error = result.error and (str(result.error), result.error.offset)
    return result.output, result.variables, result.status, error


@pytest.mark.parametrize("seed", range(150))
def test_fused_and_plain_runs_agree(seed, monkeypatch):
    random = Random(seed)
    first, second, third = (":".join(random.choices(STATEMENTS, k=3)) for _ in range(3))
    listing = (
        f"10 FOR I=0 TO 9:{first}\n20 A=A+1:{second}\n30 {third}\n40 NEXT I:GOTO 10\n90 F=F+1:RET"
    )
    limit = random.randint(300, 1500)
    plain = outcome(listing, limit)
    monkeypatch.setattr(executor, "_SPRINT", random.randint(15, 45))
    assert outcome(listing, limit) == plain


def test_a_busy_loop_is_fused_and_can_still_be_debugged(monkeypatch):
    fused = []
    fuse = executor.fuse
    monkeypatch.setattr(executor, "fuse", lambda step: (fuse(step), fused.append(step)))
    listing = write("a.bas", "10 A=A+1:IF A=9000;STOP\n20 B=B+2:GOTO 10")
    shown = cli(listing, stdin="RUN\n.step 3\n.watch B\nCONT\n").out
    assert any(step.action is not step.plain for step in fused)
    assert shown == [
        "step to P0-10 A=A+1:IF A=9000;STOP",
        "watch B: 18000 -> 18002 in P0-20 B=B+2:GOTO 10",
    ]


def test_the_benchmarks_loop():
    listing = "10 S=0:FOR I=1 TO 200000\n20 S=S+I*I/7-INT (I/3):IF S>1E6;S=S/3\n30 NEXT I:PRT S"
    assert fx702p.run(text=listing).output == [" 2857095239"]
