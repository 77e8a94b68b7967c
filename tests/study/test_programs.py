"""The new BASIC programs against the reference, to the bounds that docs/growth.md derives."""

import numpy as np
import pytest

import fx702p
from fx702p import reference
from fx702p.media.bundled import bundled
from fx702p.study.basic import labelled_results, run_bundled
from fx702p.study.data.series import Series, read_series
from fx702p.study.fitting import fit, parameters
from fx702p.study.methods import METHODS
from tests.support import ROOT, cli

STEP_ERROR, DISPLAY_ERROR = 8e-11, 5e-10
NEW = [
    name for name in bundled(".bas") if name.startswith(("meneses", "poveda", "barral", "bocaz"))
]
FITTED = ["three-points", "three-sums", "hotelling", "autoregressive", "poveda", "barral-souto"]


def bound(function, inputs, operations):
    """For each result: display + operations × step error × its condition number."""
    inputs = np.array(inputs, float)
    results = np.array(function(inputs))
    nudged = [function(inputs * (1 + 1e-7 * row)) for row in np.eye(len(inputs))]
    condition = np.abs((nudged / results - 1) / 1e-7).sum(axis=0)
    return results, DISPLAY_ERROR + operations * STEP_ERROR * np.maximum(1, condition)


def assert_within(found, expected, limits):
    assert (np.abs(np.array(found, float) / expected - 1) <= limits).all()
    assert limits.max() < 1e-4  # or the test would say little


def made_up(seed, count=None):
    random = np.random.default_rng(seed)
    count = count or random.integers(14, 24)
    t = np.arange(count) * float(random.integers(1, 6))
    b = random.uniform(4, 20)
    rate = np.log(b) * random.uniform(1.6, 2.4) / t[-1]
    y = 10 ** random.uniform(3, 7) / (1 + b * np.exp(-rate * t - 0.3 * (t / t[-1]) ** 2))
    return Series("made up", False, t, np.round(y * random.normal(1, 0.001, count), 2), [])


@pytest.mark.parametrize("name", NEW)
def test_each_fits_the_machine_and_says_that_it_is_new(name):
    status, out, _ = cli("check", name)
    assert (status, [line for line in out if "warning" in line]) == (0, [])
    assert "not from the paper" in (ROOT / f"programs/{name}.bas").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "source"),
    [(method, source) for method in FITTED for source in ["ecuador", *range(10)]]
    + [("poveda", "medellin"), ("barral-souto", "medellin")],
)
def test_fits(method, source):
    series = read_series(source) if isinstance(source, str) else made_up(source)
    t = series.times - series.times[0]
    expected, limits = bound(
        lambda y: list(parameters(METHODS[method].fit(t, y)).values()), series.values, len(t) + 20
    )
    assert_within(list(fit(series, method, series.times[0]).emulator.values()), expected, limits)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "most"),
    [("hotelling", 160), ("autoregressive", 150), ("poveda", 60), ("barral-souto", 55)],
)
def test_the_most_points_that_each_holds(method, most):
    assert fit(made_up(0, most), method, 0).digits >= 7
    too_long = fit(made_up(0, most + 1), method, 0)
    assert (too_long.emulator, too_long.why_not_emulated) == (
        None,
        "too many points for the calculator",
    )


@pytest.mark.parametrize("method", FITTED)
@pytest.mark.parametrize("values", [[10, 11, 13, 19, 45, 250], [5, 5, 5, 5, 5, 5]])
def test_data_that_do_not_fit_get_a_message(method, values):
    program = METHODS[method].program
    result = run_bundled(
        program.files, program.answers(np.arange(6.0), np.array(values, float), [0, 2, 4])
    )
    assert result.output[-1] in ("NO LOGISTIC FITS", "NO ROOT")


def test_of_two_roots_both_take_the_one_that_fits():
    t = np.arange(0, 60, 5.0)
    series = Series("falling", False, t, reference.Logistic(5000, np.exp(-2.4), -0.08)(t), [])
    found = fit(series, "barral-souto", 0)
    assert [found.curve.K, found.emulator["K"]] == pytest.approx([5000, 5000])


def numbers(program, answers):
    return [value for _, value in labelled_results(run_bundled([program], answers))]


@pytest.mark.parametrize(
    "sizes", [(324.6, 693.9, 9), (164.1, 237.4, 10), (1, 2, 5), (900, 700, 12.5)]
)
def test_bocaz_rates(sizes):
    def rates(x):
        return [
            100 * r
            for r in (
                *reference.yearly_rates(*x).values(),
                *reference.continuous_rates(*x).values(),
            )
        ]

    assert_within(numbers("bocaz-rates", sizes), *bound(rates, sizes, 20))


@pytest.mark.parametrize("given", [(4666, 4.81, 14.3), (100, -2, 7.5)])
def test_bocaz_projection(given):
    limits = bound(lambda x: [reference.projection(x[0], x[1] / 100, x[2])], given, 20)
    assert_within(numbers("bocaz-projection", given), *limits)


@pytest.mark.parametrize("given", [(1, 2, 2.5), (1, 3, 2.5), (10, 4, -1)])
def test_bocaz_time(given):
    limits = bound(lambda x: list(reference.years_to_reach(*x[:2], x[2] / 100).values()), given, 20)
    assert_within(numbers("bocaz-time", given), *limits)


def test_poveda_interpolation():
    given = [-37.83, 71004, -31.22, 79146, -21.12, 120044, -30]
    limits = bound(lambda x: [reference.parabolic_interpolation(x[:6:2], x[1::2], x[6])], given, 20)
    assert_within(numbers("poveda-interpolation", given), *limits)


def test_povedas_projection_for_2020():
    curve = "K=3442234.3829\nB=8.354153403\nA=.051322155"
    output = fx702p.run("poveda", text=curve, area=1, answers=["25567/365.25"]).output
    assert [float(line.split("=")[1]) for line in output[-2:]] == [
        pytest.approx(2798589, abs=0.5),
        pytest.approx(0.96, abs=0.005),
    ]
