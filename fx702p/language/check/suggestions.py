"""Decides which reading of a faulty row `check` should suggest, if any.

With no printout to test it, a suggestion has to be right by itself, and a wrong one misleads. So
nothing is suggested for a row in another BASIC, for a reading that is far-fetched, or where two
readings are equally likely. `tests/benchmarks/suggestions.py` measures these rules of thumb.
"""

import re
from typing import NamedTuple

from fx702p.language.characters import CODES, upper
from fx702p.language.check.rereading import QUICK, Reading, search_readings, with_single_signs
from fx702p.language.check.slips import Cost, Slip, lookalikes
from fx702p.language.keywords import KEYWORD_CODES

_STRINGS = re.compile(r'"[^"]*"')
# These are matched against a row in capitals, without its strings. Each is meant as it stands.
_MEANT_AS_WRITTEN = re.compile(
    r"""[0-9:;]\ *(DEFM|RUN|LIST|CLR|NEW|PASS|SAVE|VER)(?![A-Z])  # for the keyboard alone
    | THEN\ *([A-Z][0-9$]?\ *=|PRINT|PRT|GOTO|GOSUB|GSB|INP|RET|END|STOP)
    | (?<![A-Z])(DO|LOOP|ON|NOT|MOD|AT|TAB|ASC|VAL|FIX|ATAN|SQRT|LPRINT|DISP)(?![A-Z])
    | =[1-9][0-9]{0,2},[0-9]{3}(?![0-9])  # a comma that may mark thousands
    | \ '[^']*$  # a remark
    | [-+*/=(][0-9]+[ABNXY](?![A-Z0-9*])  # a product without its sign
    | [A-Z0-9)]\*\* | [A-Z]%\ *= | NEXT\ *(:|$|[A-Z]\ *,) | MID\$\([A-Z]\$ | LEN\ +[A-Z]
    """,
    re.VERBOSE,
)
_WORD = re.compile("[A-Z]{3,}")
_TWO_TRIES_AT_A_ZERO = re.compile("[A-Z][@®©]|[@®©][A-Z]")  # as OCR writes them


class Advice(NamedTuple):
    likeliest: Reading | None
    is_worth_showing: bool
    work: int  # the readings that were parsed


def advice_for(row: str, between: range, doubts: tuple[Slip, ...]) -> Advice:
    """Find the likeliest reading of a row, whose number should lie in the range `between`."""
    text = with_single_signs(row)
    if _MEANT_AS_WRITTEN.search(_STRINGS.sub('""', upper(text))):
        return Advice(None, is_worth_showing=False, work=0)
    found, work = search_readings(text, between, doubts, QUICK)
    ranked = sorted((_rank(reading, text), reading) for reading in found if reading.slips)
    if not ranked:
        return Advice(None, is_worth_showing=False, work=work)
    (rank, best), *others = ranked
    has_equal = bool(others) and others[0][0] == rank
    return Advice(best, not has_equal and not _is_far_fetched(best, text), work)


def _rank(reading: Reading, text: str) -> tuple[int, int]:
    """Order readings by their cost, and those of one cost by how ordinary their slips are."""
    first = reading.slips[0]
    if len(reading.slips) == 1 and (_is_doubled(first, text) or first[2:] == ("", ";")):
        return reading.cost, 0
    return reading.cost, sum(_strangeness(slip, text) for slip in reading.slips)


def _strangeness(slip: Slip, text: str) -> int:
    if not slip.meant and _TWO_TRIES_AT_A_ZERO.search(text):
        return 0
    return 1 if slip.read and slip.meant in lookalikes(slip.read) else 2


def _is_doubled(slip: Slip, text: str) -> bool:
    around = text[max(0, slip.column - 1) : slip.column + 2]
    return bool(slip.read) and not slip.meant and slip.read * 2 in around


def _is_far_fetched(reading: Reading, text: str) -> bool:
    """Tell whether a reading needs such slips as could make any row parse."""
    if len(reading.slips) > 1:
        is_unlikely = any(slip.cost > Cost.OCCASIONAL or slip.read == " " for slip in reading.slips)
        return is_unlikely or _takes_a_word_apart(reading, text)
    (slip,) = reading.slips
    if slip.cost > Cost.OCCASIONAL:
        is_lost_separator = not slip.read and slip.meant in ';:"'
        is_foreign = bool(slip.read) and slip.read not in CODES and slip.cost <= Cost.RARE
        return not (is_lost_separator or is_foreign or _is_doubled(slip, text))
    if slip.meant.isalpha() and slip.meant not in lookalikes(slip.read):
        # Only a whole keyword excuses any letter. `AUTO` is no misread `PUT O`.
        words = _WORD.finditer(upper(reading.text))
        return any(w.start() <= slip.column < w.end() and not _is_keyword(w[0]) for w in words)
    return False


def _takes_a_word_apart(reading: Reading, text: str) -> bool:
    """Tell whether it takes several slips to get rid of a word, which was then meant as a word."""
    return any(
        sum(word.start() <= slip.column <= word.end() + 1 for slip in reading.slips) > 1
        for word in _WORD.finditer(text)
    )


def _is_keyword(word: str) -> bool:
    return any(word + ending in KEYWORD_CODES for ending in ("", "(", "#"))
