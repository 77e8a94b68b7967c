"""Counts how many of the suggestions of `check` are the true line.

python -m tests.benchmarks.suggestions [CASES [SEED]] [-v]

One slip, or in every fifth case two, is planted in a line of a bundled program, until the line is
refused. The slips are made up here, and not taken from the package's table. A line of another BASIC
has no true line, so any suggestion for it is wrong. Every suggestion that is shown counts.
"""

import re
import sys
from collections import Counter
from random import Random

from fx702p.errors import FileError
from fx702p.language.check.rereading import is_valid, stored
from fx702p.media.bundled import bundled
from fx702p.media.listing.from_text import read_listing
from fx702p.media.review import review
from tests.benchmarks.mending import CONFUSIONS, listing

# What OCR programs make of a character.
MISREADINGS = {"0": "@OQ", "↑": "1Tt", "≠": "4#", "I": "|l1", "*": "x%", "(": "C{", ";": "3"}
TYPED = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/=,.;:()"
OTHER_BASICS = """
REM hi ¶ REM ¶ REM SORT ¶ A=1 'NOTE ¶ 'SET UP ¶ PRINT A 'RESULT ¶ A=2:REM TWO ¶ ! A REMARK ¶ DEFM 2
LET A=1 ¶ LET B$="X" ¶ DIM A(10) ¶ DIM B(3,3) ¶ DATA 1,2,3 ¶ READ A,B ¶ RESTORE ¶ CLS ¶ BEEP
BEEP 1 ¶ IF A=1 THEN PRINT A ¶ IF A>B THEN A=B ¶ IF A=1 THEN 20 ELSE 30 ¶ IF A=1 AND B=2 THEN 20
IF A THEN 20 ¶ IF A=1 GOTO 20 ¶ IF A<0 THEN GOSUB 90 ¶ IF NOT A THEN 20 ¶ IF X>1 PRINT X
IF A=0 THEN END ¶ ON A GOTO 10,20 ¶ ON ERROR GOTO 90 ¶ NEXT ¶ NEXT I,J ¶ WHILE A<5 ¶ WEND ¶ REPEAT
UNTIL A=1 ¶ DO ¶ LOOP ¶ INPUT "N";N ¶ INPUT "NAME";N$ ¶ PRINT TAB(5);A ¶ PRINT USING "##.#";A
PRINT "A"A ¶ LPRINT A ¶ ? A ¶ PAUSE "HI" ¶ DISP A ¶ PRINT AT 1,2;A ¶ PRINT SPC(3);X
PRINT CHR$(65) ¶ PRINT#1,A ¶ LOCATE 1,1 ¶ A=RND(1) ¶ A=RND ¶ X=INT(RND*6)+1 ¶ A=B MOD 2 ¶ A=B\\2
A=B**2 ¶ A%=1 ¶ X=SQRT(2) ¶ Y=ATAN(X) ¶ A=FIX(B) ¶ A=VAL(B$) ¶ A=ASC(B$) ¶ A$=LEFT$(B$,1)
A$=MID$(B$,2,1) ¶ A$=STR$(5) ¶ A=LEN B$ ¶ A=PEEK(1) ¶ POKE 1,2 ¶ SUM=SUM+1 ¶ XX=2 ¶ N1$=NA$
B(1)=2 ¶ X(I)=Y(I) ¶ Z1=5 ¶ A=2B ¶ Y=3X+1 ¶ A=B=0 ¶ A=(B>1) ¶ A=MAX(B,C) ¶ DEF FNA(X)=X*X
Y=FNA(2) ¶ RANDOMIZE ¶ RANDOM ¶ DEGREE ¶ RADIAN ¶ ANGLE 1 ¶ SWAP A,B ¶ CALL 100 ¶ HOME ¶ PLOT 1,2
SOUND 1,2 ¶ TRON ¶ GO TO 20 ¶ "A":INPUT X ¶ AREAD X ¶ USING ¶ RUN ¶ LIST ¶ CLR ¶ NEW
"""


def true_lines():
    """Return each line of the bundled programs, after and before those of its neighbours."""
    found = {}
    for name in sorted(bundled(".bas")):
        for area in re.split("LIST #.*", listing(name)):
            rows = ["", *filter(is_valid, area.split("\n")), ""]
            found |= {row: (rows[at - 1], row, rows[at + 1]) for at, row in enumerate(rows) if row}
    return list(found.values())


def with_slip(random, line):
    """Return the kind of a slip, and the line with it."""
    kind = random.choices(["look-alike", "lost", "doubled", "mistyped"], [6, 2, 1, 1])[0]
    while True:
        at = random.randrange(len(line))
        right = line[at]
        alike = "".join(group for group in CONFUSIONS if right in group).replace(right, "")
        choices = {
            "look-alike": alike + MISREADINGS.get(right, ""),
            "lost": [""],
            "doubled": [right * 2],
            "mistyped": TYPED,
        }[kind]
        if choices:
            return kind, line[:at] + random.choice(choices) + line[at + 1 :]


def planted(cases, seed):
    """Yield the kind of each case, its listing and its true line."""
    random, lines = Random(seed), true_lines()
    for case in range(cases):
        above, line, below = random.choice(lines)
        row = line
        while is_valid(row):
            kind, row = with_slip(random, line)
            if case % 5 == 4:
                kind, row = "two slips", with_slip(random, row)[1]
        yield kind, f"{above}\n{row}\n{below}", line


def of_other_basics():
    for statement in re.split(" ¶ |\n", OTHER_BASICS.strip()):
        # Only these have a single meaning on the FX-702P that one slip or two would give.
        true = {'INPUT "N";N': 'INP "N",N', 'INPUT "NAME";N$': 'INP "NAME",N$', "A=2B": "A=2*B"}
        true |= {"Y=3X+1": "Y=3*X+1", 'PRINT "A"A': 'PRT "A";A', "GO TO 20": "GOTO 20"}
        true |= {"IF A=1 GOTO 20": "IF A=1;GOTO 20", "IF X>1 PRINT X": "IF X>1;PRT X"}
        yield "other BASICs", f"5 END\n10 {statement}\n20 END", f"10 {true.get(statement, '')}"


def suggested(text):
    try:
        problems, _ = review(read_listing(text, "a.bas"))
    except FileError:
        return []
    return re.findall(
        r"did you mean (.*?) \((?:\S for \S|no \S+|\S added)(?:\)\?|, )",
        "\n".join(one.message for one in problems),
    )


def measure(cases, show=lambda *words: None):
    """Count by kind the cases, the suggestions, and the true ones."""
    tallies = {}
    for kind, text, line in cases:
        found = suggested(text)
        true = sum(stored(one) == stored(line) for one in found)
        counts = Counter(cases=1, suggestions=len(found), true=true)
        for name in (kind, "all"):
            tallies.setdefault(name, Counter()).update(counts)
        if true < len(found):
            show(text.split("\n")[1], "|", line, "|", found)
    return tallies


if __name__ == "__main__":
    count, seed, *_ = [*(int(word) for word in sys.argv[1:] if word != "-v"), None, None]
    cases = [*planted(count or 1000, seed or 0), *of_other_basics()]
    tallies = measure(cases, print) if "-v" in sys.argv else measure(cases)
    for kind, tally in sorted(tallies.items()):
        print(f"{kind}: " + ", ".join(f"{number:d} {name}" for name, number in tally.items()))
