"""The keyword table, for the tokenizer, the lister, the lexer, completion and help."""

from enum import Enum
from typing import NamedTuple


class Role(Enum):
    """What part a keyword plays, which decides how it is parsed and how it is listed."""

    READING = "a value that takes no argument"
    FUNCTION = "takes one argument, without parentheses"
    CALL = "ends in its own opening parenthesis"
    JOINER = "stands between two parts of a statement"
    STATEMENT = "begins a statement or an item of one"


class Keyword(NamedTuple):
    code: int
    name: str
    role: Role
    syntax: str
    meaning: str
    example: str


def _group(first_code: int, role: Role, rows: str) -> list[Keyword]:
    """Make keywords of consecutive codes from rows of name | syntax | meaning | example."""
    cells = [[cell.strip() for cell in row.split(" | ")] for row in rows.strip().splitlines()]
    return [Keyword(code, row[0], role, *row[1:]) for code, row in enumerate(cells, first_code)]


_READINGS = """
CNT   | CNT   | the number of data | PRT CNT
SX    | SX    | the sum of x | PRT SX
SY    | SY    | the sum of y | PRT SY
SX2   | SX2   | the sum of the squares of x | PRT SX2
SY2   | SY2   | the sum of the squares of y | PRT SY2
SXY   | SXY   | the sum of x times y | PRT SXY
RAN#  | RAN#  | a random number between 0 and 1 | PRT INT (RAN#*6)+1
MX    | MX    | the mean of x | PRT MX
MY    | MY    | the mean of y | PRT MY
SDX   | SDX   | the sample standard deviation of x | PRT SDX
SDXN  | SDXN  | the population standard deviation of x | PRT SDXN
SDY   | SDY   | the sample standard deviation of y | PRT SDY
SDYN  | SDYN  | the population standard deviation of y | PRT SDYN
LRA   | LRA   | the constant A of the regression y=A+Bx | PRT LRA
LRB   | LRB   | the slope B of the regression y=A+Bx | PRT LRB
COR   | COR   | the correlation coefficient | PRT COR
"""
_FUNCTIONS = """
SIN   | SIN x  | sine, in the angle unit that MODE chose | SIN 30
COS   | COS x  | cosine | COS 60
TAN   | TAN x  | tangent | TAN -35
ASN   | ASN x  | arc sine | ASN .5
ACS   | ACS x  | arc cosine | ACS .5
ATN   | ATN x  | arc tangent | ATN 1
HSN   | HSN x  | hyperbolic sine | HSN 3.6
HCS   | HCS x  | hyperbolic cosine | HCS 1.5
HTN   | HTN x  | hyperbolic tangent | HTN 2.5
AHS   | AHS x  | inverse hyperbolic sine | AHS 30
AHC   | AHC x  | inverse hyperbolic cosine | AHC 16
AHT   | AHT x  | inverse hyperbolic tangent | AHT .88
LOG   | LOG x  | logarithm to base 10 | LOG 1000
LN    | LN x   | natural logarithm | LN 90
SQR   | SQR x  | square root | SQR (9+16)
EXP   | EXP x  | e to the power x | EXP 1
ABS   | ABS x  | absolute value | ABS -3
SGN   | SGN x  | the sign: -1, 0 or 1 | SGN -3
INT   | INT x  | the largest whole number not above x | INT -2.5
FRAC  | FRAC x | the part after the point, with the sign of x | FRAC -2.5
EOX   | EOX y  | the x that the regression gives for y | PRT EOX 1000
EOY   | EOY x  | the y that the regression gives for x | PRT EOY 18
"""
_CURSOR = """
CSR   | PRT CSR n;item | moves to column n (0 to 19) of the display | PRT CSR 8;"HERE"
"""
_JOINERS = """
TO    | FOR v=a TO b | the limit of a loop | 10 FOR I=1 TO 5
STEP  | FOR v=a TO b STEP s | what NEXT adds; 1 if left out | 10 FOR I=9 TO 0 STEP -1
THEN  | IF c THEN line, IF c THEN #area | jumps if c holds | 10 IF A>5 THEN 50
"""
_KEY = """
KEY   | KEY | the key now down, or "" | 10 A$=KEY:IF A$="" THEN 10
"""
_CALLS = """
MID(  | MID(m[,n]) | n characters of $ from the m-th, or all the rest | $="CASIO":PRT MID(2,3)
LEN(  | LEN(v$) | the length of a string variable | $="CASIO":PRT LEN($)
RND(  | RND(x,n) | x with the digit worth 10↑n rounded away | RND(56.088,-2)
DEG(  | DEG(d[,m[,s]]) | degrees, minutes and seconds as a decimal | DEG(14,25,36)
"""
_STATEMENTS = """
FOR   | FOR v=a TO b [STEP s] | starts a loop, which runs at least once | 10 FOR I=1 TO 5
NEXT  | NEXT v | steps v, and repeats the loop unless v is past its limit | 30 NEXT I
GOTO  | GOTO line, GOTO #area | jumps; the target may be calculated | 10 GOTO 100+N
GSB   | GSB line, GSB #area | calls a subroutine, up to 10 deep | 10 GSB #8
RET   | RET | returns from a subroutine | 590 RET
INP   | INP ["prompt",]v[,...] | asks for values | 10 INP "WIDTH",W,"HEIGHT",H
PRT   | PRT item[;item][,item] | shows items: ; joins and , pauses | PRT "PI=";##.###;π
WAIT  | WAIT n | makes PRT pause for n/20 seconds and not until CONT | 10 WAIT 20
MODE  | MODE n | 0 RUN, 1 WRT, 2/3 trace on/off, 4 DEG, 5 RAD, 6 GRA, 7/8 printer on/off | MODE 5
STOP  | STOP | stops until CONT; typed, it shows the line where the program stopped | 45 STOP
END   | END | ends the program | 99 END
IF    | IF c THEN line, IF c;statements | if c fails, skips the rest of the line | 10 IF A<0;A=-A
STAT  | STAT x[,y][;n] | adds a datum to the statistics, n times | STAT 10,1003
DEL   | DEL x[,y][;n] | takes a datum out of the statistics | DEL 10,1003
SAC   | SAC | clears the statistics | SAC
ALL   | LIST ALL, CLR ALL, SAVE ALL, LOAD ALL | all ten areas | LIST ALL
ROM   | ROM | undocumented; here it gives ERR-2 | 10 ROM
DMS   | DMS x | shows x in degrees, minutes and seconds | DMS 14.2536
RPC   | RPC x,y | rectangular to polar: X gets the radius and Y the angle | RPC 3,4
PRC   | PRC r,angle | polar to rectangular, into X and Y | PRC 25,56
SET   | SET Fn, SET En, SET N, SET 0, SET 5 | n decimals, n digits, normal; cut, round | SET F2
VAC   | VAC | clears the variables | VAC
PUT   | PUT ["name"] [$,]first[,last] | writes a range of variables to tape | PUT "D" A,Z
GET   | GET ["name"] [$,]first[,last] | reads a range of variables from tape | GET "D" A,Z
LOAD  | LOAD [#area or ALL] ["name"] | reads a program, or everything, from tape | LOAD #1 "GAME"
SAVE  | SAVE [#area or ALL] ["name"] | writes a program, or everything, to tape | SAVE ALL "WORK"
VER   | VER ["name"] | checks that a tape file reads without error | VER "GAME"
DEFM  | DEFM n | trades 80n steps for 10n variables: A0 to T9, the array A( ) | DEFM 4
PASS  | PASS "word" | locks the area, or unlocks it | PASS "CASIO"
LIST  | LIST [line or #area or V or ALL] ["word"] | lists lines, or with V the variables | LIST #9
RUN   | RUN [line] | starts the program in the selected area | RUN
CLR   | CLR, CLR ALL | erases the selected area, or all ten | CLR
"""

