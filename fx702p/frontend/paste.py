"""Takes a pasted text apart into listings, which go in whole, and lines to be typed.

A listing goes through the listing reader, so that its titles, wrapped lines and headers are
understood as in a file. Commands such as RUN are typed in their turn.

A terminal may deliver one paste in several pieces, cut anywhere. So if a paste ends in a listing
and more text follows at once, that listing is taken back and loaded again with the new text.
"""

import re
import time
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from fx702p.errors import CalculatorError, FileError, with_cause
from fx702p.language.check.rereading import is_valid
from fx702p.machine.calculator import Machine, is_program_line
from fx702p.media.contents import Contents
from fx702p.media.listing.from_text import read_listing
from fx702p.media.listing.rows import AREA_PREFIX, is_comment, is_heading
from fx702p.media.memory import snapshot
from fx702p.media.memory.history import History
from fx702p.media.memory.snapshot import Snapshot

# The start of a command to be typed, such as RUN, or of a dot command such as .undo.
_COMMAND = re.compile(r"(CLR|MODE|RUN|CONT|PASS *\"|LOAD|SAVE|VAC|\.[A-Z]{2})", re.IGNORECASE)
# A row that may follow the last numbered line of a listing, such as END or *** VAR LIST.
_CLOSING_ROW = re.compile(
    r"\s*(END$|```|\*+ *VAR *LIST|PASSWORD|LIST *# *[0-9]$)| P[0-9]$", re.IGNORECASE
)
_MAX_SECONDS_BETWEEN_PIECES = 3.0


class _Checkpoint(NamedTuple):
    """What loading a listing can change."""

    area: int
    memory: Snapshot


class _Loaded(NamedTuple):
    """A listing that a paste ended in, and how to take it back."""

    text: str
    at: float
    before: _Checkpoint
    after: _Checkpoint


class Paster:
    """Handles the pastes of one calculator. Each paste is one edit for undo."""

    def __init__(
        self,
        machine: Machine,
        history: History,
        load: Callable[[Contents], None],
        note: Callable[[str], None],
    ) -> None:
        self.under_way = False
        self._machine = machine
        self._history = history
        self._load = load
        self._note = note
        self._last: _Loaded | None = None  # the listing that the latest paste ended in

    def awaits_rest(self) -> bool:
        """Tell whether a paste has just broken off in the middle of a line."""
        last = self._recent()
        return bool(last and not last.text.endswith("\n"))

    def lines(self, text: str) -> Iterator[str]:
        """Yield the lines to type, and load each listing once the lines before it are taken."""
        text = re.sub("\r\n?", "\n", text)
        first = text.lstrip().partition("\n")[0]
        last = self._recent()
        if last and (self.awaits_rest() or not _is_apart(first)):
            yield from self._go_on_from(last, text)
        else:
            yield from self._take(text)

    def _go_on_from(self, last: _Loaded, text: str) -> Iterator[str]:
        """Take the last listing and the new text as one paste.

        They also become one edit, unless that would leave undo no way back to a pasted line.
        """
        has_edited = last.before.memory != last.after.memory
        changes = self._history.changes
        earlier_edit = changes[-1] if has_edited and changes else None
        if has_edited:
            self._machine.memory.clear()
            snapshot.restore(last.before.memory, self._machine.memory)
        self._machine.select(last.before.area)
        whole = _joined(last.text, text)
        yield from self._take(whole)

        memory = snapshot.take(self._machine.memory)
        pasted = snapshot.work(snapshot.difference(last.before.memory, last.after.memory))
        replaced = [key for key, value in pasted.items() if memory.get(key) != value]
        # A line that the cut went through is only completed, which loses nothing.
        was_cut_in_a_line = not last.text.endswith("\n") and whole == last.text + text
        if earlier_edit and len(replaced) <= (1 if was_cut_in_a_line else 0):
            self._history.join_latest_to(earlier_edit)

    def _take(self, text: str) -> Iterator[str]:
        self.under_way = True
        try:
            for is_listing, lines in _parts(text.splitlines(keepends=True)):
                self._last = None
                if is_listing and self._machine.question is None:
                    self._load_listing("".join(lines))
                else:
                    yield from (line.rstrip("\n") for line in lines)
        finally:
            self.under_way = False
            self._history.note_edit(finished=True)

    def _now(self) -> _Checkpoint:
        return _Checkpoint(self._machine.area, snapshot.take(self._machine.memory))

    def _recent(self) -> _Loaded | None:
        """Return the listing that was last pasted, if it is fresh and nothing has changed since."""
        last = self._last
        if last is None or time.monotonic() - last.at >= _MAX_SECONDS_BETWEEN_PIECES:
            return None
        return last if last.after == self._now() else None

    def _load_listing(self, text: str) -> None:
        before = self._now()
        try:
            self._load(read_listing(text, "paste", self._machine.area).validate())
        except CalculatorError as error:
            self._note(with_cause(error))
        except FileError as error:
            self._note(str(error))
        self._last = _Loaded(text, time.monotonic(), before, self._now())


