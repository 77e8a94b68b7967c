import json
from collections import Counter
from pathlib import Path

import pytest

import fx702p
from fx702p.media.text import Doubt, FileText
from tests.benchmarks import comparison as benchmark
from tests.manual.test_printouts import REMAINDER
from tests.support import ESPINA, ESPINA_ANSWERS, Terminal, cli, write


def verdicts(listing, printout, **options):
    report = fx702p.verify(text=listing, printout=printout + "\n", check=False, **options)
    return [line.verdict for line in report.lines]


def agrees(listing, printout, **options):
    return fx702p.verify(text=listing, printout=printout + "\n", check=False, **options).agrees


@pytest.mark.parametrize(
    ("items", "printed"),
    [
        ('"A=";0.032', "A = 0,032"),
        ('"Y0, Y1, Y2, H"', "Y0, Y1, Y2H"),
        ('"PRA. APROXIMACION"', "pra · aproximación"),
        ('"X=";-1.5E-4', "X: - 1.5 E-04"),
        ("1.5E10", "1.5E+10"),
        ("1.5E12", "1.5ᴇ12"),
        ("1.5E-5", "1.5E-5"),
        ("0.5", ".5"),
        ("0.5", "0.50"),
        ('"X";0.5', "X.5"),
        ('14;"...";2', "14...2"),
        ('1;",";2', "1, 2"),
        ('#;1;",";2', " 1,2"),
        ("#.###;1", "1,000"),
        ('1.5;",";2', "1,5,2"),
        ('2;"E";5', "2E 5"),
        ('"NO.";5', "NO.5"),
        ('"X-";3', "X-3"),
        ('"X1=";23', "X1 23"),
        ('"X≤";5', "X <= 5"),
        ("##;12;34", " 12 34"),
        ("DEG(1,2,3):DMS -1.5", "1.034166667\n-1° 30' 0.00\""),
    ],
)
def test_typography(items, printed):
    assert set(verdicts("10 PRT " + items, printed)) == {"typography"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("items", "printed"),
    [
        ("1;2.5", "12.5"),
        ('"X1=";23', "X= 123"),
        ('"X1=";23', "X123"),
        ('"TOL";5', "TOL .5"),
        ('"TOL";5', "TOL.5"),
        ('"NO.";5', "NO .5"),
        ('"NO.";.5', "NO.5"),
        ('"X-";3', "X -3"),
        ('"X";-3', "X- 3"),
        ("5;-3", "5- 3"),
        ('"A=";0.032', "A= 0.033"),
        ('"A=";-5', "A= 5"),
        ('"A=";5', "B= 5"),
        ("1.5", "15"),
        ("15", "1,5"),
        ("15", "1 5"),
        ("1;5", "1,5"),
        ("5", ".5"),
        ('1;".";5', "1.5"),
        ('1;",";5', "1,5"),
        ('1;"E";5', "1E5"),
        ('1;"E";5', "1E 05"),
        ('5;"...";2', ".5... 2"),
        ("1;23", "12 3"),
        ('"1 23"', "12 3"),
        ('"1.5"', "15"),
        ('".5"', "5"),
        ('"007"', "7"),
        ("1.5E-4", "1.5E04"),
        ('"X<";5', "X>5"),
        ('"X<";5', "X<=5"),
        ("1:DMS -.5", "1\n0°30'0.00\""),
        ("1/0", "ERR-3 IN P0-20"),
        ("LN 90;2/3", "4.499809671 0.6666666666"),
        ("2/3;LN 90", "0.6666666666 4.499809671"),
        ("LN 90;LN 91", "4.499809671 4.51085952"),
        ("1000000+INT (LN 8/LN 2)*1000", "1002345"),
        ("1000000+INT (LN 8/LN 2)*1000+LN 5", "1002501.609"),
        ("1000*INT (LN 35*1E11-355534806000)", "148500"),
        ("INT (LN 8/LN 2),2*INT (LN 8/LN 2)", "2\n6"),
    ],
)
def test_what_is_more_than_typography(items, printed):
    assert verdicts("10 PRT " + items, printed).count("differs") == 1


