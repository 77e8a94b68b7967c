"""The calculator's memory as separate entries that can be compared, and as a JSON document.

An entry is one program line, one password, one variable, the statistics or DEFM. Saving and
undoing both work entry by entry, so that they leave alone whatever they did not change.
"""

import json
import re
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from fx702p.errors import CalculatorError, Place, printable
from fx702p.language.cells import CELLS, NAMES, name_of
from fx702p.language.characters import CODES
from fx702p.language.lister import list_line, spell
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.machine.memory import AREAS, MAX_DEFM, MAX_NAME, Area, Memory
from fx702p.machine.memory.statistics import SUMS, Sums
from fx702p.number.arithmetic import cut, plain

FORMAT, VERSION = "fx702p memory", 1

_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?(E[-+]?[0-9]{1,3})?")
_LINE_NAME = re.compile(r"P([0-9])-([1-9][0-9]{0,3})")
_PASSWORD_NAME = re.compile(r"P([0-9]) password")


class EntryKind(StrEnum):
    """The kinds of entry."""

    LINE = "line"
    PASSWORD = "password"
    VARIABLE = "variable"
    STATISTICS = "statistics"
    DEFM = "DEFM"


class EntryKey(NamedTuple):
    """The address of an entry."""

    kind: EntryKind
    where: Any = None  # the Place of a line, the area of a password, or the cell of a variable

    def __str__(self) -> str:
        match self.kind:
            case EntryKind.LINE:
                return str(self.where)
            case EntryKind.PASSWORD:
                return f"P{self.where} password"
            case EntryKind.VARIABLE:
                return NAMES[self.where]
        return self.kind.value

    @property
    def area(self) -> int | None:
        """The area of a line or a password."""
        if self.kind is EntryKind.LINE:
            return int(self.where.area)
        return self.where if self.kind is EntryKind.PASSWORD else None

    @property
    def is_work(self) -> bool:
        """Tell whether a user typed the entry in. A variable is only the latest result."""
        return self.kind in (EntryKind.LINE, EntryKind.PASSWORD, EntryKind.STATISTICS)


DEFM, STATISTICS = EntryKey(EntryKind.DEFM), EntryKey(EntryKind.STATISTICS)

Snapshot = dict[EntryKey, Any]
# Some entries with the values that they are to have. None stands for an absent entry.
Patch = dict[EntryKey, Any]


def take(memory: Memory) -> Snapshot:
    """Return the entries that a memory holds."""
    snapshot: Snapshot = {DEFM: memory.variables.defm, STATISTICS: memory.sums}
    for number, area in enumerate(memory.areas):
        snapshot |= of_area(number, area)
    for cell, value in memory.variables.held().items():
        snapshot[EntryKey(EntryKind.VARIABLE, cell)] = value
    return snapshot


def of_area(number: int, area: Area) -> Snapshot:
    """Return the lines and the password of one area."""
    entries: Snapshot = {
        EntryKey(EntryKind.LINE, Place(number, line)): code for line, code in area.lines.items()
    }
    if area.password is not None:
        entries[EntryKey(EntryKind.PASSWORD, number)] = area.password
    return entries


def work(snapshot: Snapshot) -> Snapshot:
    """Return only the entries that a user typed in."""
    return {key: value for key, value in snapshot.items() if key.is_work}


def difference(old: Snapshot, new: Snapshot) -> Patch:
    """Return the patch that turns `old` into `new`."""
    return {key: new.get(key) for key in old | new if old.get(key) != new.get(key)}


def patched(snapshot: Snapshot, patch: Patch) -> Snapshot:
    """Return a copy of the snapshot with the patch applied."""
    return {key: value for key, value in (snapshot | patch).items() if value is not None}


def areas_of(snapshot: Snapshot) -> dict[int, Area]:
    """Put the lines and passwords together into the ten program areas."""
    lines: dict[int, dict[int, bytes]] = {number: {} for number in AREAS}
    for key, code in snapshot.items():
        if key.kind is EntryKind.LINE:
            lines[key.where.area][key.where.line] = code
    return {
        n: Area(password=snapshot.get(EntryKey(EntryKind.PASSWORD, n))).edited(lines[n])
        for n in AREAS
    }


def restore(snapshot: Snapshot, memory: Memory) -> Memory:
    """Fill an empty memory and return it. Raise CalculatorError if the entries do not fit."""
    memory.arrange(areas_of(snapshot), snapshot[DEFM])
    memory.sums = snapshot[STATISTICS]
    for key, value in snapshot.items():
        if key.kind is EntryKind.VARIABLE:
            memory.variables.store(key.where, value)
    return memory


