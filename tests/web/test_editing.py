"""What Python gives the editor: colours, completions, marks, and the debugger."""

import pytest

from fx702p.frontend.web.page.requests import (
    Continue,
    GetColours,
    GetCompletions,
    Press,
    Renumber,
    Run,
    SelectArea,
    SetPace,
    Step,
    Tick,
    ToggleBreakpoint,
)
from tests.web.worker import Tab

LOOP = "// count\n1 A=1:B=2\n2 FOR I=1 TO 2\n3 A=A*2\n4 NEXT I\n"


def colours(listing):
    tab = Tab().write(listing).send(GetColours(listing))
    return [(tab.text_at(each["span"]), each["kind"]) for each in tab.shown["colours"]]


def waits_at(tab):
    return tab.marks["stopped"] and tab.text_at(tab.marks["stopped"])


def test_colours_follow_the_tokenizer():
    assert colours("Two TOTALS\n// PRT\nLIST #1\n10 fora1=1to2e3:print “😀TO”;sin x") == [
        *[("Two TOTALS", "comment"), ("// PRT", "comment"), ("LIST #1", "heading")],
        *[("10", "line"), ("for", "statement"), ("1", "number"), ("to", "statement")],
        *[("2e3", "number"), ("print", "statement"), ("“😀TO”", "string"), ("sin", "function")],
    ]


def test_a_keyword_of_a_later_basic_has_the_help_of_ours():
    tab = Tab().send(GetColours("10 GOSUB 20"))
    keyword = tab.shown["colours"][1]["keyword"]
    assert "subroutine" in tab.shown["keywords"][keyword]["meaning"]


@pytest.mark.parametrize(
    ("text", "typed", "names"),
    [
        ("10 pr", 2, ["PRT", "PRC"]),
        ("10 IFA>BTH", 2, ["THEN"]),
        ("10 PRT 1:NE", 2, ["NEXT"]),
        ("10 A=SDX", 3, ["SDX", "SDXN"]),
        ("10 PRT", 3, []),
        ("10 PRT A", 0, []),
        ('10 PRT "PR', 0, []),
        ("// PR", 0, []),
    ],
)
def test_completions(text, typed, names):
    completions = Tab().send(GetCompletions(text, is_asked_for=False)).shown["completions"]
    assert completions == {"typed": typed, "names": names}


def test_one_letter_or_none_is_completed_when_asked():
    for text in ("10 W", "10 ", ""):
        assert "WAIT" in Tab().send(GetCompletions(text, True)).shown["completions"]["names"]


@pytest.mark.parametrize(
    ("listing", "marked"),
    [
        ("10 a = 1 +* 2", "*"),
        ("/* 😀 */ 10 a=1@", "@"),
        ("10 a=1:  goto 99", "goto"),
        ("10 END\n hello ", "hello"),
    ],
)
def test_a_finding_marks_its_characters(listing, marked):
    tab = Tab().write(listing)
    (error,) = (each for each in tab.shown["findings"]["items"] if each["is_error"])
    assert tab.text_at(error["span"]) == marked


@pytest.mark.parametrize(
    ("listing", "row", "marked"),
    [
        ("// why\n10 b=2 :a = 1 / 0", 2, "/"),
        ("10 GSB #1\nP1: 10 a=2+\nsqr -1", 3, "sqr"),
        ("10 A=1\n10 A=LN 0", 2, "LN"),
    ],
)
def test_an_error_marks_its_character_until_the_listing_changes(listing, row, marked):
    tab = Tab().write(listing).send(Run())
    tab.enter("A")
    assert (tab.marks["failed"]["row"], tab.text_at(tab.marks["failed"])) == (row, marked)
    assert "mathematical error" in tab.marks["error"]
    assert tab.write("// more\n" + listing).marks["failed"] is None


def test_a_run_that_succeeds_clears_the_mark_of_an_error():
    tab = Tab().write("10 B=1/A").send(Run())
    tab.enter("A=1", "RUN")
    assert tab.marks["failed"] is None


def test_no_mark_is_put_on_a_line_that_memory_does_not_have():
    tab = Tab().write("10 A=1/0").write("10 A=1/2\noops")
    assert tab.enter("RUN") == "ERR-3 IN P0-10" and tab.marks["failed"] is None


