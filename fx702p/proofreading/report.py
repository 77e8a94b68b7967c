"""The outcome of a comparison, as data, as text and as JSON."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from fx702p.errors import Place, printable
from fx702p.machine.events import NumberColumns
from fx702p.proofreading.left_to_check import LeftToCheck, counted
from fx702p.proofreading.matching.typography import DisplayLine, number_tokens
from fx702p.proofreading.printout.rows import is_gap
from fx702p.proofreading.uncertainty import FEWEST_CERTAIN, RERUNS

RANDOM_REMARK = "RAN# ran, so agreement cannot be expected: a real unit draws other numbers."


class Verdict(StrEnum):
    SAME = "same"
    TYPOGRAPHY = "typography"
    UNCERTAIN = "within spread"
    WIDE = "wide spread"
    ROUNDED = "rounded"
    UNCHECKED = "unchecked"
    DIFFERS = "differs"
    MISSING = "missing"
    EXTRA = "extra"


class _VerdictStyle(NamedTuple):
    """How a verdict is shown."""

    mark: str  # between the two columns
    colour: int  # as a terminal's code, or 0 for none
    meaning: str


_RED, _GREEN, _YELLOW, _CYAN = 31, 32, 33, 36
_STYLES = {
    Verdict.SAME: _VerdictStyle(" ", 0, ""),
    Verdict.TYPOGRAPHY: _VerdictStyle("~", _CYAN, "differs only in typography"),
    Verdict.UNCERTAIN: _VerdictStyle(
        "≈", _GREEN, "lies within the spread, or a quarter of its width beyond"
    ),
    Verdict.WIDE: _VerdictStyle(
        "?",
        _YELLOW,
        f"lies within a spread that leaves under {FEWEST_CERTAIN} digits, and proves little",
    ),
    Verdict.ROUNDED: _VerdictStyle("r", _GREEN, "is rounded or cut to the digits printed"),
    Verdict.UNCHECKED: _VerdictStyle(":", _YELLOW, "is left out of the printout, and unchecked"),
    Verdict.DIFFERS: _VerdictStyle("≠", _RED, "differs"),
    Verdict.MISSING: _VerdictStyle(">", _RED, "is missing from the printout"),
    Verdict.EXTRA: _VerdictStyle("<", _RED, "is only in the printout"),
}
_BRACKETS = (
    f"[ ] uncertain: moved in {RERUNS} reruns with functions off by up to 1 in the tenth digit"
)

_MAX_PRINTOUT_COLUMNS = 38
_MAX_LISTED = 10  # mends, or slips in the printout
_MAX_FAILURES_IN_CONTEXT = 10  # lines


class Line(NamedTuple):
    """A line of the printout beside the emulator's. One of them may be missing."""

    printout: str | None
    emulator: str | None
    verdict: Verdict
    row: int | None = None  # in the printout's file
    place: Place | None = None  # of the BASIC line that showed it
    certain_digits: tuple[int | None, ...] = ()  # of each number; None if it never moved
    numbers: NumberColumns = ()  # where they stand in the emulator's line
    left_out: int = 0  # the lines of the run that a row of dots stands for

    @property
    def fails(self) -> bool:
        return self.verdict in (Verdict.DIFFERS, Verdict.MISSING, Verdict.EXTRA)

    @property
    def mark(self) -> str:
        return _STYLES[self.verdict].mark

    @property
    def marked(self) -> str:
        """The emulator's line, with the uncertain digits in brackets."""
        text = self.emulator or ""
        numbers = zip(
            number_tokens(DisplayLine(text, self.numbers)), self.certain_digits, strict=False
        )
        for token, certain in reversed(list(numbers)):
            if certain is not None:
                text = text[: token.start] + _bracketed(token.text, certain) + text[token.end :]
        return text


def _bracketed(number: str, certain_digits: int) -> str:
    uncertain = re.match(rf"[-0. ]*(?:\.?[0-9]){{{certain_digits}}}\.?([0-9][0-9.]*)", number)
    if not uncertain:
        return number
    return f"{number[: uncertain.start(1)]}[{uncertain[1]}]{number[uncertain.end() :]}"


class MendedLine(NamedTuple):
    """A line to type after the listing."""

    area: int
    line: int
    text: str  # a number alone deletes its line
    was: str  # the row of the listing that it replaces, if any


Mend = list[MendedLine]


