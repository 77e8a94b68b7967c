import codecs

import pytest

import fx702p
from tests.support import cli, write

CLEAN = """\
DEFM 1
A=1
LIST # 3
10 IF A≠2;IF A≤3;IF A≥0;PRT "A≠π°";π*2↑3-469E-7/A
20 GSB #4:VAC :A$=KEY:$=MID(1,2)
LIST # 4
10 INP B:RET
"""
ASCII = CLEAN.replace('"A≠π°"', r'"A\<>\PI\DG"').translate(
    str.maketrans({"≠": "<>", "≤": "<=", "≥": ">=", "π": "PI", "↑": "^"})
)
JAVA = r"""All programs: "DEMO"
/* saved
DEFM 1
A=1
BREAKPOINT P3 10
 P0
 P3
\* note
10 IF A\=2;IF A\<3;IF A\>0;PRT "A\=\p\12";p*2^3-469e-7/A
20 GSB #4:VAC :A$=KEY:$=MID(1,2)
 P4
10 INP B:RET
WATCH A
SIGNATURE 1234
 END
"""
LATER = {"PRT": "PRINT", "INP": "INPUT", "GSB": "GOSUB", "RET": "RETURN", "VAC": "CLEAR"}
LATER |= {"KEY": "KEY$", "MID(": "MID$ (", "<>2": "!=2", "<=3": "=<3", ">=0": "=>0", "E-7": r"\E-7"}


def replaced(text, table):
    for old, new in table.items():
        text = text.replace(old, new)
    return text


