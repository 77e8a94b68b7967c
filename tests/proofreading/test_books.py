"""Printouts as books print them: their numbers, their tables and their rows of dots."""

import pytest

import fx702p
from tests.support import cli, write


def report_on(listing, printout, **options):
    """The rows of both are separated by ¶."""
    listing, printout = (text.replace(" ¶ ", "\n") + "\n" for text in (listing, printout))
    return fx702p.verify(text=listing, printout=printout, check=False, **options)


@pytest.mark.parametrize(
    ("items", "printed", "agrees"),
    [
        ("5", "+5", True),
        ("-5", "+5", False),
        ("5;3", "5+3", False),
        ('"+";5', "+5", True),
        ("1E-5", "1×10⁻⁵", True),
        ("1E-5", "10⁻⁵", True),
        ("1E-5", "1×10-5", True),
        ("1E-5", "1×10⁵", False),
        ("1.5E12", "1,5 x 10^12", True),
        ('1.5;"*10↑";3', "1.5×10^3", True),
        ("1234567", "1,234,567", True),
        ("1234567", "1,234,568", False),
        ("-1234.5", "-1,234.5", True),
        ("1.234;.567", "1,234,567", False),
        ('1.234;",";567', "1,234,567", True),
        ("123456", "1,23,456", False),
        ("32", "0,032", False),
        ("100.05", "1ØØ.Ø5", True),
        ("10", "10̸", True),
        ("18", "1Ø", False),
        ("1/0", "ERR-3 IN PØ-1Ø", True),
    ],
)
def test_the_forms_of_a_number(items, printed, agrees):
    assert report_on(f"10 PRT {items}", printed).agrees is agrees


@pytest.mark.parametrize(
    ("answer", "doubled"),
    [("+5", "10"), ("1×10⁻⁵", "2E-05"), ("1,234,567", "2469134"), ("1Ø", "20"), ("2↑3", "16")],
)
def test_the_forms_of_an_answer(answer, doubled):
    assert report_on("10 INP A:PRT 2*A", f"? ¶ {answer} ¶ {doubled}")


def test_a_name_keeps_its_slashed_o():
    assert report_on('10 INP A$:IF A$≠"BJ0RN";PRT 1', "? ¶ BJØRN ¶ 1")


@pytest.mark.parametrize(
    ("items", "printed", "warning"),
    [
        ("6562", "6,562", "6,562 agrees as 6562"),
        ("6.562", "6,562", "6,562 agrees as 6.562"),
        ("1", "1,000", "1,000 agrees as 1.000"),
        ("6562,2.5", "6,562 ¶ 2.5", None),
        ("6562,1234567", "6,562 ¶ 1,234,567", None),
        ("6.562,2.5", "6,562 ¶ 2,5", None),
        ("6.562,2.5", "6,562 ¶ 2.5", "6,562 agrees as 6.562"),
        ("6562,2.5", "6,562 ¶ 2,5", "6,562 agrees as 6562"),
        ('6.562,"A(1,2)"', "6,562 ¶ A(1,2)", "6,562 agrees as 6.562"),
        ('"6,562"', "6,562", None),
    ],
)
def test_a_comma_before_three_digits_is_either_mark(items, printed, warning):
    report = report_on(f"10 PRT {items}", printed, mend=True)
    assert (report.agrees, report.mends) == (True, [])
    assert [text.partition(", with")[0] for text in report.warnings] == (
        [warning] if warning else []
    )


@pytest.mark.parametrize(
    ("result", "typed", "is_settled"),
    [
        ("1001", "1000, with a mark for thousands", False),
        ("2", "1.000, with a decimal comma", False),
        ("1001 ¶ 2.5", "1000, with a mark for thousands", True),
    ],
)
def test_the_report_says_how_such_an_answer_was_typed(result, typed, is_settled):
    report = report_on("10 INP A:PRT A+1" + (",2.5" if is_settled else ""), f"? ¶ 1,000 ¶ {result}")
    said = report.remarks if is_settled else report.warnings
    assert (report.agrees, said) == (True, [f"The answer 1,000 was typed as {typed}."])


