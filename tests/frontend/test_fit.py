import json
import math
import sys
from pathlib import Path

import numpy as np
import pytest

from fx702p.study import fitting
from fx702p.study.data.series import read_series
from fx702p.study.methods import METHODS
from fx702p.study.plot import Chart
from tests.support import cli, write


def as_json(*arguments):
    def refuse(constant):
        raise AssertionError(constant)

    return json.loads("".join(cli(*arguments, "--json").out), parse_constant=refuse)


@pytest.mark.slow
def test_the_table_has_the_published_figures():
    status, out, _ = cli("fit", "ecuador")
    row = next(i for i, line in enumerate(out) if line.startswith("three-points"))
    assert status == 0
    assert out[row].split()[:3] == ["three-points", "14731.67453", "3.589306708"]
    assert out[row + 1].split() == ["published", "14731.67453", "3.589306708", "0.0434186294"]


@pytest.mark.slow
def test_json():
    document = as_json("fit", "medellin", "--origin", 1950, "--predict", 2020, "--interpolate")
    poveda, generalized, yardstick = document["fits"]
    published = pytest.approx({"K": 3442234.3829, "B": 8.354153403, "A": 0.051322155}, rel=1e-8)
    assert document["origin"] == 1950
    assert {name: poveda[name] for name in "KBA"} == published
    assert poveda["emulator"] == published
    assert poveda["published"] == published
    assert round(poveda["predictions"][0]["value"]) == 2798589
    assert generalized["emulator"]["coefficients"] == pytest.approx(generalized["coefficients"])
    assert (yardstick["emulator"], list(yardstick["standard_errors"])) == (None, ["K", "B", "A"])
    assert {"year": 1920, "value": pytest.approx(82249, abs=0.5)} in document["interpolated"]
    assert all("uneven spacing" in skipped["reason"] for skipped in document["skipped"])


def test_the_origin_moves_only_b():
    (first,), (moved,) = (
        as_json("fit", "chile", "--method", "espina-second", *o)["fits"]
        for o in ([], ["--origin", 1970])
    )
    assert [moved[name] for name in ("K", "A", "inflection")] == pytest.approx(
        [first[name] for name in ("K", "A", "inflection")]
    )
    assert moved["B"] == pytest.approx(first["B"] * math.exp(-10 * first["A"]))
    assert moved["published"]["B"] == pytest.approx(moved["B"], rel=1e-7)


def test_a_method_asked_for_by_name_that_does_not_apply():
    status, _, err = cli("fit", "chile", "--method", "barral-souto")
    assert (status, "no root" in err) == (1, True)
    assert cli("fit", "chile", "--method", "barral-souto", "--degree", 3).status == 0


def test_growth_without_a_ceiling():
    document = as_json("fit", write("a.csv", "".join(f"{t},{2**t}\n" for t in range(9))))
    assert (document["fits"], len(document["skipped"])) == ([], len(METHODS))
    assert cli("fit", "a.csv").status == 1


@pytest.mark.slow
def test_a_series_too_long_for_the_calculator():
    rows = "".join(f"{t / 100},{5000 / (1 + 9 * math.exp(-t / 2000)):.6f}\n" for t in range(10_000))
    fits = {fit["method"]: fit for fit in as_json("fit", write("a.csv", rows))["fits"]}
    assert (fits["poveda"]["K"], fits["poveda"]["emulator"]) == (pytest.approx(5000), None)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml")])
def test_plot(name, start):
    write(r"$\x$.csv", "0,1\n1,2\n2,3")
    assert cli("fit", r"$\x$.csv", "--plot", name).status == 0
    assert Path(name).read_bytes().startswith(start)


def test_a_missing_extra_is_named_with_its_command(monkeypatch):
    for module in ("scipy.optimize", "matplotlib.figure"):
        monkeypatch.setitem(sys.modules, module, None)
    status, out, _ = cli("fit", "chile")
    assert status == 0
    assert 'pip install ".[fit]"' in out[-1]
    status, _, err = cli("fit", "chile", "--plot", "a.png")
    assert (status, 'pip install ".[fit]"' in err) == (2, True)


def test_rate():
    document = as_json("rate", 1, 2, 5, "--project", 10, "--reach", 4)
    assert document["rates"]["III"] == pytest.approx(
        {"reference": 14.8760, "emulator": 14.8760}, abs=5e-5
    )
    for part, name, value in [
        ("doubling", "exact", 5),
        ("reach", "exact", 5),
        ("projection", "bocaz", 8),
    ]:
        assert document[part][name] == pytest.approx({"reference": value, "emulator": value})
    assert document["continuous"]["exact"]["emulator"] == pytest.approx(20 * math.log(2))
    assert cli("rate", 1, 2, 5).out[1].split() == ["exact", "14.8698355", "14.8698355"]


