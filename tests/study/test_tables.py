"""Tables as people download them. The values 10 to 60 at 1960 to 2000 give K = 69.698."""

import sys
from datetime import date, time

import pytest

from fx702p import FileError
from fx702p.study.data.series import read_series
from fx702p.study.dating import date_text
from tests.frontend.test_fit import as_json
from tests.support import cli, write

YEARS, VALUES = [1960, 1970, 1980, 1990, 2000], [10, 20, 35, 50, 60]
PAIRS = list(zip(YEARS, VALUES, strict=True))


def rows(form, pairs=PAIRS):
    return "".join(form.format(t=t, y=y, n=n) + "\n" for n, (t, y) in enumerate(pairs, 1))


def read(content, **options):
    series = read_series(write("a.csv", content), **options)
    return list(zip(series.times.tolist(), series.values.tolist(), strict=True))


WORLD_BANK = """\ufeff"Data Source","World Development Indicators",

"Last Updated Date","2024-06-28",

"Country Name","Country Code","Indicator Name","Indicator Code","1950","1960","1970","1980","1990","2000","2010",
"Aruba","ABW","Population, total","SP.POP.TOTL","1","2","3","4","5","6","",
"Korea, Rep.","KOR","Population, total","SP.POP.TOTL","","10","20","35","50","60","",
"Not classified","INX","Population, total","SP.POP.TOTL","","","","","","","",
"""  # noqa: E501
LONG = (
    "Entity,Code,Year,population\n" + rows("Aruba,ABW,{t},{n}") + rows("Côte d'Ivoire,CIV,{t},{y}")
)
R_TABLE = '"year" "pop"\n' + rows('"{n}" {t} {y}')


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (R_TABLE, {}),
        (R_TABLE.replace('"', ""), {}),
        (R_TABLE.replace(" ", "\t"), {"time": "year", "value": "pop"}),
        (R_TABLE.replace(" ", "\t").replace('"', ""), {}),
        (R_TABLE.replace(" ", ","), {}),
        ('"","year","pop"\n' + rows('"{n}",{t},{y}'), {}),
        ("rownames,time,value\n" + rows("{n},{t},{y}"), {}),
        (rows("{y},{t}"), {}),
        ("Name,1960,1970,1980,1990,2000,Notes\nChile,10,20,35,50,60,revised", {}),
        ("Tree,age,girth\n" + rows("1,{t},{y}") + rows("2,{t},{n}"), {"where": [("Tree", "1")]}),
        ("a,b\n" + rows("{y},{t}"), {}),
        (LONG, {"where": [("entity", "cote d'ivoire")]}),
        (LONG, {"where": [("Code", "CIV"), ("1", "Côte d'Ivoire")]}),
        (WORLD_BANK, {"where": [("Country Name", "Korea, Rep.")]}),
        ("1960,1970,1980,1990,2000\n10,20,35,50,60", {}),
        ("Title\nyear;1960;1970;1980;1990;2000\npop;10;20;35;50;60\nSource: INE", {}),
        ("X1960 X1970 X1980 X1990 X2000\nChile 10 20 35 50 60", {}),
        (
            "Name,"
            + ",".join(f"{t} [YR{t}]" for t in [1950, *YEARS])
            + "\nChile,..,10,20,35,50,60",
            {},
        ),
        ("year,pop\n1940,NA\n1950,\n" + rows("{t},{y}") + "2010,..\n2020,-", {}),
        ("1940,0\n1950,0\n" + rows("{t},{y}"), {}),
        (rows("{t},{y}", [(1950, 3), *PAIRS, (2010, 0)]), {"since": 1951.0, "until": 2000.0}),
        (
            "year,pop,births,deaths\n1960,10,,\n1970,20,,\n" + rows("{t},{y},3,1", PAIRS[2:]),
            {"value": "pop"},
        ),
        ("Table 1 Population 1960\n" + rows("{t} {y}"), {}),
        ("Table 1 Population 1960\nYear Pop\n" + rows("{t} {y}") + "1/ Provisional", {}),
        ("1960 census and later\n" + rows("{t} {y}"), {}),
        ("year,pop\n" + rows("{t},{y}") + "1/ Provisional\n2/ Revised, 2001 census", {}),
    ],
)
def test_forms(content, options):
    assert read(content, **options) == PAIRS


@pytest.mark.slow
def test_the_command_says_what_it_used():
    arguments = ["fit", write("wb.csv", WORLD_BANK), "--where", "Country Code=KOR", "--to", 2005]
    _, out, err = cli(*arguments)
    assert out[1] == "value against year, from 1960 to 2000; row 7; Country Code=KOR; 2 left out"
    assert err == "wb.csv: left out for want of a value: 1950, 2010\n"
    document = as_json(*arguments)
    assert document["fits"][-1]["K"] == pytest.approx(69.698, abs=5e-4)
    assert (document["data"]["rows"], document["data"]["to"]["year"]) == ([7, 7], 2000)


