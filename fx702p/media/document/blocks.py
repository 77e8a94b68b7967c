"""Stacks the lines that stand one under another into blocks, and puts those in reading order.

A block has the unnumbered rows that lie among its lines or touch its ends, since they may be
headings or wrapped tails. Prose or a wide gap ends it. Whatever stands well to the right of the
line numbers is no part of it, which leaves out flowcharts and remarks.
"""

from dataclasses import dataclass, field
from itertools import pairwise

from fx702p.media.document.lines import Row
from fx702p.media.document.phrases import SPACE, Layout, Phrase
from fx702p.media.document.recognizing import area_of, is_prose, starts_like_line
from fx702p.media.listing.rows import in_string, is_heading, is_misnumbered_line

# All these are in heights of a row.
_ALIGNED = 2.6  # the most by which the numbers of two lines are out of line
_WIDEST_INDENT = 5  # of a tail, from the start of its line
_TOUCHING = 2.3  # from the middle of one row to the next, which allows for double spacing
_WIDEST_GAP = 4.5  # within a block, and from a heading to its block
_SAME_COLUMN = 9  # blocks whose left edges are closer than this stand in one column
_WIDEST_SPACE = 3

_MOST_COMPARED = 50  # blocks, which keeps a very long document quick
_MOST_ROWS_AT_AN_END = 40  # above the first line, for settings, and below the last


@dataclass(eq=False)
class Block:
    """Rows that stand one under another, of which at least one is a line of BASIC."""

    rows: list[Row]
    under: "Block | None" = None  # the block above it in the same stack, if any
    interruption: list[Phrase] = field(default_factory=list)  # what lies between the two

    @property
    def first(self) -> Phrase:
        """The first line of BASIC."""
        return next(row.phrase for row in self.rows if row.number is not None)


def blocks_of(lines: list[Row], others: list[Phrase]) -> list[Block]:
    """Return the blocks that the lines form, in reading order."""
    layout = Layout(others)
    return _in_reading_order([block for stack in _stacks(lines) for block in _cut(stack, layout)])


def _number_edges(row: Row) -> tuple[float, float]:
    """Return where a line's number starts and ends."""
    start = len(row.phrase.text) - len(row.line)
    return row.phrase.edges[start], row.phrase.edges[start + len(str(row.number))]


def _offset(above: Row, below: Row) -> float:
    """Return how far two lines are out of line, whether numbers are flush left or flush right."""
    pairs = zip(_number_edges(above), _number_edges(below), strict=True)
    return min(abs(one - other) for one, other in pairs) / above.phrase.height


def _stacks(lines: list[Row]) -> list[list[Row]]:
    """Group the lines whose numbers are aligned, however far apart they are on their page."""
    pages: dict[int, list[list[Row]]] = {}
    for line in sorted(lines, key=lambda row: row.phrase.middle):
        stacks = pages.setdefault(line.phrase.page, [])
        aligned = [stack for stack in stacks if _offset(stack[-1], line) < _ALIGNED]
        if aligned:
            max(aligned, key=lambda stack: stack[-1].phrase.middle).append(line)
        else:
            stacks.append([line])
    return [stack for stacks in pages.values() for stack in stacks]


def _cut(stack: list[Row], layout: Layout) -> list[Block]:
    """Cut a stack into blocks, wherever prose or a gap comes between two of its lines."""
    top, bottom = stack[0], stack[-1]
    over = _rows_between(layout, top, top.phrase.middle - _reach(top), top.phrase.middle)
    blocks = [Block([*_touching_above(top, over), top])]
    for upper, lower in pairwise(stack):
        between = _rows_between(layout, upper, upper.phrase.middle, lower.phrase.middle)
        below = _touching(upper, between)
        blocks[-1].rows += below
        rest = between[len(below) :]
        if not rest and blocks[-1].rows[-1].phrase.drop_to(lower.phrase) < _WIDEST_GAP:
            blocks[-1].rows.append(lower)
        else:
            above = _touching_above(lower, rest)
            blocks.append(Block([*above, lower], blocks[-1], rest[: len(rest) - len(above)]))
    foot = bottom.phrase.middle
    under = _rows_between(layout, bottom, foot, foot + _reach(bottom))
    blocks[-1].rows += _touching(bottom, under)
    return blocks


