from datetime import datetime, timedelta
from itertools import pairwise

import pytest

from fx702p import FileError
from fx702p.study.data.series import read_series
from fx702p.study.dating import date_text
from tests.support import write

TIMES, VALUES = [1960, 1965, 1970], [7663.5, 8510, 19340]
PLAIN = "year,pop\n1960,7663.5\n1965,8510\n1970,19340\n"


def read(content, **options):
    series = read_series(write("a.csv", content), **options)
    return series.times.tolist(), series.values.tolist()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN[9:],
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", "   "),
        PLAIN.replace(",", " ; ").replace(".", ","),
        "Chile, miles\n\nAño;Población;\n1970;19.340;\n;;\n1960;7.663,5;\n1965;8.510;".encode(
            "cp1252"
        ),
        'year,pop\r\n1960,"7,663.5"\r\n1965,"8,510"\r\n1970,"19,340"\r\n'.encode("utf-16"),
        "\ufeffsep=;\n1960;7 663,50\n1965;8\u00a0510\n1970;19'340\n",
        '1960,"7663,5"\n1965,8510\n1970,"1,934e4"',
        "pop,year\n7663.5,1960\n8510,1965\n19340,1970",
        "place,year,pop,note\nChile,1960,7663.5,\nChile,1965,8510,guess\nChile,1970,19340,",
        "date,pop\n1960-01-01,7663.5\n1965-01-01T00:00:00,8510\n1970-01,19340",
        "01/01/1960;7663,5\n1 ene 1965;8510\nJanuary 1, 1970;19340",
        "# a comment\n" + PLAIN + "Source: INE\n",
    ],
)
def test_forms(content):
    assert read(content) == (TIMES, VALUES)


def test_the_limit_on_rows_does_not_count_blank_lines(monkeypatch):
    monkeypatch.setattr("fx702p.study.data.selection._MAX_ROWS", 3)
    assert read(PLAIN + "\n" * 10) == (TIMES, VALUES)
    with pytest.raises(FileError, match="over 3 rows"):
        read(PLAIN + "1975,20000")


def test_columns_by_name_or_number():
    content = "id,Año,men,all\n1,1960,1,7663.5\n2,1965,2,8510\n3,1970,3,19340"
    assert read(content, time="ano", value="4") == read(content, value="ALL") == (TIMES, VALUES)


def test_options_settle_what_the_file_leaves_open():
    assert read("1960;7.663\n1965;8.510", decimal="comma")[1] == [7663, 8510]
    assert read("1960;7.663\n1965;8.510", decimal="point")[1] == [7.663, 8.51]
    days = "05/03/1912,1\n01/01/1950,2"
    assert read(days, date_order="dmy")[0] == pytest.approx([1950 - 13816 / 365.25, 1950])
    assert read(days, date_order="mdy")[0] == pytest.approx([1950 - 13757 / 365.25, 1950])


def test_the_file_may_settle_it_itself():
    assert read("1960,5;7.663\n1965,5;8.510") == ([1960.5, 1965.5], [7663, 8510])
    assert read("05/03/1912,1\n14/10/1918,2")[0][0] == pytest.approx(1950 - 13816 / 365.25)


def test_commas_between_cells_speak_for_a_decimal_point_but_it_is_said():
    series = read_series(write("a.csv", "1960,7.663\n1965,8.510"))
    assert series.values.tolist() == [7.663, 8.51]
    assert "7663 (--decimal comma)" in series.notes[0]


def test_a_spreadsheets_day_numbers_get_a_note():
    assert "read as years" in read_series(write("a.csv", "Date,y\n21916,1\n23743,2")).notes[0]


def test_monthly_dates_are_evenly_spaced():
    times, _ = read("2020-01-31,1\n2020-02-29,2\n2020-03-31,3\n2020-04-30,4")
    assert [time - times[0] for time in times] == pytest.approx([0, 1 / 12, 2 / 12, 3 / 12])


def dated(times, **options):
    return read_series(
        write("a.csv", "".join(f"{t};{n}\n" for n, t in enumerate(times, 1))), **options
    )


def steps(series):
    return [later - earlier for earlier, later in pairwise(series.times)]


@pytest.mark.parametrize("year", [2020, 2021])
@pytest.mark.parametrize("day", [1, 27, 28, 29, 30, 31])
def test_any_day_of_the_month_is_even_and_shows_as_it_was_given(year, day):
    lengths = [31, 29 if year == 2020 else 28, 31, 30, 31]
    days = [f"{year}-0{month}-{min(day, last):02}" for month, last in enumerate(lengths, 1)]
    series = dated(days)
    assert steps(series) == pytest.approx([1 / 12] * 4)
    assert [date_text(moment, series) for moment in series.times] == days


@pytest.mark.parametrize(
    ("winter", "summer"),
    [("18:00:00", "17:00:00"), ("00:30Z", "01:30Z"), ("18:00+01:00", "18:00+02:00")],
)
def test_daily_stamps_are_even_across_summer_time(winter, summer):
    days = [datetime(2020, 3, 26) + timedelta(n) for n in range(6)]
    series = dated(f"{day:%Y-%m-%d}T{winter if n < 3 else summer}" for n, day in enumerate(days))
    assert steps(series) == pytest.approx([1 / 365.25] * 5)
    assert "summer time" in series.notes[0]