@pytest.mark.parametrize(
    ("items", "printed", "agrees"),
    [
        ("2/3", "0.67", True),
        ("2/3", "0.66", True),
        ("2/3", "0.68", False),
        ("2/3", "0.670", False),
        ("-2/3", "0.67", False),
        ("1/3", "0.34", False),
        ("9.996", "10.00", True),
        ("1234", "0E9", False),
        ("1234", "1200", False),
        ("1234", "1.2E3", True),
        ("1E20/3", "3.33×10¹⁹", True),
        ("2/3;LN 90", "0.67 4.499809671", True),
        ('"V1.25"', "V1.3", False),
    ],
)
def test_rounded_results(items, printed, agrees):
    listing = f"10 PRT {items}"
    assert report_on(listing, printed, rounded=True).agrees is agrees
    assert report_on(listing, "// rounded ¶ " + printed).agrees is agrees
    assert not report_on(listing, printed)


def test_rounded_results_fail_with_a_hint_and_are_named_when_they_pass():
    write("a.bas", "10 PRT 2/3")
    write("a.printout", "0.67")
    assert "use --rounded" in cli("verify", "a.bas").out[-1]
    assert "--rounded" not in str(report_on("10 PRT 2/3", "0.68"))
    status, out, _ = cli("verify", "a.bas", "--rounded")
    assert (status, out[-2]) == (0, "The printout agrees in its one line, in 1 only as rounded.")


FOUR_RULES = "10 INP A,B ¶ 20 S=A+B ¶ 30 D=A-B ¶ 40 P=A*B ¶ 50 Q=A/B ¶ 60 PRT S,D,P,Q ¶ 70 GOTO 10"
PAGE_40 = (
    "RUN EXE  ? ¶ 15 EXE  ? ¶ 3 EXE  18 ¶ CONT  12 ¶ CONT  45 ¶ CONT  5 ¶ CONT  ? ¶ "
    "903 EXE  ? ¶ 43 EXE  946 ¶ CONT  860 ¶ CONT  38829 ¶ CONT  21"
)


@pytest.mark.parametrize(
    "table",
    [
        PAGE_40,
        PAGE_40.replace("  ", "\t").replace(" EXE", "EXE").lower(),
        PAGE_40.replace("EXE", "[EXE]").replace("CONT", "[CONT]").replace("  ", " → "),
        "| Keys | Display | ¶ |---|---| ¶ | " + PAGE_40.replace("  ", "|").replace("¶", "| ¶ |"),
        PAGE_40.replace("RUN EXE", "MODE 0  READY P0 ¶ F1 P0"),
        PAGE_40.replace("RUN EXE  ", ""),
        PAGE_40.replace("15 EXE  ? ¶ ", "15 EXE "),
        PAGE_40.replace("CONT  12 ¶ CONT  45", "⋮  ⋮"),
    ],
)
def test_the_table_on_page_40_of_the_manual(table):
    assert report_on(FOUR_RULES, table)
    assert not report_on(FOUR_RULES, table.replace("860", "861"))


def test_the_table_on_page_70_of_the_manual_needs_the_answers_that_it_leaves_out():
    listing = (
        '10 SAC ¶ 20 INP "N=",N ¶ 30 FOR I=1 TO N ¶ 40 INP D ¶ 50 STAT D ¶ 60 A(I)=D ¶ 70 NEXT I ¶ '
        '80 PRT "MX=";MX ¶ 90 FOR I=1 TO N ¶ 100 PRT "NO.";I;"=";A(I)-MX ¶ 110 NEXT I ¶ 120 END'
    )
    table = (
        "DEFM 1 EXE  VAR: 36 PRG: 1600 ¶ RUN EXE  N=? ¶ 8 EXE  ? ¶ 55 EXE  ? ¶ 54 EXE  ? ¶ ⋮ ¶ "
        "52 EXE  MX= 53.375 ¶ CONT  NO. 1= 1.625 ¶ ⋮ ¶ CONT  NO. 8=-1.375"
    )
    assert "give all the answers with --input" in report_on(listing, table).cause
    report = report_on(listing, table, answers="8 55 54 51 55 53 53 54 52")
    assert report.left_to_check.lines_left_out == 10 + 6


def test_a_table_tells_keys_from_displays():
    assert not report_on("10 PRT 15,18", "RUN EXE ¶ 15 EXE  18")
    assert not report_on("10 INP A:PRT A+3", "RUN EXE  ? ¶ CONT  15 ¶ CONT  18")


