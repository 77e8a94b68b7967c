"""The texts of HELP, which also give completion its words."""

import textwrap
from typing import NamedTuple

from fx702p.errors import printable
from fx702p.language.characters import upper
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
    "HELP": Topic("HELP [keyword]", "explains a keyword or a dot command", "HELP PRT"),
}
DOT_COMMANDS = {
    ".load": Topic(".load FILE...", "adds files or bundled programs, as if typed", ".load factors"),
    ".save": Topic(".save FILE [--force]", "writes programs, DEFM and variables", ".save mine.bas"),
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
        ".undo", "takes back the last CLR, LOAD, paste, line edit, DEFM or .reset", ".undo"
    ),
    ".redo": Topic(".redo", "makes the edit that .undo took back again", ".redo"),
    ".quit": Topic(".quit", "leaves, like Ctrl-D", ".quit"),
}
TOPICS = {
    **{word.name: Topic(word.syntax, word.meaning, word.example) for word in KEYWORDS.values()},
    **KEYS,
    **DOT_COMMANDS,
}

_OVERVIEW = """\
Type a calculation, such as SIN 30 or 2^10, or a program:
  10 INP "RADIUS",R
  20 PRT "AREA=";PI*R^2
  RUN
Enter continues after each PRT, Ctrl-C stops a program, and Ctrl-D quits.
LIST shows the program and CLR erases it. P0 to P9 are ten separate programs.
To edit line 20: MODE 1, then LIST 20. MODE 0 goes back to calculating.
Write ^ <> <= >= PI for ↑ ≠ ≤ ≥ π, in either case. HELP keyword explains any of:
"""


def help_text(topic: str) -> str:
    """Return the help on one word, or the overview if the topic is empty."""
    word = upper(topic.strip())
    if not word:
        names = sorted(name.rstrip("(") for name in TOPICS if name not in DOT_COMMANDS)
        rows = (
            textwrap.indent(textwrap.fill(" ".join(n), 76), "  ") for n in (names, DOT_COMMANDS)
        )
        return _OVERVIEW + "\n".join(rows)
    word = LATER_WORDS.get(word, word)
    if word[0] == "P" and word[1:].isdigit():
        word = "P0"  # one topic covers all the areas
    for name in (word, word + "(", word + "#", word.lower(), "." + word.lower()):
        if name in TOPICS:
            syntax, meaning, example = TOPICS[name]
            return f"{syntax}\n  {meaning}\n  example: {example}"
    return f"there is no help on {printable(word, 20)}; HELP lists the keywords"
