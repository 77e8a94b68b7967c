import json
import math
import sys
from pathlib import Path

import pytest

from fx702p.study.methods import METHODS
from tests.support import cli, write


def as_json(*arguments):
    def refuse(constant):
        raise AssertionError(constant)

    return json.loads("".join(cli(*arguments, "--json").out), parse_constant=refuse)


def test_the_table_has_the_published_figures():
    status, out, _ = cli("fit", "ecuador")
    row = next(i for i, line in enumerate(out) if line.startswith("three-points"))
    assert status == 0
    assert out[row].split()[:3] == ["three-points", "14731.67453", "3.589306708"]
    assert out[row + 1].split() == ["published", "14731.67453", "3.589306708", "0.0434186294"]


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


def test_a_series_too_long_for_the_calculator():
    rows = "".join(f"{t / 100},{5000 / (1 + 9 * math.exp(-t / 2000)):.6f}\n" for t in range(10_000))
    fits = {fit["method"]: fit for fit in as_json("fit", write("a.csv", rows))["fits"]}
    assert (fits["poveda"]["K"], fits["poveda"]["emulator"]) == (pytest.approx(5000), None)


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml")])
def test_plot(name, start):
    write(r"$\x$.csv", "0,1\n1,2\n2,3")
    assert cli("fit", r"$\x$.csv", "--plot", name).status == 0
    assert Path(name).read_bytes().startswith(start)


def test_a_missing_extra_is_named_with_its_command(monkeypatch):
    for module in ("scipy", "matplotlib"):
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