KEYWORDS = {
    keyword.code: keyword
    for group in (
        _group(0x60, Role.READING, _READINGS),
        _group(0x70, Role.FUNCTION, _FUNCTIONS),
        _group(0x86, Role.STATEMENT, _CURSOR),
        _group(0x87, Role.JOINER, _JOINERS),
        _group(0x8A, Role.READING, _KEY),
        _group(0x8B, Role.CALL, _CALLS),
        _group(0x90, Role.STATEMENT, _STATEMENTS),
    )
    for keyword in group
}
KEYWORD_CODES = {keyword.name: code for code, keyword in KEYWORDS.items()}

# Programs for these two look like this machine's, but their arrays lie elsewhere in memory.
SIBLINGS = "the PB-100 and FX-700P"

# What later Casio BASICs call the same things.
LATER_WORDS = {
    "PRINT": "PRT",
    "INPUT": "INP",
    "GOSUB": "GSB",
    "RETURN": "RET",
    "CLEAR": "VAC",
    "STAT CLEAR": "SAC",
    "NEW": "CLR",
    "VERIFY": "VER",
    "KEY$": "KEY",
    "INKEY$": "KEY",
    "MID$(": "MID(",
    "ROUND(": "RND(",
    "POL": "RPC",
    "REC": "PRC",
    "MEANX": "MX",
    "MEANY": "MY",
    **{"SUM" + name[1:]: name for name in ("SX", "SY", "SX2", "SY2", "SXY")},
    **{
        prefix + circular: hyperbolic
        for prefix in ("HYP", "HYP ")
        for circular, hyperbolic in zip(
            ("SIN", "COS", "TAN", "ASN", "ACS", "ATN"),
            ("HSN", "HCS", "HTN", "AHS", "AHC", "AHT"),
            strict=True,
        )
    },
}
