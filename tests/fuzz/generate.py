"""Random programs from the grammar's own rules, and mutations of files."""

from collections import defaultdict
from functools import cache

from fx702p.language.keywords import KEYWORDS, Role
from fx702p.language.parser.grammar import load_grammar

NUMBERS = (
    "0 1 1 2 2 3 5 7 10 20 30 .5 19 90 200 1E99 1E-99 99999999999 123456789.007 9.99999999995E99"
)
WORDS = {
    "NUMBER": NUMBERS.split(),
    "STRING": ['""', '"A"', '"ABCDEFG"', '"../X"', '"0123456789ABCDEFGHIJKLMN"'],
    "MASK": ["#", "##.##", "#.#↑", ".###", "##########"],
    "VARIABLE": [*"AABIINVX", "A0", "F2", "E3", "T9"],
    "TEXT_VARIABLE": ["A$", "C$", "$", "B1$"],
    "FAULT": ["*", "1/0+*", '"X'],
    "ARRAY": ["A("],
    "TEXT_ARRAY": ["A$("],
    "READING": ["π", *(word.name for word in KEYWORDS.values() if word.role is Role.READING)],
    "FUNCTION": ["DEG", *(word.name for word in KEYWORDS.values() if word.role is Role.FUNCTION)],
}
SPLICES = [
    *(b"\0", b"\xff", b"\n", b'"', b"\\", b"(", b";", b",", b":", b".", b"-", b"9" * 30, b"1e308"),
    *(
        b"1e-308",
        b"\xf0",
        b"\xf1",
        b"\xe0",
        b"\x01",
        b"\xef\xbb\xbf",
        b"\x1b[2J",
        b"null",
        b"[]",
        b"\t",
    ),
    *(b"\nLIST #3\n", b"\nA=1\n", b"\nDEFM 20\n", b'\nPassword: "A"\n', "²٣π".encode(), b"\\ud800"),
]


@cache
def _rules():
    lark, _ = load_grammar()
    expansions = defaultdict(list)
    for rule in lark.rules:
        expansions[rule.origin.name].append([symbol.name for symbol in rule.expansion])
    return expansions, {t.name: [t.pattern.value] for t in lark.terminals} | WORDS


def derive(random, symbol, depth=0):
    expansions, terminals = _rules()
    if symbol in terminals:
        return random.choice(terminals[symbol])
    choices = expansions[symbol]
    # The deeper it goes, the likelier the shortest choices, so that it ends.
    if depth and random.random() < min(0.97, 0.55 + depth / 25):
        choices = [choice for choice in choices if len(choice) == min(map(len, choices))]
    return " ".join(derive(random, part, depth + 1) for part in random.choice(choices))


def line(random):
    kinds = random.choices(["statement", "command"], [5, 1], k=random.randint(1, 3))
    return ":".join(derive(random, kind) for kind in kinds)


def program(random):
    return "".join(
        f"LIST #{area}\n"
        + "".join(f"{n} {line(random)}\n" for n in (1, 2, 3, 10)[: random.randint(1, 4)])
        for area in range(random.randint(1, 2))
    )


def mutate(random, data, within=None):
    data = bytearray(data)
    for _ in range(random.randint(1, 4)):
        at, other = (random.randrange(min(within or len(data), len(data)) + 1) for _ in "ab")
        size = random.choice([1, 1, 2, 4, 30])
        match random.randrange(12):
            case 0 | 1 | 2:
                data[at : at + 1] = random.randbytes(1)
            case 3 | 4:
                del data[at : at + size]
            case 5 | 6:
                data[at:at] = data[other : other + size]
            case 7 | 8:
                data[at : at + 1] = random.choice(b"0123456789").to_bytes()
            case 9:
                del data[at:]
            case _:
                data[at : at + random.randint(0, 1)] = random.choice(SPLICES)
    return bytes(data)