@pytest.mark.parametrize(
    "sizes", [(2, 1, 5), (3, 3, 5), (1e-300, 1e300, 1e-300), (1e308, 1e-308, 1e308)]
)
def test_rates_that_never_double(sizes):
    assert as_json("rate", *sizes, "--project", 1e9, "--reach", 7)["doubling"] is None
    assert cli("rate", *sizes).status == 0


@pytest.mark.parametrize("sizes", [(0, 1, 1), (1, "nan", 1), (1, 2, "x")])
def test_rate_needs_positive_numbers(sizes):
    assert cli("rate", *sizes)[:2] == (2, [])


UNEVEN = "1900,10 1910,13 1920,16.5 1931,24 1943,35 1956,52 1967,68 1981,84 1993,93".replace(
    " ", "\n"
)


def test_three_points_that_miss_the_data_are_shown_and_flagged():
    out = cli("fit", write("a.csv", UNEVEN), "--method", "three-points", "--method", "poveda").out
    assert any(line.endswith("1900, 1910, 1920") for line in out)
    (warning,) = (line for line in out if "WARNING" in line)
    assert warning.startswith("three-points") and "K is below them" in warning


@pytest.mark.parametrize("method", ["espina-first", "espina-second", "three-points"])
def test_chosen_points(method):
    options = ["--method", method, "--points", 1931, 1956, 1981, "--predict", 1931, 1956, 1981]
    (fit,) = as_json("fit", write("a.csv", UNEVEN), *options)["fits"]
    assert ([at["year"] for at in fit["through"]], fit["warning"]) == ([1931, 1956, 1981], None)
    assert fit["digits"] >= 7
    if method != "espina-second":
        assert [at["value"] for at in fit["predictions"]] == pytest.approx([24, 52, 84])


@pytest.mark.parametrize("points", [(1900, 1910, 1931), (1900, 1905, 1910), (1900, 1900, 1900)])
def test_points_must_be_observed_and_even(points):
    assert cli("fit", write("a.csv", UNEVEN), "--points", *points)[:2] == (2, [])


@pytest.mark.slow
def test_a_dated_series_shows_dates():
    write(
        "a.csv",
        "".join(
            f"2020-03-0{n},{y}\n"
            for n, y in zip((1, 2, 3, 5, 6), (10, 20, 35, 60, 65), strict=True)
        ),
    )
    arguments = [
        "fit",
        "a.csv",
        "--method",
        "least-squares",
        "--predict",
        "2020-03-06",
        "--interpolate",
    ]
    out = cli(*arguments, "--plot", "a.svg").out
    assert "t = 0 at 2020-03-01" in out[0]
    assert not any("2020.1" in line for line in out)
    assert [line.split()[0] for line in out[-6:]] == [f"2020-03-0{n}" for n in range(1, 7)]
    (at,) = as_json(*arguments)["fits"][0]["predictions"]
    assert (at["date"], at["year"]) == ("2020-03-06", pytest.approx(1950 + 25632 / 365.25))


def test_month_ends_show_as_they_were_given():
    ends = ["2020-01-31", "2020-02-29", "2020-03-31", "2020-04-30"]
    write("a.csv", "".join(f"{day},{y}\n" for day, y in zip(ends, (10, 20, 35, 50), strict=True)))
    assert [at["date"] for at in as_json("fit", "a.csv", "--table")["fits"][0]["table"]] == ends


def test_the_table_is_povedas_tabla_10():
    out = cli("fit", "medellin", "--method", "poveda", "--table").out
    printed = "-18.12 2.42 11.57 27.31 9.27 -12.37 -14.55 -0.26 -0.37 4.18"
    assert [line.split()[-1] for line in out[-10:]] == [f"{x}%" for x in printed.split()]
    assert out[-10].split()[:2] == ["1912-03-05", "71004"]


@pytest.mark.slow
def test_the_plot_has_the_files_headings_and_k():
    write("a.csv", "Day,Yeast $x$\n1,10\n2,20\n3,35\n4,50\n5,60\n6,65")
    for _ in "ab":
        assert cli("fit", "a.csv", "--method", "least-squares", "--plot", "a.svg").err == ""
    drawn = Path("a.svg").read_text(encoding="utf-8")
    for text in ("Day", "Yeast $x$", "least-squares, K = 69.1", "ln |K/y", "growth rate"):
        assert f"<!-- {text}" in drawn


@pytest.mark.slow
def test_a_decline_toward_k_from_above():
    """The expected values are scipy's curve_fit on the plain formula."""
    from scipy.optimize import curve_fit

    values = [100, 80, 68, 61, 57, 55]
    write("a.csv", "".join(f"{t},{y}\n" for t, y in enumerate(values)))
    expected, _ = curve_fit(
        lambda t, k, b, a: k / (1 + b * math.e ** (-a * t)), range(6), values, [50, -0.5, 0.3]
    )
    (fit,) = as_json(
        "fit", "a.csv", "--method", "least-squares", "--predict", -50, "--plot", "a.png"
    )["fits"]
    assert [fit[name] for name in "KBA"] == pytest.approx(expected, rel=1e-5)
    assert (fit["inflection"], fit["predictions"][0]["value"], fit["warning"]) == (None, None, None)


