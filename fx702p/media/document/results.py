"""Finds what looks like a program's printout among the phrases that are in no listing.

A printout is a stack of short rows without prose. So are a table and a flowchart, which is why the
stack must also have a sign of a run: RUN, a question, or words that one of the listings prints.
"""

import re

from fx702p.language.characters import upper
from fx702p.media.document.blocks import whole_row
from fx702p.media.document.lines import is_prose
from fx702p.media.document.listings import Listing
from fx702p.media.document.phrases import Layout, Phrase

# These are in heights of a row.
_ALIGNED = 1.6  # which allows for the blank where a number's sign would be
_WIDEST_GAP = 4.5
_WIDEST_SPACE = 6

_SIGN_OF_A_RUN = re.compile(r"RUN( ?[0-9]{1,4})?$|[^?]{0,30}\?$")
# The keys beside a column of displays. A boxed EXE is read as a Chinese character.
_KEY_CAP = re.compile(r"^CONT$|^[^ ]* ?(E?XE|[\u2e80-\u9fff].?.?)$")
_SHORTEST_LABEL = 3


def find_results(others: list[Phrase], listings: list[Listing]) -> list[list[Phrase]]:
    """Return the rows of each printout."""
    strings = (s for listing in listings for s in re.findall('"([^"]*)"', upper(listing.text)))
    labels = tuple({s for s in map(_squeezed, strings) if len(s) >= _SHORTEST_LABEL})

    def shows_a_run(row: Phrase) -> bool:
        return bool(_SIGN_OF_A_RUN.match(row.text)) or _squeezed(row.text).startswith(labels)

    def is_output(row: Phrase) -> bool:
        return shows_a_run(row) or any(map(str.isdigit, row.text))

    in_listings = {_place(row.phrase) for listing in listings for row in listing.rows}
    found = []
    for stack in _stacks([phrase for phrase in others if _place(phrase) not in in_listings]):
        # A caption in capitals may stand at either end.
        places = [index for index, row in enumerate(stack) if is_output(row)]
        rows = stack[places[0] : places[-1] + 1] if places else []
        has_number = any(character.isdigit() for row in rows for character in row.text)
        if len(rows) > 1 and has_number and any(map(shows_a_run, rows)):
            found.append(rows)
    return found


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


def _place(phrase: Phrase) -> tuple[int, float, float]:
    return phrase.page, phrase.middle, phrase.left


def _stacks(phrases: list[Phrase]) -> list[list[Phrase]]:
    """Return the runs of rows that are flush left and have no prose."""
    layout = Layout(phrases)
    stacks: list[list[Phrase]] = []
    growing: list[list[Phrase]] = []
    for phrase in layout.row_by_row():
        growing = [stack for stack in growing if _is_within_reach(stack[-1], phrase)]
        if is_prose(phrase.text) or _KEY_CAP.search(phrase.text):
            growing = [stack for stack in growing if not _lies_under(stack[-1], phrase)]
            continue
        if any(_is_in_last_row(stack, phrase) for stack in growing):
            continue
        aligned = (s for s in growing if abs(s[-1].left - phrase.left) < _ALIGNED * phrase.height)
        if (stack := next(aligned, None)) is None:
            stacks.append(stack := [])
            growing.append(stack)
        stack.append(whole_row(phrase, layout, _WIDEST_SPACE))
    return stacks


def _is_within_reach(row: Phrase, phrase: Phrase) -> bool:
    return row.page == phrase.page and row.drop_to(phrase) < _WIDEST_GAP


def _is_in_last_row(stack: list[Phrase], phrase: Phrase) -> bool:
    row = stack[-1]
    return row.is_level_with(phrase) and row.left <= phrase.left < row.right


def _lies_under(row: Phrase, phrase: Phrase) -> bool:
    return not row.is_level_with(phrase) and phrase.left < row.right and phrase.right > row.left
