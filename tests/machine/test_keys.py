"""The keys and the display, on a clock of their own."""

import math

import pytest

from fx702p.machine.calculator import Machine
from fx702p.media.listing.from_text import read_listing
from fx702p.media.loading import load
from fx702p.media.tape.folder import TapeFolder
from tests.support import ROOT, faces


class Bench:
    def __init__(self, listing="", full_speed=False, **devices):
        self.machine = Machine(**devices)
        self.machine.full_speed = full_speed
        if listing:
            load(self.machine, read_listing(listing, "a.bas"))
        self.now, self.ticks = 100.0, 0

    def wait(self, seconds):
        end = self.now + seconds
        while self.now < end:
            self.now = min(end, self.now + max(self.machine.tick(self.now), 1e-4))
            self.ticks += 1
        return self.view.text.rstrip()

    @property
    def view(self):
        return self.machine.view(self.now)

    def press(self, keys):
        for face in faces(keys):
            self.machine.press(face, self.now)
            self.wait(0.01)
        return self.wait(0.2)


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("741+852[EXE]2431-[ANS]", "2431- 1593"),  # page 10
        ("838[EXE]*2", " 838*2"),
        ("-3[EXE]*2[EXE]", "-6"),
        ('[F1]"$.5[EXE]', " 30"),  # ARC SIN, page 17
        ('[F1]"#$30[EXE]', " 4.094622224"),  # ARC HYP SIN, page 19
        ("2.4ᴇ5[EXE]", " 240000"),
        ("T=A$←←←[F1]⌫$", "T$=A$"),  # page 12
        ("55[STAT][STAT]CNT[EXE]", " 2"),
        ("1/0[EXE]", "ERR-3"),
        ("1234567890+1234567890+1", "567890+1234567890+1"),
    ],
)
def test_keys(keys, shown):
    assert Bench().press(keys) == shown


def test_a_refused_answer_shows_until_a_key_clears_it():
    bench = Bench('10 INP "N",N:PRT N')
    assert bench.press("[F1]0*[EXE]") == "ERR-2 IN P0-10"
    assert bench.press("[AC]") == "N?"
    assert bench.press("*[EXE]7[EXE]") == " 7"


def test_wait_takes_real_time_and_list_shows_each_line_for_two_seconds():
    bench = Bench("10 WAIT 20:PRT 1\n20 PRT 2", full_speed=True)
    assert [bench.press("[F1]0"), bench.wait(0.7), bench.wait(0.2)] == [" 1", " 1", " 2"]
    bench.wait(1)
    assert [bench.press("LIST[EXE]"), bench.wait(2)] == ["  10 WAIT 20:PRT 1", "  20 PRT 2"]


def test_a_long_line_scrolls():
    bench = Bench('10 PRT "ABCDEFGHIJKLMNOPQRSTUVWXYZ"')
    assert bench.press("[F1]0") == "ABCDEFGHIJKLMNOPQRST"
    assert bench.wait(2) == "GHIJKLMNOPQRSTUVWXYZ"
    assert bench.press("←") == "FGHIJKLMNOPQRSTUVWXY"


@pytest.mark.parametrize(
    ("statement", "functions"),
    [("B=2*A-1", 0), ("B=SIN A", 1), ("B=LN A↑2+3!", 3), ("RPC 3,4", 1), ('$="SIN↑"', 0)],
)
def test_a_statement_takes_a_25th_of_a_second_and_a_function_a_tenth(statement, functions):
    bench = Bench(f"10 A=A+1:{statement}:GOTO 10")
    bench.press("[F1]0")
    bench.wait(29.8)
    rounds = 30 / (3 / 25 + functions / 10)
    assert int(bench.press("[STOP]A[EXE]")) == pytest.approx(rounds, abs=1.5)


