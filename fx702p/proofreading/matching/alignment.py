"""Pairs the rows of a printout with the lines of a run, much as `diff` would.

As long as each line agrees with the next row, the two are simply paired. Where they part, it
looks for the nearest point at which they agree again, and what lies before that point is paired
as far as it goes. The rest is on one side only. So the alignment decides how a failure is shown,
and can never turn one into a pass.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from fx702p.proofreading.matching.typography import DisplayLine, Likeness, Match
from fx702p.proofreading.matching.wrapping import match
from fx702p.proofreading.printout.rows import PrintedRow

LOOKAHEAD = 20  # lines, within which the printout and the run can get back in step

_NO_MATCH = Match(Likeness.NONE)


@dataclass(frozen=True)
class AlignedPair:
    """The rows that stand opposite one line of the run. Either side may be empty."""

    rows: Sequence[PrintedRow]
    line: int | None  # its index in the run
    match: Match = _NO_MATCH


class _Skip(NamedTuple):
    """How much to pass over on each side."""

    rows: int
    lines: int


def _by_distance(reach: int) -> list[_Skip]:
    skips = [_Skip(rows, lines) for rows, lines in product(range(reach), repeat=2) if rows or lines]
    return sorted(skips, key=lambda skip: (max(skip), abs(skip.rows - skip.lines)))


_NEAR_SKIPS, _FAR_SKIPS = _by_distance(2), _by_distance(LOOKAHEAD)
_MAX_FAR_SEARCHES = 200  # after so many, the two have nothing to do with each other


def align(
    rows: Sequence[PrintedRow], lines: Sequence[DisplayLine], agrees: Callable[[int, Match], bool]
) -> Iterator[AlignedPair]:
    """Yield every row and every line once. `agrees` judges a match for the line of that index."""

    def match_at(row: int, line: int) -> Match:
        return match(rows, row, lines[line]) if line < len(lines) else _NO_MATCH

    row = line = far_searches = 0
    while row < len(rows) and line < len(lines):
        found, skip = match_at(row, line), _Skip(1, 1)
        if not agrees(line, found):
            # A line with the right labels is more likely wrong than out of place.
            is_near = found.likeness or far_searches > _MAX_FAR_SEARCHES
            far_searches += 0 if is_near else 1
            skips = _NEAR_SKIPS if is_near else _FAR_SKIPS
            skip = next((s for s in skips if match_at(row + s.rows, line + s.lines).agrees), skip)
        if skip == _Skip(1, 1):
            yield AlignedPair(rows[row : row + found.rows], line, found)
            row, line = row + found.rows, line + 1
            continue
        for step in range(max(skip)):
            if step < min(skip):
                found = match_at(row + step, line + step)
                yield AlignedPair(
                    [rows[row + step]], line + step, found if found.rows == 1 else _NO_MATCH
                )
            elif step < skip.rows:
                yield AlignedPair([rows[row + step]], None)
            else:
                yield AlignedPair([], line + step)
        row, line = row + skip.rows, line + skip.lines
    yield from (AlignedPair([extra], None) for extra in rows[row:])
    yield from (AlignedPair([], missing) for missing in range(line, len(lines)))
