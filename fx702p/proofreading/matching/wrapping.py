"""Matches one line of the display with the rows over which a printout has wrapped it.

The printer breaks a line after every 20 characters, even within a number, and a typesetter breaks
it at a space. Either may have lost the spaces at the break, so the rows are joined in each of
those ways, and the best match counts.
"""

from collections.abc import Iterator, Sequence

from fx702p.machine.calculator import WIDTH, printer
from fx702p.proofreading.matching.typography import DisplayLine, Likeness, Match, compare, values
from fx702p.proofreading.printout.rows import PrintedRow, Side

_LONGEST_TYPESET_ROW = 1000  # `fx702p run` breaks a line only beyond that, and then anywhere


def match(rows: Sequence[PrintedRow], first: int, line: DisplayLine) -> Match:
    """Return the best match of a line with the rows from `first` on."""
    if first >= len(rows):
        return Match(Likeness.NONE, rows=0)
    if rows[first].side is Side.KEYS and not line.is_dialogue:
        return Match(Likeness.NONE)
    best = compare(rows[first].text, line)
    next_starts_a_line = any(row.side is not Side.UNKNOWN for row in rows[first + 1 : first + 2])
    if len(line.text) <= WIDTH or next_starts_a_line:
        return best
    # A tail of only zeros or punctuation still belongs to its line, which agrees without it.
    as_printed = printer.rows(line.text)
    if [row.text for row in rows[first : first + len(as_printed)]] == as_printed:
        return Match(Likeness.TYPOGRAPHY, values(line), rows=len(as_printed))
    if best.likeness >= Likeness.TYPOGRAPHY:
        return best
    # Punctuation may be lost or added, so the line may take a row more or less than expected.
    expected = _rows_needed(rows, first, line)
    for count in (expected, expected + 1, expected - 1):
        if 1 < count <= len(rows) - first:
            found = _match_joined([row.text for row in rows[first : first + count]], line)
            if found.likeness > best.likeness:
                best = found
    if not best.likeness and first + expected == len(rows):
        return _match_start([row.text for row in rows[first:]], line)
    return best


def _rows_needed(rows: Sequence[PrintedRow], first: int, line: DisplayLine) -> int:
    """Count the rows that have as many characters as the line, or else all that are left."""
    missing, count = _ink(line.text), 0
    while missing > 0 and first + count < len(rows):
        missing -= _ink(rows[first + count].text)
        count += 1
    return count


def _match_joined(texts: list[str], line: DisplayLine) -> Match:
    best = max((compare(text, line) for text in _joins(texts, line)), key=lambda m: m.likeness)
    return best._replace(likeness=min(best.likeness, Likeness.TYPOGRAPHY), rows=len(texts))


def _match_start(texts: list[str], line: DisplayLine) -> Match:
    """Match the last rows of a printout with as much of a long line as they hold."""
    end = _column_after(line.text, 0, sum(map(_ink, texts)))
    splits_word = line.text[end : end + 1] != " "
    if end >= len(line.text) or (splits_word and end % WIDTH):
        return Match(Likeness.NONE)
    start = line._replace(text=line.text[:end])
    found = _match_joined(texts, start)
    if not found.likeness:
        return Match(Likeness.NONE)
    if splits_word and found.numbers[-1:] == values(start)[-1:]:
        found = found._replace(numbers=found.numbers[:-1])  # it is only the start of a number
    return found._replace(is_partial=True)


def _joins(texts: list[str], line: DisplayLine) -> Iterator[str]:
    if all(len(text) <= WIDTH for text in texts):
        yield "".join(text.ljust(WIDTH) for text in texts).rstrip()
    yield " ".join(texts)
    # The printer's rows without their spaces: the display shows which breaks fell in a word.
    joined, column = "", 0
    for text in texts:
        column = _column_after(line.text, column, _ink(text))
        may_break_word = column % WIDTH == 0 or len(text) > _LONGEST_TYPESET_ROW
        is_in_word = may_break_word and line.text[column : column + 1] != " "
        joined += text.strip() if is_in_word else text.strip() + " "
    yield joined


def _column_after(text: str, column: int, count: int) -> int:
    """Return the column that is reached by passing so many characters other than spaces."""
    while count and column < len(text):
        if text[column] != " ":
            count -= 1
        column += 1
    return column


def _ink(text: str) -> int:
    return len(text) - text.count(" ")
