"""The texts of HELP, which also give completion its words."""

import re
import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from fx702p.errors import printable
from fx702p.language.characters import straighten, upper
from fx702p.language.keywords import KEYWORDS, LATER_WORDS


class Topic(NamedTuple):
    """What HELP says of one word."""

    syntax: str
    meaning: str
    example: str


# These words stand for keys of the calculator, and are not keywords of its BASIC.
KEYS = {
    "ANS": Topic(
        "ANS",
        "the last result, to ten digits; a line can also start with an operator",
        "2*ANS",
    ),
    "ASTAT": Topic("ASTAT", "shows the six sums of the statistics", "ASTAT"),
    "CONT": Topic("CONT", "continues a stopped program; so does Enter on an empty line", "CONT"),
    "TRACE": Topic("TRACE [ON or OFF]", "stops after each line, like MODE 2 and 3", "TRACE ON"),
    "P0": Topic("P0 to P9", "selects an area, and in RUN mode starts it", "P9"),
    "HELP": Topic("HELP [word]", "explains a keyword, sign, error or dot command", "HELP ERR-6"),
}
SIGNS = {
    "A(": Topic(
        "A(i), A(i,j), A0 to T9",
        "the only array, and the variables that DEFM adds: A(0) is A0; A(10) and A(1,0) are B0",
        "DEFM 2:A(1,4)=7:B4",
    ),
    "$": Topic(
        "$, A$ to Z$",
        "strings: $ holds 30 characters, for MID(; A$ holds 7, and shares its cell with A",
        '$="CASIO":A$=MID(1,3):A$+"H"',
    ),
    "#": Topic("#area, PRT ##.##;x", "names an area; in PRT, a mask for numbers", "PRT #.##;π"),
    "↑": Topic("x↑y, or x^y", "x to the power y", "2↑10"),
    "!": Topic("x!", "the factorial, of 0 to 69", "8!"),
    "π": Topic("π, or PI", "3.1415926536", "2*π"),
}
ERRORS = {
    f"ERR-{code}": Topic(f"ERR-{code}", meaning, example)
    for code, (meaning, example) in enumerate(
        [
            ("no steps are left, or an expression is nested too deeply", "DEFM 20, with a program"),
            ("the syntax is wrong, or a string stands where a number belongs", "PRT 3X"),
            ("division by zero, overflow, or a value outside a function's domain", "SQR -1"),
            ("there is no such line, or the area is empty", "RUN 9999"),
            ("a subscript, or an argument of CSR, MID(, MODE and such, is out of range", "A(200)"),
            (
                "a variable needs a larger DEFM, holds the other type, or got too long a string",
                'A$="TOO LONG"',
            ),
            ("RET without GSB, NEXT without FOR, or over 10 subroutines or 8 loops", "10 RET"),
            ('the area has a password, which PASS "word" lifts', 'PASS "A":LIST'),
            ("there is no printer or tape, or the tape lacks the file", 'LOAD "NOTHING"'),
        ],
        start=1,
    )
}
DOT_COMMANDS = {
    ".load": Topic(".load FILE...", "adds files or bundled programs, as if typed", ".load factors"),
    ".reload": Topic(
        ".reload", "reads the last loaded files again, in place of what they gave", ".reload"
    ),
    ".save": Topic(
        ".save FILE [--no-variables] [--force]",
        "writes the programs, DEFM and variables; --force replaces a file",
        ".save game.bas --no-variables",
    ),
    ".list": Topic(".list [AREA] [FIRST-LAST]", "lists a part of a program", ".list 100-150"),
    ".edit": Topic(
        ".edit [PLACE or again]",
        "opens the programs in $VISUAL or $EDITOR, or puts one line at the prompt",
        ".edit 160",
    ),
    ".renum": Topic(
        ".renum [START [STEP]] [--all] [--force]",
        "renumbers the selected area, or all, with the targets of GOTO, GSB and THEN",
        ".renum 100 10",
    ),
    ".check": Topic(
        ".check [--xref]",
        "finds faults without running; --xref lists the uses of variables and lines",
        ".check --xref",
    ),
    ".break": Topic(".break [PLACE or off]", "sets or lifts a breakpoint", ".break P8-40"),
    ".watch": Topic(
        ".watch [VARIABLE or off]",
        "stops when it changes; again lifts it",
        ".watch A(1,4)",
    ),
    ".step": Topic(".step [N]", "runs one statement, or N", ".step"),
    ".vars": Topic(".vars", "shows the variables, with all 12 digits", ".vars"),
    ".stack": Topic(".stack", "shows the place, the subroutines and the loops under way", ".stack"),
    ".printer": Topic(".printer FILE", "sends MODE 7 to this file", ".printer paper.txt"),
    ".reset": Topic(".reset", "erases programs, variables, statistics and modes", ".reset"),
    ".undo": Topic(
        ".undo", "takes back the last change to the programs, such as a line or CLR", ".undo"
    ),
    ".redo": Topic(".redo", "makes the edit that .undo took back again", ".redo"),
    ".quit": Topic(".quit", "leaves, like Ctrl-D", ".quit"),
}
TOPICS = {
    **{word.name: Topic(word.syntax, word.meaning, word.example) for word in KEYWORDS.values()},
    **KEYS,
    **SIGNS,
    **ERRORS,
    **DOT_COMMANDS,
}

