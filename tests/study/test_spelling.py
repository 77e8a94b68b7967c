"""Dates in words: each number counts as what it is, or the cell is refused."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fx702p import FileError
from fx702p.study.data.dates import read_date
from fx702p.study.data.series import read_series
from tests.support import write

DAYS = [
    *("%d %b %Y", "%B %d, %Y", "%d%b%Y", "%Y-%b-%d", "%a, %d %b %Y", "%dth of %B %Y"),
    *("%Y/%m/%d", "%Y.%m.%d", "%Y-%m-%d", "%d/%m/%Y", "%d de %B del %Y"),
]
CLOCKS = [" %H:%M", "T%H:%M:00", " %I:%M %p", ", %H:%M:00.000", " %Hh%M"]
ZONES = {"": None, "+02:00": 2, " -0330": -3.5, "Z": 0, " GMT+0100 (CET)": 1, " EDT": -4}


@pytest.mark.slow
@given(
    st.datetimes(datetime(1000, 1, 1)),
    *map(st.sampled_from, (DAYS, CLOCKS, list(ZONES))),
)
def test_a_date_reads_back_as_it_was_written(moment, day, clock, zone):
    read = read_date(moment.strftime(day + clock) + zone, "dmy")
    assert read.replace(tzinfo=None) == moment.replace(second=0, microsecond=0)
    assert read.utcoffset() == (None if zone == "" else timedelta(hours=ZONES[zone]))


PIECES = st.sampled_from(["1", "7", "14", "29", "2020", "2021", "Mar", "dic", "Mon", "100"])


@given(st.lists(st.tuples(PIECES, st.sampled_from([" ", "-", "/", ", ", ".", "–"])), max_size=5))
def test_every_number_of_a_date_is_accounted_for(pieces):
    text = "".join(piece + mark for piece, mark in [*pieces, ("Mar", " "), ("2020", "")])
    if read := read_date(text, "dmy"):
        numbers = sorted(map(int, re.findall(r"\d+", text)))
        assert numbers == [read.day, 2020] or (numbers, read.day) == ([2020], 1)
        assert read == datetime(2020, 3, read.day) and "dic" not in text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("05MAR2020:14:30:00", datetime(2020, 3, 5, 14, 30)),
        ("5 March 2020 at 2pm", datetime(2020, 3, 5, 14)),
        ("5 mar 2020 2:30 p. m.", datetime(2020, 3, 5, 14, 30)),
        ("5 Mar 2020 1430", datetime(2020, 3, 5, 14, 30)),
        ("14:30 OCT 5 2020", datetime(2020, 10, 5, 14, 30)),
        ("Thu Mar  5 14:30:00 UTC 2020", datetime(2020, 3, 5, 14, 30, tzinfo=UTC)),
        ("2020/3/5 9:5:3 MSK", datetime(2020, 3, 5, 9, 5, 3)),
        ("5 Mar 0020", datetime(20, 3, 5)),
        *[(text, None) for text in ("Mar 2020-21", "Mar 2020 15", "30 Feb 2020", "Mar 12345")],
        *[(text, None) for text in ("5 Mar 2020 25:00", "5 Mar 2020 7:00+99", "2020.5")],
    ],
)
def test_other_spellings(text, expected):
    assert read_date(text, "dmy") == expected


def series(*times):
    return read_series(write("a.csv", "".join(f"{t};{n}\n" for n, t in enumerate(times, 1))))


@pytest.mark.parametrize(
    "text",
    [
        *("1-7 Mar 2020", "Mar 1-7, 2020", "29 Feb - 6 Mar 2020", "Jan-Mar 2020", "1-7/3/2020"),
        *("del 1 al 7 de marzo de 2020", "2020-03-02/2020-03-08", "01/03/2020 to 07/03/2020"),
        *("5 Mar 2020 09:00 - 10:00", "2020-03-01-07"),
    ],
)
def test_a_range_is_refused_by_name(text):
    with pytest.raises(FileError, match=re.escape(f"a.csv:1: {text} is a range")):
        series(text, text.replace("2020", "2021"))
    with pytest.raises(FileError, match=re.escape(f"a.csv:2: {text} is a range")):
        series("1 Jan 2020", text)


def test_a_column_of_dates_is_preferred_to_one_of_ranges():
    rows = "week;end;cases\n1-7 Mar 2020;2020-03-07;1\n8-14 Mar 2020;2020-03-14;2"
    assert read_series(write("a.csv", rows)).headings == ("end", "cases")


def test_ranges_of_hours_are_not_taken_for_time_zones():
    with pytest.raises(FileError, match="09:00-10:00 is a range"):
        series("2020-03-05 09:00-10:00", "2020-03-05 10:00-11:00", "2020-03-05 23:00-00:00")


@pytest.mark.parametrize("day", ["2020/03/29", "29.3.2020", "29 Mar 2020"])
@pytest.mark.parametrize("zones", [("+01:00", "+02:00"), (" CET", " CEST")])
def test_an_offset_counts_however_the_day_is_written(day, zones):
    first, second = series(f"{day} 01:00{zones[0]}", f"{day} 07:00{zones[1]}").times
    assert (second - first) * 365.25 * 24 == pytest.approx(5)


def headed(heading, times, **options):
    rows = "".join(f"{time},{n}\n" for n, time in enumerate(times.split("|"), 1))
    return read_series(write("a.csv", f"{heading},n\n{rows}"), **options)


@pytest.mark.parametrize("mark", "./")
@pytest.mark.parametrize(("heading", "form"), [("Week", None), ("t", "yyyyww")])
def test_weeks_may_have_a_point_or_a_slash(mark, heading, form):
    weeks = headed(heading, "2020.52|2020.53|2021.01".replace(".", mark), date_order=form)
    assert (weeks.times - weeks.times[0]) * 365.25 == pytest.approx([0, 7, 14])


@pytest.mark.parametrize(
    ("heading", "times", "note"),
    [
        ("Date", "2.10|2.11|3.1", "plain numbers"),
        ("Week", "2020.39|2020.4|2020.41", "plain numbers"),
        ("t", "2018.11|2018.12|2019.01", "plain numbers"),
        ("Date", "200227|200228|200301", "YYMMDD"),
        ("Date", "2020-03-05 23:00 UTC|2020-03-06 09:00 JST", "the zone JST is not known"),
        ("Date", "2020-03-05 23:00 JST|2020-03-06 09:00 JST", None),
        ("Year", "1960.50|1970.50|1980.25", None),
        ("Date", "1960|1970", None),
    ],
)
def test_a_time_that_may_be_misread_gets_a_note(heading, times, note):
    notes = headed(heading, times).notes
    assert note in notes[0] if note else notes == []


def test_a_form_of_date_that_does_not_apply_gets_a_note():
    assert "plain numbers" in headed("t", "1|2", date_order="yyyyww").notes[0]
