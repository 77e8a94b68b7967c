"""Numbers with a decimal point or a decimal comma, and any thousands marks."""

import re
from math import isfinite

POINT, COMMA = "point", "comma"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    mark = f"[{thousands} '’_]"
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:{mark}[0-9]{{2,3}})*{mark}[0-9]{{3}})"
    return re.compile(
        rf"[-+]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][-+]?[0-9]+)?"
    )


_PATTERNS = {POINT: _pattern(".", ","), COMMA: _pattern(",", ".")}
_PLAIN = {POINT: str.maketrans("", "", ", '’_"), COMMA: str.maketrans(",", ".", ". '’_")}
CONVENTIONS = tuple(_PATTERNS)


def read_number(text: str, convention: str) -> float | None:
    if not _PATTERNS[convention].fullmatch(text):
        return None
    number = float(text.translate(_PLAIN[convention]))
    return number if isfinite(number) else None


def is_number(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in _PATTERNS.values())
