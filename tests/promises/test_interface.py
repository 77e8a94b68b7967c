"""Every public name, flag, exit code and JSON key of release 1.0. Add to these, and remove none."""

import json
import signal
import subprocess
from decimal import Decimal
from pathlib import Path

import pytest

import fx702p
from fx702p import reference
from tests.support import COMMAND, Terminal, cli, write

T, Y = [0, 5, 10, 15, 20], [7663, 8510, 9340, 10196, 11104]
METHODS = "espina-first espina-second three-points three-sums hotelling autoregressive poveda"
METHODS = [*METHODS.split(), "barral-souto", "least-squares"]
PROGRAMS = """barral-souto bocaz-projection bocaz-rates bocaz-time catch espina-1984
espina-1984-errata factors marquee meneses-autoregressive meneses-hotelling meneses-three-points
meneses-three-sums poveda poveda-interpolation""".split()  # noqa: SIM905


def as_json(*arguments):
    return json.loads("".join(cli(*arguments, "--json").out))


def test_run_and_its_result():
    result = fx702p.run(
        Path(write("a.bas", "LIST #2\n10 END\n20 INP A:B$=KEY:PUT A:MODE 7:WAIT 0:PRT A;B$")),
        text="LIST #2\n30 END.",
        answers=[4],
        keys="k",
        area=2,
        line=20,
        defm=1,
        seed=1,
        tape="tape",
        max_statements=None,
        check=True,
    )
    assert isinstance(result, fx702p.Result)
    assert (result.output, result.printed) == (["?", "4", " 4K"], [" 4K"])
    assert (result.status, result.error, len(result.notes)) == (0, None, 1)
    assert [result.variables[name] for name in ("A", "B$", "A9", "$")] == [Decimal(4), "K", 0, ""]
    assert fx702p.Result([], {}, [], [], 0, None).status == 0
    assert fx702p.__version__.startswith("1.")


def test_the_exceptions():
    with pytest.raises(fx702p.RunError) as caught:
        fx702p.run(text="10 A=1/0")
    error = caught.value.result.error
    assert isinstance(error, fx702p.CalculatorError)
    assert (str(error), error.code, error.cause) == ("ERR-3 IN P0-10", 3, "division by zero")
    assert (error.place.area, error.place.line) == error.place == (0, 10)
    assert fx702p.RunError(message="why", result=caught.value.result).result.status == 1
    with pytest.raises(fx702p.FileError):
        fx702p.run("missing.bas")
    with pytest.raises(TypeError):
        fx702p.run()
    with pytest.raises(ValueError, match="area"):
        fx702p.run(text="10 END", area=10)


@pytest.mark.parametrize("name", [m.replace("-", "_") for m in METHODS if m != "barral-souto"])
def test_a_reference_method(name):
    curve = getattr(reference, name)(t=T, y=Y)
    assert isinstance(curve, reference.Logistic)
    assert curve(t=10) == pytest.approx(9340, rel=0.02)
    with pytest.raises(reference.NotApplicable):
        getattr(reference, name)(T[:2], Y[:2])


def test_the_curves():
    curve = reference.Logistic(K=2, B=1, A=1)
    assert (curve(0), curve.inflection, curve.growth_rate(t=0)) == (1, 0, 0.5)
    assert curve.shifted(origin=3).inflection == pytest.approx(-3)
    estimate = reference.least_squares(T, Y)
    assert isinstance(estimate, reference.Estimate)
    assert len(estimate.standard_errors) == 3
    general = reference.barral_souto(t=T, y=Y, degree=1)
    assert isinstance(general, reference.Generalized)
    assert (round(general.K), len(general.coefficients), general.p.degree()) == (22060, 2, 1)
    assert general(general.inflection) == pytest.approx(general.K / 2)
    assert general.growth_rate(0) > 0
    assert issubclass(reference.NotApplicable, ValueError)


def test_the_other_reference_functions():
    assert reference.parabolic_interpolation(t=[1, 2, 3], y=[1, 4, 9], at=[1.5]) == [2.25]
    yearly = reference.yearly_rates(first=1, last=2, years=1)
    assert list(yearly) == ["exact", "I", "II", "III", "IV", "V", "VI"]
    assert {"exact", "I", "II"} <= set(reference.continuous_rates(first=1, last=2, years=1))
    assert reference.projection(size=100, rate=1, years=0.5) == 150
    assert list(reference.years_to_reach(size=1, wanted=2, rate=1)) == ["exact", "bocaz", "rough"]


