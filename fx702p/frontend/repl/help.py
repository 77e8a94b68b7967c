"""HELP, and the words that completion offers."""

import textwrap

from fx702p.errors import printable
from fx702p.language.characters import upper
from fx702p.language.keywords import KEYWORDS, LATER_WORDS

# The syntax, meaning and example of the words that stand for keys.
KEYS = {
    "ANS": (
        "ANS",
        "the last result, to ten digits; a line can also start with an operator",
        "2*ANS",
    ),
    "ASTAT": ("ASTAT", "shows the six sums of the statistics", "ASTAT"),
    "CONT": ("CONT", "continues a stopped program; so does Enter on an empty line", "CONT"),
    "TRACE": ("TRACE [ON or OFF]", "stops after each line, like MODE 2 and 3", "TRACE ON"),
    "P0": ("P0 to P9", "selects an area, and in RUN mode starts it", "P9"),
    "HELP": ("HELP [keyword]", "explains a keyword or a dot command", "HELP PRT"),
}
DOT_COMMANDS = {
    ".load": (".load FILE...", "adds files or bundled programs, as if typed", ".load factors"),
    ".save": (".save FILE [--force]", "writes programs, DEFM and variables", ".save mine.bas"),
    ".break": (".break [PLACE or off]", "sets or lifts a breakpoint", ".break P8-40"),
    ".watch": (
        ".watch [VARIABLE or off]",
        "stops when it changes; again lifts it",
        ".watch A(1,4)",
    ),
    ".step": (".step [N]", "runs one statement, or N", ".step"),
    ".vars": (".vars", "shows the variables, with all 12 digits", ".vars"),
    ".stack": (".stack", "shows the place, the subroutines and the loops under way", ".stack"),
    ".printer": (".printer FILE", "sends MODE 7 to this file", ".printer paper.txt"),
    ".reset": (".reset", "erases programs, variables, statistics and modes", ".reset"),
    ".undo": (".undo", "takes back the last CLR, LOAD, paste, line edit or .reset", ".undo"),
    ".redo": (".redo", "makes the edit that .undo took back again", ".redo"),
    ".quit": (".quit", "leaves, like Ctrl-D", ".quit"),
}
TOPICS = {
    **{word.name: (word.syntax, word.meaning, word.example) for word in KEYWORDS.values()},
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
    word = upper(topic.strip())
    if not word:
        names = sorted(name.rstrip("(") for name in TOPICS if name not in DOT_COMMANDS)
        rows = (
            textwrap.indent(textwrap.fill(" ".join(n), 76), "  ") for n in (names, DOT_COMMANDS)
        )
        return _OVERVIEW + "\n".join(rows)
    word = LATER_WORDS.get(word, word)
    for name in (word, word + "(", word + "#", word.lower(), "." + word.lower(), word[0] + "0"):
        if name in TOPICS and (name != "P0" or word[1:].isdigit()):
            syntax, meaning, example = TOPICS[name]
            return f"{syntax}\n  {meaning}\n  example: {example}"
    return f"there is no help on {printable(word, 20)}; HELP lists the keywords"
