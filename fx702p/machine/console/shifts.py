"""Works out what a key means after F1, F2, ARC, HYP or MODE, which act on the next key."""

from dataclasses import dataclass

from fx702p.language.keywords import KEYWORD_CODES
from fx702p.machine.console.keypad import KEYS

_INVERSE = {"SIN": "ASN", "COS": "ACS", "TAN": "ATN"}
_HYPERBOLIC = {"SIN": "HSN", "COS": "HCS", "TAN": "HTN", "ASN": "AHS", "ACS": "AHC", "ATN": "AHT"}
_COMMAND_LEGENDS = {"ASTAT", "SAC", *(f"P{area}" for area in range(10))}
_MODE_DIGITS = set("012345678")
_RUN_AND_WRT_DIGITS = set("01")


@dataclass(frozen=True)
class TypeKeyword:
    """The key types a whole keyword."""

    text: str


@dataclass(frozen=True)
class GiveCommand:
    """The key carries out a command at once, without EXE."""

    text: str
    keeps_display: bool = False


@dataclass(frozen=True)
class PlainKey:
    """The key types one character, or is an editing key such as EXE or INS."""

    face: str


Meaning = TypeKeyword | GiveCommand | PlainKey


class Shifts:
    """The shift keys that are lit and waiting for the next key."""

    def __init__(self) -> None:
        self.lit: set[str] = set()

    def clear(self) -> None:
        self.lit = set()

    def press(self, face: str) -> Meaning | None:
        """Return what the key means, or None if it only changes the shifts."""
        lit, self.lit = self.lit, set()
        key = KEYS.get(face)
        if face in ("F1", "F2", "MODE"):
            if face not in lit:  # a second press cancels the first
                self.lit = {face}
            return None
        if "MODE" in lit:
            if face not in _MODE_DIGITS:
                return None
            return GiveCommand(f"MODE {face}", keeps_display=face not in _RUN_AND_WRT_DIGITS)
        if key and key.second and "F2" in lit:
            return TypeKeyword(key.second + " ")
        if key and key.first and lit & {"F1", "ARC", "HYP"}:
            return self._first_legend(key.first, lit)
        return PlainKey(face)

    def _first_legend(self, legend: str, lit: set[str]) -> Meaning | None:
        """Return the meaning of the legend that is printed above a key."""
        if legend in ("ARC", "HYP"):
            self.lit = (lit - {"F1"}) | {legend}
            return None
        if legend in ("SIN", "COS", "TAN"):
            if "ARC" in lit:
                legend = _INVERSE[legend]
            if "HYP" in lit:
                legend = _HYPERBOLIC[legend]
        if legend in _COMMAND_LEGENDS:
            return GiveCommand(legend)
        if legend in KEYWORD_CODES and legend != "DEL":  # DEL is a key like STAT
            return TypeKeyword(legend if legend.endswith(("(", "#")) else legend + " ")
        return PlainKey(legend)