def differences(mend: Mend, first: Mend) -> Mend:
    """Return the lines that turn the first mend into another, so that shared ones stand once."""
    rows = {(line.area, line.was) for line in mend}
    places = {(line.area, line.line) for line in mend}
    restored = [
        line._replace(text=line.was, was="")
        for line in first
        if line.was and (line.area, line.was) not in rows and (line.area, line.line) not in places
    ]
    if len(restored) == len(first):
        return mend
    return sorted([*restored, *(line for line in mend if line not in first)])


@dataclass(frozen=True, repr=False)
class Report:
    """The outcome of `verify`. `str()` gives it as the command prints it.

    It is true if the listing agrees as it was given.
    """

    source: str  # of the printout
    lines: list[Line]
    cause: str  # of the first disagreement
    remarks: list[str]
    unreadable: str = ""  # the first place at which the listing itself cannot be read
    mends: list[Mend] = field(default_factory=list)  # the likeliest first
    closest: Mend = field(default_factory=list)  # lines that help, if no mend was found
    search: str = ""  # what the search for mends came to
    warnings: list[str] = field(default_factory=list)  # why an agreement is weaker than it looks
    printout_slips: list[str] = field(default_factory=list)  # each would explain the disagreement
    caveats: list[str] = field(default_factory=list)  # about the first mend
    has_result: bool = True  # the printout has more than questions and answers
    suspects_printout: bool = False  # a slip in it is likelier than the first mend
    lines_run: Collection[Place] = ()
    left_to_check: LeftToCheck | None = None  # if it agrees
    parts: Sequence["Report"] = ()  # one for each printout, if there are several

    @classmethod
    def joined(cls, parts: Sequence["Report"]) -> "Report":
        """Return one report on several printouts."""
        if len(parts) == 1:
            return parts[0]
        return cls(
            ", ".join(part.source for part in parts),
            [line for part in parts for line in part.lines],
            next((part.cause for part in parts if part.cause), ""),
            [_naming(part.source, remark) for part in parts for remark in part.remarks],
            warnings=[_naming(part.source, text) for part in parts for text in part.warnings],
            lines_run={place for part in parts for place in part.lines_run},
            parts=parts,
        )

    @property
    def agrees(self) -> bool:
        return not self.unreadable and not any(line.fails for line in self.lines)

    @property
    def wide(self) -> int:
        """How many lines agree only within a spread that proves little."""
        return sum(1 for line in self.lines if line.verdict is Verdict.WIDE)

    @property
    def printouts(self) -> Sequence["Report"]:
        """The report on each printout by itself."""
        return self.parts or [self]

    @property
    def first_difference(self) -> str:
        """One short line that names the first disagreement, or nothing if there is none."""
        if self.unreadable:
            return printable(f"{self.unreadable} cannot be read")
        failures = ((part, line) for part in self.printouts for line in part.lines if line.fails)
        return next((printable(_difference(*failure)) for failure in failures), "")

    def __bool__(self) -> bool:
        return self.agrees

    def __repr__(self) -> str:
        return f"<Report: {self.first_difference or 'agrees'}>"

    def __str__(self) -> str:
        return self.text()

    def text(self, *, colour: bool = False, context: int | None = None) -> str:
        """Return the whole report, or only so many lines of `context` around the differences."""
        tables = [part._columns(colour, context, bool(self.parts)) for part in self.printouts]
        parts = [*tables, self.legend(), self.summary(), self.mending()]
        return "\n\n".join(filter(None, map("\n".join, parts)))

    def document(self) -> dict[str, Any]:
        """Return what `--json` prints."""
        lines = [
            {
                "printout": line.printout,
                "emulator": line.emulator,
                "verdict": line.verdict.value,
                "place": line.place and line.place._asdict(),
                "certain_digits": list(line.certain_digits),
            }
            for line in self.lines
        ]
        mends = [
            [{"area": line.area, "line": line.line, "text": line.text} for line in mend]
            for mend in self.mends
        ]
        return {
            "agrees": self.agrees,
            "lines": lines,
            "mends": mends,
            "remarks": [*self.remarks, *self.caveats],
            "warnings": self.warnings,
            "printout_slips": self.printout_slips,
            "suspects_printout": self.suspects_printout,
            "printouts": [
                {"source": p.source, "agrees": p.agrees, "lines": len(p.lines)}
                for p in self.printouts
            ],
            "left_to_check": self.left_to_check and self.left_to_check.document(),
        }

    def summary(self) -> Iterator[str]:
        """Yield the lines that say whether the two agree: if not, why, and if so, what is left."""
        yield from map(printable, self.remarks)
        yield from (printable(f"Warning: {warning}") for warning in self.warnings)
        if self.unreadable:
            yield printable(f"The listing cannot be read as it is, first at {self.unreadable}.")
            if not self.lines:
                return
            yield "It was compared in the likeliest reading that parses."
        for part in self.printouts:
            heading = f"{part.source}: " if self.parts else ""
            yield from (printable(heading + part._outcome())).split("\n", 1)
        if self.left_to_check:
            yield from self.left_to_check.sentences()

    def _outcome(self) -> str:
        failing = [line for line in self.lines if line.fails]
        verdicts = [line.verdict for line in self.lines if line.verdict is not Verdict.UNCHECKED]
        total = counted(len(verdicts), "line")
        if failing:
            row = f", first at {self.source}:{failing[0].row}" if failing[0].row else ""
            return f"They disagree in {len(failing)} of {total}{row}:\n  {self.cause}"
        text = "The printout agrees in " + (
            "its one line" if len(verdicts) == 1 else f"all {total}"
        )
        if rounded := verdicts.count(Verdict.ROUNDED):
            text += f", in {rounded} only as rounded"
        if self.wide:
            text += f", but in {self.wide} the spread is so wide that this proves little"
        return text + "."

    def mending(self) -> Iterator[str]:
        """Yield the lines that say what the search for mends found."""
        if self.printout_slips:
            yield "One slip in the printout would explain the difference, so check it first:"
            yield from (printable(f"  {slip}") for slip in self.printout_slips[:_MAX_LISTED])
        if self.search:
            yield printable(self.search)
        first = self.mends[0] if self.mends else self.closest
        yield from map(_described, first)
        for other in self.mends[1:_MAX_LISTED]:
            lines = differences(other, first)
            yield "or" if lines == other else "or the same with"
            yield from map(_described, lines)
        if len(self.mends) > _MAX_LISTED:
            yield f"or one of {len(self.mends) - _MAX_LISTED} more, which --json lists"
        yield from map(printable, self.caveats)

    def legend(self) -> Iterator[str]:
        """Yield the meaning of each mark that is used."""
        used = {line.verdict for line in self.lines} - {Verdict.SAME}
        for verdict, style in _STYLES.items():
            if verdict in used:
                yield f" {style.mark}  {style.meaning}"
        if any(line.marked != (line.emulator or "") for line in self.lines):
            yield _BRACKETS

    def _columns(self, colour: bool, context: int | None, is_named: bool) -> Iterator[str]:
        shown = list(range(len(self.lines))) if context is None else self._near_failures(context)
        if not shown:
            return
        printed = {index: printable(self.lines[index].printout or "") for index in shown}
        heading = printable(self.source) if is_named else "printout"
        width = min(_MAX_PRINTOUT_COLUMNS, max(map(len, [heading, *printed.values()])))
        yield f"{heading:{width}}     emulator"
        expected = 0
        for index in [*shown, len(self.lines)]:
            if index > expected:
                yield f"({index - expected} not shown)"
            if index < len(self.lines):
                line = self.lines[index]
                row = f"{printed[index]:{width}}  {line.mark}  {printable(line.marked)}".rstrip()
                tint = _STYLES[line.verdict].colour
                yield f"\x1b[{tint}m{row}\x1b[0m" if colour and tint else row
            expected = index + 1

    def _near_failures(self, context: int) -> list[int]:
        failing = [index for index, line in enumerate(self.lines) if line.fails]
        steps = range(-context, context + 1)
        near = {index + step for index in failing[:_MAX_FAILURES_IN_CONTEXT] for step in steps}
        return sorted(index for index in near if 0 <= index < len(self.lines))


def _naming(source: str, sentence: str) -> str:
    return sentence if sentence.startswith(f"{source}:") else f"{source}: {sentence}"


def _difference(report: Report, line: Line) -> str:
    printed, shown = (line.printout or "").strip(), (line.emulator or "").strip()
    where = f"{report.source}:{line.row}" if line.row else report.source
    if line.verdict is Verdict.EXTRA:
        return f"{printed} is not shown ({where})"
    if line.verdict is Verdict.MISSING:
        what = "the program goes on" if is_gap(shown) else f"{shown} is not printed"
        return f"{what} ({line.place}, {where})"
    return f"printed {printed}, shown {shown} ({line.place}, {where})"


def _described(line: MendedLine) -> str:
    was = f"    in place of    {line.was}" if line.was else ""
    deletion = "    (a number alone deletes its line)" if line.text.isdigit() else ""
    return printable(f"  P{line.area}-{line.text}{was or deletion}")