def test_in_a_drawing_the_columns_count():
    plot = '10 FOR I=0 TO 2:PRT CSR 2*I;"*":NEXT I'
    assert agrees(plot, "*\n  *\n    *")
    report = fx702p.verify(text=plot, printout="    *\n  *\n*\n", check=False)
    assert (report.agrees, "the columns count" in report.cause) == (False, True)


@pytest.mark.slow
def test_random_programs_against_an_independent_oracle():
    assert list(benchmark.wrong_failures(40)) == []
    assert list(benchmark.wrong_passes(80, Counter())) == []


COUNT = '10 FOR I=1 TO 4:PRT "N=";I:NEXT I'


@pytest.mark.parametrize(
    ("printout", "expected"),
    [
        ("N= 1/N= 2/N= 3/N= 4", "same same same same"),
        ("N= 1/N= 3/N= 4", "same missing same same"),
        ("N= 1/N= 2/N= 3", "same same same missing"),
        ("N= 1/HELLO/N= 2/N= 3/N= 4", "same extra same same same"),
        ("N= 1/N= 2/N= 3/N= 4/N= 5", "same same same same extra"),
        ("RUN/```/N=1//N= 7/N= 3/N= 4", "same typography differs same same"),
    ],
)
def test_lines_are_paired(printout, expected):
    assert verdicts(COUNT, printout.replace("/", "\n")) == expected.split()


PAPER = "RUN\n\nA/B...A?\n100\nA/B...B?\n7\n 14... 2\n\nA/B...A?\n250\nA/B...B?\n11\n 22... 8"


@pytest.mark.parametrize("rows", range(3, 14))
def test_the_fp_10_manuals_paper_may_end_at_a_question_that_was_asked_before(rows):
    printout = "\n".join(PAPER.split("\n")[:rows])
    assert agrees(REMAINDER, printout) is (rows >= 7 and rows != 12)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("listing", "printout"),
    [
        ("10 FOR I=1 TO 1004:PRT I:NEXT I", "1\n2\n3"),
        ("10 PRT 1\n20 J=J*1:IF J<5 THEN 20\n30 PRT 2", "1"),
        ('10 INP N:PRT N*2:PRT "DEBUG":GOTO 10', "?\n5\n10"),
        ('10 PRT 1\n20 IF KEY="" THEN 20', "1"),
        ("10 PRT 1:INP A,B:GOTO 10", "1\n?\n5"),
        ("10 PRT 1:INP A", "1\n?"),
        ("10 A=A+1:PRT 1/(5-A):GOTO 10", "0.25"),
        ("10 FOR I=1 TO 30:PRT I;:NEXT I", " 1 2 3 4 5 6 7 8 9 1"),
    ],
)
def test_a_printout_that_is_cut_short_must_say_so(listing, printout):
    options = {"text": listing, "max_statements": 50_000, "check": False}
    report = fx702p.verify(printout=printout + "\n", **options)
    assert (report.agrees, "end it with a row of ..." in report.cause) == (False, True)
    report = fx702p.verify(printout=printout + "\n…\n", **options)
    assert (report.agrees, "the rest went unchecked" in str(report)) == (True, True)


def test_a_program_with_no_way_to_end_may_be_cut_anywhere_with_a_warning():
    with pytest.warns(UserWarning, match="no way to end"):
        fx702p.verify(text="10 INP A\n20 A=A*2:PRT A:GOTO 20", printout="?\n1\n2\n4\n")


def test_a_printout_with_no_result_never_passes():
    assert not agrees('10 INP "N",N:PRT LN 0', "N?")
    for printout in ("?\n5", "?\n5\n..."):
        with pytest.raises(fx702p.FileError, match="only questions and answers"):
            agrees("10 INP A:GOTO 10", printout)


