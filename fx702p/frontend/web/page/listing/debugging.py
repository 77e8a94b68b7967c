"""The debugger as the listing shows it: breakpoints, the place of a stop or an error, variables."""

import time
from typing import assert_never

from fx702p.errors import FileError, Place, printable
from fx702p.frontend.web.page import requests
from fx702p.frontend.web.page.driver import Driver
from fx702p.frontend.web.page.listing.editor import ListingEditor
from fx702p.frontend.web.page.listing.text import programs_in, read_text
from fx702p.frontend.web.page.listing.words import span_of_codes
from fx702p.frontend.web.page.replies import Marks, Span
from fx702p.language.cells import name_of
from fx702p.language.lister import explanation
from fx702p.language.spans import spans
from fx702p.machine.memory.variables import describe
from fx702p.media.listing.layout import RowKind

_VARIABLES_INTERVAL_SECONDS = 0.25  # while a program runs


class Debugging:
    """Translates between the rows of the listing and the places that the machine knows."""

    def __init__(self, driver: Driver, editor: ListingEditor) -> None:
        self._driver, self._machine, self._editor = driver, driver.machine, editor
        self._listing = ""  # as it was when the two below were made
        self._places: dict[int, Place] = {}  # of the lines, by the index of their first row
        # Breakpoints are kept as indexes of rows, so that they outlast a change of line numbers.
        self._breakpoints: set[int] = set()
        self._variables: list[tuple[str, str]] = []
        self._variables_read_at = 0.0

    def handle(self, request: requests.ToDebugger) -> None:
        self._editor.end_typing()
        match request:
            case requests.Run(row):
                self._editor.require_program()
                self._driver.run(None if row is None else self._area_at(row))
            case requests.SelectArea(area):
                self._driver.select(area)
            case requests.Step():
                self._editor.require_program()
                self._driver.step()
            case requests.Continue():
                if not self._machine.stopped:
                    raise FileError("No program is stopped. Run starts one.")
                self._driver.press("CONT", is_held=False)
            case requests.ToggleBreakpoint(row):
                self._toggle_breakpoint(row)
            case _:
                assert_never(request)

    def follow_listing(self, *, is_another_program: bool = False) -> None:
        """Keep each breakpoint at its line after a change of the listing.

        If rows were only rewritten, as by renumbering, it stays on its row. If any were added,
        deleted or moved, it goes with its line number.
        """
        old_rows, old_places = self._listing.split("\n"), self._places
        if is_another_program:
            self._set_breakpoints(set())
        if self._listing == self._editor.document.listing:
            return
        self._listing = self._editor.document.listing
        self._driver.forget_error()
        self._places = {
            index: Place(row.area, row.line)
            for index, row in enumerate(read_text(self._listing).layout)
            if row.kind is RowKind.LINE and row.line is not None
        }
        rows = self._listing.split("\n")
        is_changed_in_place = len(rows) == len(old_rows) and sorted(rows) != sorted(old_rows)
        places = [old_places[index] for index in self._breakpoints if index in old_places]
        moved = {index for index in map(self._index_of, places) if index is not None}
        self._set_breakpoints(self._breakpoints if is_changed_in_place else moved)

    def marks(self) -> Marks:
        """Return what the editor is to mark at present."""
        machine, error = self._machine, self._driver.error
        stopped = failed = None
        if machine.place and (machine.stopped or machine.question is not None):
            code = machine.memory.areas[machine.place.area].lines.get(machine.place.line, b"")
            end = dict(spans(code)).get(machine.offset, len(code))
            stopped = self._span(machine.place, code, machine.offset, end)
        if error and error.place:
            offset = error.offset or 0
            failed = self._span(error.place, error.source, offset, offset + 1)
        return Marks(
            breakpoints=sorted(index + 1 for index in self._breakpoints if index in self._places),
            stopped=stopped,
            failed=failed,
            error=printable(explanation(error).partition("\n")[0]) if error and failed else "",
            can_continue=machine.stopped,
            area=machine.area,
            areas=sorted({machine.area, *programs_in(machine.memory)}),
        )

    def variables(self, *, is_running: bool) -> list[tuple[str, str]]:
        """Return the name and the value of each variable that is not cleared."""
        now = time.monotonic()
        if not is_running or now - self._variables_read_at > _VARIABLES_INTERVAL_SECONDS:
            self._variables_read_at = now
            self._variables = [
                (name_of(cell, isinstance(value, str)), describe(value))
                for cell, value in self._machine.memory.variables.held().items()
            ]
        return self._variables

    def _area_at(self, row: int) -> int:
        """Return the area that a row is in. The rows above the first line go with that line."""
        contents = read_text(self._listing)
        above = contents.layout[: max(row, 1)]
        is_in_area = any(each.kind in (RowKind.HEADER, RowKind.LINE) for each in above)
        return above[-1].area if is_in_area else contents.first_area

    def _toggle_breakpoint(self, row: int) -> None:
        """Set or lift a breakpoint at the line that a row belongs to."""
        rows = read_text(self._listing).layout[row - 1 : row]
        line = rows[0].line if rows else None
        place = None if line is None else Place(rows[0].area, line)
        if place is None or (index := self._index_of(place)) is None:
            raise FileError("A breakpoint needs a numbered line.")
        self._set_breakpoints(self._breakpoints ^ {index})
        is_set = index in self._breakpoints
        self._machine.remark(f"The breakpoint at {place} is {'set' if is_set else 'lifted'}.")

    def _set_breakpoints(self, indexes: set[int]) -> None:
        self._breakpoints = indexes
        self._machine.debugger.breakpoints = {self._places[i] for i in indexes if i in self._places}

    def _index_of(self, place: Place) -> int | None:
        """Return the index of a line's first row. Where a number is repeated, the last counts."""
        return max((index for index, each in self._places.items() if each == place), default=None)

    def _span(self, place: Place, code: bytes, start: int, end: int) -> Span | None:
        """Return where some codes of a line stand, unless the listing has another line there."""
        contents, index = read_text(self._listing), self._index_of(place)
        if index is None or contents.lines.get(place.area, {}).get(place.line) != code:
            return None
        return span_of_codes(contents.layout, index, start, end)
