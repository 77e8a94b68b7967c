"""The listing's text is the document: edits on the keys, Undo and Redo, verdicts and mends."""

import json
import re

import pytest

from fx702p.frontend.web.page import requests
from fx702p.frontend.web.page.listing import undo_tree
from fx702p.frontend.web.page.listing.undo_tree import Document, UndoTree
from fx702p.frontend.web.page.requests import ApplyMend, SetPower, Verify
from tests.support import cli, write
from tests.web.worker import Tab

TYPED = """\
// Two programs
10 inp  r
// the area
30 prt pi*r^2

LIST #3
10 prt 3
"""


@pytest.mark.parametrize(
    ("lines", "old", "new"),
    [
        (["30 PRT R"], "30 prt pi*r^2", "30 PRT R"),
        (["20 R=R*2"], "10 inp  r\n", "10 inp  r\n20 R=R*2\n"),
        (["5 VAC"], "10 inp", "5 VAC\n10 inp"),
        (["MODE 1", "30"], "30 prt pi*r^2\n", ""),
        (["DEFM 1"], "10 inp", "DEFM 1\n10 inp"),
        (["DEFM 1", "DEFM 2"], "10 inp", "DEFM 2\n10 inp"),
        (["MODE 1", "P5", "10 END"], "10 prt 3\n", "10 prt 3\nLIST # 5\n10 END\n"),
        (["MODE 1", "P3", "CLR", "20 END"], "10 prt 3\n", "20 END\n"),
        (["MODE 1", "P3", 'PASS "K"'], "10 prt 3", 'Password: "K"\n10 prt 3'),
        (["MODE 1", "P3", 'PASS "K"', 'PASS "K"'], "", ""),
    ],
)
def test_an_edit_on_the_calculator_changes_only_its_own_row(lines, old, new):
    tab = Tab().write(TYPED)
    tab.enter(*lines)
    assert tab.listing == TYPED.replace(old, new)


@pytest.mark.parametrize(
    ("before", "line", "after"),
    [
        ("P0: 10 prt 1\n20 end", "10 PRT 2", "P0: 10 PRT 2\n20 end"),
        ("/* why */ 10 prt 1", "10 PRT 2", "/* why */ 10 PRT 2"),
        ("10 prt 1+\n2\n20 end", "10 PRT 2", "10 PRT 2\n20 end"),
        ("10 prt 1+\n2\n20 end", "15 VAC", "10 prt 1+\n2\n15 VAC\n20 end"),
        ("10 prt 1\n20 end\n10 prt 3", "10 PRT 2", "10 prt 1\n20 end\n10 PRT 2"),
        ("// no line yet", "10 PRT 2", "// no line yet\n10 PRT 2"),
        ("", "10 PRT 2", "10 PRT 2\n"),
    ],
)
def test_other_layouts(before, line, after):
    tab = Tab().write(before)
    tab.enter(line)
    assert tab.listing == after


@pytest.mark.parametrize(
    "listing",
    [
        'Program: "GAME"\n10 PRT 1\n END\n',
        "LIST #0\n10 PRT 1\nEND\n",
        '10 PRT 1\nProgram: "GAME"\n20 END\n',
    ],
)
def test_retyping_a_line_keeps_the_row_below_it(listing):
    tab = Tab().write(listing)
    tab.enter("10 PRT 2")
    assert tab.listing == listing.replace("PRT 1", "PRT 2")


def test_a_new_area_goes_above_the_end_of_the_file():
    tab = Tab().write("LIST #0\n10 PRT 1\nEND\n")
    tab.enter("MODE 1", "P2", "10 PRT 2")
    assert tab.listing == "LIST #0\n10 PRT 1\nLIST # 2\n10 PRT 2\nEND\n"


def test_a_layout_that_an_edit_would_break_is_listed_afresh_with_its_comments():
    tab = Tab().write("My title\n/* mine */ P0: 10 PRT 1\nP3: 10 PRT 3\n")
    tab.enter("MODE 1", "P3", "5 VAC")
    assert tab.listing == "// My title\n/* mine */\nLIST # 0\n10 PRT 1\nLIST # 3\n5 VAC\n10 PRT 3\n"


