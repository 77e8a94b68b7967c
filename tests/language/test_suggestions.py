from random import Random

import pytest

from fx702p.language.check.first_error import first_error
from fx702p.language.check.rereading import ANY_NUMBER, USUAL, _BeamSearch, stored
from fx702p.language.parser import errors_in
from tests.benchmarks import suggestions as benchmark


@pytest.mark.parametrize(
    "statement",
    [
        *("DEFM 2", "REM hi", "A=1 'NOTE", "LET A=1", "IF A>B THEN A=B", "PRINT TAB(5);A"),
        *(
            "A=2*",
            "A=RVV",
            "Y=FNA(2)",
            "A=(/B)",
            "Y=3X+1",
            "NEXT",
            "B=1,000",
            "AUTO",
            "Z=ARCTAN(X)",
        ),
    ],
)
def test_nothing_is_suggested_for_a_named_cause_or_a_far_fetched_reading(statement):
    assert benchmark.suggested(f"5 END\n10 {statement}") == []


def test_nothing_is_suggested_for_a_row_without_a_number():
    assert benchmark.suggested("10 END\nPRT A") == []


@pytest.mark.parametrize(
    ("row", "meant"),
    [
        ("10 IF A4B THEN 10", "10 IF A≠B THEN 10"),
        ("10 Y=(X+1)12", "10 Y=(X+1)↑2"),
        ("10 A=1OO", "10 A=100"),
        ("10 NEXTT I", "10 NEXT I"),
        ("10 SS=0", "10 S=0"),
        ('10 PRT "A="A', '10 PRT "A=";A'),
        ("10 J=A8S X", "10 J=ABS X"),
    ],
)
def test_only_the_likeliest_reading_is_suggested(row, meant):
    assert benchmark.suggested(row) == [meant]


@pytest.mark.slow
def test_four_suggestions_in_five_are_the_true_line():
    tally = benchmark.measure(benchmark.planted(60, seed=1))["all"]
    assert tally["true"] >= 0.8 * tally["suggestions"] >= 30


@pytest.mark.slow
def test_the_quick_search_for_an_error_agrees_with_the_parser():
    random = Random(1)
    for _, line, _ in random.sample(benchmark.true_lines(), 150):
        code = stored(benchmark.with_slip(random, line)[1]).code
        assert (first_error(code) is None) == (not errors_in(code)), code


def test_one_character_of_each_kind_is_tried_and_all_are_returned():
    search = _BeamSearch("10 A=B+", ANY_NUMBER, (), USUAL)
    assert {"10 A=B+0", "10 A=B+7"} <= {reading.text for reading in search.run()}
    assert "10 A=B+7" not in search.seen
