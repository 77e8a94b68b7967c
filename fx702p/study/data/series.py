"""A series of observations, and the stages that read it from a file."""

import math
from dataclasses import dataclass, field
from datetime import datetime, time
from typing import NamedTuple

import numpy as np

from fx702p.errors import FileError, printable
from fx702p.media.bundled import locate
from fx702p.reference.curves import Array
from fx702p.study.data import dates
from fx702p.study.data.columns import heading
from fx702p.study.data.decode import decode
from fx702p.study.data.find import find
from fx702p.study.data.parse import parse
from fx702p.study.data.select import Selection, Where, account_for_repeats, select, some
from fx702p.study.data.shape import shape

When = float | datetime

_SECOND = 1 / 365.25 / 86400  # in years


class Provenance(NamedTuple):
    """Which part of its file a series is."""

    time: str = "time"  # the columns, by heading or number
    value: str = "value"
    rows: tuple[int, int] = (0, 0)  # the first and the last that were used
    left_out: int = 0
    sheet: str | None = None


@dataclass(frozen=True)
class Series:
    name: str
    is_bundled: bool
    times: Array  # ascending; dates are counted in years
    values: Array
    notes: list[str]
    clock: dates.Clock | None = None  # if the times were dates
    provenance: Provenance = field(default_factory=Provenance)

    def moment(self, when: When) -> float:
        """A year or a date on this series' scale. Among dates, a year starts on 1 January."""
        if isinstance(when, datetime):
            return (self.clock or dates.by_months)(when)
        if self.clock and datetime.min.year <= when <= datetime.max.year:
            return self.clock(datetime(math.floor(when), 1, 1)) + when % 1
        return when

    def date(self, moment: float | None) -> str | None:
        """As a date, if the series has dates; with the hour if its own differ in that."""
        found = self.clock and moment is not None and dates.date_of(moment, self.clock)
        if not found:
            return None
        has_hours = self.times[-1] - self.times[0] < 3 * 86400 * _SECOND
        return found.isoformat(" ", "minutes") if has_hours else found.date().isoformat()


def read_series(
    name: str,
    time: str | None = None,
    value: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    *,
    where: Where = (),
    sheet: str | None = None,
    since: When | None = None,
    until: When | None = None,
) -> Series:
    path, notes = locate(name, ".csv"), list[str]()
    table = find(decode(path, name, sheet, notes))
    table = shape(table, columns_are_chosen=bool(time or value))
    taken = select(table, time, value, where, notes)
    account_for_repeats(taken, notes)
    times, values, clock = parse(taken, decimal, date_order, notes)
    whole = Series(name, path != name, np.array(times), np.array(values), notes, clock)
    return _trimmed(whole, taken, since, until)


def _trimmed(whole: Series, taken: Selection, since: When | None, until: When | None) -> Series:
    """In order of time, within the span, and without the zeros that come before any growth."""
    name, notes = whole.name, whole.notes
    order = np.argsort(whole.times, kind="stable")
    if since is not None:
        order = order[whole.times[order] >= whole.moment(since)]
    if until is not None:
        order = order[whole.times[order] <= _end_of(until, whole)]
    if not len(order):
        raise FileError(f"{name}: no row lies between --from and --to")
    if taken.gaps:
        notes.append(f"{name}: left out for want of a value: {some(taken.gaps)}")
    if zeros := int((whole.values[order] != 0).argmax()):
        times = [taken.times[i] for i in order[:zeros]]
        notes.append(f"{name}: left out as zeros before the first value: {some(times)}")
        order = order[zeros:]
    for row in order[whole.values[order] <= 0]:
        cause = f"the value {printable(taken.values[row])} is not positive"
        raise FileError(f"{name}:{taken.lines[row]}: {cause}; --from and --to can leave it out")

    lines = np.array(taken.lines)[order]
    columns = (taken.time_column, taken.value_column)
    time, value = (heading(taken.table, i) or f"column {i + 1}" for i in columns)
    left_out = len(taken.gaps) + len(taken.lines) - len(order)
    rows = int(lines.min()), int(lines.max())
    provenance = Provenance(time, value, rows, left_out, taken.table.sheet.name)
    is_whole = whole.is_bundled and not left_out
    return Series(
        name, is_whole, whole.times[order], whole.values[order], notes, whole.clock, provenance
    )


def _end_of(until: When, series: Series) -> float:
    """Among dates, a span takes in the whole of its last year or day."""
    if series.clock and isinstance(until, float) and until.is_integer():
        return series.moment(until + 1) - _SECOND
    if series.clock and isinstance(until, datetime) and until.time() == time():
        return series.moment(until) + 86399 * _SECOND
    return series.moment(until)
