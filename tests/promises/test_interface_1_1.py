"""The names, flags, exit codes and JSON keys that release 1.1 added. Remove none of them."""

import json
from decimal import Decimal

import openpyxl
import pytest

import fx702p
from fx702p import reference
from fx702p.frontend.cli import parse_options
from tests.support import cli, write

MISREAD = "10 INP A:PRT A+A\n"
PRINTOUT = "?\n3\n9\n"
T, Y = [0, 5, 10, 15, 20], [7663, 8510, 9340, 10196, 11104]


def as_json(*arguments):
    return json.loads("".join(cli(*arguments, "--json").out))


def test_the_calculator():
    calculator = fx702p.Calculator(seed=1, tape="tape", max_statements=50)
    assert calculator.load(write("a.bas", "10 A=2"), text="20 PRT A")
    assert calculator.enter(text="RUN") == [" 2"]
    assert calculator.press("MODE", "7", "1+1", "EXE")[-1] == " 2"
    assert calculator.paper == ["1+1", " 2", ""]
    calculator.press("MODE", "8", "MODE", "1", "30")
    assert (calculator.display, calculator.cursor) == ("30".ljust(20), 2)
    assert {"WRT", "DEG"} <= calculator.annunciators
    assert (calculator.step_counter, calculator.variables["A"]) == (1669, Decimal(2))
    calculator.press("AC", "MODE", "0")
    with pytest.raises(fx702p.RunError):
        calculator.enter("30 GOTO 30\nRUN")


def test_verify_and_its_report():
    report = fx702p.verify(
        write("a.bas", "LIST #1\n5 END"),
        printout=write("a.printout", "?\n3\n9K\n"),
        text="LIST #1\n10 INP A:PRT A*A;KEY",
        answers=[3],
        keys="K",
        area=1,
        line=10,
        defm=1,
        seed=1,
        tape="tape",
        max_statements=100,
        exact=True,
        mend=False,
        seconds=5,
        check=True,
    )
    assert isinstance(report, fx702p.Report)
    assert (report.agrees, report.mends) == (True, [])
    last = report.lines[-1]
    assert (last.printout, last.emulator, last.verdict) == ("9K", " 9K", "typography")
    assert (last.place, set(last.certain_digits) - {None}) == ((1, 10), set())
    assert "9K" in str(report)


def test_a_disagreement_and_its_mend():
    with pytest.raises(AssertionError):
        fx702p.verify(text=MISREAD, printout=PRINTOUT)
    report = fx702p.verify(text=MISREAD, printout=PRINTOUT, mend=True, check=False)
    mends = [[(line.area, line.line, line.text) for line in mend] for mend in report.mends]
    assert (report.agrees, report.lines[-1].verdict) == (False, "differs")
    assert [(0, 10, "10 INP A:PRT A*A")] in mends


def test_the_json_of_verify():
    write("a.printout", PRINTOUT)
    document = as_json("verify", write("a.bas", MISREAD), "--mend")
    assert document["agrees"] is False
    assert {"area", "line", "text"} <= set(document["mends"][0][0])
    last = document["lines"][-1]
    assert {"printout", "emulator", "verdict", "place", "certain_digits"} <= set(last)
    assert (last["verdict"], last["place"]) == ("differs", {"area": 0, "line": 10})


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("verify a.bas", 1),
        ("verify a.bas --mend --seconds 5", 0),
        ("verify a.bas --printout a.printout --write errata.bas", 0),
        ("verify a.bas --printout missing.printout", 2),
        ("verify a.bas b.bas --exact --input 3 --area 0 --line 10 --defm 1 --seed 1", 0),
        ("verify a.bas b.bas --max-statements 9 --tape tape --printer paper", 0),
        ("list a.bas --paper", 0),
        ("convert a.bas a.asc", 0),
        ("fit chile --points 1960 1970 1980 --table --from 1960 --to 1980 --method poveda", 0),
        ("fit a.xlsx --sheet 1 --where name=a --method three-points", 0),
    ],
)
def test_a_command_line(line, status):
    write("a.bas", MISREAD)
    write("b.bas", "10 INP A:PRT A*A")
    write("a.printout", PRINTOUT)
    book = openpyxl.Workbook()
    book.active.append(["name", "year", "n"])
    for t, y in zip(T, Y, strict=True):
        book.active.append(["a", 1960 + t, y])
    book.save("a.xlsx")
    assert cli(*line.split()).status == status


@pytest.mark.parametrize(
    "line",
    ["web a.bas --port 0 --no-browser --pyodide p", "web --export site", "verify a.bas --trace"],
)
def test_flags_whose_effect_is_tested_elsewhere(line):
    assert parse_options(line.split()).command == line.split()[0]


def test_undo():
    assert cli(stdin="10 END\nCLR\n.undo\nLIST\n").out[-1] == "10 END"


def test_the_bundled_probe():
    assert cli("verify", "probe", "--exact").status == 0


def test_the_json_of_fit():
    options = ["--table", "--predict", 1990, "--method", "espina-first"]
    document = as_json("fit", "chile", *options)
    assert "origin_date" in document
    data, (fit,) = document["data"], document["fits"]
    assert {"file", "sheet", "time", "value", "where", "rows", "left_out"} <= set(data)
    assert {"inflection_date", "r", "r2", "poveda_r2", "warning"} <= set(fit)
    for moment in (data["from"], data["to"], fit["through"][0], fit["predictions"][0]):
        assert {"year", "date"} <= set(moment)
    assert {"year", "date", "observed", "fitted", "relative_error"} <= set(fit["table"][0])


def test_the_reference_functions():
    assert reference.correlation(observed=Y, fitted=Y) == 1
    assert reference.conformity(observed=Y, fitted=Y) == 1
    assert reference.growth_factors(rate=0) == {"exact": 1, "bocaz": 1}
    for method in (reference.espina_first, reference.espina_second, reference.three_points):
        assert method(T, Y, points=[0, 10, 20])(10) == pytest.approx(9340, rel=0.02)
