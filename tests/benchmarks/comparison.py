"""Counts the wrong passes and the wrong failures of `verify`, on seeded random programs.

python -m tests.benchmarks.comparison [CASES of each kind]

A program is made as a list of Python objects, from which both its BASIC and its output are worked
out here, without the emulator. The printout is then retyped in another style, which must pass, or
the printout or the program is changed. The oracle, which uses no code of the package, says whether
such a change matters. If it does, the case must fail.

The styles are the printer's paper, typeset text and Casio's table of keys. Typeset numbers may have
plus signs, powers of ten, commas for thousands or slashed zeros, and may be rounded. Rows may be
left out for a row of dots, and a closing READY may follow.
"""

import math
import re
import sys
from collections import Counter
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from functools import cache
from random import Random
from typing import NamedTuple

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
DOTS = ("...", "…", "⋮", ". . .")
READY = "READY P0"
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
LOWERED = {raised: chr(plain) for plain, raised in RAISED.items()}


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
    form = random.choices(["", "I", "N" if asks else "I", "LN", "E", "BIG"], [9, 6, 3, 0.3, 2, 2])[
        0
    ]
    if form == "BIG":
        return Number(Decimal(random.randrange(10**8)).scaleb(-random.choice([0, 0, 2])), "")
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
    return Program(statements, random.randint(1, 4), asks)


# Typography.


def as_displayed(line):
    if isinstance(line, str):
        return line
    return "".join(item if isinstance(item, str) else displayed(item) for item in line).rstrip()


class Style(NamedTuple):
    is_paper: bool
    is_table: bool
    is_rounded: bool
    has_thousands: bool  # or else it may have decimal commas
    has_slashed_zeros: bool


def random_style(random, program):
    is_paper = random.random() < 0.25
    has_drawing = any(isinstance(items, Star) for items in program.statements)
    chances = (0 if has_drawing else 0.3, 0.2, 0.3, 0.15)
    return Style(is_paper, *(not is_paper and random.random() < chance for chance in chances))


def typeset_number(random, value, style, is_answer):
    number = displayed(value).strip()
    if style.is_rounded and not is_answer and (parts := re.fullmatch(r"(.*\.(\d+))(E.*)?", number)):
        place = Decimal(1).scaleb(-random.randint(0, len(parts[2])))
        shorter = Decimal(parts[1]).quantize(place, random.choice([ROUND_HALF_UP, ROUND_DOWN]))
        number = f"{shorter}{parts[3] or ''}"
    if random.random() < 0.3:
        number = re.sub(r"^(-?)0\.", r"\1.", number)
    if style.has_thousands:
        number = re.sub(r"(?<![.\d])\d{4,}", lambda whole: f"{int(whole[0]):,}", number)
    elif random.random() < 0.3:
        number = re.sub(r"(?<=\d)\.", ",", number)
    mantissa, _, exponent = number.partition("E")
    if exponent and random.random() < 0.4:
        power = random.choice([str(int(exponent)).translate(RAISED), f"^{int(exponent)}"])
        number = mantissa + random.choice(["×10", " × 10", "·10", " x 10"]) + power
    elif random.random() < 0.5:
        number = re.sub("E-0", "E-", number).replace("E ", random.choice(["E", "E+", "ᴇ", "e"]))
    if value > 0 and random.random() < 0.1:
        number = "+" + number
    return number.replace("-", "−") if random.random() < 0.2 else number


def retyped(random, line, style, is_answer):
    """Write a line as a typesetter might, so that a careful reader would read the same."""
    if isinstance(line, str):
        return line
    text = ""
    for item in line:
        if isinstance(item, str):
            label = random.choice([item, item, item.lower(), item.replace("=", " = ")])
            text += random.choice(["", " ", "  "]) + label
            continue
        may_touch = text.endswith(("=", ":", ")", "L", "<")) or not text
        text += random.choice(["", " "] if may_touch else [" ", "   "])
        text += typeset_number(random, item, style, is_answer)
    return text.rstrip()


def wrapped(random, text, *, anywhere):
    if len(text) <= 20 or random.random() < 0.4:
        return [text]
    return [text[at : at + 20].rstrip() for at in range(0, len(text), 20)] if anywhere else [text]