def test_key_loses_no_press_in_a_slow_loop():
    bench = Bench("10 $=$+KEY:A=SIN COS TAN 1:IF LEN($)<14 THEN 10\n20 PRT $")
    bench.press("[F1]0")
    for face in "AAAAAAABCDEFGH":
        bench.machine.press(face, bench.now)
        bench.wait(0.1)
    assert bench.wait(10) == "AAAAAAABCDEFGH"


@pytest.mark.parametrize("hundredths", range(0, 30, 3))
def test_a_row_of_tests_sees_a_press_whenever_it_comes(hundredths):
    bench = Bench('10 WAIT 0:IF KEY="4";N=N+1\n20 IF KEY="6";N=N-1\n30 PRT N:GOTO 10')
    bench.press("[F1]0")
    bench.wait(hundredths / 100)
    bench.machine.press("4", bench.now)
    assert bench.wait(1) == " 1"


def test_a_key_that_the_terminal_repeats_does_not_pile_up():
    bench = Bench("10 WAIT 0:PRT KEY:A=SIN 1:GOTO 10")
    bench.press("[F1]0")
    for _ in range(90):
        bench.machine.press("4", bench.now)
        shown = bench.wait(1 / 30)
    assert (shown, bench.wait(2)) == ("4", "")


def test_the_step_counter_has_leading_zeros():
    bench = Bench("10 END")
    bench.press("DEFM 20[EXE][MODE]1")
    assert bench.view.counter == "0076"


def test_switching_off_resets_the_modes_and_keeps_memory():
    """Page 13."""
    bench = Bench("LIST #3\n10 MODE 5:SET F1:A=7:STAT 2\n20 GOTO 20")
    bench.press("[F1]3")
    bench.wait(1)
    bench.machine.switch_off()
    assert bench.press("A=1[EXE][F1]") == ""
    assert (bench.view.annunciators, bench.view.cursor, bench.view.counter) == (set(), None, "")
    bench.machine.switch_on()
    assert (bench.wait(1), bench.view.annunciators) == ("READY P0", {"RUN", "DEG"})
    assert bench.press("A+SX+SIN 30/2[EXE]") == " 9.25"
    assert bench.press("LIST #3[EXE]").startswith("  10 MODE 5")


@pytest.mark.parametrize("full_speed", [False, True])
def test_waiting_for_a_key_does_not_spin(full_speed):
    bench = Bench('10 A$=KEY:IF A$="" THEN 10\n20 PRT A$', full_speed)
    bench.press("[F1]0")
    before = bench.ticks
    bench.wait(1)
    assert bench.ticks - before < 150
    assert bench.press("K") == "K"
    assert bench.machine.tick(bench.now) == math.inf


def test_keys_typed_ahead_wait_for_the_question():
    bench = Bench("10 FOR I=1 TO 30:NEXT I:INP A,B:PRT A*B")
    assert bench.press("RUN[EXE]6[EXE]7[EXE]") == ""
    assert bench.wait(1.5) == " 42"


def game(seed):
    return Bench((ROOT / "programs/catch.bas").read_text(encoding="utf-8"), seed=seed)


@pytest.mark.parametrize("seed", range(3))
def test_the_game_can_be_won_by_a_player_who_reacts_in_an_eighth_of_a_second(seed):
    bench = game(seed)
    shown = bench.press("[F1]0")
    while not shown.startswith("STARS"):
        before, shown = shown, bench.wait(0.01)
        if shown == before or "↑" not in shown:
            continue
        star, arrow, was = shown.find("*"), shown.find("↑"), before.find("↑")
        is_caught = star < 0  # the arrow hides a star under it
        if is_caught or abs(star - arrow) > abs(star - was):
            bench.wait(0.125)
            bench.machine.press("5" if is_caught else "4" if star < arrow else "6", bench.now)
    assert shown == "STARS: 5 OF 5"


def test_the_games_arrow_moves_four_columns_a_second():
    bench = game(seed=1)
    shown = bench.press("[F1]0")
    while "↑" not in shown:
        shown = bench.wait(0.01)
    assert bench.wait(2.1).index("↑") - shown.index("↑") == 8


