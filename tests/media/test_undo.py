"""Undo and redo, in one calculator, across restarts, and beside a second calculator."""

import json
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule

from fx702p.frontend.session import Session
from fx702p.machine.events import Kind
from fx702p.media.listing.from_text import read_listing
from fx702p.media.memory.history import MAX_CHANGES
from fx702p.media.tape.folder import TapeFolder
from tests.media.test_saved import repl
from tests.support import ROOT, cli, write


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk(monkeypatch):
    monkeypatch.setattr("os.fsync", lambda descriptor: None)


class Open:
    """A calculator that stays open on a memory file."""

    def __init__(self, path="m.json"):
        self.notes = []
        self.session = Session(Path(path), TapeFolder("tape"), note=self.notes.append)

    def enter(self, *lines):
        for line in lines:
            self.session.machine.enter(line)
            while self.session.machine.advance().kind is not Kind.READY:
                pass

    @property
    def lines(self):
        """The stored bytes of each line, by area and number."""
        areas = enumerate(self.session.machine.memory.areas)
        return {(n, line): code for n, area in areas for line, code in area.lines.items()}


@pytest.mark.slow
@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize(
    "edit",
    ["CLR", "CLR ALL", ".reset", 'LOAD "A"', 'LOAD ALL "B"', ".load factors", "10 END", "DEFM 0"],
)
def test_undo(edit, restart):
    repl("10 PRT 2", 'SAVE "A"', "A=5", 'SAVE ALL "B"', memory="other.json")
    repl("DEFM 1", "10 PRT 1", "A0=7", "STAT 3")
    before = Path("m.json").read_bytes()
    if restart:
        repl(edit)
        assert Path("m.json").read_bytes() != before
    assert "as it was" in repl(*[edit] * (not restart), ".undo").err
    assert Path("m.json").read_bytes() == before


def test_undo_goes_back_edit_by_edit_and_skips_what_changed_nothing():
    shown = repl(
        "10 A=1", "20 A=2", "20 A=2", "CLR", "CLR", ".undo", ".undo", "LIST", ".undo", ".undo"
    )
    assert (shown.out, shown.err.splitlines()[-1]) == (["10 A=1"], "there is nothing to undo")


@pytest.mark.parametrize("damage", ["", "[", "7", '[{"format": 1}]'])
def test_a_damaged_undo_file_costs_nothing_else(damage):
    repl("10 END")
    write("m.json.undo", damage)
    assert repl(".undo", "LIST") == (0, ["10 END"], "there is nothing to undo\n")


def test_after_a_restart_undo_takes_back_only_the_last_change():
    one, other = Open(), Open()
    one.enter("10 A=1", "20 A=2")
    other.enter("30 A=3")
    _, out, err = repl(".undo", "LIST")
    assert out == ["10 A=1", "20 A=2"]
    assert err == "memory is as it was before the last edit: P0-30 removed\n"
    assert repl(".undo", "LIST").out == ["10 A=1"]
    assert repl(".redo", ".redo", "LIST").out == ["10 A=1", "20 A=2", "30 A=3"]
    assert repl(".redo").err == "there is nothing to redo\n"


def test_an_open_calculator_takes_back_only_its_own_change():
    one, other = Open(), Open()
    one.enter("10 A=1")
    other.enter("30 A=3", "40 A=4", "CLR", "50 A=5")
    one.session.undo()
    one.session.undo()
    assert (one.lines, one.notes[-1]) == ({}, "there is nothing to undo")
    assert repl("LIST").out == ["50 A=5"]


def test_a_calculator_that_steps_aside_takes_its_history_along():
    one, other = Open(), Open()
    one.enter("10 A=1")
    other.enter("10 A=2", "10 A=3")
    assert repl(".undo", "LIST", memory="m-2.json").out == ["10 A=2"]
    assert repl(".undo", "LIST", ".undo", "LIST").out == []