@pytest.mark.parametrize(
    ("listing", "one", "other"),
    [
        ("10 PRT 1000000+INT (LN 8/LN 2)*1000", "1002000", "1003000"),
        ('10 IF LN 8/LN 2≥3;PRT "YES":END\n20 PRT "NO",LN 90', "YES", "NO\n4.499809671"),
    ],
)
def test_a_printout_may_follow_either_branch_and_the_other_one_is_flagged(listing, one, other):
    reports = [fx702p.verify(text=listing, printout=p + "\n", check=False) for p in (one, other)]
    assert [report.agrees for report in reports] == [True, True]
    assert sorted("another branch" in str(report) for report in reports) == [False, True]


def test_the_presses_for_key():
    write("a.bas", '10 A$=KEY:IF A$="" THEN 10\n20 PRT A$;KEY')
    assert "use --keys" in "".join(cli("verify", "a.bas", "--printout", write("p", "YY")).out)
    assert cli("verify", "a.bas", "--printout", "p", "--keys", "Y").status == 0
    assert cli("verify", "a.bas", "--printout", write("p", "// keys: Y\nYY")).status == 0


def test_a_doubtful_digit_is_reported_and_never_chosen(monkeypatch):
    read = FileText("X= 8", (Doubt(1, 3, "8", ("3",)),), is_picture=True)
    monkeypatch.setattr("fx702p.proofreading.printout.read_text", lambda *_: read)
    status, out, _ = cli("verify", write("a.bas", '10 PRT "X=";3'), "--printout", "p.png")
    assert (status, "p.png:1: in column 4, the 8 may be 3; it was compared as read." in out) == (
        1,
        True,
    )


def test_a_wrong_result_does_not_put_the_answers_out_of_step():
    found = verdicts(REMAINDER, PAPER.replace(" 14... 2", "SOMETHING\nELSE"))
    assert (found[5:7], set(found[7:])) == (["differs", "extra"], {"same"})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("listing", "printout", "agreed"),
    [
        ("10 A=A+1:PRT A:GOTO 10", "1\n2", True),
        ("10 A=A+1:PRT A;:GOTO 10", " 1 2 3 4 5 6 7 8 9 1\n0 11", True),
        ("10 A=A+1:PRT A;:GOTO 10", " 1 2 3 4 5 6 7 8 9 1\n0 12", False),
        ("10 PRT 1", "RUN\n1\nREADY P0", True),
        ("10 INP A:PRT A*2:GOTO 10", "RUN\n?\n1\n2\n?\nRUN\n?\n3\n6", True),
        ("10 INP A:PRT A*2:GOTO 10", "RUN\n?\n1\n2\nREADY P0\nRUN\n?\n3\n6", True),
        ("10 B=B+1:PRT B:INP A$:PRT A$", "1\n?\nRUN\n2\n?\nX\nX", True),
        ('10 INP A$:PRT A$;"!"', "?\nRUN\nRUN!", True),
        ("10 PRT 1:INP A:PRT 2", "1\nRUN\n1\n?\n5\n2", False),
        ("10 INP A:PRT A", "?\nRUN\nX\n1", False),
        ("10 PRT 1:PRT 2", "1\nRUN\n1\n2", False),
        ("10 PRT 1\nLIST #3\n10 PRT 3", "RUN\n1\nREADY P3\nRUN\n3", True),
        ('10 PRT "THE QUICK BROWN FOX";12;"JUMPS"', "The quick brown\nfox 12 jumps", True),
        ('10 PRT "THE QUICK BROWN FOX";12', "THE QUICK BROWN FOX 1\n2", False),
        ("10 INP A:IF A>0;PRT A*2:GOTO 10", "?\n2\n4", True),
        ("10 INP A:PRT A:INP B:PRT B", "?\n2\n2", False),
        ("10 PRT 1:PRT 1/0", "1\nERR-3 IN P0-10", True),
        ("10 PRT 1:PRT 1/0:GOTO 10", "1", False),
        ("10 PRT 1\n20 GOTO 20", "1\n2", False),
        ("10 INP A:PRT A", "?\n1,5\nERR-2 IN P0-10\n?\n2,5\n2,5", True),
        ("10 INP A$:PRT LEN(A$)", "?\n1,5\n3", True),
        ('10 INP "N",N:PRT N*2', "N? 21\n 42", True),
        ('10 PRT "WHY?":INP A:PRT A', "WHY?\n?\n5\n5", True),
        ("10 INP $:PRT LEN($)", "?\nABCDEFGHIJKLMNOPQRST\nUV\n22", True),
        ('10 PRT "ABCDEFGHIJKLMNOP";1/3,2', "ABCDEFGHIJKLMNOP 0.3\n333333333\n2", True),
        ("10 PRT 1:END\n20 PRT 2", "RUN\n1\nRUN 20\n2", True),
        ("10 PRT 1\nLIST #3\n10 PRT 3", "READY P3\nRUN\n3", True),
        ("10 PRT 1:MODE 7:PRT 2:MODE 8:PRT 3", "2", True),
    ],
)
def test_forms_of_printout(listing, printout, agreed):
    assert agrees(listing, printout, max_statements=50_000) is agreed