def test_a_line_typed_into_the_printers_paper():
    long = '20 PRT "A LINE THAT IS LONGER THAN THE PAPER"'
    paper = cli("list", "--paper", write("a.bas", '10 PRT "ANOTHER THAT FILLS   TWO ROWS"')).out
    tab = Tab().write("\n".join(["// from paper", *paper]))
    tab.enter(long)
    assert tab.listing.startswith("// from paper")
    assert cli("list", write("b.bas", tab.listing)).out[-2:] == [cli("list", "a.bas").out[-1], long]


def test_a_listing_with_an_error_leaves_memory_alone_and_is_not_run():
    tab = Tab().write("10 PRT 1").write("10 PRT 2\nHELLO").send(requests.Run())
    assert "not in memory" in tab.message and tab.enter("RUN") == "1"
    tab.enter("20 END")
    assert tab.listing == "10 PRT 2\n20 END\nHELLO"


def test_the_keys_say_that_they_work_on_the_earlier_programs():
    tab = Tab().write("10 PRT 1").write("10 PRT 2\nHELLO")
    assert tab.message == ""
    assert tab.enter("RUN") == "1" and "earlier programs" in tab.message


@pytest.mark.parametrize(
    ("typed", "left"), [("10 PRT 1\nHELLO", "HELLO"), ("10 PRT 2\nHELLO", "10 PRT 2\nHELLO")]
)
def test_clr_spares_what_memory_never_had_and_can_be_undone(typed, left):
    tab = Tab().write("10 PRT 1").write(typed)
    tab.enter("MODE 1", "CLR", "MODE 0")
    assert (tab.listing, tab.memory()["programs"]) == (left, {})
    assert (tab.undo().listing, tab.enter("RUN")) == (typed, "1")
    assert tab.redo().memory()["programs"] == {}


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["30 PRT R", "40 END"], "replaced P0-30, which was “30 prt pi*r^2”"),
        (["MODE 1", "30"], "deleted P0-30"),
        (["MODE 1", "CLR ALL"], "3 rows"),
        (["DEFM 1", "DEFM 2"], "“DEFM 1”"),
    ],
)
def test_the_keys_say_which_rows_they_have_replaced(lines, words):
    tab = Tab().write(TYPED)
    tab.enter("35 END")
    assert tab.undo().write(TYPED + "\n").message == ""
    tab.enter(*lines)
    assert words in tab.message and "keys" not in tab.undo().message


SETTINGS = "A=1\nB=2\n10 PRT A\n20 PRT B\n30 END\n"


@pytest.mark.parametrize(
    "edit",
    [
        lambda tab: tab.write(SETTINGS + "40 END"),
        lambda tab: tab.write(SETTINGS + "40 END").undo().redo(),
        lambda tab: tab.write(SETTINGS.replace("B=2", "B=3")),
        lambda tab: tab.write("DEFM 1\n" + SETTINGS),
        lambda tab: tab.write("A=1\n5 END"),
        lambda tab: tab.write(SETTINGS + "oops").reload().write(SETTINGS + "40 END"),
        lambda tab: tab.write(SETTINGS.replace("30", "35")).send(requests.Renumber()),
    ],
    ids=["a line", "undo", "another setting", "DEFM", "most rows", "a reload", "renumbering"],
)
def test_a_setting_is_not_carried_out_again_by_an_edit_elsewhere(edit):
    tab = Tab().write(SETTINGS)
    tab.enter("A=7")
    assert edit(tab).enter("A") == "7"


def test_a_setting_is_carried_out_when_it_changes_or_is_opened():
    tab = Tab().write(SETTINGS)
    tab.enter("A=7", "B=8")
    assert tab.write(SETTINGS.replace("A=1", "A=5")).variables == {"A": "5", "B": "8"}
    assert tab.open({"a.bas": b"B=2\n10 END"}).answer(True).variables == {"A": "5", "B": "2"}


ARRAY = "DEFM 2\nA=1\n10 PRT B5\n20 PRT A\n"


@pytest.mark.parametrize(
    ("texts", "more"),
    [
        ([ARRAY.replace("DEFM 2", row) for row in ("DEFM ", "DEFM 1", "DEFM 10")], {}),
        (["", ARRAY], {}),
        (["10 PRT 1", ARRAY], {}),
        (["B=3\n" + ARRAY, "B1=3\n" + ARRAY], {"B1": "3"}),
        (["C=3\n" + ARRAY, ARRAY], {}),
        ([ARRAY.replace("A=1", "A=2"), ARRAY], {"A": "1"}),
    ],
    ids=["DEFM", "a cut", "a paste", "another name", "a setting deleted", "a setting changed back"],
)
def test_the_texts_on_the_way_to_another_cost_no_variable(texts, more):
    tab = Tab().write(ARRAY)
    tab.enter("B5=42", "A=9", "B=77")
    for text in texts:
        tab.write(text)
    assert tab.variables == {"A": "9", "B": "77", "B5": "42", **more}
    assert "cleared" not in tab.message