def _touching_above(line: Row, phrases: list[Phrase]) -> list[Row]:
    return _touching(line, phrases[::-1])[::-1]


def _reach(line: Row) -> float:
    return _MOST_ROWS_AT_AN_END * line.phrase.height


def _rows_between(layout: Layout, line: Row, top: float, bottom: float) -> list[Phrase]:
    """Return the rows between two heights that lie in line with the start of a line."""
    height, (left, _) = line.phrase.height, _number_edges(line)
    indent = _WIDEST_INDENT * height
    rows: list[Phrase] = []
    for phrase in layout.between(line.phrase.page, top + height / 2, bottom - height / 2):
        outdent = indent if is_heading(phrase.text) else height / 2
        if phrase.right < left - outdent or phrase.left > left + indent:
            continue
        if rows and rows[-1].is_level_with(phrase):
            rows[-1] = min(rows[-1], phrase, key=lambda each: each.left)
        else:
            rows.append(phrase)
    return [whole_row(phrase, layout, _WIDEST_SPACE, stops_at_column=True) for phrase in rows]


def whole_row(
    start: Phrase, layout: Layout, widest_space: float, *, stops_at_column: bool = False
) -> Phrase:
    """Return a phrase with those that follow it closely, up to any prose."""
    whole = start
    for phrase in layout.right_of(start):
        is_remark = is_prose(phrase.text) and not in_string(whole.text)
        gap = whole.gap_to(phrase)
        is_other_column = stops_at_column and gap > SPACE and layout.starts_column(phrase)
        if gap > widest_space or is_remark or is_other_column:
            break
        whole = whole.joined(phrase, whole.spaces_to(phrase))
    return whole


def _touching(line: Row, phrases: list[Phrase]) -> list[Row]:
    """Return the rows that go on from a line without a break. They are given nearest first."""
    rows: list[Row] = []
    last, so_far = line.phrase, line.phrase.text
    for phrase in phrases:
        reach = _WIDEST_GAP if is_heading(phrase.text) else _TOUCHING
        closes_string = phrase.middle > last.middle and in_string(so_far) and '"' in phrase.text
        is_numbered = starts_like_line(phrase.text) or is_misnumbered_line(phrase.text)
        is_listed = closes_string or is_numbered or _is_label(phrase.text)
        if abs(last.drop_to(phrase)) > reach or (is_prose(phrase.text) and not is_listed):
            break
        rows.append(Row(phrase, area=area_of(phrase.text)))
        last, so_far = phrase, so_far + phrase.text
    return rows


def _is_label(text: str) -> bool:
    return text.startswith(("Password:", "//"))


def _in_reading_order(blocks: list[Block]) -> list[Block]:
    """Take the pages in turn, their columns from left to right, and each column from the top."""
    columns: list[list[Block]] = []
    for block in sorted(blocks, key=lambda block: (block.first.page, block.first.left)):
        if columns and _is_in_column(block, columns[-1]):
            columns[-1].append(block)
        else:
            columns.append([block])
    return [block for column in columns for block in sorted(column, key=lambda b: b.first.middle)]


def _is_in_column(block: Block, column: list[Block]) -> bool:
    line, leftmost = block.first, column[0].first
    is_near = line.page == leftmost.page and line.left - leftmost.left < _SAME_COLUMN * line.height
    return is_near and not any(_is_beside(block, other) for other in column[-_MOST_COMPARED:])


def _is_beside(block: Block, other: Block) -> bool:
    top = max(block.first.middle, other.first.middle)
    return top <= min(block.rows[-1].phrase.middle, other.rows[-1].phrase.middle)
