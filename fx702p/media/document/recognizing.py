"""Tells from its text alone what a row of a document is: a line of BASIC, a heading, or prose."""

import re

from fx702p.language.characters import upper
from fx702p.language.check.rereading import is_valid
from fx702p.language.tokenizer import WORDS
from fx702p.media.listing.rows import AREA_PREFIX, HEADER, STATEMENT_WORDS, STRING

NUMBER = re.compile(r"([1-9][0-9]{0,3})(?![0-9])")
_STATEMENT = re.compile(
    rf"(?:{STATEMENT_WORDS}|PRINT|INPUT|GOSUB|RETURN|REM|LET|DIM"
    r"|1NP|1F|[A-Z$01][A-Z0-9$]{0,2}(?:\(.{1,12}\))?=)"
)
_KEYWORD = re.compile("|".join(map(re.escape, sorted(WORDS, key=len, reverse=True))))
_WORD = re.compile(r"[^\W\d_]{3,}")
_SMALL_WORD = re.compile(r"[^\W\d_A-Z]{2,}")


def without_area(text: str) -> str:
    """Return `10 END` for `P3 10 END`."""
    prefix = AREA_PREFIX.match(upper(text))
    return text[prefix.end() :] if prefix and not HEADER.match(upper(text)) else text


def number_of(text: str) -> int | None:
    """Return the line number that a text starts with, if anything follows it."""
    found = NUMBER.match(line := without_area(text))
    return int(found[1]) if found and found.end() < len(line) else None


def area_of(text: str) -> int | None:
    """Return the area that a heading such as `LIST #3` or a line such as `P3 10 END` opens."""
    if header := HEADER.match(upper(text)):
        return None if "READY" in upper(text) else int(header["listed"] or header["area"])
    prefix = AREA_PREFIX.match(upper(text))
    return int(prefix[1]) if prefix else None


def is_page_number(text: str) -> bool:
    """Tell whether a row is only a number, perhaps between dashes."""
    return bool(re.fullmatch(r"[-( ]*[0-9]{1,4}[-) ]*", text))


def parses(text: str) -> bool:
    """Tell whether a text is a numbered line without a syntax error."""
    return number_of(text) is not None and is_valid(without_area(text))


def is_prose(text: str) -> bool:
    """Tell whether a text has words in small letters, outside strings, that are not BASIC's."""
    return any(_SMALL_WORD.search(word) for word in foreign_words(text))


def is_line(text: str) -> bool:
    """Tell whether a text is a numbered line whose statements parse, or nearly do."""
    if number_of(text) is None:
        return False
    statements = upper(without_area(text)).lstrip("0123456789")
    if not _STATEMENT.match(statements.replace(" ", "")):
        return parses(text)
    is_remark = statements.lstrip().startswith("REM ")  # in a listing for another machine
    return is_remark or parses(text) or (not is_prose(text) and len(foreign_words(text)) <= 1)


def starts_like_line(text: str) -> bool:
    """Tell whether a number and the start of a statement in capitals begin a text."""
    statements = without_area(text).lstrip("0123456789 ")
    return number_of(text) is not None and bool(_STATEMENT.match(statements.replace(" ", "")))


def foreign_words(text: str) -> list[str]:
    """Return the words that are not BASIC. FORI and TON are, being keywords with a variable."""
    words = _WORD.findall(STRING.sub(" ", text))
    return [word for word in words if re.search(r"\w\w", _KEYWORD.sub(" ", upper(word)))]