def test_a_file_that_is_loaded_by_itself_has_no_part_in_the_saved_history():
    repl("10 A=1", "10 A=2")
    assert repl(*[".undo", "LIST"] * 3, files=[write("a.bas", "10 A=3")]).out == []
    assert repl(".undo", "LIST").out == ["10 A=1"]


def test_the_history_of_a_replaced_memory_file_is_not_used():
    repl("10 A=1", "CLR")
    repl("20 A=2", memory="other.json")
    shutil.copy("other.json", "m.json")
    assert repl(".undo", "LIST") == (0, ["20 A=2"], "there is nothing to undo\n")
    repl("30 A=3")
    assert repl(".undo", ".undo", "LIST").out == ["20 A=2"]


def test_a_kill_between_the_two_files_costs_no_history():
    repl("10 A=1", "10 A=2")
    before = Path("m.json").read_bytes()
    repl("20 A=3")
    write("m.json", before)
    assert repl(".undo", "LIST").out == ["10 A=1"]


def test_undo_leaves_later_results_alone():
    assert repl("10 END", "A=5", "STAT 2", ".undo", "A", "SX").out[-2:] == [" 5", " 2"]


def test_redo_brings_back_a_variable_that_undo_had_no_room_for():
    assert repl("DEFM 1", "A0=7", ".undo", "A0", ".redo", "A0").out[-2:] == ["ERR-6", " 7"]


def test_undo_lowers_a_defm_that_leaves_no_room():
    line = f'10 PRT "{"X" * 50}":PRT 1'
    one, other = Open(), Open()
    one.enter("DEFM 1", "DEFM 20")
    other.enter("DEFM 2", line, line.replace("10", "20"), "CLR")
    one.enter("DEFM 19")
    assert len(repl(".undo", "LIST", ".undo", "LIST").out) == 2


def test_typing_after_an_undo_loses_nothing():
    shown = repl("10 A=1", ".undo", "20 A=2", ".redo", ".undo", ".undo", "LIST")
    assert shown.out == ["10 A=1"]
    assert "nothing to redo" in shown.err


@pytest.mark.slow
def test_the_history_has_a_limit_and_undo_reaches_all_of_it():
    typed = [f"10 A={n}" for n in range(MAX_CHANGES + 5)]
    shown = cli(stdin="\n".join([*typed, *[".undo"] * (MAX_CHANGES + 5), "LIST"]))
    assert shown.out == ["10 A=4"]


def test_the_undo_file_of_release_1_1_is_carried_over():
    for name in ("memory.json", "memory.json.undo"):
        shutil.copy(ROOT / "tests/promises/written-by-1.1" / name, name.replace("memory", "m"))
    before = repl("LIST", ".vars").out
    repl("99 END")
    assert json.loads(Path("m.json.undo").read_bytes())["version"] == 2
    assert repl(*[".undo"] * 3, "LIST").out == ['10 PRT "FIRST"', '20 PRT "SECOND"']
    assert repl(*[".redo"] * 2, "LIST", ".vars").out == before


def test_an_undo_file_of_version_2_opens():
    """The fingerprint is the start of the SHA-256 of "0 10 9a" and a newline."""
    repl("10 END")
    before = {"P0-10": None, "P1-5": "RET", "P1 password": "K", "DEFM": 1, "A0$": "X", "B": "2"}
    changes = [{"id": "a", "undoes": None, "before": before}]
    document = {"format": "fx702p undo", "version": 2, "fingerprints": ["35043c5fcbd29a71"]}
    write("m.json.undo", json.dumps(document | {"changes": changes}))
    assert repl(".undo", "LIST", 'LIST #1 "K"', ".vars").out == ["5 RET", "B=2", 'A0$="X"']


def test_an_undo_file_from_a_newer_release_is_left_alone():
    repl("10 END")
    write("m.json.undo", newer := '{"format": "fx702p undo", "version": 3}')
    assert repl("20 END", ".undo", "LIST").out == ["10 END"]
    assert Path("m.json.undo").read_text() == newer


