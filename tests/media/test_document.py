"""Finding the listings in a document. It is tested on text, and pictures use the same finder."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fx702p.media.document.text import listings_in
from tests.support import ROOT, cli, write

FIRST = "10 INP A\n20 PRT A*A\n30 END"
SECOND = "10 FOR I=1 TO 3\n20 PRT I\n30 NEXT I"
PROSE = "The next example is a little longer."


def found(text):
    return [listing.text for listing in listings_in(text)]


def notes(text):
    (listing,) = listings_in(text)
    return [*listing.notes, *(row.note for row in listing.rows if row.note)]


@pytest.mark.parametrize(
    "text",
    [
        f"{PROSE}\n{FIRST}\n{PROSE}",
        f"5 readers asked for this.\n{FIRST}\n40 if you press the key, it stops\n\n- 57 -",
        f"1984 A program for squares\n\n```basic\n{FIRST}\n```\n1. Espina, L. 1984. El modelo.",
        "> Try this:\n> 10 INP A\n> 20 PRT A*A\n> 30 END",
        f"Try this: [code]{FIRST}[/code]",
        "<html><p>Try <b>this</b>.</p><pre>10 INP A<br>20 PRT A*A<br>30 END</pre></html>",
        "| Line | Statement | Remark |\n| 10 | INP A | asks |\n| 20 | PRT A*A | |\n| 30 | END | |",
        "10\tINP A\tasks for a number\n20\tPRT A*A\n30\tEND",
        "10 INP A ...... Input statement\n20 PRT A*A // the square\n30 END ' that is all",
        "10 INP A           (Start)\n20 PRT A*A            |\n30 END              A = A + 1",
        "10 INP A\n\n\n\n20 PRT A*A\n\n30 END",
        "10 INP A        30 END\n20 PRT A*A",
        "Example: 10 INP A\n         20 PRT A*A\n         30 END\nRUN\n?\n5\n 25",
    ],
)
def test_what_stands_around_a_listing_is_left_out_without_a_note(text):
    assert (found(text), notes(text)) == ([FIRST], [])


def test_a_comparison_is_not_taken_for_a_tag():
    text = "<p>Try it.</p>\n10 IF A<B THEN 20:IF C>D THEN 20\n20 IF A&lt;2;END"
    assert found(text) == ["10 IF A<B THEN 20:IF C>D THEN 20\n20 IF A<2;END"]


@pytest.mark.parametrize(
    ("first", "between", "second"),
    [
        (FIRST, f"\n{PROSE}\n", SECOND),
        (FIRST, "\n", SECOND),
        (FIRST, f"\n{PROSE}\n", "100 INP B\n110 PRT B"),
        (FIRST, f"\n{PROSE}\n", "40 INP B\n50 PRT B"),
        (SECOND, f"\n{PROSE}\n", "100 INP B\n110 PRT B"),
        (f"LIST #1\n{FIRST}", "\n", f"LIST #1\n{SECOND}"),
        (FIRST, f"\n{PROSE}\n", f"P1\n{SECOND}"),
    ],
)
def test_separate_programs_are_not_merged(first, between, second):
    assert found(first + between + second) == [first, second]


def test_programs_side_by_side():
    rows = zip(FIRST.split("\n"), SECOND.split("\n"), strict=True)
    assert found("\n".join(f"{left:20}{right}" for left, right in rows)) == [FIRST, SECOND]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("10 GSB 500\n20 END", "500 PRT 1\n510 RET"),
        ("10 GSB N*100\n20 END", "500 PRT 1\n510 RET"),
        ("10 GOTO 900\n20 END", "500 PRT 1\n510 END"),
        ("10 A=1\n20 END", "500 PRT 1\n510 GOTO 10"),
        ("10 FOR I=1 TO 2\n20 PRT I", "500 NEXT I\n510 END"),
        ("10 A=1\n20 B=2", "30 PRT A\n40 END"),
    ],
)
def test_a_program_is_followed_past_prose_with_a_note(first, second):
    text = f"{first}\n{PROSE}\n{second}"
    assert found(text) == [f"{first}\n{second}"]
    assert notes(text) == [f"between lines 20 and {second.split()[0]}, left out {PROSE}"]


@pytest.mark.parametrize("first", [f"LIST #0\n{FIRST}", "10 GSB #1\n20 END"])
def test_the_areas_of_one_program_stay_together(first):
    assert found(f"{first}\n{PROSE}\nP1: {SECOND}") == [f"{first}\nP1: {SECOND}"]


@pytest.mark.parametrize("caption", ["Program P1", "**Program area P1:**", "P1 (the subroutine)"])
def test_a_caption_names_an_area(caption):
    assert found(f"P0\n{FIRST}\n\n{caption}\n{SECOND}") == [f"P0\n{FIRST}\nP1\n{SECOND}"]


def test_a_join_that_only_rising_numbers_suggest_gets_a_note():
    assert "from 100 on" in notes("10 A=1       100 PRT A\n20 B=2       110 END")[0]


@pytest.mark.parametrize(
    ("rows", "line", "has_note"),
    [
        ("20 PRT A*\n   (B+1)", "20 PRT A* (B+1)", False),
        ("20 PRT A\n   :A=0", "20 PRT A :A=0", False),
        ("20 FOR I=\n1 TO 9", "20 FOR I= 1 TO 9", False),
        ("20 IF A=1 THEN\n   100", "20 IF A=1 THEN 100", False),
        ("20 PRT A\n   +B", "20 PRT A +B", True),
        ('20 PRT "TWO\n   words"', '20 PRT "TWO words"', True),
        ('20 PRT INT (A/B);"\n   ...";A', '20 PRT INT (A/B);"...";A', True),
        ("20 A=B/\n100:PRT A", "20 A=B/ 100:PRT A", False),
        ("20 PRT A+(\n   B@)", "20 PRT A+( B@)", True),
    ],
)
def test_a_tail_is_joined(rows, line, has_note):
    text = f"10 INP A\n{rows}\n30 END"
    assert found(text) == [f"10 INP A\n{line}\n30 END"]
    assert bool(notes(text)) == has_note


def test_a_tail_is_found_at_the_top_of_the_next_column():
    text = "10 INP A            :B=2\n20 PRT A         30 END"
    assert found(text) == ["10 INP A\n20 PRT A :B=2\n30 END"]


@pytest.mark.parametrize("below", ["57", "-25.5", "   57"])
def test_a_page_number_or_a_result_is_no_tail_of_the_last_line(below):
    listing = '10 INP "HOW MANY",A\n20 GOTO 10'
    assert found(f"{listing}\n{below}") == [listing]


def test_keywords_and_operands_may_stand_in_columns():
    assert found("10   PRT    12\n20   GOTO   10") == ["10 PRT 12\n20 GOTO 10"]


def test_a_count_of_steps_does_not_lengthen_a_target():
    text = "10 INP A    5\n20 GOTO 10  6"
    assert found(text) == ["10 INP A\n20 GOTO 10"]


@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        ("10 INP A\nMAIN LOOP\n20 END", "MAIN LOOP"),
        ("10 INP A\nPRT A\n20 END", "PRT A"),
        ("10 GOTO 20\n57\n20 PRT 1234567", "57"),
        ("10 INP A\n20 END\nPRT A;B", "PRT A;B"),
        ("A=5\n10 INP A\n20 END", "A=5"),
        ("10 INP A\n20 PRT A the answer", "the answer"),
        ("10 INP A\n20 PRT A  ;B@", ";B@"),
        ("10 INP A\n20 PRT A     -1", "-1"),
        (f"{FIRST}\n{PROSE}\n25 STOP\n{PROSE}", "25 STOP"),
    ],
)
def test_a_row_that_is_left_out_of_a_listing_gets_a_note(text, left_out):
    assert left_out not in found(text)[0]
    (note,) = notes(text)
    assert "left out" in note and note.endswith(left_out)


@pytest.mark.parametrize("row", ["2O PRT A", "20 PTR A", "20 ?? A", "2 0 PRT A", "200 PRT A"])
def test_a_damaged_line_stays_for_the_reader_to_object_to(row):
    text = f"5 VAC\n10 INP A\n{row}\n30 PRT A\n40 END"
    assert found(text) == [text]


def test_settings_count_under_a_heading():
    text = f"DEFM 2\nA=5\nLIST # 3\n{FIRST}"
    assert found(f"{PROSE}\n{text}") == [text]


@pytest.mark.parametrize("text", [PROSE, "1 1960 7663\n2 1965 8510", "9 L=S,S=R\n18 L=S,S=R", ""])
def test_a_document_without_a_listing(text):
    assert found(text) == []
    outcome = cli("scan", write("a.txt", text + "\n"))
    assert (outcome.status, outcome.out) == (2, []) and outcome.err.startswith("a.txt: ")


@pytest.mark.slow
@given(st.lists(st.sampled_from([*FIRST.split(), *'":;|P<>@\t', "  ", "\n", "\n", "P1", "ab"])))
def test_any_text_gives_only_its_own_characters(pieces):
    text = " ".join(pieces)
    for listing in found(text):
        assert all(listing.count(c) <= text.count(c) for c in set(listing) - set(" \n"))


def espinas_paper():
    listing = (ROOT / "programs/espina-1984.bas").read_text("utf-8").split("\n", 5)[5]
    printout = (ROOT / "programs/espina-1984.printout").read_text("utf-8")
    results = "\n".join(row for row in printout.splitlines() if not row.startswith("//"))
    broken = listing.replace("\n90 PRT", "\n```\n\n```\n\n90 PRT")
    return write("paper.txt", f"{PROSE}\n\n{broken}\n{PROSE}\n\n{results}\n\nBIBLIOGRAFIA\n{PROSE}")


@pytest.mark.slow
def test_espinas_listing_and_printout_are_taken_out_of_an_article():
    scanned = cli("scan", espinas_paper(), "--output", "espina.bas")
    assert (scanned.status, scanned.out) == (0, [])
    assert "paper.txt#part2: left out these results" in scanned.err
    assert cli("list", "espina.bas").out == cli("list", "espina-1984").out
    assert cli("scan", "paper.txt#part2", "--output", "espina.printout").status == 0
    assert cli("verify", "espina.bas", "espina-1984-errata").status == 0


def test_what_scan_prints_of_a_listing_and_its_results_is_a_listing():
    write("espina.bas", "\n".join(cli("scan", espinas_paper()).out))
    assert cli("list", "espina.bas").out == cli("list", "espina-1984").out


@pytest.mark.slow
@pytest.mark.parametrize("command", ["run", "check", "list"])
def test_other_commands_point_to_scan(command):
    outcome = cli(command, espinas_paper())
    assert outcome.status != 0
    assert "fx702p scan paper.txt --output" in outcome.err + "".join(outcome.out)


def test_a_listing_with_a_slip_is_not_called_a_document():
    assert "scan" not in cli("run", write("a.bas", "// my own notes\n10 A=1\nB=2\n20 END")).err


def test_several_listings_are_shown_named_and_never_saved_as_one():
    scanned = cli("scan", write("a.txt", f"{FIRST}\n{PROSE}\n{SECOND}"))
    assert scanned.out == [
        "// Part 1 of 2 is a listing: a.txt#part1",
        *FIRST.split("\n"),
        "// Part 2 of 2 is a listing: a.txt#part2",
        *SECOND.split("\n"),
    ]
    assert "2 separate listings" in cli("run", write("b.bas", "\n".join(scanned.out))).err
    refused = cli("scan", "a.txt", "--output", "c.bas")
    assert refused.status == 2 and not Path("c.bas").exists()
    assert "a.txt#part2  a listing, from 10 FOR I=1 TO 3" in refused.err
    assert cli("scan", "a.txt#part2").out == SECOND.split("\n")
    assert "there is no part 3" in cli("scan", "a.txt#part3").err


def test_scan_keeps_its_input_and_writes_only_text():
    write("a.txt", f"{PROSE}\n{FIRST}")
    assert "this is the file to be scanned" in cli("scan", "a.txt", "--output", "./a.txt").err
    assert "convert writes this format" in cli("scan", "a.txt", "--output", "a.wav").err
    assert Path("a.txt").read_text().startswith(PROSE)


def test_scan_names_the_row_of_the_file_and_sends_no_escape_to_the_terminal():
    scanned = cli("scan", write("a.txt", f'{PROSE}\n\nP0: 9 STEPS\n10 PRT "\x1b[2J"\n20 END'))
    assert "a.txt:3: P0 should have 9 steps, and 14 were counted" in scanned.err
    assert "\x1b" not in "".join(scanned.out) + scanned.err


@pytest.mark.parametrize("remark", ["- in radians", "= next one", ": the start", "(set up)"])
def test_a_remark_after_any_sign_is_cut_off_with_a_note(remark):
    text = f"10 INP A {remark}\n20 PRT A*A\n30 END {remark}"
    assert found(text) == [FIRST] and len(notes(text)) == 2


def test_a_line_that_runs_into_a_sentence_is_not_lost():
    text = "10 INP A\n20 GOTO 10 and then it all starts again from the very top"
    assert found(text) == [text] and "does not parse" in notes(text)[0]


def test_a_later_correction_gets_a_note_and_a_quotation_none():
    assert notes(f"{FIRST}\nSorry, that should be\n20 PRT A*2")[0].endswith("20 PRT A*2")
    assert notes(f"{FIRST}\nThe work is done by\n20 PRT A*A") == []


@pytest.mark.slow
@pytest.mark.parametrize("width", range(14, 30))
def test_lines_that_were_broken_at_a_fixed_column(width):
    string = "A LOAN PLANNER FOR THE HOME AND THE OFFICE"
    lines = [f'{100 + cut} PRT "{string[cut:]}";A/100:GOTO 100' for cut in (0, 2, 3, 4, 7)]
    rows = [line[at : at + width] for line in lines for at in range(0, len(line), width)]
    (listing,) = found("\n".join([*rows, "120 END"]))
    assert cli("list", write("a.bas", listing)).out[1:] == [*lines, "120 END"]


@pytest.mark.parametrize(
    "text",
    [
        "10\nINP A\n20 PRT A*A\n30\nEND",
        "10: INP A\n20: PRT A*A\n30: END",
        "| `10 INP A` | asks |\n| `20 PRT A*A` | |\n| `30 END` | |",
        "Content-Transfer-Encoding: quoted-printable\n\n10 INP A\n20 PRT A=2A=\nA\n30 END",
    ],
)
def test_what_a_mailer_or_another_printer_does_to_lines_is_undone(text):
    assert found(text) == [FIRST]


def test_the_next_column_is_not_spliced_into_a_line():
    text = (
        '10 PRT "WORTH THE     YEAR 2\n   WAIT":G=           5000\n   7                  12\n20 END'
    )
    assert found(text) == ['10 PRT "WORTH THE WAIT":G= 7\n20 END']


def test_a_running_head_is_no_line_and_a_title_starts_a_program():
    assert found("190 INP A\n195  POCKET COMPUTING\n200 END") == ["190 INP A\n200 END"]
    assert len(found("10 INP A\n20 PRT A\nProgram 2: cubes\n30 INP B\n40 PRT B")) == 2


def test_results_are_whole_and_go_on_in_the_next_column():
    rows = [f"{a:24}{b}" for a, b in [("RUN", "AGAIN?"), ("LOAN?", "N"), ("5000", "GOODBYE")]]
    scanned = cli("scan", write("a.txt", "\n".join([FIRST, PROSE, "", *rows])) + "#part2")
    assert scanned.out == ["RUN", "LOAN?", "5000", "AGAIN?", "N", "GOODBYE"]
