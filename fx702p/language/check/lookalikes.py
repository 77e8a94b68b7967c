"""Finds the one misread character that keeps a scanned line from parsing."""

from fx702p.errors import CalculatorError, printable
from fx702p.language.characters import upper
from fx702p.language.parser import parse
from fx702p.language.syntax import Invalid
from fx702p.language.tokenizer import split_number, tokenize

_LOOKALIKE = dict(zip("O0I1S5B8;:", "0O1I5S8B:;", strict=True))
_LONGEST = 120  # characters; the search is quadratic
_MOST_SUGGESTIONS = 3


def is_valid(line: str) -> bool:
    """Whether a text is a numbered line of a likely length whose statements all parse."""
    if len(line) > _LONGEST:
        return False
    try:
        number, rest = split_number(line)
        code = tokenize(rest).code
    except CalculatorError:
        return False
    return bool(number and code) and not any(isinstance(p.entry, Invalid) for p in parse(code))


def suggestion(line: str) -> str:
    """A question to add to a message, or "" if no single swap helps."""
    if len(line) > _LONGEST:
        return ""
    capitals = upper(line)
    swaps = [
        f"{printable(swapped)} ({new} for {old})"
        for at, old in enumerate(capitals)
        if (new := _LOOKALIKE.get(old)) and is_valid(swapped := line[:at] + new + line[at + 1 :])
    ]
    return f"\n  did you mean {', or '.join(swaps[:_MOST_SUGGESTIONS])}?" if swaps else ""