@pytest.mark.parametrize(
    ("times", "hours"),
    [
        (["2020-03-01 09:00", "2020-03-01 10:00", "2020-03-02 09:00"], [1, 23]),
        (["2020-03-01 09:00", "2020-03-02 10:00", "2020-03-03 08:00"], [25, 22]),
        (["2020-03-29T01:00+01:00", "2020-03-29T03:00+02:00", "2020-03-29T04:00+02:00"], [1, 1]),
    ],
)
def test_other_hours_are_kept(times, hours):
    assert [step * 365.25 * 24 for step in steps(dated(times))] == pytest.approx(hours)


@pytest.mark.parametrize(
    ("times", "form", "days"),
    [
        ("20200229|20200310", None, "2020-02-29 2020-03-10"),
        ("202052|202053|202101", None, "2020-12-21 2020-12-28 2021-01-04"),
        ("2020-W52|2021W01", None, "2020-12-21 2021-01-04"),
        ("2020-52|2021-01", "yyyyww", "2020-12-21 2021-01-04"),
        ("202001|202002", "yyyyww", "2019-12-30 2020-01-06"),
        ("202012|202101", "yyyymm", "2020-12-01 2021-01-01"),
        ("5 de marzo de 1912|Sept. 3, 1913|7-Dic-1914", None, "1912-03-05 1913-09-03 1914-12-07"),
        ("2020M03|4/2020|2020/05|Q3 2020", None, "2020-03-01 2020-04-01 2020-05-01 2020-07-01"),
        ("2020/3/5|2020.04.06", "dmy", "2020-03-05 2020-04-06"),
    ],
)
def test_dates(times, form, days):
    series = dated(times.split("|"), date_order=form)
    assert [date_text(moment, series) for moment in series.times] == days.split()


def test_a_heading_tells_weeks_from_months():
    series = read_series(write("a.csv", "year_week,n\n2021-01,5\n2021-02,6"))
    assert [date_text(moment, series) for moment in series.times] == ["2021-01-04", "2021-01-11"]


@pytest.mark.parametrize(
    ("content", "notes"),
    [
        ("quarter,n\n20194,5\n20201,6", 1),
        ("month,n\n2019.12,5\n2020.01,6", 1),
        ("month,n\n1,5\n2,6", 0),
    ],
)
def test_quarters_and_months_in_disguise_get_a_note(content, notes):
    found = read_series(write("a.csv", content)).notes
    assert len([note for note in found if "plain numbers" in note]) == notes


def test_digits_may_be_plain_numbers():
    assert dated([20200301, 20200401], date_order="none").times.tolist() == [20200301, 20200401]
    assert dated([200000, 200020]).times.tolist() == [200000, 200020]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t;y\n1960;980\n1965;7.663", "a.csv:3: 7.663 is ambiguous.*--decimal comma"),
        ("05/03/1912,1\n06/04/1918,2", "a.csv:1: 05/03/1912 is ambiguous.*--dates dmy"),
        ("05/03/12,1\n06/04/18,2", "a.csv:1: .* four digits"),
        ("1,1960,5\n2,1965,6", "--time and --value"),
        (PLAIN + "1975,0", "a.csv:5: the value 0 is not positive"),
        (PLAIN + "1975,-3", "a.csv:5: the value -3 is not positive"),
        (PLAIN + ",5", "a.csv:5: a cell is empty"),
        (PLAIN + "1975,1e999", "a.csv:5: 1e999 is not a number"),
        (PLAIN + "1975,1." + "0" * 110 + "e5", "a.csv:5: 1.000.* is not a number"),
        (PLAIN + "1975,1" + "0" * 110, "a.csv:5: 1000.* is not a number"),
        (PLAIN + "198O,5", "a.csv:5: 198O is not a number"),
        (PLAIN + "1975,10,196", "a.csv:5: more cells"),
        (PLAIN + "oops,1\n1980,2", "a.csv:5: this row has no time"),
        (PLAIN.replace("7663.5", "lots"), "a.csv:2: this row needs a time and a value"),
        ("1960;1.5\n1965;2,5", "a.csv:2: 2,5 is not written like the numbers above it"),
        ('1,2\n3,"4\n5,6\n7,8\n9,10', "a.csv:2: a quote is not closed"),
        ("", "a.csv:1: the file is empty"),
        ("words\nonly", "a.csv:1: no row has both"),
        (b"PK\3\4", "workbook"),
        (PLAIN + "1975,8440¹", r"a.csv:5: 8440\^1 is not a number"),
        (PLAIN + "1975¹,8440", r"a.csv:5: 1975\^1 is not a number"),
        ("Jan-20,1\nFeb-20,2", "a.csv:1: the date Jan-20 needs a year of four digits"),
        ("Junk 2020,1\nMarket 2021,2", "no row has both"),
        ("Jan 2020,1\nFeb 2020,2\nMarket 2020,3\nApr 2020,4", "a.csv:3: this row has no time"),
        ("20200130,1\n20200230,2", "a.csv:2: 20200230 is not a date"),
        ("202001,1\n202002,2", r"a.csv:1: 202001 is ambiguous.*2019-12-30 \(--dates yyyyww"),
    ],
    ids=lambda value: repr(value[-20:]),
)
def test_refusals(content, message):
    with pytest.raises(FileError, match=message):
        read(content)
