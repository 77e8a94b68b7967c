"""The reference against the papers, and against an independent calculation of their formulas."""

import numpy as np
import pytest
from scipy.optimize import curve_fit

from fx702p import reference
from fx702p.study.data.series import read_series

FITS = ["espina_first", "espina_second", "three_points", "three_sums", "hotelling"]
FITS += ["autoregressive", "poveda", "barral_souto", "least_squares"]


def data(name, origin):
    series = read_series(name)
    return series.times - origin, series.values


CHILE, ECUADOR, MEDELLIN = data("chile", 1960), data("ecuador", 1950), data("medellin", 1950)


def kba(curve):
    return [curve.K, curve.B, curve.A]


@pytest.mark.parametrize(
    ("method", "series", "expected", "within"),
    [
        ("three_points", ECUADOR, [14731.67453, 3.589306708, 0.0434186294], 1e-9),
        ("three_sums", ECUADOR, [13750.24719, 3.324678958, 0.04489683588], 1e-9),
        ("hotelling", ECUADOR, [19292.93617, 5.03650996, 0.03933704506], 1e-9),
        ("autoregressive", ECUADOR, [21780.05754, 5.778281875, 0.03757952735], 1e-9),
        ("poveda", MEDELLIN, [3442234.3829, 8.354153403, 0.051322155], 1e-8),
        ("least_squares", CHILE, [22416.40, 1.921288, 0.03165241], 3e-7),
    ],
)
def test_parameters(method, series, expected, within):
    assert kba(getattr(reference, method)(*series)) == pytest.approx(expected, rel=within)


def test_the_autoregressive_curve_gives_the_papers_table_and_its_printed_b_does_not():
    curve = reference.autoregressive(*ECUADOR)
    assert curve([0, 12, 24]) == pytest.approx([3213, 4653, 6512], abs=0.6)
    assert reference.Logistic(21779.95707, 6.228667926, 0.0375795271)(0) < 3020


def test_medellin_in_2020_and_with_rounded_times():
    curve, t = reference.poveda(*MEDELLIN), 25567 / 365.25
    assert (round(float(curve(t))), round(100 * float(curve.growth_rate(t)), 2)) == (2798589, 0.96)
    assert (
        pytest.approx(3443686.06, abs=0.01) == reference.poveda(MEDELLIN[0].round(2), MEDELLIN[1]).K
    )


def test_tabla_13():
    table = {1913: 71216, 1920: 82249, 1929: 120151, 1950: 331478, 1952: 376886, 1974: 1166865}
    table |= {1984: 1416824, 1986: 1490770, 1990: 1675971, 2000: 2061036}
    at = [read_series("medellin").moment(year) - 1950 for year in table]
    assert reference.parabolic_interpolation(*MEDELLIN, at).round().tolist() == list(table.values())


@pytest.mark.parametrize(
    ("series", "degree", "ceiling"),
    [
        *((MEDELLIN, 2, 2390104.579), (MEDELLIN, 3, None)),
        *((CHILE, 1, 22060.0065), (CHILE, 2, None), (CHILE, 3, 15636.8276)),
    ],
)
def test_barral_souto(series, degree, ceiling):
    if ceiling is None:
        with pytest.raises(reference.NotApplicable, match="no root"):
            reference.barral_souto(*series, degree)
    else:
        assert ceiling == pytest.approx(reference.barral_souto(*series, degree).K, rel=5e-9)


def test_the_generalized_curve_interpolates_and_knows_its_slope():
    t, y = CHILE
    curve = reference.barral_souto(t, y, degree=3)
    assert curve.K / (1 + np.exp(np.polyval(curve.coefficients[::-1], t))) == pytest.approx(y)
    assert curve.growth_rate(7) == pytest.approx((curve(7.001) - curve(6.999)) / 0.002 / curve(7))
    line = reference.barral_souto(t, y, degree=1)
    assert line.inflection == pytest.approx(reference.poveda(t, y).inflection)


def test_standard_errors():
    estimate = reference.least_squares(*ECUADOR)
    _, covariance = curve_fit(
        lambda t, k, b, a: k / (1 + b * np.exp(-a * t)), *ECUADOR, kba(estimate)
    )
    assert estimate.standard_errors == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)


@pytest.mark.parametrize("rate", [0.08, -0.08])
@pytest.mark.parametrize("method", [name for name in FITS if name != "hotelling"])
def test_an_exact_curve_is_recovered_from_any_origin_and_order(method, rate):
    t = np.arange(10, 70, 5.0)[::-1]
    truth = reference.Logistic(5000, np.exp(40 * rate), rate)
    assert getattr(reference, method)(t, truth(t))([0, 90]) == pytest.approx(
        truth([0, 90]), rel=1e-6
    )


@pytest.mark.parametrize("method", FITS)
@pytest.mark.parametrize(
    "y",
    [2.0 ** np.arange(9), np.exp(np.arange(9) ** 2 / 50), np.ones(9), np.array([1.0, 2])],
    ids=["exponential", "faster", "constant", "two points"],
)
def test_data_without_a_ceiling(method, y):
    with pytest.raises(reference.NotApplicable):
        getattr(reference, method)(np.arange(len(y)), y)


@pytest.mark.parametrize(
    ("sizes", "percent"),
    [
        ((324.6, 693.9, 9), [8.8080, 8.8018, 8.7924, 8.7976, 8.7820, 8.4269, 8.0576]),
        ((164.1, 237.4, 10), [3.7617, 3.7616, 3.7613, 3.7618, 3.7605, 3.6923, 3.6513]),
        ((1, 2, 5), [14.8698, 14.8623, 14.8515, 14.8760, 14.8047, 13.8462, 13.3333]),
        ((5, 5, 5), [0] * 7),
    ],
)
def test_bocaz_rates(sizes, percent):
    assert [round(100 * rate, 4) for rate in reference.yearly_rates(*sizes).values()] == percent


def test_bocaz_examples():
    assert round(100 * reference.yearly_rates(2884.1, 4666.0, 10)["III"], 3) == 4.928
    assert round(100 * reference.continuous_rates(2335.9, 3223.4, 10)["II"], 2) == 3.22
    assert reference.projection(4666.0, 0.0481, 14.3) == pytest.approx(9135.6, rel=2e-4)
    assert [round(reference.years_to_reach(1, n, 0.025)["rough"], 1) for n in (2, 3)] == [
        27.7,
        43.6,
    ]
    assert reference.years_to_reach(1, 2, 0.025)["bocaz"] == pytest.approx(9 / 26 * 81)
    # The paper notes that I and II are exact over one year.
    assert list(reference.yearly_rates(5, 4, 1).values())[:3] == pytest.approx([-0.2] * 3)


def test_bocazs_formula_29():
    assert round(reference.growth_factors(0.0322)["bocaz"], 5) == 1.03272


def test_espinas_r_from_his_closing_table_is_not_the_0_958_that_he_gives():
    """By hand: the squared errors sum to 1129, and the squared deviations to 7,343,107.2."""
    r = reference.correlation([7663, 8510, 9340, 10196, 11104], [7661, 8490, 9347, 10222, 11104])
    assert r == pytest.approx((1 - 1129 / 7343107.2) ** 0.5, abs=1e-9)


def test_povedas_r2():
    """Over the 93 interpolated years, in thousands."""
    series = read_series("medellin")
    t, y = series.times - 1950, series.values / 1000
    years = np.arange(1913, 2006) - 1950.0
    observed = reference.parabolic_interpolation(t, y, years)
    assert round(reference.conformity(observed, reference.poveda(t, y)(years)), 8) == 0.99999997