def test_a_breakpoint_stops_the_program_each_time():
    tab = Tab().write(LOOP).send(ToggleBreakpoint(4)).send(Run())
    assert (waits_at(tab), tab.variables) == ("A=A*2", {"A": "1", "B": "2", "I": "1"})
    assert tab.send(Continue()).variables["I"] == "2"
    tab.send(ToggleBreakpoint(4)).send(Continue())
    assert (waits_at(tab), tab.variables["A"], tab.marks["breakpoints"]) == (None, "4", [])
    assert "No program is stopped" in tab.send(Continue()).message


@pytest.mark.parametrize("row", [0, 1, 6, 99])
def test_a_breakpoint_needs_a_line(row):
    assert "numbered line" in Tab().write(LOOP).send(ToggleBreakpoint(row)).message


@pytest.mark.parametrize(
    ("edit", "line"),
    [
        (lambda tab: tab.write("\n\n" + LOOP), "3 A=A*2"),
        (lambda tab: tab.send(Renumber()), "30 A=A*2"),
        (lambda tab: tab.send(Renumber()).undo(), "3 A=A*2"),
        (lambda tab: tab.write(LOOP.replace("3 A", " A")).write(LOOP), "3 A=A*2"),
        (lambda tab: tab.write(LOOP.replace("3 A=A*2\n", "")), None),
        (lambda tab: tab.open({"a": LOOP.replace("A", "C").encode()}).answer(True), None),
    ],
    ids=["rows above", "renumbering", "its undo", "retyping", "deleting", "another program"],
)
def test_a_breakpoint_stays_with_its_line(edit, line):
    tab = edit(Tab().write(LOOP).send(ToggleBreakpoint(4))).send(Run())
    rows = tab.listing.split("\n")
    assert [rows[row - 1] for row in tab.marks["breakpoints"]] == ([line] if line else [])
    assert bool(waits_at(tab)) == bool(line)


def test_step_visits_each_statement():
    tab = Tab().write("10 A=1:PRT A\n20 IF A=1;GSB 40\n30 END\n40 STOP:RET")
    visited = [waits_at(tab.send(Step())) for _ in range(10)]
    # A PRT or a STOP is seen twice: before it runs, and while it waits.
    assert visited == [
        *("A=1", "PRT A", "PRT A", "IF A=1;", "GSB 40", "STOP", "STOP", "RET", "END", None)
    ]


def test_a_step_at_the_machines_pace_is_one_statement_however_soon_it_follows():
    tab = Tab().write("10 A=1:B=2:C=3:D=4").send(SetPace(full_speed=False))
    for _ in range(3):
        tab.send(Step())
        while not tab.marks["stopped"]:
            tab.send(Tick())
    assert waits_at(tab.wait()) == "C=3"


def test_a_step_through_inp_waits_for_the_answer():
    tab = Tab().write("10 INP A\n20 B=A").send(Step()).send(Step())
    assert "INP is asking" in tab.send(Step()).message
    tab.send(Press("5", False)).send(Press("EXE", False))
    assert (waits_at(tab), tab.variables) == ("B=A", {"A": "5"})


def test_cont_after_a_step_into_prt_runs_on():
    tab = Tab().write("10 PRT 1\n20 A=2").send(Step()).send(Step()).send(Press("CONT", False))
    assert tab.variables == {"A": "2"}


def test_step_stops_a_running_program():
    assert waits_at(Tab().write("10 GOTO 10").send(Run(), turns=2).send(Step())) == "GOTO 10"


@pytest.mark.parametrize(("row", "shown"), [(1, "3"), (3, "3"), (4, "5"), (6, "5"), (99, "5")])
def test_running_the_area_that_a_row_is_in(row, shown):
    tab = Tab().write("// two\nLIST #3\n10 PRT 3\nLIST #5\n10 PRT 5\n")
    assert tab.send(Run(row)).display == shown


def test_the_area_that_run_starts_is_shown_and_can_be_chosen():
    tab = Tab().write("10 PRT 0\nLIST #5\n10 PRT 5\n").send(Run(3))
    assert (tab.marks["area"], tab.marks["areas"]) == (5, [0, 5])
    assert tab.send(SelectArea(0)).send(Run()).display == "0"


def test_renumbering_says_that_it_has_ended_the_run():
    assert "ended the run" in Tab().write(LOOP).send(Step()).send(Renumber()).message
