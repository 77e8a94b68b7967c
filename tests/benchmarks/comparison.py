"""Counts the wrong passes and the wrong failures of `verify`, on seeded random programs.

python -m tests.benchmarks.comparison [CASES of each kind]

A program is made as a list of Python objects, from which both its BASIC and its output are worked
out here, without the emulator. The printout is then retyped in another style, which must pass, or
the printout or the program is changed. The oracle, which uses no code of the package, says whether
such a change matters. If it does, the case must fail.
"""

import math
import re
import sys
from collections import Counter
from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random

import fx702p

LABELS = [
    "X=",
    "X1=",
    "TOL",
    "NO.",
    "X-",
    "SUM:",
    "Y2",
    "EACH",
    "A,",
    "...",
    "RATE ",
    "(N)",
    "<",
    "+",
]
QUESTION = "N?"


# The programs and their output.


@dataclass(frozen=True)
class Number:
    """A constant, to which the loop's counter I or the answer N may be added. Or its logarithm."""

    constant: Decimal
    form: str  # "", "I", "N" or "LN"

    def basic(self):
        text = (
            f"{self.constant:E}".replace("E+", "E") if is_extreme(self.constant) else self.constant
        )
        return {"": f"{text}", "LN": f"LN ABS {text}"}.get(self.form, f"{text}+{self.form}")

    def value(self, variables):
        if self.form == "LN":
            return Decimal(f"{math.log(abs(self.constant)):.9E}")
        return self.constant + variables.get(self.form, 0)


@dataclass(frozen=True)
class Star:
    """A star in a column that moves with the counter."""

    start: int
    step: int


@dataclass(frozen=True)
class Program:
    statements: tuple  # each is a Star, or a tuple of labels and Numbers
    loops: int
    asks: bool  # it asks for N, and starts again when it has finished

    def basic(self):
        lines = ['INP "N",N:PRT "N=";N'] if self.asks else []
        lines.append(f"FOR I=1 TO {self.loops}")
        for items in self.statements:
            if isinstance(items, Star):
                lines.append(f'PRT CSR {items.start}+{items.step}*I;"*"')
            else:
                words = (f'"{item}"' if isinstance(item, str) else item.basic() for item in items)
                lines.append("PRT " + ";".join(words))
        lines += ["NEXT I", "GOTO 10" if self.asks else "END"]
        return "".join(f"{10 * number} {line}\n" for number, line in enumerate(lines, 1))

    def output(self, answers):
        """Return the lines. A drawing is a string, and any other a list of labels and values."""
        lines = []
        for answer in answers if self.asks else [0]:
            lines += [[QUESTION], [answer], ["N=", answer]] if self.asks else []
            for i in range(1, self.loops + 1):
                lines += [shown(items, {"I": i, "N": answer}) for items in self.statements]
        return lines


def shown(items, variables):
    if isinstance(items, Star):
        return " " * (items.start + items.step * variables["I"]) + "*"
    return [item if isinstance(item, str) else item.value(variables) for item in items]


def is_extreme(value):
    return value != 0 and not Decimal("0.001") <= abs(value) < 10**10


def displayed(value):
    """Write a number as page 8 of the manual does, with its sign column."""
    sign, size = "-" if value < 0 else " ", abs(value).normalize()
    if not is_extreme(value):
        return f"{sign}{size:f}"
    power = size.adjusted()
    return f"{sign}{size.scaleb(-power):f}E{'-' if power < 0 else ' '}{abs(power):02}"


def random_number(random, asks):
    digits = random.choice([1, -1, 1]) * random.randrange(10 ** random.randint(1, 4))
    constant = Decimal(digits).scaleb(-random.randint(0, 3))
    form = random.choices(["", "I", "N" if asks else "I", "LN", "E"], [9, 6, 3, 0.3, 2])[0]
    if form == "E":
        return Number(constant.scaleb(random.choice([-9, 14])).normalize() or Decimal(0), "")
    return Number(constant or Decimal(2), form) if form == "LN" else Number(constant, form)


def random_statement(random, asks):
    if random.random() < 0.15:
        return Star(random.randint(8, 10), random.choice([-2, -1, 1, 2]))
    items = []
    for _ in range(random.choice([1, 1, 2, 2, 3, 4])):
        items += [random.choice(LABELS)] if random.random() < 0.6 else []
        items.append(random_number(random, asks))
    return tuple(items)


def random_program(random):
    asks = random.random() < 0.4
    statements = tuple(random_statement(random, asks) for _ in range(random.randint(1, 3)))
    return Program(statements, random.randint(1, 3), asks)