def _is_numbered(row: str) -> bool:
    return is_program_line(row) or bool(AREA_PREFIX.match(row.upper()))


def _may_begin_row(start: str) -> bool:
    """Tell whether a text could be a row cut short, such as "12", "120 A" or "LIS"."""
    return bool(re.fullmatch("[0-9]+( *[A-Z$][0-9]?)?", start)) or "LIST #".startswith(start)


def _is_apart(row: str) -> bool:
    """Tell whether a row starts something new, and is not more of the listing above."""
    return is_heading(row) or bool(_COMMAND.match(row)) or row.upper().startswith("DEFM")


def _parts(lines: list[str]) -> Iterator[tuple[bool, list[str]]]:
    """Yield (is_listing, lines) for each run of lines. A listing needs a numbered line."""
    marked = zip(_belong_to_listings(lines), lines, strict=True)
    for belongs, group in groupby(marked, key=lambda pair: pair[0]):
        run = [line for _, line in group]
        yield belongs and any(_is_numbered(line.strip()) for line in run), run


def _belong_to_listings(lines: list[str]) -> list[bool]:
    """Tell of each line whether it is part of a listing, or else is to be typed."""
    rows = [line.strip() for line in lines]
    numbered = [i for i, row in enumerate(rows) if _is_numbered(row)]
    first, last = (numbered[0], numbered[-1]) if numbered else (0, -1)
    # A heading marks a document, whose titles, settings and tails are the reader's business.
    is_document = any(is_heading(row) or AREA_PREFIX.match(row) for row in rows[: last + 1])
    closing = [i for i, row in enumerate(lines) if i > last and _CLOSING_ROW.match(row)]
    end = len(rows) if any("VAR" in rows[i].upper() for i in closing) else max([last, *closing])

    listed: list[bool] = []
    for i, row in enumerate(rows):
        follows = bool(listed) and listed[-1]
        unfinished = follows and _is_numbered(rows[i - 1]) and not is_valid(rows[i - 1])
        # A last line without its end may be the start of anything: "12" of 120, or "LIS".
        broken_off = follows and not lines[i].endswith("\n") and _may_begin_row(row)
        if follows and lines[i].startswith(" " * 5) and row:  # the printer's next row
            listed.append(True)
        elif _COMMAND.match(row) or (i > first and row.upper().startswith("DEFM")):
            listed.append(False)
        elif is_document and i <= end:
            listed.append(True)
        else:
            is_tail = broken_off or (unfinished and not is_heading(row))
            is_gap = (not row and i < last) or is_comment(row)
            listed.append(_is_numbered(row) or is_tail or is_gap)
    return listed


def _joined(first: str, second: str) -> str:
    """Join two pastes. The second may start with the rest of the first's last line."""
    head, rest = first.rpartition("\n")[2], second.partition("\n")[0]
    apart = is_valid(head) and not is_valid(head + rest) and (is_valid(rest) or _is_apart(rest))
    return f"{first}\n{second}" if apart else first + second