FORMS = {
    "clean": CLEAN,
    "ascii": ASCII,
    ".702": JAVA,
    "later words": replaced(ASCII, LATER),
    "lower case": ASCII.lower(),
    "no spaces": CLEAN.replace(" ", ""),
    "typography": replaced(
        CLEAN, {'"A': "“A", '°"': "º”", " ": "\u00a0", "-": "−", "*": "×", "/": "÷"}
    ),
    "tabs and blank lines": CLEAN.replace(" ", "\t").replace("\n", " \n\n\f"),
    "markdown": f"# A demo\n\n```basic\n{CLEAN}```\n",
    "title": f"Programa de demostración, 1984\n{CLEAN}",
    "title with a number": "1984 Logistic growth\n" + CLEAN,
    "crlf and ctrl-z": CLEAN.replace("\n", "\r\n") + "\x1a",
    "cr": CLEAN.replace("\n", "\r"),
    "bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows-1252": replaced(ASCII, {r"\DG": "°", '"A': "“A", "-4": "–4"}).encode("cp1252"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_memory(form):
    assert cli("list", write("a.txt", FORMS[form]))[:2] == (0, CLEAN.splitlines())


def test_an_area_whose_lines_are_all_deleted_is_not_listed():
    assert cli("list", write("a.bas", "10 END\nLIST #2\n10 END\n10")).out == ["LIST # 0", "10 END"]


def test_ascii():
    assert cli("list", write("a.bas", CLEAN), "--ascii").out == ASCII.splitlines()


def test_a_string_keeps_to_the_machines_characters():
    status, out, err = cli("run", write("a.bas", '\n10 PRT "Año 5% <> \x1b"'))
    assert (status, out) == (0, ["ANO 5? <> ?"])
    assert "a.bas:2: P0-10: the FX-702P has no character ñ; replaced by N" in err
    assert "\x1b" not in err


@pytest.mark.parametrize(
    ("line", "mended"),
    [
        ("END.", "END"),
        ("IF A=1;END.:PRT 1", "IF A=1;END :PRT 1"),
        ("A=1;B=2; GOTO 10", "A=1:B=2:GOTO 10"),
        ('IF A=1;A$=";";RET', 'IF A=1;A$=";":RET'),
    ],
)
def test_mends(line, mended):
    _, out, err = cli("list", write("a.bas", "10 " + line))
    assert out[1] == "10 " + mended
    assert err.startswith("a.bas:1: P0-10: ")


@pytest.mark.parametrize(
    "line", ["PRT A;B", "IF A=1;B=2", "STAT A;B", 'PRT "END.";"A=1;RET"', "A=1;2", "PRT A;GOTO 10"]
)
def test_what_is_never_mended(line):
    assert cli("list", write("a.bas", "10 " + line)) == (0, ["LIST # 0", "10 " + line], "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "a.bas: the file is empty"),
        ("// nothing\n\n", "a.bas: the file is empty"),
        (b"10 END\n\x00\x01\x02", "a.bas:2: this is binary data"),
        ("Dear reader,\nhello", "a.bas:1: this is no listing"),
        ("10 PRINT 1\n20 DIM A(5)\n30 WHILE X", "a.bas:2: DIM belongs to another BASIC"),
        ("10 A=1\nB=2\n20 END", "a.bas:2: this line has no number"),
        ("10 END\nI5 END", "a.bas:2: the line number I5 is damaged\nfx702p check suggests"),
        ("10 A=5%2", "a.bas:1: P0-10: the FX-702P has no character %"),
        ("10000 END", "a.bas:1: a line number goes from 1 to 9999"),
        ("0 END", "a.bas:1: a line number goes from 1 to 9999"),
        ("LIST #10\n10 END", "a.bas:1: there is no area 10"),
        ("DEFM 21\n10 END", "a.bas:1: DEFM goes from 0 to 20"),
        ("A=1/0\n10 END", "a.bas:1: division by zero"),
        ("10 END\n" * 150_000, "a.bas: over 1 MB"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_refusals(content, message):
    status, out, err = cli("run", write("a.bas", content))
    assert (status, out) == (2, [])
    assert message in err


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("10 PRT 2*p", "<text>:1: P0-10: read p as the variable P"),
        ("10 IF A!=1;END", "<text>:1: P0-10: read != as ≠"),
        ("10 END\n410", "<text>:2: a number alone deletes line 410"),
        ("PRT 1\n10 END", "<text>:1: skipped this line"),
    ],
)
def test_what_could_be_read_two_ways_gets_a_note(content, note):
    assert fx702p.run(text=content).notes[0].startswith(note)


def test_a_702_file_with_a_password():
    write("a.702", 'Program: "X"\nPassword: "ABC"\n10 PRT 2*p')
    assert cli("run", "a.702").out == [" 6.283185307"]
    assert cli("a.702", stdin='LIST\nLIST "ABC"').out == ["ERR-8", "10 PRT 2*π"]


@pytest.mark.parametrize(
    "start", ["P3 10", "P3: 10", "P3:10", "p3-10", "P3: 10 STEPS\n10", "READY P3\n10"]
)
def test_an_area_named_before_its_first_line(start):
    listed = ["LIST # 3", "10 INP A", "20 PRT A"]
    assert cli("list", write("a.bas", f"{start} INP A\n20 PRT A")) == (0, listed, "")


@pytest.mark.parametrize("row", ["Password: AB", "password:ab", 'PASS "AB"', 'Password "AB"'])
def test_a_password_however_it_is_written(row):
    assert cli("list", write("a.bas", f"{row}\n10 END")).out[1] == 'Password: "AB"'


@pytest.mark.parametrize(
    ("wrapped", "line"),
    [
        ("2 FOR I=1 TO 9:NEXT\nI:Y=B", "2 FOR I=1 TO 9:NEXT I:Y=B"),
        ("2 FOR I=1 TO 9:A=A+I:NE\nXT I", "2 FOR I=1 TO 9:A=A+I:NEXT I"),
        ('2 PRT "A";\nB;\nC', '2 PRT "A";B;C'),
        ('2 PRT "THE QUICK BROWN\nFOX"', '2 PRT "THE QUICK BROWN FOX"'),
        ("2 IF A=1 THEN\n30", "2 IF A=1 THEN 30"),
        ('2 PRT "THIS WAY TO ROOM\n101 ONLY"', '2 PRT "THIS WAY TO ROOM 101 ONLY"'),
        ("2 A=1\n2*B", "2 A=12*B"),
    ],
)
def test_a_wrapped_tail_is_joined_with_a_note(wrapped, line):
    _, out, err = cli("list", write("a.bas", wrapped + "\n30 END"))
    assert out == ["LIST # 0", line, "30 END"]
    assert err.startswith("a.bas:1: joined what follows")


@pytest.mark.parametrize("row", ["MODE 5", "> 5 A=1", "`5 VAC`", "Use P3", "Needs DEFM"])
def test_a_dropped_row_that_may_matter_gets_a_note(row):
    assert "a.bas:1: skipped" in cli("list", write("a.bas", f"{row}\n10 END")).err


@pytest.mark.parametrize("row", ["# Logistic growth", "By A. Madrid, 1984", "LIST"])
def test_a_plain_title_gets_none(row):
    assert cli("list", write("a.bas", f"{row}\n10 END")).err == ""


def test_a_line_after_a_closed_comment_is_kept():
    assert cli("list", write("a.bas", "/* start */ 5 VAC\n10 END")).out[1] == "5 VAC"


def test_list702s_words_for_coordinates():
    assert cli("list", write("a.bas", "10 POL 3,4:REC X,Y")).out[1] == "10 RPC 3,4:PRC X,Y"


def test_a_name_that_is_cut_gets_a_note():
    assert 'kept "LOGISTIC"' in cli("list", write("a.bas", 'Program: "LOGISTICS"\n10 END')).err


def test_two_faulty_lines_in_sequence_stay_two():
    lines = ['10 PRT "THIS WAY TO ROOM', '101 ONLY"']
    assert cli("list", write("a.bas", "\n".join(lines))) == (0, ["LIST # 0", *lines], "")
