"""The calculator's memory as separate entries that can be compared, and as a JSON document."""

import json
import re
from decimal import Decimal
from typing import Any

from fx702p.errors import CalculatorError, Place, printable
from fx702p.language.cells import CELLS, name_of
from fx702p.language.characters import CODES
from fx702p.language.lister import list_line
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.machine.memory import AREAS, MAX_DEFM, MAX_NAME, Area, Memory
from fx702p.machine.memory.statistics import SUMS
from fx702p.number.arithmetic import cut, plain

FORMAT, VERSION = "fx702p memory", 1

# A key is ("line", Place), ("password", area), ("cell", cell), ("sums", None) or ("defm", None).
Snapshot = dict[tuple[str, Any], Any]

# The entries that a user has typed in, with their names. A variable is only the latest value.
WORK = {"line": "{}", "password": "the password of P{}", "sums": "the statistics"}

_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?(E[-+]?[0-9]{1,3})?")


def take(memory: Memory) -> Snapshot:
    snapshot: Snapshot = {("defm", None): memory.variables.defm, ("sums", None): memory.sums}
    for number, area in enumerate(memory.areas):
        snapshot |= {("line", Place(number, line)): code for line, code in area.lines.items()}
        if area.password is not None:
            snapshot["password", number] = area.password
    return snapshot | {("cell", cell): value for cell, value in memory.variables.held().items()}


def work(snapshot: Snapshot) -> Snapshot:
    return {key: value for key, value in snapshot.items() if key[0] in WORK}


def restore(snapshot: Snapshot, memory: Memory) -> Memory:
    """Fill an empty memory. Raises the calculator's error if the entries do not fit."""
    lines: dict[int, dict[int, bytes]] = {number: {} for number in AREAS}
    for (kind, place), code in snapshot.items():
        if kind == "line":
            lines[place.area][place.line] = code
    areas = {n: Area(password=snapshot.get(("password", n))).edited(lines[n]) for n in AREAS}
    memory.arrange(areas, snapshot["defm", None])
    memory.sums = snapshot["sums", None]
    for (kind, cell), value in snapshot.items():
        if kind == "cell":
            memory.variables.store(cell, value)
    return memory


def to_json(memory: Memory) -> bytes:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "defm": memory.variables.defm,
        "programs": {
            f"P{number}": [list_line(*line) for line in area.lines.items()]
            for number, area in enumerate(memory.areas)
            if area.lines
        },
        "passwords": {f"P{n}": a.password for n, a in enumerate(memory.areas) if a.password},
        "variables": {
            name_of(cell, isinstance(value, str)): str(value)
            for cell, value in memory.variables.held().items()
        },
        "statistics": {name: str(plain(value)) for name, value in memory.sums.items()},
    }
    return (json.dumps(document, indent=2, ensure_ascii=False) + "\n").encode()


def from_json(text: str) -> Snapshot:
    """Raises ValueError, with the cause, for anything but a whole and sound document."""
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise ValueError("it is not a memory file")
        version = document["version"]
        if type(version) is int and version > VERSION:
            raise ValueError(f"it is of format version {version}, from a newer fx702p")
        snapshot = _entries(document)
        restore(snapshot, Memory())
    except json.JSONDecodeError as error:
        raise ValueError(f"it is damaged at line {error.lineno}: {error.msg.lower()}") from None
    except CalculatorError as error:
        raise ValueError(f"it is damaged: {error.cause}") from None
    except KeyError as error:
        raise ValueError(f"it is damaged: {error} is missing or unknown") from None
    except (TypeError, AttributeError, RecursionError):
        raise ValueError("it is damaged: a value is of the wrong kind") from None
    return snapshot


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    _require(len(dict(pairs)) == len(pairs), "a repeated name")
    return dict(pairs)


def _entries(document: dict[str, Any]) -> Snapshot:
    # Whatever is not understood would be lost at the next save.
    _require(document.keys() == json.loads(to_json(Memory())).keys(), "missing or unknown parts")
    _require(document["version"] == VERSION, "the version")
    _require(type(document["defm"]) is int and 0 <= document["defm"] <= MAX_DEFM, "DEFM")
    _require(len(document["statistics"]) == len(SUMS), "the statistics")
    snapshot: Snapshot = {
        ("defm", None): document["defm"],
        ("sums", None): {name: _number(document["statistics"][name]) for name in SUMS},
    }
    areas = {f"P{number}": number for number in AREAS}
    for name, lines in document["programs"].items():
        _require(isinstance(lines, list), name)
        for line in lines:
            number, rest = split_number(line)
            key = "line", Place(areas[name], number or 0)
            _require(bool(number) and key not in snapshot, f"the line {line}")
            snapshot[key] = tokenize(rest).code
    for name, password in document["passwords"].items():
        _require(0 < len(password) <= MAX_NAME and '"' not in password, f"the password of {name}")
        snapshot["password", areas[name]] = _text(password)
    for name, value in document["variables"].items():
        cell = CELLS[name.removesuffix("$") or name]
        _require(("cell", cell) not in snapshot, f"the variable {name}")
        snapshot["cell", cell] = _text(value) if name.endswith("$") else _number(value)
    return snapshot


def _number(text: str) -> Decimal:
    _require(bool(_NUMBER.fullmatch(text)) and cut(Decimal(text)) == Decimal(text), text)
    return cut(Decimal(text))


def _text(text: str) -> str:
    _require(isinstance(text, str) and all(c in CODES for c in text), str(text))
    return text


def _require(condition: bool, what: str) -> None:
    if not condition:
        raise ValueError(f"it is damaged: {printable(what, 60)}")