@pytest.mark.parametrize(
    "line",
    [
        "--version",
        "--help",
        "programs",
        "run a.bas --area 0 --line 10 --input 1 --defm 1 --seed 1 --trace --max-statements 9",
        "run a.bas --input 1 --tape tape --printer paper",
        "a.bas --fresh",
        "repl a.bas --memory m.json --tape tape --printer paper",
        "check a.bas a.bas",
        "list a.bas a.bas --ascii",
        *(f"convert a.bas a.bas b.{s} --force" for s in ("bas", "txt", "702", "bin", "wav")),
        "convert a.bas b.bin --area 0 --name A",
        "espina",
        *(f"fit {name} --method least-squares" for name in ("chile", "ecuador", "medellin")),
        "fit a.csv --time 1 --value n --decimal point --dates dmy --plot a.svg --method poveda",
        "fit a.csv --decimal comma --dates mdy --origin 1950-01-01 --predict 1990 2000-06-30",
        "fit chile --method barral-souto --degree 3 --interpolate",
        "rate 1 2 5 --project 1 --reach 4",
    ],
)
def test_a_command_line(line):
    write("a.bas", "10 INP A")
    write("a.csv", "t,n\n1960,10\n1970,20\n1980,30")
    assert cli(*line.split()).status == 0


@pytest.mark.parametrize("memory", [["--fresh"], ["--memory", "m.json"]])
def test_the_panels_flags(memory):
    with Terminal("panel", "factors", *memory, "--fast", "--tape", "t", "--printer", "p") as panel:
        panel.until("full speed")
        panel.send("\x04")
        assert panel.exit_status() == 0


def test_the_dot_commands():
    lines = [".load factors", ".save a.bas --force", ".printer p", ".break 10", ".watch N", ".step"]
    lines += [".vars", ".stack", ".help", ".reset", ".quit", "1"]
    status, out, err = cli(stdin="\n".join(lines))
    assert (status, out[-1]) == (0, "READY P0")
    assert "there is no" not in err
    assert "usage" not in err


def test_the_bundled_programs():
    assert set(PROGRAMS) <= {line.split()[0] for line in cli("programs").out}


@pytest.mark.parametrize(
    ("line", "listing", "status"),
    [
        ("run a.bas", "10 RET", 1),
        ("check a.bas", "10 GOTO 5", 1),
        ("espina --as-printed", "", 1),
        ("fit chile --method barral-souto", "", 1),
        ("run a.bas", "", 2),
        ("run --no-such-flag", "", 2),
        ("run a.bas", "10 INP A", 3),
        ("run a.bas --max-statements 9", "10 GOTO 10", 4),
    ],
)
def test_an_exit_code(line, listing, status):
    write("a.bas", listing)
    assert cli(*line.split()).status == status


def test_the_exit_code_of_an_interrupt():
    command = [*COMMAND, "run", write("a.bas", "10 PRT 1\n20 GOTO 20")]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130


def test_the_json_of_espina():
    document = as_json("espina")
    assert document["agrees"] is True
    for stage in ("first", "second"):
        for name in "ABK":
            assert {"published", "emulator", "reference"} <= set(document[stage][name])


def test_the_json_of_fit():
    document = as_json("fit", "ecuador", "--predict", 1980, "--interpolate")
    assert (document["origin"], document["points"]) == (1950, 25)
    assert {"year", "value"} <= set(document["interpolated"][0])
    fits = {fit["method"]: fit for fit in document["fits"]}
    assert {*fits, *(skipped["method"] for skipped in document["skipped"])} >= set(METHODS)
    for fit in fits.values():
        assert {"inflection", "rms", "emulator", "digits", "not_emulated", "published"} <= set(fit)
        assert {"year", "value", "growth_rate"} <= set(fit["predictions"][0])
    three = fits["three-points"]
    for part in (three, three["emulator"], three["published"]):
        assert part["K"] == pytest.approx(14731.67453)
        assert {"B", "A"} <= set(part)
    assert list(fits["least-squares"]["standard_errors"]) == ["K", "B", "A"]
    document = as_json("fit", "medellin")
    assert {"method", "reason"} <= set(document["skipped"][0])
    (general,) = (fit for fit in document["fits"] if fit["method"] == "barral-souto")
    assert len(general["coefficients"]) == len(general["emulator"]["coefficients"]) == 3


def test_the_json_of_rate():
    document = as_json("rate", 1, 2, 5, "--project", 1, "--reach", 4)
    for part, names in {
        "rates": "exact I II III IV V VI",
        "continuous": "exact I II",
        "doubling": "exact bocaz rough",
        "reach": "exact bocaz rough",
        "projection": "bocaz",
    }.items():
        for name in names.split():
            assert set(document[part][name]) == {"reference", "emulator"}
