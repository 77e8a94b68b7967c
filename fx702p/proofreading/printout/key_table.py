"""Reads Casio's two-column tables, which have the keys on the left and the display on the right.

    RUN EXE   ?
    15 EXE    18
    CONT      12

Each row is split into the rows that the printer would have given: RUN, ?, 15, 18 and 12. They
remember their column, so that a display is never taken for an answer, nor an answer for a result.
"""

import re
from collections.abc import Iterator
from itertools import dropwhile, pairwise
from typing import NamedTuple

from fx702p.machine.calculator import printer
from fx702p.proofreading.printout.rows import CUT_MARK, RUN, PrintedRow, Side


def _key(face: str) -> str:
    """Return a pattern for a key, which may have brackets in place of the box around it."""
    return rf"(?:[\[(<] ?{face} ?[\])>]|{face}(?![A-Z0-9.=]))"


def _pattern(source: str) -> re.Pattern[str]:
    return re.compile(source, re.IGNORECASE)


_EXE = _key("EXE")
_TYPED = _pattern(rf" *+(?P<typed>RUN|(?:\S.{{0,60}}?)??(?<![A-Z])) *+{_EXE}")
_TYPED_NUMBER = _pattern(rf" *(?P<typed>[-+]?[0-9.,][-0-9.,E]{{0,30}}) *{_EXE}")
_TYPED_RUN = _pattern(rf" *RUN *+[0-9]{{0,4}} *+{_EXE}")
_CONT = _pattern(rf" *{_key('CONT')}")
_AREA_KEY = _pattern(rf" *(?:{_key('F1')} *)?[\[(<]?P(?P<area>[0-9])[\])>]?(?!\S)")
_RUN_MODE = _pattern(rf" *{_key('MODE')} *{_key('0')}")
_DEFM = _pattern(r"DEFM *([0-9]{1,2})")
_HEADING = _pattern(r"(?:[-:=+ ]|KEYS?|STROKES?|OPERATIONS?|INPUT|PRESS|DISPLAY|OUTPUT)*")
_ARROW = re.compile(r"^ *(?:→|->|=>)")
_RULER = re.compile(r"(?=.*\|)[-:|+ ]+")


class KeyTable(NamedTuple):
    rows: list[PrintedRow]
    defm: str | None  # as it was typed before the run, if it was


class _TableRow(NamedTuple):
    """A row that is cut in two. Its keys are given as the rows that the printer has for them."""

    number: int
    keys: list[PrintedRow]
    display: str  # in its own columns, with spaces in place of the keys
    has_keys: bool = True


def is_key_table(rows: list[PrintedRow]) -> bool:
    """Tell whether rows name keys as no program's output would, though that may say EXE too."""
    texts = [row.text for row in _body(rows)]
    if any(map(_TYPED_RUN.match, texts)):
        return True
    if any(above.endswith("?") and _TYPED_NUMBER.match(row) for above, row in pairwise(texts)):
        return True
    has_later_key = any(_CONT.match(text) or _TYPED.match(text) for text in texts[1:])
    return has_later_key and bool(_AREA_KEY.match(texts[0]))


def read_key_table(rows: list[PrintedRow]) -> KeyTable:
    """Return the rows as the printer would have given them."""
    table = [_cut_in_two(row) for row in _body(rows)]
    margin = min((_indent(row.display) for row in table if row.has_keys and row.display), default=0)
    printed: list[PrintedRow] = []
    defm = None
    for number, keys, display, has_keys in table:
        if not printed and keys and (typed := _DEFM.fullmatch(keys[0].text)):
            defm, keys = typed[1], []
            if display.upper().replace(" ", "") == printer.capacity(int(defm)).replace(" ", ""):
                continue
        printed += keys
        if display.strip() not in ("", "_"):  # the cursor stands for a blank display
            is_drawing = not (display.endswith("?") or any(map(str.isalnum, display)))
            text = display[min(margin, _indent(display)) :] if is_drawing else display.strip()
            printed.append(PrintedRow(number, text, Side.DISPLAY if has_keys else Side.UNKNOWN))
    return KeyTable(printed, defm)


def _body(rows: list[PrintedRow]) -> list[PrintedRow]:
    """Return the rows without the table's heading and the lines that frame it."""
    unframed = (
        row._replace(text=row.text.replace("|", " ").rstrip())
        for row in rows
        if not _RULER.fullmatch(row.text)
    )
    return list(dropwhile(lambda row: _HEADING.fullmatch(row.text), unframed))


def _cut_in_two(row: PrintedRow) -> _TableRow:
    number, text, _ = row
    if keys := _CONT.match(text) or _RUN_MODE.match(text):
        typed, end = [], keys.end()
    elif (keys := _AREA_KEY.match(text)) and not _TYPED.match(text):  # it runs that area
        typed = [PrintedRow(number, f"READY P{keys['area']}"), PrintedRow(number, "RUN")]
        end = keys.end()
    elif entries := list(_entries(text)):
        typed, end = list(_typed_rows(number, entries)), entries[-1].end()
    else:
        return _TableRow(number, [], text, has_keys=False)
    display = _ARROW.sub(lambda arrow: " " * len(arrow[0]), text[end:])
    return _TableRow(number, typed, (" " * end + display).rstrip())


def _entries(text: str) -> Iterator[re.Match[str]]:
    """Yield each thing that a row enters with EXE. A row such as `15 EXE 3 EXE` has several."""
    entry = _TYPED.match(text)
    while entry:
        yield entry
        entry = _TYPED_NUMBER.match(text, entry.end())


def _typed_rows(number: int, entries: list[re.Match[str]]) -> Iterator[PrintedRow]:
    for index, entry in enumerate(entries):
        if index:  # the question between two answers is left out
            yield PrintedRow(number, CUT_MARK)
        if typed := entry["typed"].strip():
            yield PrintedRow(number, typed, Side.UNKNOWN if RUN.match(typed.upper()) else Side.KEYS)


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())
