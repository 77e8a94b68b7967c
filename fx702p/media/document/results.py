"""Finds what looks like a program's printout among the phrases that are in no listing.

A printout is a stack of short rows without prose. So are a table and a flowchart, which is why the
stack must also have a sign of a run: RUN, a question, or words that one of the listings prints.
"""

import re
from collections.abc import Callable
from itertools import pairwise

from fx702p.language.characters import upper
from fx702p.media.document.blocks import whole_row
from fx702p.media.document.listings import Listing
from fx702p.media.document.phrases import Layout, Phrase

# These are in heights of a row.
_ALIGNED = 1.6  # which allows for the blank where a number's sign would be
_WIDEST_GAP = 4.5
_WIDEST_SPACE = 6
_NARROWEST_COLUMN = 9

_APART = 1.25  # times the least gap between two rows

_SIGN_OF_A_RUN = re.compile(r"RUN( ?[0-9]{1,4})?$|[^?]{0,30}\?$")
# The keys beside a column of displays. A boxed EXE is read as a Chinese character.
_KEY_CAP = re.compile(r"^CONT$|^[^ ]* ?(E?XE|[\u2e80-\u9fff].?.?)$")
_SMALL_LETTERS = re.compile("[a-z]{3}|^[A-Z][a-z]+$")  # the machine has none
_SHORTEST_LABEL = 3


def find_results(others: list[Phrase], listings: list[Listing]) -> list[list[Phrase]]:
    """Return the rows of each printout, in reading order."""
    strings = (s for listing in listings for s in re.findall('"([^"]*)"', upper(listing.text)))
    labels = tuple({s for s in map(_squeezed, strings) if len(s) >= _SHORTEST_LABEL})

    def shows_a_run(row: Phrase) -> bool:
        return bool(_SIGN_OF_A_RUN.match(row.text)) or _squeezed(row.text).startswith(labels)

    def is_output(row: Phrase) -> bool:
        return shows_a_run(row) or any(map(str.isdigit, row.text))

    taken = {key for each in listings for row in each.rows for key in row.phrase.keys}
    free = [phrase for phrase in others if phrase.keys[0] not in taken]
    layout = Layout(free)
    found: list[list[Phrase]] = []
    for stack in sorted(_stacks(layout), key=_place_in_reading):
        stack = [phrase for phrase in stack if phrase.keys[0] not in taken]
        if len(stack) < 2 or not any(map(shows_a_run, stack)):
            continue
        rows = _without_captions([whole_row(p, layout, _WIDEST_SPACE) for p in stack], is_output)
        taken.update(key for row in rows for key in row.keys)
        if found and _goes_on(found[-1], rows[0]):
            found[-1] += rows
        else:
            found.append(rows)
    return [rows for rows in found if any(map(str.isdigit, "".join(row.text for row in rows)))]


def _goes_on(results: list[Phrase], row: Phrase) -> bool:
    """Tell whether a row carries on with some results in a new column, and starts no other run."""
    first = results[0]
    is_in_new_column = row.page > results[-1].page or first.drop_to(row) < 1
    return is_in_new_column and not row.text.startswith("RUN") and row.text != first.text


def _place_in_reading(stack: list[Phrase]) -> tuple[int, int, float]:
    first = stack[0]
    return first.page, round(first.left / first.height / _NARROWEST_COLUMN), first.middle


def _without_captions(stack: list[Phrase], is_output: Callable[[Phrase], bool]) -> list[Phrase]:
    """Drop a row at either end that stands apart and has no sign of being output."""
    gaps = [above.drop_to(below) for above, below in pairwise(stack)]
    start, stop = 0, len(stack)
    while start < stop - 1 and gaps[start] > _APART * min(gaps) and not is_output(stack[start]):
        start += 1
    while (
        stop - 1 > start and gaps[stop - 2] > _APART * min(gaps) and not is_output(stack[stop - 1])
    ):
        stop -= 1
    return stack[start:stop]


def all_rows(phrases: list[Phrase]) -> list[Phrase]:
    """Return every row of some phrases from the top, each from one side to the other."""
    rows: list[Phrase] = []
    for phrase in Layout(phrases).row_by_row():
        if rows and rows[-1].is_level_with(phrase) and rows[-1].left < phrase.left:
            rows[-1] = rows[-1].joined(phrase, rows[-1].spaces_to(phrase))
        else:
            rows.append(phrase)
    return rows


def _squeezed(text: str) -> str:
    return text.replace(" ", "")


def _stacks(layout: Layout) -> list[list[Phrase]]:
    """Return the runs of phrases that are flush left and have no prose."""
    stacks: list[list[Phrase]] = []
    growing: list[list[Phrase]] = []
    for phrase in layout.row_by_row():
        growing = [stack for stack in growing if _is_within_reach(stack[-1], phrase)]
        if _SMALL_LETTERS.search(phrase.text) or _KEY_CAP.search(phrase.text):
            growing = [stack for stack in growing if not _lies_under(stack[-1], phrase)]
            continue
        aligned = (s for s in growing if abs(s[-1].left - phrase.left) < _ALIGNED * phrase.height)
        if (stack := next(aligned, None)) is None:
            stacks.append(stack := [])
            growing.append(stack)
        stack.append(phrase)
    return stacks


def _is_within_reach(row: Phrase, phrase: Phrase) -> bool:
    return row.page == phrase.page and row.drop_to(phrase) < _WIDEST_GAP


def _lies_under(row: Phrase, phrase: Phrase) -> bool:
    return not row.is_level_with(phrase) and phrase.left < row.right and phrase.right > row.left
