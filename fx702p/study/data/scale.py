"""Counts dates in years, so that a curve can be fitted to them."""

from calendar import monthrange
from datetime import datetime, timedelta
from typing import NamedTuple

DAY, YEAR = timedelta(days=1), timedelta(days=365.25)
_EPOCH = datetime(1950, 1, 1)  # Poveda and Manrique count days from here


class Scale(NamedTuple):
    """A scale counts days, or else each month as a twelfth so that monthly dates are even."""

    by_months: bool
    last_day: int = 31  # the day that the end of a shorter month stands for

    def moment(self, date: datetime) -> float:
        if not self.by_months:
            return _EPOCH.year + (date - _EPOCH) / YEAR
        day = self.last_day if _falls_on(date, self.last_day) else date.day
        days = min((day - 1) * DAY, YEAR / 12 - DAY)  # the 31st is a day before the next 1st
        hours = date - datetime(date.year, date.month, date.day)
        return date.year + (date.month - 1) / 12 + (days + hours) / YEAR

    def date(self, moment: float) -> datetime:
        start = _EPOCH
        if self.by_months:  # a month's last day is counted back from the start of the next
            year, month = divmod(int((moment + 1.001 * DAY / YEAR) * 12), 12)
            start = datetime(year, month + 1, 1)
        date = start + timedelta(
            seconds=round((moment - self.moment(start)) * YEAR.total_seconds())
        )
        is_past_february = self.by_months and (start.month, date.month) == (2, 3)
        return date - date.day * DAY if is_past_february else date


def scale_for(dates: list[datetime]) -> Scale:
    """Count by months if all dates fall on one day of the month, at one time of day."""
    for day in (31, max(date.day for date in dates)):
        if all(date.time() == dates[0].time() and _falls_on(date, day) for date in dates):
            return Scale(by_months=True, last_day=day if day >= 28 else 31)
    return Scale(by_months=False)


def without_summer_time(dates: list[datetime]) -> list[datetime]:
    """Put daily stamps at one hour, if they differ only by a change of the clocks."""
    first = min(dates)
    even = [first + round((date - first) / DAY) * DAY for date in dates]
    shifts = {(a - b) / timedelta(hours=1) for a, b in zip(dates, even, strict=True)}
    return even if shifts in ({0, 1}, {0, -1}) and len(set(even)) == len(set(dates)) else dates


def _falls_on(date: datetime, day: int) -> bool:
    return date.day == min(day, monthrange(date.year, date.month)[1])
