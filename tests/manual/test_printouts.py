"""The printouts in Casio's FP-10 manual, key for key. Its strips are torn off after the text."""

import pytest

import fx702p
from tests.support import faces

REMAINDER = """10 INP "A/B...A",A,"A/B...B",B
20 PRT INT (A/B);"...";A-B*INT (A/B)
30 GOTO 10
"""
LISTED = [
    '  10 INP "A/B...A",A',
    '     ,"A/B...B",B',
    '  20 PRT INT (A/B);"',
    '     ...";A-B*INT (A',
    "     /B)",
    "  30 GOTO 10",
]
# The strips are cut, and leave out J to Q.
VARIABLES = [
    "A  = 10",
    "B  = 20",
    "C  = 30",
    "D  = 40",
    "E  = 50",
    "F  = 60",
    "G  = 70",
    "H  = 80",
    "I  = 90",
    "R  = 147",
    "S  = 258",
    "T  = 369",
    "U  = 159",
    "V  = 753",
    "W  = 1536",
    "X  = 2546",
    "Y  = 3546",
    "Z  = 46823",
    "A0 = 0",
    "A1 = 12",
    "A2 = 36",
    "A3 = 45",
    "A4 = 26",
    "A5 = 73",
    "A6 = 42",
    "A7 = 68",
    "A8 = 21",
    "A9 = 96",
]
SETTINGS = "DEFM 1\n" + "".join(row + "\n" for row in VARIABLES)
VAR_LIST = ["", "*** VAR LIST", "", "VAR: 36 PRG: 1600", ""]
VAR_LIST += [*VARIABLES[:9], *(f"{name}  = 0" for name in "JKLMNOPQ"), *VARIABLES[9:]]


def printed(keys, listing=None, **options):
    calculator = fx702p.Calculator(**options)
    if listing:
        calculator.load(text=listing)
    calculator.press(*faces(keys))
    return "\n".join(calculator.paper).rstrip("\n").split("\n")


def test_page_49():
    assert printed("[MODE]7123+456*7[EXE][MODE]4SIN32[EXE]DMS12.3456[EXE][MODE]8") == [
        *("123+456*7", " 3315", "", "SIN32", " 0.5299192642", "", "DMS12.3456", " 12°20'44.16\"")
    ]


def test_page_50():
    keys = "[MODE]1CLRALL[EXE][MODE]710INPA[EXE]20B=A↑2[EXE]30PRTB[EXE][MODE]8"
    assert printed(keys) == ["10INPA", "20B=A↑2", "30PRTB"]


def test_pages_50_and_51():
    assert printed("[MODE]7LISTV[EXE][MODE]8", SETTINGS) == ["LISTV", *VAR_LIST]


def test_page_52():
    assert printed("[MODE]0[MODE]7LIST #0[EXE][MODE]8", REMAINDER) == ["LIST #0", *LISTED]


def test_page_53():
    """The strip is cut from within line 10 to the `40 END` of some later area."""
    paper = printed("[MODE]7LIST ALL[EXE][MODE]8", SETTINGS + REMAINDER + "LIST #1\n40 END")
    heading = ["LIST ALL", "", "*** PRG LIST", "", "VAR: 36 PRG: 1600", "", "P0: 60 STEPS"]
    assert paper[:9] == [*heading, *LISTED[:2]]
    assert paper[-len(VAR_LIST) - 1 :] == ["  40 END", *VAR_LIST]
    assert "PASS" in printed("[MODE]7LIST ALL[EXE]", 'Password: "A"\n10 END')


ANSWERS = "RUN[EXE]100[EXE]7[EXE][CONT]250[EXE]11[EXE]"


def test_page_54():
    assert printed("[MODE]7" + ANSWERS, REMAINDER) == [
        *("RUN", "", "A/B...A?", "100", "A/B...B?", "7", " 14... 2"),
        *("", "A/B...A?", "250", "A/B...B?", "11", " 22... 8"),
    ]


def test_page_55():
    assert printed(ANSWERS, REMAINDER + "15 MODE 7\n25 MODE 8") == [" 14... 2", "", " 22... 8"]


def test_page_56():
    data = "".join(f"A{i}={x}\n" for i, x in enumerate([86, 89, 91, 76, 81, 79, 69, 84, 80, 84]))
    fx702p.run(text=data + '1 PUT "D" A0,A9', tape="tape")
    listing = """10 GET "D"A0,A9\n20 SAC\n30 FOR I=0 TO 9\n40 STAT A(I)\n50 NEXT I
        60 WAIT 20:PRT "SX=";SX,"MX=";MX,"SDX=";SDX,"SDXN=";SDXN\n70 STOP\n80 GOTO 10"""
    assert printed("[MODE]0[MODE]7RUN[EXE]", listing, tape="tape") == [
        *("RUN", "", "SX= 819", "MX= 81.9", "SDX= 6.436872947", "SDXN= 6.106553856")
    ]


@pytest.mark.parametrize(
    ("keys", "paper"),
    [
        ("[MODE]1[MODE]0", ["READY P0: _123456789", "READY P0"]),
        ("5[STAT][F1][STAT]", ["STAT  5", "DEL  5"]),
        ("[F1][ANS]", ["CNT= 0", "SX= 0", "SY= 0", "SX2= 0", "SY2= 0", "SXY= 0"]),
        ("1/0[EXE][AC]RUN[EXE]*[EXE]", ["1/0", "ERR-3", "", "RUN", "", "?", "*", "ERR-2 IN P0-10"]),
        ("[MODE]1LIST[EXE][EXE]", ["READY P0: _123456789", "LIST", "  10 INP A"]),
    ],
)
def test_what_pages_49_and_52_say_is_printed(keys, paper):
    assert printed("[MODE]7" + keys, "10 INP A") == paper
