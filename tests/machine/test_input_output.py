import pytest

import fx702p
from fx702p.machine.calculator import Machine
from fx702p.machine.events import Kind
from fx702p.media.listing.from_text import read_listing
from fx702p.media.loading import launch


def first_event(listing, kind):
    launch(machine := Machine(), read_listing(listing, "a.bas"))
    while (event := machine.advance()).kind is not kind:
        assert event.kind is not Kind.READY
    return event


@pytest.mark.parametrize(
    ("statement", "kind", "numbers"),
    [
        ('PRT "X1=";23;"4";-5', Kind.PAUSED, [" 23", "-5"]),
        ("WAIT 1:PRT ##;12;34", Kind.WAITING, ["12", "34"]),
        ('PRT 12345;CSR 2;"AB"', Kind.PAUSED, [" 1", "45"]),
        ("DMS 1.5", Kind.PAUSED, [" 1°30'0.00\""]),
        ('PRT "Y";7;:INP "2",A', Kind.ASKING, [" 7"]),
        ('PRT "A";77;:GOTO 10', Kind.SPILLED, [" 77"] * 500),
    ],
)
def test_an_event_says_which_characters_are_numbers(statement, kind, numbers):
    event = first_event("10 " + statement, kind)
    assert [event.text[columns.start : columns.stop] for columns in event.numbers] == numbers


@pytest.mark.parametrize(
    ("answer", "code"), [("1/0+*", 3), ("1/0)", 3), ("SQR -1 X", 3), ("1)", 2)]
)
def test_an_answer_is_worked_out_as_far_as_its_syntax_error(answer, code):
    output = fx702p.run(text="10 INP A", answers=[answer, 1]).output
    assert output[2] == f"ERR-{code} IN P0-10"