def to_json(memory: Memory) -> bytes:
    """Return the contents of a memory file."""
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
        "statistics": _written_sums(memory.sums),
    }
    return (json.dumps(document, indent=2, ensure_ascii=False) + "\n").encode()


def from_json(text: str) -> Snapshot:
    """Read a memory file. Raise ValueError, with the cause, unless all of it is valid."""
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


def patch_to_json(patch: Patch) -> dict[str, Any]:
    """Return a patch as a JSON object, such as {"P0-10": "PRT A", "P0-20": null, "DEFM": 2}."""
    written: dict[str, Any] = {}
    for key, value in patch.items():
        if value is None or key.kind in (EntryKind.PASSWORD, EntryKind.DEFM):
            written[str(key)] = value
        elif key.kind is EntryKind.LINE:
            written[str(key)] = spell(value)
        elif key.kind is EntryKind.VARIABLE:
            written[name_of(key.where, isinstance(value, str))] = str(value)
        else:
            written[str(key)] = _written_sums(value)
    return written


def patch_from_json(written: dict[str, Any]) -> Patch:
    """Read what `patch_to_json` wrote. Raise ValueError if any of it is not valid."""
    patch: Patch = {}
    try:
        for name, value in written.items():
            if name == str(DEFM):
                patch[DEFM] = _defm(value)
            elif name == str(STATISTICS):
                patch[STATISTICS] = _sums(value)
            elif line := _LINE_NAME.fullmatch(name):
                key = EntryKey(EntryKind.LINE, Place(int(line[1]), int(line[2])))
                patch[key] = None if value is None else tokenize(value).code
            elif password := _PASSWORD_NAME.fullmatch(name):
                key = EntryKey(EntryKind.PASSWORD, int(password[1]))
                patch[key] = None if value is None else _password(value, name)
            else:
                patch[_variable_key(name)] = None if value is None else _variable(name, value)
    except (CalculatorError, KeyError, TypeError, AttributeError):
        raise ValueError("it is damaged: a value is of the wrong kind") from None
    return patch


def _written_sums(sums: Sums) -> dict[str, str]:
    return {name: str(plain(value)) for name, value in sums.items()}


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    _require(len(dict(pairs)) == len(pairs), "a repeated name")
    return dict(pairs)


def _entries(document: dict[str, Any]) -> Snapshot:
    # Whatever is not understood would be lost at the next save, so it is refused.
    _require(document.keys() == json.loads(to_json(Memory())).keys(), "missing or unknown parts")
    _require(document["version"] == VERSION, "the version")
    snapshot: Snapshot = {DEFM: _defm(document["defm"]), STATISTICS: _sums(document["statistics"])}
    areas = {f"P{number}": number for number in AREAS}
    for name, lines in document["programs"].items():
        _require(isinstance(lines, list), name)
        for line in lines:
            number, rest = split_number(line)
            key = EntryKey(EntryKind.LINE, Place(areas[name], number or 0))
            _require(bool(number) and key not in snapshot, f"the line {line}")
            snapshot[key] = tokenize(rest).code
    for name, password in document["passwords"].items():
        snapshot[EntryKey(EntryKind.PASSWORD, areas[name])] = _password(
            password, f"the password of {name}"
        )
    for name, value in document["variables"].items():
        key = _variable_key(name)
        _require(key not in snapshot, f"the variable {name}")
        snapshot[key] = _variable(name, value)
    return snapshot


def _defm(value: Any) -> int:
    _require(type(value) is int and 0 <= value <= MAX_DEFM, "DEFM")
    return int(value)


def _sums(written: dict[str, str]) -> Sums:
    _require(len(written) == len(SUMS), "the statistics")
    return {name: _number(written[name]) for name in SUMS}


def _password(text: str, what: str) -> str:
    _require(0 < len(text) <= MAX_NAME and '"' not in text, what)
    return _text(text)


def _variable_key(name: str) -> EntryKey:
    """Return the address of a variable. A and A$ share a cell, and $ has one of its own."""
    return EntryKey(EntryKind.VARIABLE, CELLS[name.removesuffix("$") or name])


def _variable(name: str, text: str) -> str | Decimal:
    return _text(text) if name.endswith("$") else _number(text)


def _number(text: str) -> Decimal:
    _require(bool(_NUMBER.fullmatch(text)) and cut(Decimal(text)) == Decimal(text), text)
    return cut(Decimal(text))


def _text(text: str) -> str:
    _require(isinstance(text, str) and all(c in CODES for c in text), str(text))
    return text


def _require(condition: bool, what: str) -> None:
    if not condition:
        raise ValueError(f"it is damaged: {printable(what, 60)}")