# Typography.


def as_displayed(line):
    if isinstance(line, str):
        return line
    return "".join(item if isinstance(item, str) else displayed(item) for item in line).rstrip()


def retyped(random, line):
    """Write a line as a typesetter might, so that a careful reader would read the same."""
    if isinstance(line, str):
        return line
    text = ""
    for item in line:
        if isinstance(item, str):
            label = random.choice([item, item, item.lower(), item.replace("=", " = ")])
            text += random.choice(["", " ", "  "]) + label
            continue
        number = displayed(item).strip()
        if random.random() < 0.3:
            number = re.sub(r"^(-?)0\.", r"\1.", number)
        if random.random() < 0.3:
            number = re.sub(r"(?<=\d)\.", ",", number)
        if random.random() < 0.5:
            number = re.sub("E-0", "E-", number).replace("E ", random.choice(["E", "E+", "ᴇ", "e"]))
        if random.random() < 0.2:
            number = number.replace("-", "−")
        may_touch = text.endswith(("=", ":", ")", "L", "<")) or not text
        text += random.choice(["", " "] if may_touch else [" ", "   "]) + number
    return text.rstrip()


def wrapped(random, text, *, anywhere):
    if len(text) <= 20 or random.random() < 0.4:
        return [text]
    return [text[at : at + 20].rstrip() for at in range(0, len(text), 20)] if anywhere else [text]


def typeset(random, lines):
    """Return the rows of a printout in some style, and whether they are the printer's own."""
    is_paper = random.random() < 0.3
    return [as_displayed(line) if is_paper else retyped(random, line) for line in lines], is_paper


def as_file(random, rows, is_paper, ends=False):
    rows = [part for row in rows for part in wrapped(random, row, anywhere=is_paper)]
    before = random.choice([[], ["RUN"], ["READY P0", "RUN"], ["```"]])
    after = random.choice([[], [], ["READY P0"] if ends else [], ["```"]])
    return random.choice(["\n", "\n\n", "\r\n"]).join([*before, *rows, *after, ""])


# Changes.


def with_digit_changed(random, row):
    digits = [at for at, character in enumerate(row) if character.isdigit()]
    if not digits:
        return row
    at, new = random.choice(digits), random.choice("0123456789")
    return row[:at] + random.choice([new, new, "", new + row[at]]) + row[at + 1 :]


def substituted(random, row, pattern, new):
    found = list(re.finditer(pattern, row))
    place = random.choice(found) if found else None
    return row[: place.start()] + new + row[place.end() :] if place else row


ROW_CHANGES = {
    "digit": with_digit_changed,
    "sign lost": lambda random, row: substituted(random, row, "[-−]", random.choice(["", " "])),
    "sign added": lambda random, row: substituted(random, row, r"(?<![\d.,]) ?(?=\d)", "-"),
    "sign moved": lambda random, row: substituted(random, row, r"- +(?=\d)", " -"),
    "point lost": lambda random, row: substituted(
        random, row, r"[.,](?=\d)", random.choice(["", " "])
    ),
    "point added": lambda random, row: substituted(random, row, r"(?<![.,]) ?(?=\d)", "."),
    "numbers joined": lambda random, row: substituted(random, row, r"(?<=\d)[ =]+(?=\d)", ""),
    "number split": lambda random, row: substituted(random, row, r"(?<=\d)(?=\d)", " "),
    "column": lambda random, row: random.choice([row[1:], " " + row]) if "*" in row else row,
}


def with_rows_changed(random, rows):
    """Return the name of a change, and the rows with it."""
    at, other = random.randrange(len(rows)), random.randrange(len(rows) + 1)
    name = random.choice([*ROW_CHANGES, "line lost", "line added", "line moved", "cut short"])
    rows = rows.copy()
    if name in ROW_CHANGES:
        rows[at] = ROW_CHANGES[name](random, rows[at])
    elif name == "line added":
        rows.insert(other, rows[at])
    elif name == "line moved":
        rows.insert(other, rows.pop(at))
    elif name == "line lost":
        del rows[at]
    else:
        del rows[at:]
    return name, rows


