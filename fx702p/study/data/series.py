"""A series of observations, and the function that reads one from a file."""

import math
from dataclasses import dataclass
from datetime import datetime, time

import numpy as np

from fx702p.media.bundled import locate
from fx702p.reference.curves import Array
from fx702p.study.data.parsing import read_numbers, read_times
from fx702p.study.data.scale import DAY, YEAR, Scale, scale_for
from fx702p.study.data.selection import Where, select, some
from fx702p.study.data.sheet import Sheet
from fx702p.study.data.table import find_table
from fx702p.study.data.wide import turned

When = float | datetime  # a time as the user gives it; a moment is one on the series' scale


@dataclass
class Series:
    name: str
    is_bundled: bool  # it comes with the package, and no row was left out
    times: Array  # ascending; dates are counted in years
    values: Array
    notes: list[str]
    scale: Scale | None = None  # if the times were dates
    sheet: str | None = None
    headings: tuple[str, str] = ("time", "value")
    lines: tuple[int, int] = (0, 0)  # the first and the last that were used
    left_out: int = 0

    def moment(self, when: When) -> float:
        """Put a year or a date on this series' scale. Among dates, a year starts on 1 January."""
        if isinstance(when, datetime):
            return (self.scale or Scale(by_months=True)).moment(when)
        if self.scale and 1 <= when <= 9999:
            return self.scale.moment(datetime(int(when), 1, 1)) + when % 1
        return when

    def end_of(self, when: When) -> float:
        """Among dates, return the last second of a whole year or day."""
        second = DAY / YEAR / 86400
        if self.scale and isinstance(when, float) and when.is_integer():
            return self.moment(when + 1) - second
        if self.scale and isinstance(when, datetime) and when.time() == time():
            return self.moment(when) + DAY / YEAR - second
        return self.moment(when)


def read_series(
    name: str,
    time: str | None = None,
    value: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    *,
    where: Where = (),
    sheet: str | None = None,
    since: When = -math.inf,
    until: When = math.inf,
) -> Series:
    """Read a file or a bundled series. The arguments are the options of `fx702p fit`."""
    path = locate(name, ".csv")
    file = Sheet(path, name, sheet)
    table = turned(find_table(file), columns_are_chosen=bool(time or value))
    times, values, gaps = select(table, time, value, where)
    whens = read_times(times, decimal, date_order)
    scale = scale_for(whens) if isinstance(whens[0], datetime) else None
    t = np.array(list(map(scale.moment, whens)) if scale else whens)
    y = np.array(read_numbers(values, decimal))
    series = Series(name, False, t, y, file.notes, scale, file.name, (times.name, values.name))

    rows = np.argsort(t, kind="stable")
    rows = rows[(series.moment(since) <= t[rows]) & (t[rows] <= series.end_of(until))]
    if not len(rows):
        raise file.refusal("no row lies between --from and --to")
    first_nonzero = np.argmax(y[rows] != 0)
    zeros, rows = rows[:first_nonzero], rows[first_nonzero:]
    if left_out := [times.cells[row] for row in zeros]:
        file.note(f"left out as zeros before the first value: {some(left_out)}")
    for row in rows[y[rows] <= 0]:
        cause = f"the value {values.cells[row]} is not positive; --from and --to can leave it out"
        raise file.refusal(cause, values.lines[row])

    series.times, series.values = t[rows], y[rows]
    series.lines = times.lines[rows.min()], times.lines[rows.max()]
    series.left_out = gaps + len(t) - len(rows)
    series.is_bundled = path != name and not series.left_out
    return series
