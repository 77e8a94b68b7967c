"""Writes the moments of a result as dates."""

from datetime import MAXYEAR, MINYEAR

from fx702p.study.data.scale import DAY, YEAR
from fx702p.study.data.series import Series


def date_text(moment: float | None, series: Series) -> str | None:
    """Return the date of a moment, if the series has dates. A series of hours gets the hour too."""
    if not (series.scale and moment and MINYEAR + 1 < moment < MAXYEAR - 1):
        return None
    date = series.scale.date(moment)
    if series.times[-1] - series.times[0] < 3 * DAY / YEAR:
        return date.isoformat(" ", "minutes")
    return date.date().isoformat()
