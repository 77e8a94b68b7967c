"""Stage 4: takes the rows that are wanted, and of each the cells of time and value."""

import shlex
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import chain, islice

from fx702p.errors import FileError, printable
from fx702p.study.data.cells import GAPS, Row, fold, is_figure
from fx702p.study.data.columns import column_named, heading, time_and_value
from fx702p.study.data.decode import MAX_ROWS, too_long
from fx702p.study.data.find import Table

Where = Sequence[tuple[str, str]]

_MOST_LABELS = 8  # columns that are kept to tell several series apart
_MOST_NAMED = 5


@dataclass
class Selection:
    table: Table
    time_column: int
    value_column: int
    lines: list[int] = field(default_factory=list)
    times: list[str] = field(default_factory=list)
    values: list[str] = field(default_factory=list)
    labels: dict[int, list[str]] = field(default_factory=dict)  # the other columns
    gaps: list[str] = field(default_factory=list)  # the times that have no value


def select(
    table: Table, time: str | None, value: str | None, where: Where, notes: list[str]
) -> Selection:
    source = table.sheet.source
    filtered = {column_named(table, name, "--where") for name, _ in where}
    taken = Selection(table, *time_and_value(table, time, value, filtered, notes))
    time_column, value_column = taken.time_column, taken.value_column
    _check_above(taken, notes)
    is_wanted, seen = _filter(table, where)
    width = len(table.header)
    if width <= max(time_column, value_column):
        width = table.width
    others = (i for i in range(width) if i not in (time_column, value_column, *filtered))
    taken.labels = {column: [] for column in islice(others, _MOST_LABELS)}

    footer: list[Row] = []
    for row in chain(table.sample, table.rest):
        when, figure = row.cell(time_column), row.cell(value_column)
        if row.cells == table.header or row.cells == table.header[1:]:
            continue
        if not (when.isdecimal() or _is_observation(when, figure, row)):
            footer.append(row)
            continue
        if footer:
            raise FileError(f"{source}:{footer[0].line}: this row has no time: {footer[0]}")
        if len(row.cells) > width and table.sheet.delimiter in (",", " "):
            cause = "more cells than the other rows; does a number hold the separator?"
            raise FileError(f"{source}:{row.line}: {cause} {row}")
        if where and not is_wanted(row):
            continue
        if figure in GAPS:
            taken.gaps.append(when)
            continue
        taken.lines.append(row.line)
        taken.times.append(when)
        taken.values.append(figure)
        for column, labels in taken.labels.items():
            labels.append(sys.intern(row.cell(column)))
        if len(taken.lines) > MAX_ROWS:
            raise too_long(source)

    notes += (f"{source}:{r.line}: skipped, as it has no time: {r}" for r in footer[:_MOST_NAMED])
    if not taken.lines:
        raise FileError(f"{source}: {_why_none(taken, where, seen)}")
    return taken


def _is_observation(when: str, figure: str, row: Row) -> bool:
    """A mistyped time counts, so that it is refused. A footnote (`1/ Provisional`) does not."""
    if when[:1].isdigit():
        return is_figure(figure) or is_figure(when)
    return is_figure(when) or (not when and is_figure(row.cells[-1]))


def _check_above(taken: Selection, notes: list[str]) -> None:
    """A faulty first row of data must not pass for a heading."""
    table = taken.table
    for row in table.above:
        when, value = row.cell(taken.time_column), row.cell(taken.value_column)
        where = f"{table.sheet.source}:{row.line}"
        is_row = is_figure(when) or (when[:1].isdigit() and is_figure(value))
        is_prose = table.sheet.delimiter == " " and len(row.cells) > table.width
        if is_row and row is table.above[-1] and not is_prose:
            raise FileError(f"{where}: this row needs a time and a value: {row}")
        if is_figure(value) or (is_row and len(row.cells) > 1):
            notes.append(f"{where}: skipped as a heading: {row}")


def _filter(table: Table, where: Where) -> tuple[Callable[[Row], bool], dict[int, dict[str, str]]]:
    """A row must have one of the wanted values in each column. The values seen are collected."""
    wanted: dict[int, set[str]] = {}
    for name, value in where:
        wanted.setdefault(column_named(table, name, "--where"), set()).add(fold(value))
    seen: dict[int, dict[str, str]] = {column: {} for column in wanted}

    def has_value(row: Row, column: int) -> bool:
        if (cell := row.cell(column)) not in seen[column]:
            seen[column][cell] = fold(cell)
        return seen[column][cell] in wanted[column]

    return lambda row: sum(has_value(row, column) for column in wanted) == len(wanted), seen


def _why_none(taken: Selection, where: Where, seen: dict[int, dict[str, str]]) -> str:
    for name, value in where:
        cells = seen[column_named(taken.table, name, "--where")]
        if fold(value) not in cells.values():
            near = [cell for cell, folded in cells.items() if fold(value) in folded]
            offer = some(near or get_close_matches(value, list(cells)[:5000]) or list(cells))
            return f"no row has {name}={value}; that column has {offer}"
    return "no row has both a time and a value" + ", and meets every --where" * bool(where)


def some(texts: Sequence[str]) -> str:
    more = f" and {len(texts) - _MOST_NAMED:,} more" * (len(texts) > _MOST_NAMED)
    return ", ".join(printable(text, 30) for text in texts[:_MOST_NAMED]) + more


def account_for_repeats(taken: Selection, notes: list[str]) -> None:
    """Times that repeat are replicates, unless a column names several series."""
    source, distinct = taken.table.sheet.source, len({*taken.times})
    if distinct == len(taken.times):
        return
    hint = ""
    for column, labels in taken.labels.items():
        counts = Counter(filter(None, labels))
        names, name = list(counts), heading(taken.table, column) or str(column + 1)
        if (
            1 < len(counts) < counts.total()
            and len({*zip(labels, taken.times, strict=True)}) > distinct
        ):
            example = f"--where {shlex.quote(printable(f'{name}={names[0]}'))}"
            if not all(map(is_figure, names[:_MOST_NAMED])) or taken.table.across:
                cause = f"it holds several series; choose one as with {example}"
                raise FileError(
                    f"{source}: {cause}. The column {printable(name)} has {some(names)}"
                )
            hint = hint or f"; {example} would take one series"
    notes.append(f"{source}: times are repeated, and count as replicates{hint}")