def test_results_only():
    results = " 14... 2\n\n 22... 8"
    assert agrees(REMAINDER, results, answers="100 7 250 11")
    assert agrees(REMAINDER, "// input: 100 7 250 11\n" + results)
    assert agrees(REMAINDER, PAPER, answers="100 7 250 11")
    assert not agrees(REMAINDER, results, answers="100 7 250 12")
    report = fx702p.verify(text="10 PRT 7;:INP A:PRT A", printout="7\n", answers="7")
    assert "those went unchecked" in str(report)
    shown = cli("verify", write("a.bas", REMAINDER), "--printout", write("p", results)).out
    assert "use --input" in shown[-1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_transcript_of_run_in_any_encoding(encoding):
    transcript = "\r\n".join(cli("run", *ESPINA, "--input", ESPINA_ANSWERS).out)
    assert (
        cli("verify", *ESPINA, "--printout", write("p", transcript.encode(encoding)), "--exact")[0]
        == 0
    )


@pytest.mark.parametrize("empty", ["", "\n \n", "```\n```", "RUN", "// nothing"])
def test_an_empty_printout_is_refused(empty):
    status, out, err = cli("verify", write("a.bas", "10 END"), "--printout", write("p", empty))
    assert (status, out, "p: the printout is empty" in err) == (2, [], True)


@pytest.mark.slow
def test_espinas_printout_lies_within_the_spread():
    report = fx702p.verify(*ESPINA, printout="espina-1984")
    assert [line.verdict for line in report.lines[-3:]] == ["within spread"] * 3
    assert not fx702p.verify(*ESPINA, printout="espina-1984", exact=True, check=False).agrees


EXPONENTIAL = "6.9,LN21.4 12.9,LN15.7 19.8,LN12.1 26.7,LN8.5 35.1,LN5.2"
POWER = "LN28,LN2410 LN30,LN3033 LN33,LN3895 LN35,LN4491 LN38,LN5717"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "expression", "manual"),
    [
        ("", "HTN 2.5", "0.9866142981"),
        (EXPONENTIAL, "LRB", "-0.04920370831"),
        (EXPONENTIAL, "COR", "-0.9972473519"),
        (POWER, "EXP LRA", "0.2388010829"),
        (POWER, "LRB", "2.771866148"),
        (POWER, "COR", "0.9989062562"),
    ],
)
def test_the_spread_explains_the_known_differences_from_the_manual(data, expression, manual):
    listing = "".join(f"{n} STAT {datum}\n" for n, datum in enumerate(data.split(), 1))
    assert verdicts(f"{listing}99 PRT {expression}", manual) == ["within spread"]


@pytest.mark.parametrize(
    ("expression", "printed", "verdict"),
    [
        ("LN 90", "4.499809671", "within spread"),
        ("LN 90", "4.499809673", "differs"),
        ("2/3", "0.6666666666", "differs"),
        ("LN 90*0+2/3", "0.6666666666", "differs"),
        ("SIN 30", "0.5000000001", "differs"),
        ("SQR 1.5129", "1.230000001", "differs"),
        ("12345.6↑2", "152413839.5", "differs"),
        ("LN 7-LN 7", "1E-10", "differs"),
        ("LN 35-3.555348", "6.149E-08", "wide spread"),
    ],
)
def test_only_what_an_inexact_function_touched_may_differ(expression, printed, verdict):
    assert verdicts(f"10 PRT {expression}", printed) == [verdict]


