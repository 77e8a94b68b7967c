import hashlib
import json
import re
from pathlib import Path

import numpy as np
import pytest

import fx702p
from fx702p import reference
from tests.support import ESPINA, ESPINA_ANSWERS, ESPINA_RESULTS, ROOT, cli, results

PRINTOUT = (ROOT / "programs/espina-1984.printout").read_text(encoding="utf-8")


def parameters(output):
    return [
        float(line.split("=")[1].replace(" ", "").replace(",", ".")) for line in results(output)
    ]


def test_the_listing_is_the_papers_text():
    text = (ROOT / "programs/espina-1984.bas").read_text(encoding="utf-8")
    digest = hashlib.sha256(text[text.index("LIST # 9") :].encode()).hexdigest()
    assert digest == "446eb22f1a55a4852ef8b3c8aa3c6c46fdfe13e77ac5cf3d4b05ccf3a2922d21"


def test_the_printout_is_the_papers_text():
    digest = hashlib.sha256(PRINTOUT[PRINTOUT.index("Y0,") :].encode()).hexdigest()
    assert digest == "821da44e568e9996d078c110b56dd995a3ae59df7d00e4462e5887f64f0ed430"


def test_the_transcript_follows_the_printout():
    def bare(line):
        return re.sub("[ .,·]", "", line)  # the printout was typeset by hand

    printout = [row for row in PRINTOUT.splitlines() if row and row[0] not in "/`"]
    output = fx702p.run(*ESPINA, answers=ESPINA_ANSWERS).output
    assert list(map(bare, output[:-3])) == list(map(bare, printout[:-3]))
    assert parameters(output)[:3] == parameters(printout)[:3]
    assert parameters(output)[3:] == pytest.approx(parameters(printout)[3:], rel=2e-8)
    assert results(output) == ESPINA_RESULTS


def test_without_the_erratum_the_second_approximation_is_wrong():
    output = fx702p.run("espina-1984", answers=ESPINA_ANSWERS).output
    assert parameters(output)[3:] == [0.0320324377, 1.898702394, 22217.15856]


def test_it_needs_defm_4():
    assert fx702p.run(*ESPINA, answers=ESPINA_ANSWERS, defm=4).status == 0
    with pytest.raises(fx702p.RunError, match=r"ERR-6 IN P9-230: A\(3,4\) needs DEFM 4"):
        fx702p.run(*ESPINA, answers=ESPINA_ANSWERS, defm=3)


def test_a_singular_system_ends_in_the_programs_own_bug():
    outcome = cli("run", *ESPINA, "--input", "7663 9340 11104 10 1 0 7663")
    assert (outcome.status, outcome.out[-1]) == (1, "ERR-3 IN P8-40")
    assert "NO HAY SOLUCION" not in outcome.out


def test_the_reference_matches_an_exact_calculation():
    t, y = [0, 5, 10, 15, 20], [7663, 8510, 9340, 10196, 11104]
    first, second = reference.espina_first(t, y), reference.espina_second(t, y)
    found = [first.A, first.B, first.K, second.A, second.B, second.K]
    exact = [0.03203243770327, 1.899276858239, 22217.15856469]
    exact += [0.03283620690646, 1.777285463591, 21298.76517000]
    assert found == pytest.approx(exact, rel=1e-11)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(300))
def test_the_listing_against_the_reference(seed):
    # A series that spans the inflection keeps the normal equations well conditioned.
    random = np.random.default_rng(seed)
    count, spacing = 2 * random.integers(2, 7) + 1, random.integers(1, 11)
    t = np.arange(count) * spacing
    k, b = 10 ** random.uniform(3, 7), random.uniform(4, 20)
    a = np.log(b) * random.uniform(1.6, 2.4) / t[-1]
    y = np.round(k / (1 + b * np.exp(-a * t)) * random.normal(1, 0.005, count), 2)
    answers = [y[0], y[count // 2], y[-1], t[count // 2], count, *np.column_stack([t, y]).flat]
    curves = reference.espina_first(t, y), reference.espina_second(t, y)
    expected = [getattr(curve, name) for curve in curves for name in "ABK"]
    output = fx702p.run(*ESPINA, answers=answers).output
    assert parameters(output) == pytest.approx(expected, rel=1e-7)


def solve_with_p8(augmented):
    """P8 alone in memory, called from a P0 of two statements."""
    listing = (ROOT / "programs/espina-1984.bas").read_text(encoding="utf-8")
    p8 = listing[listing.index("LIST # 8") :] + "70 IF J=I THEN 110\n"
    n = len(augmented)
    settings = "".join(f"A({i + 1},{j + 1})={x}\n" for (i, j), x in np.ndenumerate(augmented))
    variables = fx702p.run(text=f"N={n}\n{settings}1 GSB #8\n{p8}").variables
    return [float(variables[f"{'ABCDEFGHIJ'[row]}{n + 1}"]) for row in range(1, n + 1)]


@pytest.mark.slow
@pytest.mark.parametrize("swaps", [False, True])
@pytest.mark.parametrize("n", range(1, 9))
def test_p8_against_numpy(n, swaps):
    random = np.random.default_rng(n)
    matrix = random.integers(-9, 10, (n, n)) + 100 * np.eye(n, dtype=int)
    if swaps:  # an upside-down triangle has a zero wherever the first pivots are looked for
        matrix = np.triu(matrix)[::-1]
    right = random.integers(1, 100, n)
    solution = solve_with_p8(np.column_stack([matrix, right]))
    assert solution == pytest.approx(np.linalg.solve(matrix, right), abs=1e-9)


def test_nine_equations_do_not_fit_though_the_paper_says_so():
    with pytest.raises(fx702p.RunError, match=r"ERR-5 IN P8-40: A\(1,10\)"):
        fx702p.run(*ESPINA, text="N=9\nA(1,1)=1", area=8)


@pytest.mark.slow
def test_the_command():
    outcome = cli("espina")
    assert outcome.status == 0
    assert results(outcome.out) == ESPINA_RESULTS
    assert re.search("only [67] digits", "".join(outcome.out))  # to about 1E-7
    assert any("applied" in line and "70 IF J=I THEN 110" in line for line in outcome.out)
    *_, last_row, _, verdict = outcome.out
    assert " ".join(last_row.split()) == "second K 21298.76571 21298.7656 21298.76517 8 7"
    assert verdict.startswith("Verdict: it agrees.")


@pytest.mark.slow
def test_the_plot_has_his_figures_and_both_curves():
    assert cli("espina", "--plot", "a.pdf")[:2] == (2, [])
    assert cli("espina", "--plot", "a.svg").status == 0
    drawn = Path("a.svg").read_text(encoding="utf-8")
    for label in (
        "five figures",
        "first approximation, K = 22217",
        "second approximation, K = 21299",
    ):
        assert label in drawn


@pytest.mark.slow
def test_as_printed():
    outcome = cli("espina", "--as-printed")
    assert outcome.status == 1
    assert outcome.out[-1].startswith(
        "Verdict: it disagrees. The second approximation is over 2E-8"
    )


@pytest.mark.slow
@pytest.mark.parametrize(("flags", "agrees"), [([], True), (["--as-printed"], False)])
def test_json(flags, agrees):
    outcome = cli("espina", "--json", *flags)
    document = json.loads("".join(outcome.out))
    assert list(document) == ["first", "second", "agrees"]
    assert (document["agrees"], outcome.status) == (agrees, 0 if agrees else 1)
    assert document["first"]["K"] == {
        "published": 22217.15856,
        "emulator": 22217.15856,
        "reference": pytest.approx(22217.15856469),
    }
