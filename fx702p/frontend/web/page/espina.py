"""The demonstration behind the button Run Espina."""

from collections.abc import Iterator

from fx702p.proofreading.printout import parse_printout

CORRECTION_NOTE = (
    "Espina's listing was run with one correction: line 70 of P8 was printed with J=1, and needs "
    "J=I. Below are its A, B and K, beside those that he published. The sign ≈ marks "
    "agreement in all but the last digits, which depend on how the machine works out its functions."
)


def lines_to_enter(printout: str) -> Iterator[str]:
    """Yield what to type to run the program as in its printout, on paper, up to its last line."""
    rows = [row.text for row in parse_printout(printout, "printout").rows]
    yield "MODE 7"
    yield "RUN"
    remaining = iter(rows[:-1])
    for row in remaining:
        is_question = row.endswith("?")
        yield next(remaining) if is_question else "CONT"