def typeset(random, program, answers, style):
    """Return the rows of a printout, of which some results may be left out."""
    lines = program.output(answers)
    is_answer = [False] + [line == [QUESTION] for line in lines]
    rows = [
        as_displayed(line) if style.is_paper else retyped(random, line, style, is_answer[at])
        for at, line in enumerate(lines)
    ]
    first = random.randrange(len(rows))
    stop = random.randint(first + 1, len(rows))
    has_dialogue = any(is_answer[first : stop + 1])
    if random.random() < 0.4 and not has_dialogue and first > (2 if program.asks else 0):
        rows[first:stop] = [random.choice(DOTS)]
    return [*rows, READY] if not program.asks and random.random() < 0.3 else rows


def is_question(row):
    return row.strip().upper() == QUESTION


def as_table(random, rows):
    """Put each row beside the keys that bring it up, and each answer among those keys."""
    table, keys = [], "RUN EXE"
    for above, row in zip(["", *rows], rows, strict=False):
        if row in DOTS:
            table += [row] if keys == "CONT" else [keys, row]
            keys = "CONT"
        elif is_question(above) and not is_question(row) and keys == "CONT":
            keys = row.strip() + random.choice([" EXE", " [EXE]"])
        else:
            table.append(keys + random.choice(["  ", "\t", " | ", " "]) + row)
            keys = "CONT"
    return table if keys == "CONT" else [*table, keys]


def as_file(random, rows, style):
    if style.is_table:
        before, rows = random.choice([[], ["Operation  Display"]]), as_table(random, rows)
    else:
        before = random.choice([[], ["RUN"], [READY, "RUN"], ["```"]])
        rows = [part for row in rows for part in wrapped(random, row, anywhere=style.is_paper)]
    comments = ["// rounded"] if style.is_rounded else []
    after = random.choice([[], [], ["```"]])
    text = random.choice(["\n", "\n\n", "\r\n"]).join([*comments, *before, *rows, *after, ""])
    return text.replace("0", "Ø") if style.has_slashed_zeros else text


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
    "power's sign lost": lambda random, row: row.replace("⁻", "", 1),
    "power changed": lambda random, row: substituted(random, row, "[⁰¹²³⁴-⁹]", random.choice("²⁷")),
    "plus for minus": lambda random, row: substituted(random, row, "[-−]", "+"),
    "thousand lost": lambda random, row: substituted(random, row, r",\d{3}", ""),
    "column": lambda random, row: random.choice([row[1:], " " + row]) if "*" in row else row,
}


def with_rows_changed(random, rows):
    """Return the name of a change, and the rows with it."""
    at, other = random.randrange(len(rows)), random.randrange(len(rows) + 1)
    of_lines = ["line lost", "line added", "line moved", "cut short", "READY too soon"]
    name = random.choice([*ROW_CHANGES, *of_lines])
    rows = rows.copy()
    if rows[at] in (*DOTS, READY) and name != "line lost":
        return name, rows
    if name in ROW_CHANGES:
        rows[at] = ROW_CHANGES[name](random, rows[at])
    elif name == "line added":
        rows.insert(other, rows[at])
    elif name == "line moved":
        rows.insert(other, rows.pop(at))
    elif name == "line lost":
        del rows[at]
    else:
        rows[at:] = [READY] if name == "READY too soon" else []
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

EXPONENT = r"(?:E[-+ ]?\d\d?(?!\d))?"
WORD = re.compile(
    r"(?P<label>NO\.|X-|A,|\.\.\.)"
    r"|(?P<grouped>-?[1-9]\d{0,2}(?:(?:,\d{3}){2,}(?!\d)(?:\.\d+)?|,\d{3}\.\d+))"
    r"|(?P<either>-?[1-9]\d{0,2},\d{3}(?!\d|E[-+ ]?\d))"
    rf"|(?P<number>-?(?:\d+(?:[.,]\d+)?|[.,]\d+){EXPONENT})"
    r"|(?P<plus>\+(?=[.,]?\d))"
    r"|(?P<other>[A-Z<+*^×·⁰¹²³⁴-⁹⁻-])"
)
POWER = re.compile(r"(?<=\d) ?[×·X] ?10(?:\^(-?\d+)|(⁻?[⁰¹²³⁴-⁹]+))")
SIGN_OR_LABEL = "±"  # a plus just before a number