DAYS = list(enumerate([10, 20, 35, 50, 60, 65], 1))


@pytest.mark.slow
@pytest.mark.parametrize("header", ["Population,Day\n", "Population,When\n", "a,b\n", ""])
def test_the_time_may_come_second(header):
    document = as_json("fit", write("a.csv", header + rows("{y},{t}", DAYS)))
    assert document["fits"][-1]["K"] == pytest.approx(69.10, abs=0.005)


def test_where_nothing_tells_the_columns_apart_it_says_so():
    assert "took column 1" in read_series(write("a.csv", "0,10\n3,20\n4,35")).notes[0]


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        ("2001-02 2002-03 2003-04", [2001, 2002, 2003]),
        ("1999/00 2005/06 2012/13", [1999, 2005, 2012]),
        ("2005/2006 2006/2007 2007/2008", [2005, 2006, 2007]),
        ("2001-02 2001-03 2001-04", [2001 + 1 / 12, 2001 + 2 / 12, 2001 + 3 / 12]),
        ("2020Q1 2020-Q2 2020Q4", [2020, 2020.25, 2020.75]),
        ("0:00:00 1:30:00 25:00:36", [0, 1.5, 25.01]),
    ],
)
def test_times(times, expected):
    found = read(rows("{t},{y}", zip(times.split(), VALUES, strict=False)))
    assert [t for t, _ in found] == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (LONG, {}, r"--where Entity=Aruba\. The column Entity has Aruba, Côte"),
        (LONG.replace("1960,1\n", "1960,#DIV/0!\n"), {}, "a.csv:2: this row needs a time"),
        (WORLD_BANK, {}, '--where "Country Name=Aruba"'),
        (LONG, {"where": [("Entity", "Arba")]}, "no row has Entity=Arba; that column has Aruba"),
        (
            LONG,
            {"where": [("Land", "X")]},
            "--where Land names no single column; the columns are 1 Entity",
        ),
        (WORLD_BANK, {"where": [("Country Code", "INX")]}, "no row has both"),
        ("0,10\n3,20\n7,30\n12,40", {}, "choose the columns"),
        ("year,pop\n1960,7,663\n1965,8,510", {}, "more cells"),
        ("day,pop\n1,1,200\n2,1,500", {}, "more cells"),
        (rows("{t},{y}"), {"since": 2001.0}, "no row lies between"),
        (rows("{t},{y}"), {"sheet": "A"}, "--sheet is for a workbook"),
        ("1:00,1\n2:00,2\n3,3", {}, "a.csv:3: 3 is not written like 1:00"),
    ],
)
def test_refusals(content, options, message):
    with pytest.raises(FileError, match=message):
        read(content, **options)


def test_years_with_a_mark_are_read_and_others_are_named():
    table = "Name,1960,1970*,1980¹,1990 (p),2000,2010 forecast\nChile,10,20,35,50,60,70"
    assert read(table) == PAIRS
    assert read_series("a.csv").notes == [
        "a.csv:1: left out, as these are no plain times: 2010 forecast"
    ]


def test_eurostats_flags():
    table = "unit,geo\\TIME_PERIOD\t1950 \t1960 \t1970 \t1980 \n"
    table += "NR,BE\t: c\t78115 b\t79000 \t80500.5 ep\n"
    series = read_series(write("a.tsv", table))
    assert series.values.tolist() == [78115, 79000, 80500.5]
    assert [note for note in series.notes if "flag" in note] == [
        "a.tsv:2: took the numbers without their flags, as in 78115 b"
    ]


@pytest.mark.parametrize("cell", ["5 m", "1.2 k", "78115b"])
def test_a_unit_is_no_flag(cell):
    with pytest.raises(FileError, match=f"{cell} is not a number"):
        read(rows("{t},{y}") + f"2010,{cell}")


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("place;year;pop\nAll;2021;47.385.107\nSoria;2020;88.884\nSoria;2021;88.747", 88747),
        ("place;2019;2020;2021\nAll;1;2;47.385.107\nSoria;88.636;88.884;88.747", 88747),
        ("place;year;pop\nAll;2021;47.5\nSoria;2020;88.884\nSoria;2021;88.747", 88.747),
    ],
)
def test_rows_that_are_not_chosen_decide_the_decimal_mark(table, expected):
    assert read(table, where=[("place", "Soria")])[-1] == (2021, expected)


def test_a_title_decides_no_decimal_mark():
    with pytest.raises(FileError, match="ambiguous"):
        read("Table 1.2\n1960 7.663\n1970 9.340")


def test_a_file_that_uses_both_marks_decides_nothing():
    table = "place;year;pop\nA;2021;47.385.107\nB;2021;47.5\nSoria;2021;88.747"
    with pytest.raises(FileError, match=r"88\.747 is ambiguous"):
        read(table, where=[("place", "Soria")])


MEN = "year,men\n" + rows("{t},{y}")