def with_program_changed(random, program):
    name = random.choice(["constant", "constant", "statement lost", "statement added", "loop"])
    statements = list(program.statements)
    items = statements[at := random.randrange(len(statements))]
    if name == "loop":
        return name, replace(program, loops=random.choice([program.loops + 1, 1]))
    if name == "statement lost":
        del statements[at]
    elif name == "statement added":
        statements.insert(
            random.randint(0, len(statements)), random_statement(random, program.asks)
        )
    elif isinstance(items, Star):
        statements[at] = random.choice([Star(items.start, -items.step), Star(9, items.step)])
    else:
        index = random.choice([i for i, item in enumerate(items) if isinstance(item, Number)])
        old = items[index].constant
        step = Decimal(1).scaleb(old.as_tuple().exponent)
        new = random.choice([-old, old * 10, old / 10, old + step]) or Decimal(3)
        statements[at] = (*items[:index], Number(new, items[index].form), *items[index + 1 :])
    return name, replace(program, statements=tuple(statements))


# The oracle.

WORD = re.compile(
    r"(?P<label>NO\.|X-|A,|\.\.\.)"
    r"|(?P<number>-?(?:\d+(?:[.,]\d+)?|[.,]\d+)(?:E[-+ ]?\d\d?(?!\d))?)"
    r"|(?P<other>[A-Z<+-])"
)


def words_in(row):
    """Read a row as someone would who knows the labels: as letters, signs and values."""
    if set(row) <= set(" *"):
        return [row]
    words = []
    for word in WORD.finditer(row.upper().replace("ᴇ", "E").replace("−", "-")):
        if word["number"]:
            words.append(Decimal(word[0].replace(",", ".").replace(" ", "")))
        else:
            words += re.sub("[.,]", "", word[0])
    return words


def is_same(word, true):
    if isinstance(word, str) or isinstance(true, str):
        return word == true
    # Only logarithms have ten digits, and the last of those is uncertain.
    return abs(word - true) <= abs(true) * Decimal("4E-9")


def may_pass(rows, program, answers):
    """Whether the rows say what the program shows, and stop where they may."""
    true = [words_in(as_displayed(line)) for line in program.output(answers)]
    rows = [row for row in rows if row.strip()]
    for index in range(1, len(rows)):
        if rows[index - 1].strip().upper() == QUESTION:  # spaces mean nothing in what is typed
            rows[index] = rows[index].replace(" ", "")
    printed = list(map(words_in, rows))
    ends = [len(true)]
    if program.asks:
        true.append(["N"])
        questions = [index for index, words in enumerate(true) if words == ["N"]][1:]
        ends = [index + shown for index in questions for shown in (0, 1)]
    return len(printed) in ends and all(
        len(words) == len(true_words) and all(map(is_same, words, true_words))
        for words, true_words in zip(printed, true, strict=False)
    )


# The two measurements.


def passes(program, printout):
    try:
        return fx702p.verify(text=program.basic(), printout=printout + "\n", check=False).agrees
    except fx702p.FileError:  # the printout has no result left
        return False


def sample(random):
    program = random_program(random)
    answers = [Decimal(random.randint(-99, 999)) / 10 for _ in range(random.randint(1, 2))]
    rows, is_paper = typeset(random, program.output(answers))
    return program, answers, rows, is_paper


def wrong_failures(cases):
    """Yield each merely retyped printout that fails, with its program."""
    for seed in range(cases):
        program, _, rows, is_paper = sample(random := Random(f"retyped {seed}"))
        if not passes(program, printout := as_file(random, rows, is_paper)):
            yield program.basic(), printout


def wrong_passes(cases, tally):
    """Yield each change that matters and yet passes. `tally` counts the changes by their names."""
    seed = 0
    while tally.total() < cases:
        seed += 1
        program, answers, rows, is_paper = sample(random := Random(f"changed {seed}"))
        if random.random() < 0.3:
            name, program = with_program_changed(random, program)
        else:
            name, rows = with_rows_changed(random, rows)
        if not may_pass(rows, program, answers):
            tally[name] += 1
            # A break in the paper's row could hide a space that was lost, added or moved there.
            is_paper &= name not in ("numbers joined", "number split", "sign moved")
            if passes(program, printout := as_file(random, rows, is_paper)):
                yield program.basic(), printout


if __name__ == "__main__":
    count, changes = int(sys.argv[1]) if sys.argv[1:] else 10_000, Counter()
    for title, wrong in [
        ("failures", wrong_failures(count)),
        ("passes", wrong_passes(count, changes)),
    ]:
        found = list(wrong)
        for listing, printout in found[:8]:
            print(listing, printout, sep="")
        print(f"{len(found)} wrong {title} in {count:,}", flush=True)
    print(", ".join(f"{name}: {number}" for name, number in changes.most_common()))