_OTHER_SPELLINGS = {
    "P[0-9]": "P0",
    r"ERR(?:OR)?[- ]*([1-9])(?: .*)?": r"ERR-\1",  # perhaps with its IN P0-10
    r"[A-Z] *\$? *\(.*|A|[A-T][0-9]|ARRAYS?|DIM": "A(",
    r"[A-Z][0-9]?\$|STRINGS?": "$",
    "[#.]+": "#",
    "PI": "π",
}

_OVERVIEW = """\
Type a calculation, such as SIN 30 or 2^10, or a program:
  10 INP "RADIUS",R
  20 PRT "AREA=";PI*R^2
  RUN
Enter continues after each PRT, Ctrl-C stops a program, and Ctrl-D quits.
LIST shows the program and CLR erases it. P0 to P9 are ten separate programs.
.edit 20 lets you change line 20, and .edit opens the programs in your editor.
Write ^ <> <= >= PI for ↑ ≠ ≤ ≥ π, in either case. HELP word explains any of:
"""


def help_text(topic: str) -> str:
    """Return the help on one word, or the overview if the topic is empty."""
    word = upper(straighten(topic).strip())
    if not word:
        words = sorted([*(keyword.name.rstrip("(") for keyword in KEYWORDS.values()), *KEYS])
        groups = (words, [*SIGNS, *ERRORS], DOT_COMMANDS)
        rows = (textwrap.indent(textwrap.fill(" ".join(group), 76), "  ") for group in groups)
        return _OVERVIEW + "\n".join(rows)
    if word in ("ERR", "ERROR", "ERRORS"):
        return "\n".join(f"{name}  {error.meaning}" for name, error in ERRORS.items())
    for name in _possible_names(word):
        if name in TOPICS:
            syntax, meaning, example = TOPICS[name]
            return f"{syntax}\n  {meaning}\n  example: {example}"
    return f"there is no help on {printable(word, 20)}; HELP lists the keywords"


def _possible_names(word: str) -> Iterator[str]:
    """Yield the names that a word's topic may have, the likeliest first."""
    for spelling in (word, word + "(", word + "#"):
        yield LATER_WORDS.get(spelling, spelling)
    called = word.partition("(")[0].rstrip()  # the SIN of SIN(X)
    if len(called) > 1:
        yield from (called, called + "(")
    yield from (word.lower(), "." + word.lower())
    for pattern, name in _OTHER_SPELLINGS.items():
        if match := re.fullmatch(pattern, word):
            yield match.expand(name)