@pytest.mark.parametrize(
    ("content", "line"),
    [
        (MEN + "\nyear,women\n" + rows("{t},{n}"), 8),
        (MEN + "Table 2\nyear,women\n" + rows("{t},{n}"), 7),
        (MEN + "Chile\n" + MEN, 7),
        (MEN + MEN, 7),
        ("Men\nName,1960,1970,1980\nChile,1,2,3\nWomen\nName,1960,1970,1980\nChile,2,3,4", 5),
        ("Name,1960,1970,1980\nChile,1,2,3\nName,1990,2000,2010\nChile,4,5,6", 3),
    ],
)
def test_stacked_tables(content, line):
    with pytest.raises(FileError, match=f"a.csv:{line}: a second table starts here"):
        read(content)


def test_a_header_that_is_repeated_on_each_page():
    assert read(rows("year,pop\n{t},{y}")) == PAIRS


@pytest.mark.slow
def test_replicates():
    """Their scatter is even about the values, so least squares finds the same curve."""
    trees = rows("1,{t},{y}", [(t, y - 2) for t, y in PAIRS]) + rows(
        "2,{t},{y}", [(t, y + 2) for t, y in PAIRS]
    )
    arguments = ["fit", write("a.csv", "Tree,age,girth\n" + trees), "--value", "girth"]
    assert "--where Tree=1 would take one series" in cli(*arguments).err
    document = as_json(*arguments)
    assert document["fits"][-1]["K"] == pytest.approx(69.698, abs=5e-4)
    assert "poveda" in [fit["method"] for fit in document["fits"]]
    assert "a time is repeated" in document["skipped"][0]["reason"]
    assert cli(*arguments, "--interpolate").status == 2
    assert len(read(LONG, where=[("Code", "ABW"), ("Code", "CIV"), ("Entity", "Aruba")])) == 5


def workbook(name, sheets):
    if name.endswith(".xlsx"):
        import openpyxl

        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, table in sheets.items():
            sheet = book.create_sheet(title)
            for row in table:
                sheet.append(row)
    elif name.endswith(".xls"):
        import xlwt

        book = xlwt.Workbook()
        for title, table in sheets.items():
            sheet = book.add_sheet(title)
            for i, row in enumerate(table):
                for j, value in enumerate(row):
                    sheet.write(i, j, value)
    else:
        from odf import opendocument, text
        from odf.table import Table, TableCell, TableRow

        book = opendocument.OpenDocumentSpreadsheet()
        for title, table in sheets.items():
            book.spreadsheet.addElement(sheet := Table(name=title))
            for row in table:
                sheet.addElement(cells := TableRow())
                for value in row:
                    number = {"valuetype": "float", "value": value}
                    cells.addElement(
                        cell := TableCell(
                            **{"valuetype": "string"} if isinstance(value, str) else number
                        )
                    )
                    cell.addElement(text.P(text=str(value)))
    book.save(name)
    return name


@pytest.mark.parametrize("name", ["a.xlsx", "a.xls", "a.ods"])
def test_workbooks(name):
    other = [(t, y + 0.125) for t, y in PAIRS]
    workbook(
        name, {"Notes": [["Read me"]], "Data": [["Title"], ["year", "pop"], *PAIRS], "B": other}
    )
    series = read_series(name)
    assert (series.values.tolist(), series.headings, series.lines) == (
        VALUES,
        ("year", "pop"),
        (3, 7),
    )
    assert "took the sheet Data" in series.notes[0]
    assert (
        read_series(name, sheet="b").values[0] == read_series(name, sheet="3").values[0] == 10.125
    )
    with pytest.raises(FileError, match="no sheet C; the sheets are Notes, Data, B"):
        read_series(name, sheet="C")


def test_dates_and_hours_in_a_workbook():
    days, hours = [(date(2020, 3, n), n) for n in (1, 2, 3)], [(time(n, 30), n) for n in (1, 2, 3)]
    workbook("a.xlsx", {"Days": days, "Hours": hours})
    series = read_series("a.xlsx")
    assert date_text(series.times[1], series).startswith("2020-03-02")
    assert read_series("a.xlsx", sheet="Hours").times.tolist() == [1.5, 2.5, 3.5]


def test_a_workbook_with_a_far_cell_is_refused_before_it_fills_the_memory():
    import openpyxl

    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save("a.xlsx")
    assert "spans over" in cli("fit", "a.xlsx").err


def test_a_workbook_that_declares_more_cells_than_it_fills():
    import openpyxl

    book = openpyxl.load_workbook(workbook("a.xlsx", {"A": PAIRS}))
    book.active["SG65536"].number_format = "0.0"
    book.save("a.xlsx")
    assert openpyxl.load_workbook("a.xlsx").active.dimensions == "A1:SG65536"
    assert read_series("a.xlsx").values.tolist() == VALUES


def test_a_workbook_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    assert 'pip install ".[fit]"' in cli("fit", workbook("a.xlsx", {"A": PAIRS})).err