@cache
def words_in(row):
    """Read a row as someone would who knows the labels: as letters, signs and values.

    Each number is a tuple of the values that it may have.
    """
    if set(row) <= set(" *"):
        return (row,)
    text = row.upper().replace("ᴇ", "E").replace("−", "-")
    text = POWER.sub(lambda power: "E" + (power[1] or power[2].translate(LOWERED)), text)
    words = []
    for word in WORD.finditer(text):
        commas = {"grouped": [""], "either": ["", "."], "number": ["."]}.get(word.lastgroup)
        if commas:
            words.append(tuple(Decimal(word[0].replace(",", c).replace(" ", "")) for c in commas))
        else:
            words += SIGN_OR_LABEL if word["plus"] else re.sub("[.,]", "", word[0])
    return tuple(words)


def is_same(word, true, is_rounded):
    if isinstance(word, str) or isinstance(true, str):
        return word == true
    value = true[0]
    # Only logarithms have ten digits, and the last of those is uncertain.
    slack = abs(value) * Decimal("4E-9")
    for printed in word:
        unit = Decimal(1).scaleb(printed.as_tuple().exponent)
        short_by = (value - printed) * (-1 if value < 0 else 1)
        is_cut_or_rounded = -unit / 2 - slack <= short_by < unit + slack
        if abs(printed - value) <= slack or (is_rounded and is_cut_or_rounded):
            return True
    return False


def says_the_same(words, true, is_rounded):
    if words and words[0] == SIGN_OR_LABEL:
        ways = (words[1:], ("+", *words[1:]))
        return any(says_the_same(way, true, is_rounded) for way in ways)
    if not (words and true):
        return words == true
    return is_same(words[0], true[0], is_rounded) and says_the_same(words[1:], true[1:], is_rounded)


def may_pass(rows, program, answers, is_rounded):
    """Whether the rows say what the program shows, and stop where they may."""
    rows = [row for row in rows if row.strip()]
    shows_end = rows[-1:] == [READY]
    rows = rows[:-1] if shows_end else rows
    for index in range(1, len(rows)):
        if is_question(rows[index - 1]) and rows[index] not in DOTS:
            # Spaces mean nothing in what is typed, and neither does a plus sign.
            rows[index] = rows[index].replace(" ", "").lstrip("+")
    true = [words_in(as_displayed(line).replace("+", "+ ")) for line in program.output(answers)]
    ends = [len(true)]
    if program.asks:
        true.append(("N",))
        questions = [index for index, words in enumerate(true) if words == ("N",)][1:]
        ends = [] if shows_end else [index + shown for index in questions for shown in (0, 1)]

    def fits(row, line):
        if row == len(rows):
            return line in ends
        if rows[row] in DOTS and row == len(rows) - 1:
            return bool(ends) or not shows_end
        if rows[row] in DOTS:
            is_at_question = true[line : line + 1] == [("N",)]  # whole rounds may be left out
            least = line if is_at_question else line + 1
            return any(fits(row + 1, later) for later in range(least, len(true)))
        is_alike = line < len(true) and says_the_same(words_in(rows[row]), true[line], is_rounded)
        return is_alike and fits(row + 1, line + 1)

    return fits(0, 0)


# The two measurements.


def passes(program, printout):
    try:
        return fx702p.verify(text=program.basic(), printout=printout + "\n", check=False).agrees
    except fx702p.FileError:  # the printout has no result left
        return False


def sample(random):
    program = random_program(random)
    answers = [Decimal(random.randint(-99, 999)) / 10 for _ in range(random.randint(1, 2))]
    style = random_style(random, program)
    return program, answers, typeset(random, program, answers, style), style


def wrong_failures(cases):
    """Yield each merely retyped printout that fails, with its program."""
    for seed in range(cases):
        program, _, rows, style = sample(random := Random(f"retyped {seed}"))
        if not passes(program, printout := as_file(random, rows, style)):
            yield program.basic(), printout


def wrong_passes(cases, tally):
    """Yield each change that matters and yet passes. `tally` counts the changes by their names."""
    seed = 0
    while tally.total() < cases:
        seed += 1
        program, answers, rows, style = sample(random := Random(f"changed {seed}"))
        if random.random() < 0.3:
            name, program = with_program_changed(random, program)
        else:
            name, rows = with_rows_changed(random, rows)
        if not may_pass(rows, program, answers, style.is_rounded):
            tally[name] += 1
            # A break in the paper's row could hide a space that was lost, added or moved there.
            if name in ("numbers joined", "number split", "sign moved"):
                style = style._replace(is_paper=False)
            if passes(program, printout := as_file(random, rows, style)):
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