@pytest.mark.parametrize(
    "damage",
    [None, 7, [7], [{"id": []}], {"P0-10": 7}, {"Q9": "1"}, {"DEFM": 99}, {"A$": "TOO LONG."}],
)
def test_damaged_changes_cost_nothing_else(damage):
    repl("10 END")
    if isinstance(damage, dict):
        damage = [{"id": "a", "undoes": None, "before": damage}]
    document = json.loads(Path("m.json.undo").read_bytes())
    write("m.json.undo", json.dumps(document | {"changes": damage}))
    assert repl(".undo", "20 END", "30 END", "LIST").out == ["10 END", "20 END", "30 END"]
    assert repl(".undo", "LIST").out == ["10 END", "20 END"]


WHICH, NUMBER = st.sampled_from([0, 1]), st.sampled_from([10, 20, 30, 40])


class TwoCalculators(RuleBasedStateMachine):
    """Every line that is typed or loaded has a text of its own, so that it can be followed."""

    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp(dir="."))
        self.committed = set()
        self.serial = 0
        self.calculators, self.models = [None, None], [None, None]
        self.restart(0)
        self.restart(1)

    def edit(self, which, action):
        """The model of a calculator is the programs before each edit since its last undo."""
        calculator = self.calculators[which]
        before = calculator.lines
        action(calculator)
        if calculator.lines != before:
            self.models[which].append(before)
        self.committed |= set(calculator.lines.values())

    def new_line(self, number):
        self.serial += 1
        return f"{number} A={self.serial}"

    @rule(which=WHICH, number=NUMBER)
    def type_a_line(self, which, number):
        self.edit(which, lambda calculator: calculator.enter(self.new_line(number)))

    @rule(which=WHICH, number=NUMBER)
    def delete_a_line(self, which, number):
        self.edit(which, lambda calculator: calculator.enter("MODE 1", str(number), "MODE 0"))

    @rule(which=WHICH)
    def clear(self, which):
        self.edit(which, lambda calculator: calculator.enter("CLR ALL"))

    @rule(which=WHICH, area=WHICH, numbers=st.sets(NUMBER, min_size=1))
    def load(self, which, area, numbers):
        contents = read_listing("\n".join(map(self.new_line, sorted(numbers))), "a.bas", area)
        self.edit(which, lambda calculator: calculator.session.load(contents))

    @rule(which=WHICH)
    def undo(self, which):
        calculator = self.calculators[which]
        before = calculator.lines
        calculator.session.undo()
        if self.models[which]:
            assert calculator.lines == self.models[which][-1]
        self.models[which] = []
        if calculator.lines != before:
            undone = calculator.lines
            calculator.session.redo()
            assert calculator.lines == before
            calculator.session.undo()
            assert calculator.lines == undone

    @rule(which=WHICH)
    def redo(self, which):
        calculator = self.calculators[which]
        before = calculator.lines
        calculator.session.redo()
        if self.models[which]:  # an edit came last
            assert calculator.lines == before

    @rule(which=WHICH)
    def restart(self, which):
        self.calculators[which], self.models[which] = Open(self.folder / "m.json"), []

    def teardown(self):
        """With both calculators closed, redo and undo must reach every text in some file."""
        found = set()
        for path in self.folder.glob("*.json"):
            calculator = Open(path)
            for step in (calculator.session.redo, calculator.session.undo):
                calculator.notes.clear()
                while not any("nothing to" in note for note in calculator.notes):
                    found |= set(calculator.lines.values())
                    step()
        assert self.committed <= found


TestWhatWasCommittedCanBeGotBack = TwoCalculators.TestCase
TestWhatWasCommittedCanBeGotBack.settings = settings(max_examples=30, stateful_step_count=25)
pytest.mark.slow(TestWhatWasCommittedCanBeGotBack)
