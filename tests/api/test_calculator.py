import time
from pathlib import Path

import pytest

import fx702p
from tests.support import ESPINA, ESPINA_ANSWERS, ESPINA_RESULTS, cases, results


def test_it_starts_empty_and_touches_no_file():
    calculator = fx702p.Calculator()
    assert calculator.display == "READY P0".ljust(20)
    assert (calculator.annunciators, calculator.paper) == ({"RUN", "DEG"}, [])
    assert (calculator.enter("LIST ALL"), calculator.enter("SAVE")) == ([], ["ERR-9"])
    assert list(Path().iterdir()) == []


def test_espina():
    calculator = fx702p.Calculator()
    assert "P9: 38 lines loaded" in calculator.load(*ESPINA)
    shown = [line for text in ["RUN", *ESPINA_ANSWERS.split()] for line in calculator.enter(text)]
    assert results(shown) == ESPINA_RESULTS
    assert calculator.display.rstrip() == ESPINA_RESULTS[-1]


@pytest.mark.parametrize("lines", [c for c in cases("sessions") if c.id.startswith("keyboard")])
def test_enter_shows_what_the_piped_repl_does(lines):
    calculator = fx702p.Calculator()
    shown = [out for line in lines if line[:1] != "|" for out in calculator.enter(line)]
    assert shown == [line[1:] for line in lines if line.startswith("|")]


def test_keys_and_lines_work_one_machine():
    calculator = fx702p.Calculator()
    assert calculator.press("MODE", "1", "10 a=1", "EXE") == ["  10 A=1"]
    assert (calculator.step_counter, "WRT" in calculator.annunciators) == (1674, True)
    assert calculator.enter("RUN") + calculator.enter("A+2") == [" 3"]
    assert calculator.press("*2", "EXE") == [" 6"]
    assert (calculator.variables["A"], calculator.step_counter) == (1, None)


def test_a_refused_answer_can_be_followed_by_a_line():
    calculator = fx702p.Calculator()
    calculator.load(text="10 INP A:PRT A")
    assert calculator.enter("RUN\n*\n4") == ["?", "ERR-2 IN P0-10", "?", " 4"]


def test_it_never_sleeps(monkeypatch):
    monkeypatch.delattr(time, "sleep")
    calculator = fx702p.Calculator()
    calculator.load(text="10 WAIT 999:FOR I=1 TO 99:PRT I:NEXT I")
    assert calculator.press("RUN", "EXE") == [f" {n}" for n in range(1, 100)]


@pytest.mark.parametrize("start", [lambda c: c.enter("RUN"), lambda c: c.press("F1", "0")])
def test_an_endless_program_ends_at_the_limit(start):
    calculator = fx702p.Calculator(max_statements=1000)
    calculator.load(text="10 A=A+1:GOTO 10")
    with pytest.raises(fx702p.RunError, match="max_statements reached in P0-10") as caught:
        start(calculator)
    assert caught.value.result.status == 4
    assert ("STOP" in calculator.annunciators, calculator.enter("INT (A/10")) == (True, [" 50"])


@pytest.mark.slow
def test_a_program_that_waits_for_a_key_gets_the_next_one():
    calculator = fx702p.Calculator()
    calculator.load(text='10 A$=KEY:IF A$="" THEN 10\n20 PRT A$;"!"')
    assert (calculator.enter("RUN"), calculator.press("k")) == ([], ["K!"])
    calculator.enter("RUN")
    assert calculator.enter("1+1")[-1] == " 2"


def test_refusals():
    calculator = fx702p.Calculator()
    with pytest.raises(fx702p.FileError):
        calculator.load("missing.bas")
    calculator.enter('PASS "A"')
    with pytest.raises(fx702p.CalculatorError, match="ERR-8"):
        calculator.load(text="10 END")