def test_an_edit_that_clears_values_says_so():
    tab = Tab().write(ARRAY)
    tab.enter("B5=42", "B6=1")
    assert "cleared B5 and 1 more" in tab.write(ARRAY.replace("DEFM 2", "DEFM 1")).message
    assert tab.undo().enter("B5") == "42"


def test_typing_keeps_what_a_running_program_has_stored():
    tab = Tab().write("10 A=A+1:GOTO 10").send(requests.Run(), turns=1)
    counts = []
    for comment in ("// a", "// ab", "// abc"):
        tab.send(requests.Edit(f"{comment}\n10 A=A+1:GOTO 10", ""), turns=1)
        counts.append(
            int(json.loads(tab.download(requests.ExportMemory(), turns=1))["variables"]["A"])
        )
    assert counts[0] < counts[1] < counts[2]


def test_the_notice_of_a_replaced_row_offers_undo_only_while_that_is_the_latest_edit():
    tab = Tab().write(TYPED)
    tab.enter("30 END")
    assert "Undo" in tab.message
    tab.enter("40 END")
    assert "replaced P0-30" in tab.message and "Undo" not in tab.message


def test_renumbering_is_one_step_that_keeps_comments_and_variables():
    before = "// mine\n1 a(i)=1\n2 goto 7\n7 if a>0 then 1\n"
    tab = Tab().write(before)
    tab.enter("A(3)=4")
    tab.send(requests.Renumber())
    assert tab.listing == "// mine\n10 a(i)=1\n20 goto 30\n30 if a>0 then 10\n"
    assert (tab.undo().listing, tab.enter("A(3)"), tab.stored()) == (before, "4", [])


def test_renumbering_names_a_line_that_prevents_it():
    tab = Tab().write("1 GOTO A*100\n").send(requests.Renumber())
    assert tab.listing == "1 GOTO A*100\n" and "P0-1" in tab.message


def test_undo_says_which_text_it_has_changed():
    tab = Tab().write("10 END\n").write(printout="RUN")
    assert "printout" in tab.undo().message and "listing" in tab.undo().message


@pytest.mark.parametrize(("row", "has_hint"), [("10 A=5 // five", True), ('10 "//"A', False)])
def test_a_comment_after_a_line_gets_a_hint(row, has_hint):
    (finding,) = Tab().write(row).shown["findings"]["items"]
    assert ("a row of its own" in finding["text"]) == has_hint


def test_findings_name_basic_lines():
    tab = Tab().write("// one\n\n10 PRT 1\n10 PRT 2\nHELLO\n")
    repeated, stray = tab.shown["findings"]["items"]
    assert re.fullmatch("P0-10: .*“10 PRT 1”", repeated["text"])
    assert (stray["row"], stray["text"][:12]) == (5, "below P0-10:")


def test_editing_keeps_the_variables_and_the_array():
    tab = Tab().write("10 PRT A(I)+B\n20 END\n")
    tab.enter("A(0)=2", "B=5")
    assert tab.write("10 PRT B\n20 END\n").write("10 PRT A(I)*B\n20 END\n").enter("RUN") == "10"


def test_a_comment_does_not_disturb_a_stopped_program():
    tab = Tab().write("10 PRT 1:PRT 2")
    tab.enter("RUN")
    assert tab.write("// why\n10 PRT 1:PRT 2").send(requests.Press("CONT", False)).display == "2"


@pytest.mark.slow
def test_undo_takes_back_one_line_at_a_time_and_redo_returns_it():
    lines = [f"{n}0 PRT {n}\n" for n in range(1, 13)]
    tab, text = Tab(), "".join(lines)
    for end in range(1, len(text) + 1):
        tab.write(text[:end])
    assert [tab.undo().listing for _ in lines] == ["".join(lines[:n]) for n in range(11, -1, -1)]
    assert tab.undo().message == "There is nothing to undo."
    assert [tab.redo().listing for _ in lines][-1] == text
    assert len(tab.memory()["programs"]["P0"]) == 12