def test_a_program_may_show_the_names_of_keys():
    assert report_on('10 PRT "READY?","PRESS EXE","CONT";1', "READY? ¶ PRESS EXE ¶ CONT 1")


SQUARES = "10 FOR I=1 TO 9:PRT I*I:NEXT I"
ROUNDS = "10 INP X:PRT X*X:GOTO 10"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("listing", "printout", "left_out"),
    [
        (SQUARES, "1 ¶ 4 ¶ … ¶ 64 ¶ 81", 5),
        (SQUARES, "⋮ ¶ ⋮ ¶ 25 ¶ . . . ¶ 81", 7),
        (SQUARES, "1 ¶ ... ¶ READY P0", 8),
        (SQUARES, "1 ¶ ... ¶ 64", None),
        (SQUARES, "1 ¶ ... ¶ 80", None),
        (SQUARES, "1 ¶ ... ¶ 49 ¶ 81", None),
        (SQUARES, "1 ¶ ... ¶ 4 ¶ ... ¶ 81", None),
        (SQUARES, "1 ¶ ... ¶ 49 ¶ ... ¶ 25 ¶ ...", None),
        ("10 FOR I=1 TO 9:PRT FRAC (I/2):NEXT I", "0.5 ¶ ... ¶ 0.5", 7),
        ("10 FOR I=1 TO 300:PRT 1E5+I:NEXT I", "100001 ¶ ... ¶ 100250 ¶ ... ¶ 100300", 297),
        ("10 I=I+1:PRT I:GOTO 10", "1 ¶ ... ¶ 300 ¶ ...", 298),
        ("10 FOR I=88 TO 90:PRT LN I:NEXT I", "... ¶ 4.499809671", 2),
        ("10 FOR I=1 TO 5:PRT 6/(4-I):NEXT I", "2 ¶ ... ¶ ERR-3 IN P0-10", 2),
        ("10 FOR I=1 TO 5:PRT 6/(4-I):NEXT I", "2 ¶ ... ¶ READY P0", None),
        ('10 PRT 1,"...",2', "1 ¶ ... ¶ 2", 0),
        ('10 PRT 1,"...",7,2', "1 ¶ ... ¶ 2", None),
        (ROUNDS, "// input: 1 2 3 4 ¶ 1 ¶ ... ¶ 16", 2),
        (ROUNDS, "? ¶ 2 ¶ 4 ¶ ... ¶ ? ¶ 9 ¶ 81", 0),
        (ROUNDS, "RUN EXE  ? ¶ 2 EXE  4 ¶ CONT  ? ¶ ⋮ ¶ 9 EXE  81", 0),
        (ROUNDS, "? ¶ 2 ¶ 4 ¶ ... ¶ ? ¶ 9 ¶ 82", None),
        (ROUNDS, "? ¶ 2 ¶ 4 ¶ ? ¶ 3 ¶ ... ¶ 9", None),
    ],
)
def test_rows_that_are_left_out(listing, printout, left_out):
    left = report_on(listing, printout).left_to_check
    assert (left and left.lines_left_out) == left_out


def test_the_report_shows_what_is_left_out_and_the_wrong_row_after_it():
    report = report_on(SQUARES, "1 ¶ ... ¶ 64 ¶ 82")
    assert [(line.emulator, line.verdict) for line in report.lines[1:]] == [
        ("(6 lines)", "unchecked"),
        (" 64", "typography"),
        (" 81", "differs"),
    ]
    assert "answers that are unknown" in str(report_on(ROUNDS, "? ¶ 2 ¶ 4 ¶ ... ¶ ? ¶ 9 ¶ 81"))


def test_other_marks_for_a_gap_and_a_table_that_is_not_recognised_get_a_hint():
    assert "write it as ..." in report_on(SQUARES, "1 ¶ : ¶ 81").cause
    assert "table of keys" in report_on("10 PRT 1,2", "1 ¶ CONT  2").cause


def test_dots_alone_prove_nothing():
    with pytest.raises(fx702p.FileError):
        report_on(SQUARES, "... ¶ READY P0")


