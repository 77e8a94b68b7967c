"""Puts the strips of a page in reading order, and looks at how each goes on from the last.

Three things can be lost between two strips: the indent of a strip that is only the tail of a line,
the rows under a patch of glare or a stain that split one strip in two, and a near miss.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from fx702p.machine.calculator import printer
from fx702p.media.picture.paper.search.margins import goes_on_with, line_number
from fx702p.media.picture.paper.search.strip import Strip
from fx702p.media.picture.paper.search.tracking import ROW_STEP

_TAIL_WIDTH = printer.COLUMNS - printer.INDENT
_MOST_SIDESTEP = 2  # columns, between two pieces of one strip


def in_reading_order(strips: list[Strip]) -> list[Strip]:
    """Go down each column of strips, and take the columns from left to right.

    Near misses are left out, and the strip before each has a warning instead.
    """
    ordered = _sorted(strips)
    read = [strip for strip in ordered if not strip.is_near_miss]
    for index in range(1, len(read)):
        read[index] = _following(read[index - 1], read[index])
    count = 0  # of the strips so far that are read
    for strip in ordered:
        if strip.is_near_miss:
            index = max(count - 1, 0)
            row = -1 if count else 0
            read[index] = read[index].with_warning(row, _near_miss_warning(strip, bool(count)))
        else:
            count += 1
    return read


def _sorted(strips: list[Strip]) -> list[Strip]:
    if not strips:
        return []
    # The page is turned so that its print is upright.
    down = sum(row.grid.down for strip in strips for row in strip.printed)
    turn = 1j * abs(down) / down

    def left_edge(strip: Strip) -> float:
        return float(np.median((strip.outline[: len(strip.outline) // 2] * turn).real))

    columns: list[list[Strip]] = []
    for strip in sorted(strips, key=left_edge):
        half_width = printer.COLUMNS / 2 * abs(strip.printed[0].grid.across)
        if columns and left_edge(strip) - left_edge(columns[-1][0]) < half_width:
            columns[-1].append(strip)
        else:
            columns.append([strip])
    return [
        strip
        for column in columns
        for strip in sorted(column, key=lambda strip: (strip.outline[0] * turn).imag)
    ]


def _following(before: Strip, strip: Strip) -> Strip:
    """Return a strip with the indent and the warnings that it gets from the one before."""
    if _is_tail_of(before, strip):
        warning = "stands apart, and was taken for the rest of the line before it"
        return replace(strip, is_tail=True).with_warning(0, warning)
    if _is_far_below(before, strip) and goes_on_with(before.texts, strip.texts[0]):
        return strip.with_warning(0, "follows a gap in the listing, where rows may be lost")
    return strip


def _is_tail_of(before: Strip, strip: Strip) -> bool:
    """Tell whether a strip is only the rest of a line that fills the last row of the one before."""
    tails = [text.strip() for text in strip.texts]
    return (
        len(before.texts[-1]) >= printer.COLUMNS - 1  # the last column may hold a space
        and goes_on_with(before.texts, " " * printer.INDENT + tails[0])
        and not any(line_number(text) and goes_on_with(before.texts, text) for text in strip.texts)
        and not tails[0].startswith(("RUN", "READY", "LIST"))
        and not tails[0].endswith("STEPS")
        and len(strip.columns) <= _TAIL_WIDTH
        and all(len(tail) >= _TAIL_WIDTH - 2 for tail, _ in pairwise(tails))
    )


def _is_far_below(before: Strip, strip: Strip) -> bool:
    """Tell whether a strip lies in line with the one before, with room for a row between them."""
    last, first = before.printed[-1].grid, strip.printed[0].grid
    step = first.centres[strip.papers[0].start] - last.centres[before.papers[-1].start]
    sidestep = (step / last.down).imag / (last.across / last.down).imag
    return bool(abs(sidestep) <= _MOST_SIDESTEP and (step / last.down).real > 1.5 * ROW_STEP)


def _near_miss_warning(strip: Strip, is_after: bool) -> str:
    text = " ".join(text.strip() for text in strip.texts)
    side = "followed" if is_after else "preceded"
    return f"is {side} on the page by what may be more print, which is left out: {text}"