def test_the_report():
    write("a.bas", '10 PRT "X=";LN 90\n20 PRT LN 35-3.555348\n30 PRT 2')
    write("a.printout", "X = 4,499809671\n6.149E-08\n3\x1b[2J")
    status, out, _ = cli("verify", "a.bas")
    assert (status, out[1].split(), "proves little" in "".join(out)) == (
        1,
        ["X", "=", "4,499809671", "≈", "X=", "4.49980967"],
        True,
    )
    assert out[-2:] == [
        "They disagree in 1 of 3 lines, first at a.printout:3:",
        "  shown by P0-30 PRT 2",
    ]
    assert "\x1b" not in "".join(out)
    document = json.loads("".join(cli("verify", "a.bas", "--json").out))
    assert (document["agrees"], document["mends"]) == (False, [])
    assert document["lines"][0] == {
        "printout": "X = 4,499809671",
        "emulator": "X= 4.49980967",
        "verdict": "within spread",
        "place": {"area": 0, "line": 10},
        "certain_digits": [9],
    }


@pytest.mark.slow
def test_colour_on_a_terminal():
    with Terminal("verify", write("a.bas", "10 PRT 1"), "--printout", write("p", "2")) as terminal:
        assert terminal.exit_status() == 1
        assert terminal.screen.buffer[1][0].fg == "red"


@pytest.mark.slow
def test_the_tape_is_read_and_never_written_and_the_printer_gets_one_run():
    fx702p.run(text='10 A=4:PUT "D" A', tape="tape")
    before = {path: path.read_bytes() for path in Path("tape").iterdir()}
    write("a.bas", '10 GET "D" A:A=A+1:PUT "D" A:GET "D" B:MODE 7:WAIT 0:PRT B*LN 2')
    options = ["--tape", "tape", "--printer", "paper", "--mend"]
    assert cli("verify", "a.bas", "--printout", write("p", "3.465735903"), *options).status == 0
    assert cli("verify", "a.bas", "--printout", write("p", "7.624618986"), *options).status == 0
    assert {path: path.read_bytes() for path in Path("tape").iterdir()} == before
    assert Path("paper").read_text() == " 3.465735903\n" * 2


def test_an_error_while_the_printer_is_off_is_no_pass():
    assert agrees("10 MODE 7:PRT 5:MODE 8:PRT 2", "5")
    assert not agrees("10 MODE 7:PRT 5:MODE 8:PRT 2/O:MODE 7:PRT 7", "5")


def test_a_first_row_may_be_a_result_that_looks_like_run():
    assert agrees('10 FOR I=1 TO 2:PRT "RUN";I,5:NEXT I', "RUN 1\n5\nRUN 2\n5")


def test_a_pass_names_a_syntax_error_that_the_run_never_came_to():
    report = fx702p.verify(text="10 IF N<0 THEN 5O\n20 PRT 2", printout="2\n")
    assert report.remarks == ["P0-10 has an error that the run never came to; see fx702p check."]


@pytest.mark.parametrize(
    ("statement", "paper"),
    [
        ('SET F2:PRT "THE TOTAL PRICE";12.5', "THE TOTAL PRICE 12.5\n0"),
        ('PRT "THE RESULTS ARE DONE."', "THE RESULTS ARE DONE\n."),
    ],
)
def test_a_wrapped_tail_of_only_zeros_or_punctuation(statement, paper):
    assert agrees(f"10 {statement}", paper)


@pytest.mark.parametrize("printed", ["X = .25, Y = 6", "X = .025, Y = 6", "X = ,25, Y = 6"])
def test_a_leading_point_counts_when_a_comma_follows_the_number(printed):
    assert not agrees('10 PRT "X=";25;", Y=";6', printed)