@pytest.mark.parametrize(("key", "edge"), [("4", 0), ("6", 19)])
def test_the_games_arrow_cannot_be_steered_off_the_display(key, edge):
    bench = game(seed=1)
    bench.press("[F1]0")
    columns = set()
    for _ in range(50):
        columns.add(bench.press(key).find("↑"))
    assert edge in columns
    assert bench.view.counter == "-"


@pytest.mark.parametrize("full_speed", [False, True])
def test_trace_shows_its_place_long_enough_to_read(full_speed):
    """Page 38."""
    bench = Bench("20 INP N", full_speed)
    assert [bench.press("[MODE]2[F1]0"), bench.wait(0.6), bench.wait(0.4)] == [
        "P0-20",
        "P0-20",
        "?",
    ]


def test_an_unfinished_line_holds_the_program_while_it_scrolls():
    """Page 41."""
    bench = Bench('10 PRT "ABCDEFGHIJKLMNOPQRST";:PRT "UVW";:PRT "XYZ"', full_speed=True)
    bench.press("[F1]0")
    assert [bench.wait(0.15)[0] for _ in range(6)] == list("CDEFGG")


@pytest.mark.parametrize(
    ("saving", "loading", "label", "after"),
    [
        ('SAVE "AAA"', 'LOAD "AAA"', "PF:AAA", "READY P0"),
        ('PUT "D" A', 'GET "D" A', "VF:D", ""),
        ('PUT "D" A', "RUN", "VF:D", " 1"),
        ('SAVE ALL "ZZ"', 'LOAD ALL "ZZ"', "PVF:ZZ", "READY P0"),
    ],
)
def test_a_tape_file_is_named_while_it_loads(saving, loading, label, after):
    """Pages 76 to 78."""
    bench = Bench('10 GET "D" A:PRT 1', recorder=TapeFolder("tape"))
    bench.press(f"{saving}[EXE]")
    assert [bench.press(f"{loading}[EXE]"), bench.wait(0.5), bench.wait(0.5)] == [
        label,
        label,
        after,
    ]


def test_a_line_takes_sixty_two_characters():
    """Pages 7 and 29."""
    bench = Bench()
    assert bench.press('1PRT"' + "X" * 55 + 'Y"Z') == "X" * 17 + 'Y"'
    assert bench.press("[HOME][F1]⌫") == '1PRT"' + "X" * 15
    bench.press("[EXE]")
    assert (bench.machine.memory.used, bench.view.message[:16]) == (62, "the line is full")
    assert bench.press("[MODE]1LIST[EXE]←←Z[EXE]LIST[EXE]").endswith('XZ"')


def test_stop_ends_a_loop_of_one_line():
    bench = Bench("10 FOR I=1 TO 2 STEP 0:NEXT I")
    bench.press("[F1]0")
    assert (bench.view.counter, bench.press("[STOP]"), bench.view.counter) == ("-", "", "")
    assert "STOP" in bench.view.annunciators


def test_a_mode_key_leaves_a_question_only_if_it_is_run_or_wrt():
    bench = Bench('10 INP "N",N:PRT SIN N')
    assert [bench.press("[F1]0[MODE]6"), bench.press("100[EXE]")] == ["N?", " 1"]
    assert [bench.press("[F1]0[MODE]0"), bench.press("[CONT]7[EXE]")] == ["READY P0", " 7"]


def test_key_sees_a_held_key_until_it_is_released():
    bench = Bench('10 IF KEY="" THEN 10\n20 N=N+1:IF KEY="A" THEN 20\n30 PRT SGN (N-9)')
    bench.press("[F1]0")
    bench.machine.press("A", bench.now, held=True)
    assert bench.wait(2) == ""
    bench.machine.release("A")
    assert bench.wait(1) == " 1"
