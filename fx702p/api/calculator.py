"""`fx702p.Calculator`: a whole calculator for scripts, notebooks and tests."""

import math
from collections.abc import Mapping
from decimal import Decimal

from fx702p.api.running import Result, RunError, by_name, read
from fx702p.api.transcript import Status
from fx702p.language.characters import readable, straighten, upper
from fx702p.machine.calculator import MAX_STATEMENTS, SLICE, WIDTH, Machine, keypad
from fx702p.machine.events import Event, Kind
from fx702p.media.files import AnyPath
from fx702p.media.listing.rows import is_comment
from fx702p.media.loading import load
from fx702p.media.tape.folder import TapeFolder

_MAX_DISPLAYS = 1000  # the most that `press` returns
_MAX_IDLE_SCANS = 10_000  # then the program is taken to be waiting for a key
_SKIP_SECONDS = 1000.0  # longer than any WAIT or scrolling
_INSTANT_SECONDS = 1e-3


class Calculator:
    """A calculator that is worked by its keys. It starts empty, saves nothing and never sleeps.

    A call returns when the machine waits for a key. One that runs `max_statements` first
    stops the program, so that CONT would resume it, and raises RunError.
    """

    def __init__(
        self,
        *,
        seed: int | None = None,
        tape: AnyPath | None = None,
        max_statements: int | None = MAX_STATEMENTS,
    ) -> None:
        self._paper: list[str] = []
        self._machine = Machine(
            seed=seed,
            printer=self._paper.append,
            recorder=None if tape is None else TapeFolder(tape),
            listener=self._on_event,
        )
        self._machine.full_speed = True
        self._limit = max_statements
        self._now = 0.0
        self._shown: list[str] = []
        self._by_lines = False  # whether `enter` is at work, and not `press`

    def load(self, *files: AnyPath, text: str | None = None) -> list[str]:
        """Add files or bundled programs, then the listing `text`, as the REPL's `.load` does.

        Returns the notes on them. Raises FileError, or CalculatorError if they do not fit.
        """
        return load(self._machine, read(files, text, self._machine.area))

    def enter(self, text: str) -> list[str]:
        """Type a line and press EXE, and CONT after each PRT. Returns the lines shown."""
        self._shown, self._by_lines = [], True
        if self._machine.idle_scans:
            self._machine.stop()  # a program that waits for a key would never get to the line
        for line in text.splitlines() or [""]:
            if self._machine.question is not None or not is_comment(line):
                self._machine.type_lines(iter([line]))
                self._run_until_idle()
        return self._shown

    def press(self, *keys: str) -> list[str]:
        """Press keys, named by their faces. Any other string is typed.

        Returns the displays that came up after the last key.
        """
        self._by_lines = False
        for key in keys:
            for face in [key] if key in keypad.NAMES else upper(straighten(key)):
                self._shown = []
                self._machine.press("EXE" if face == "\n" else face, self._now)
                self._run_until_idle()
        return self._shown if keys else []

    @property
    def display(self) -> str:
        """The 20 characters that the display shows."""
        return readable(self._machine.view(self._now).text).ljust(WIDTH)

    @property
    def cursor(self) -> int | None:
        """The column of the cursor, or None if it does not show."""
        return self._machine.view(self._now).cursor

    @property
    def annunciators(self) -> frozenset[str]:
        """The signs that are lit above the display, such as RUN and DEG."""
        return self._machine.view(self._now).annunciators

    @property
    def step_counter(self) -> int | None:
        """The free steps, which show only in WRT mode."""
        counter = self._machine.view(self._now).counter
        return int(counter) if counter.isdigit() else None

    @property
    def variables(self) -> Mapping[str, Decimal | str]:
        """The variables by their names, as in `Result`."""
        return by_name(self._machine.memory.variables)

    @property
    def paper(self) -> list[str]:
        """What MODE 7 has printed."""
        return list(self._paper)

    def __repr__(self) -> str:
        return f"<Calculator {self.display.rstrip()!r}>"

    def _on_event(self, event: Event) -> None:
        if self._by_lines:
            if (line := event.line) is not None:
                self._shown.append(line)
            if event.kind is Kind.PAUSED:
                self._machine.cont()

    def _run_until_idle(self) -> None:
        """Run the machine on a clock of its own, which jumps over every wait."""
        machine = self._machine
        last = math.inf if self._limit is None else machine.statements + self._limit
        idle_before = machine.idle_scans
        while machine.idle_scans - idle_before < _MAX_IDLE_SCANS:
            left = int(min(SLICE, last - machine.statements))
            delay = machine.tick(self._now, max(1, left))
            is_watching = not self._by_lines and len(self._shown) < _MAX_DISPLAYS
            if is_watching:
                self._record_display()
            if math.isinf(delay):
                return
            if machine.statements > last:
                raise self._give_up()
            if delay > 0:
                # To see each step of a scrolling line, go only just past the next one.
                self._now += delay + _INSTANT_SECONDS if is_watching else _SKIP_SECONDS

    def _record_display(self) -> None:
        """Add the display to those shown, unless it is blank or has not changed."""
        display = self.display.rstrip()
        if display and (not self._shown or display != self._shown[-1]):
            self._shown.append(display)

    def _give_up(self) -> RunError:
        """Stop the program, and return the error that says it has run too long."""
        shown, place = self._shown, self._machine.place
        self._shown = []
        self._machine.stop()
        self._run_until_idle()
        result = Result(shown, self.variables, self.paper, [], int(Status.STATEMENT_LIMIT), None)
        return RunError(f"max_statements reached in {place}", result)