def test_the_exact_projection():
    projection = as_json("rate", 100, 200, 1, "--project", 0.5)["projection"]
    assert projection["bocaz"] == pytest.approx({"reference": 300, "emulator": 300})
    assert list(projection["exact"].values()) == pytest.approx([200 * 2**0.5] * 2)


def test_bocazs_formula_29():
    """His example of Rio de Janeiro."""
    factor = as_json("rate", 2335.9, 3223.4, 10)["factor"]["bocaz"]
    assert [round(x, 4) for x in factor.values()] == [1.0327, 1.0327]


def test_a_prediction_too_far_for_floats_is_k_with_no_warning():
    data = write("a.csv", "0,10\n1e-9,20\n2e-9,35\n")
    status, out, _ = cli("fit", data, "--method", "three-points", "--predict", 1e300, "--json")
    (found,) = json.loads("".join(out))["fits"]
    # K = y1·(y1·(y0 + y2) - 2·y0·y2) / (y1² - y0·y2)
    assert (status, found["predictions"][0]["value"]) == (0, pytest.approx(80))


DIGITS = (
    "20200301,5 20200311,40 20200321,300 20200331,1500 20200410,3500 20200420,4600 20200430,4900"
)


def test_dates_written_as_digits():
    """K is what scipy's curve_fit gives for the days 0, 10, ... 60."""
    arguments = ["fit", write("a.csv", DIGITS.replace(" ", "\n")), "--method", "least-squares"]
    (fit,) = as_json(*arguments, "--predict", 20200510)["fits"]
    assert (round(fit["K"], 2), fit["predictions"][0]["date"]) == (4943.87, "2020-05-10")
    assert as_json(*arguments, "--from", 20200311, "--to", 20200420)["points"] == 5
    assert as_json(*arguments, "--to", 20200420, "--dates", "none")["points"] == 6


def test_weeks_as_options():
    write("a.csv", "202049,0\n202051,10\n202052,20\n202053,35\n202101,50\n202102,60")
    data = as_json("fit", "a.csv", "--from", "2020-W51", "--to", 202101)["data"]
    assert (data["from"]["date"], data["to"]["date"]) == ("2020-12-14", "2021-01-04")


HUMP = "0,0.4\n9,6\n18,10.8\n27,12.9\n38,12.8\n47,12.7"


def test_a_curve_that_turns_down():
    (fit,) = as_json("fit", write("a.csv", HUMP), "--method", "barral-souto")["fits"]
    c0, c1, c2 = fit["coefficients"]
    rising = [fit["K"] / (1 + math.exp(c0 + c1 * t / 100 + c2 * t**2 / 1e4)) for t in range(3600)]
    steepest = max(range(3599), key=lambda t: rising[t + 1] - rising[t]) / 100
    assert fit["inflection"] == pytest.approx(steepest, abs=0.02)
    assert f"turns down at {-c1 / (2 * c2):.4f}" in fit["warning"]


def test_a_far_turn_matters_only_to_a_prediction_beyond_it():
    """The exponent is lowest at t = 50."""
    rows = "".join(f"{t},{100 / (1 + math.exp(2 - t + t * t / 100))}\n" for t in range(6))
    arguments = ["fit", write("a.csv", rows), "--method", "barral-souto"]
    assert as_json(*arguments, "--predict", 40)["fits"][0]["warning"] is None
    assert "turns down at 50" in as_json(*arguments, "--predict", 60)["fits"][0]["warning"]


def test_povedas_k_that_is_merely_the_last_observation():
    def poveda(values):
        write("a.csv", "".join(f"{t},{y}\n" for t, y in enumerate(values)))
        return as_json("fit", "a.csv", "--method", "poveda")["fits"][0]

    forced = poveda([1, 10, 50, 90, 97, 99, 99.5, 100])
    assert forced["K"] == pytest.approx(100, rel=0.005)
    assert "merely the last observation" in forced["warning"]
    assert poveda(100 / (1 + 99 * math.exp(-2 * t)) for t in range(8))["warning"] is None


@pytest.mark.slow
def test_a_failed_fit_does_not_set_the_scale_of_the_plot():
    series = read_series(write("a.csv", HUMP))
    sound, failed = (fitting.fit(series, name, 0) for name in ("least-squares", "barral-souto"))

    def scales(*fits):
        figure = Chart(series, 0, np.linspace(0, 100)).draw(fits)
        return [panel.get_ylim() for panel in figure.axes]

    assert scales(failed, sound) == scales(sound)


def test_a_fraction_of_a_year_in_an_option_is_no_week():
    data = write("a.csv", "2020-01-01,1\n2020-02-01,3\n2020-03-01,4")
    (fit,) = as_json("fit", data, "--method", "three-points", "--predict", 2020.25)["fits"]
    assert fit["predictions"][0]["date"] == "2020-04-01"