def test_undo_of_defm_on_the_keys_brings_back_the_array():
    tab = Tab().write("DEFM 2\n10 END")
    tab.enter("A(15)=7", "DEFM 1")
    assert tab.undo().listing == "DEFM 2\n10 END" and tab.enter("A(15)") == "7"


def test_a_version_that_was_undone_and_typed_over_can_be_brought_back():
    tab = Tab().write("10 A=1\n").write("10 A=1\n20 B=2\n").undo().write("10 A=1\n30 C=3\n")
    (version,) = tab.reload().shown["versions"]["abandoned"]
    assert tab.send(requests.Revisit(version["position"])).listing == "10 A=1\n20 B=2\n"


def test_the_oldest_versions_are_forgotten(monkeypatch):
    monkeypatch.setattr(undo_tree, "MAX_VERSIONS", 5)
    versions = UndoTree(Document("0"))
    for number in range(1, 9):
        versions.add(Document(str(number)))
    stored = UndoTree.from_json(versions.to_json())
    assert [version.document.listing for version in stored.versions] == list("45678")


@pytest.mark.parametrize(
    "edit",
    [
        lambda tab: tab.write("10 PRT 7"),
        lambda tab: tab.write(printout="RUN\n7"),
        lambda tab: tab.enter("20 END"),
        lambda tab: tab.undo(),
    ],
    ids=["listing", "printout", "keys", "undo"],
)
def test_any_edit_clears_the_verdict_and_the_mends(edit):
    tab = Tab().write("// mine\n10 PRT 1O", "RUN\n10").send(Verify(mend=True))
    assert tab.proof["mends"]
    edit(tab)
    assert (tab.proof["state"], tab.proof["mends"]) == ("none", 0)
    listing = tab.listing
    assert "Press Mend again" in tab.send(ApplyMend(0)).message and tab.listing == listing


@pytest.mark.slow
def test_the_second_of_several_mends_is_applied_in_place():
    listing = "// mine\n10 A=1\n// and then\n20 B=1\n30 prt a+b\n"
    tab = Tab().write(listing, "RUN\n8").send(Verify(mend=True))
    offered = re.findall(r"P0-(\d+ [AB]=7) ", tab.proof["summary"])
    assert sorted(offered) == ["10 A=7", "20 B=7"]
    second = offered[1]
    assert tab.send(ApplyMend(1)).listing == listing.replace(second[:-1] + "1", second)


def test_a_mend_of_a_damaged_line_number():
    tab = Tab().write("// mine\n10 A=3\nZ0 prt a\n30 end", "RUN\n3").send(Verify(mend=True))
    assert tab.send(ApplyMend(0)).listing == "// mine\n10 A=3\n20 PRT A\n30 end"


def test_a_mend_of_the_printers_paper_harms_no_other_line():
    right = ['10 PRT "ELEVEN LET  TERS"', "20 PRT 10+2+3+4+5+6+7+8+9"]
    paper = "\n".join(cli("list", "--paper", write("a.bas", "\n".join(right))).out)
    tab = Tab().write(paper.replace("10+2", "1O+2"), "RUN\nELEVEN LET  TERS\n54")
    assert tab.send(Verify(mend=True)).send(ApplyMend(0)).memory()["programs"] == {"P0": right}


@pytest.mark.slow
def test_no_mend_is_offered_where_the_printout_is_likelier_to_be_wrong():
    proof = Tab().write("10 INP A:PRT A*A+7", "?\n3\n18").send(Verify(mend=True)).proof
    assert proof["mends"] == 0 and "in place of    10 INP A" in proof["summary"]


def test_a_printout_may_name_its_area():
    tab = Tab().write("10 PRT 1\nLIST #2\n10 PRT 2", "// area: 2\nRUN\n2")
    assert tab.send(Verify(mend=False)).proof["state"] == "agrees"


def test_a_verdict_quotes_the_printout_in_place_of_a_row_number():
    summary = Tab().write("10 PRT 1", "// mine\nRUN\n2").send(Verify(mend=False)).proof["summary"]
    assert "“2”" in summary and "printout:3" not in summary


def test_the_power_switch_resets_the_modes_and_keeps_memory():
    tab = Tab().write(TYPED)
    tab.enter("A=5", "MODE 5")
    assert tab.send(SetPower(False)).enter("A=6") == "" and not tab.shown["glass"]["is_on"]
    assert tab.send(SetPower(True)).display == "READY P0"
    assert (tab.enter("A*SIN 30"), tab.listing) == ("2.5", TYPED)