EIGHT_ROUNDS = "10 FOR I=1 TO 8 ¶ 20 INP X:PRT X*X:NEXT I"
THREE = "? ¶ 1 ¶ 1 ¶ ? ¶ 2 ¶ 4 ¶ ? ¶ 3 ¶ 9"


@pytest.mark.parametrize(
    ("listing", "printout"),
    [
        (EIGHT_ROUNDS, THREE + " ¶ READY P0"),
        (EIGHT_ROUNDS, THREE + " ¶ ? ¶ READY P0"),
        (EIGHT_ROUNDS, f"{THREE} ¶ READY P0 ¶ RUN ¶ {THREE}"),
        (ROUNDS, THREE + " ¶ READY P0"),
        (EIGHT_ROUNDS, THREE + " ¶ READY"),
        ("10 I=I+1:PRT I:GOTO 10", "1 ¶ 2 ¶ READY"),
        (ROUNDS, THREE + " ¶ ... ¶ READY P0"),
        ("10 I=I+1:PRT I:GOTO 10", "1 ¶ 2 ¶ READY P0"),
        ("10 PRT 1 ¶ 20 GOTO 20", "RUN EXE  1 ¶ CONT  READY P0"),
    ],
)
def test_ready_shows_that_the_program_ended(listing, printout):
    report = report_on(listing, printout, max_statements=5000)
    assert (report.agrees, "READY shows that the program had ended" in report.cause) == (
        False,
        True,
    )


@pytest.mark.parametrize(
    ("listing", "printout"),
    [(EIGHT_ROUNDS, THREE + " ¶ ... ¶ READY P0"), (ROUNDS, f"{THREE} ¶ READY P0 ¶ RUN ¶ {THREE}")],
)
def test_a_ready_that_cannot_be_checked_gives_a_warning(listing, printout):
    (warning,) = report_on(listing, printout).warnings
    assert "READY" in warning


@pytest.mark.parametrize(
    ("listing", "printout"),
    [
        ("10 PRT 5", "READY ¶ RUN ¶ 5 ¶ READY ¶ RUN ¶ 5 ¶ READY"),
        ("10 PRT 5", "RUN EXE  5 ¶ CONT  READY"),
        (SQUARES, "1 ¶ ... ¶ READY"),
        ('10 PRT 5,"READY"', "5 ¶ READY"),
        ('10 PRT "READY"', "READY ¶ RUN ¶ READY"),
    ],
)
def test_ready_may_lack_its_area(listing, printout):
    assert report_on(listing, printout)


@pytest.mark.parametrize(
    ("listing", "printout", "warning"),
    [
        ("10 PRT 5", "5 ¶ READY P7", "nothing ran in that area"),
        ("10 PRT .3", "// rounded ¶ 0", "none of its digits"),
        ("10 PRT 6.562,2.5", "6,562 ¶ 2.5", "contradict"),
        ("10 PRT 6.562,1250", "6,562 ¶ 1,250", "contradict"),
    ],
)
def test_a_pass_that_is_open_to_question_gives_a_warning(listing, printout, warning):
    assert warning in report_on(listing, printout).warnings[0]


def test_the_comments_that_set_up_the_run():
    areas = "10 PRT 1 ¶ LIST #3 ¶ 10 PRT 3"
    assert report_on(areas, "// area: 3 ¶ 3")
    assert report_on(areas, "// area: 3 ¶ 1", area=0)
    assert report_on("10 A0=1:PRT A0", "// defm: 0 ¶ ERR-6 IN P0-10")
    (drawn,) = fx702p.run(text="10 PRT RAN#", seed=7).output
    assert report_on("10 PRT RAN#", f"// Seed: 7 ¶ {drawn}")
    assert not report_on("10 PRT RAN#", f"// seed: 7 ¶ {drawn}", seed=0)


@pytest.mark.parametrize(
    ("comment", "is_remarked"),
    [("area: of a circle", False), ("seed: 1.5", False), ("area: 5", True), ("defm: 21", True)],
)
def test_a_value_that_is_not_valid_leaves_a_comment_a_comment(comment, is_remarked):
    report = report_on("10 PRT 1", f"// {comment} ¶ 1")
    assert (report.agrees, "was not taken" in str(report)) == (True, is_remarked)
