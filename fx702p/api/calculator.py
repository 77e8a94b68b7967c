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

_MOST_DISPLAYS = 1000  # that `press` returns
_MOST_IDLE_SCANS = 10_000  # then the program is taken to be waiting for a key
_SKIP = 1000.0  # seconds; longer than any WAIT or scrolling


class Calculator:
    """It starts empty, keeps no saved memory, and never sleeps.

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
            listener=self._hear,
        )
        self._machine.full_speed = True
        self._limit = max_statements
        self._now = 0.0
        self._shown: list[str] = []
        self._by_lines = False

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
                self._settle()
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
                self._settle()
        return self._shown if keys else []

    @property
    def display(self) -> str:
        """The 20 characters."""
        return readable(self._machine.view(self._now).text).ljust(WIDTH)

    @property
    def cursor(self) -> int | None:
        """Its column, if it shows."""
        return self._machine.view(self._now).cursor

    @property
    def annunciators(self) -> frozenset[str]:
        """Those that are lit, such as RUN and DEG."""
        return self._machine.view(self._now).annunciators

    @property
    def step_counter(self) -> int | None:
        """The free steps, which show only in WRT mode."""
        counter = self._machine.view(self._now).counter
        return int(counter) if counter.isdigit() else None

    @property
    def variables(self) -> Mapping[str, Decimal | str]:
        """By name, as in `Result`."""
        return by_name(self._machine.memory.variables)

    @property
    def paper(self) -> list[str]:
        """What MODE 7 has printed."""
        return list(self._paper)

    def __repr__(self) -> str:
        return f"<Calculator {self.display.rstrip()!r}>"

    def _hear(self, event: Event) -> None:
        if self._by_lines:
            if (line := event.line) is not None:
                self._shown.append(line)
            if event.kind is Kind.PAUSED:
                self._machine.cont()

    def _settle(self) -> None:
        """Run the machine on a clock of its own, which jumps over every wait."""
        machine = self._machine
        last = math.inf if self._limit is None else machine.statements + self._limit
        idle_before = machine.idle_scans
        while machine.idle_scans - idle_before < _MOST_IDLE_SCANS:
            left = int(min(SLICE, last - machine.statements))
            delay = machine.tick(self._now, max(1, left))
            watching = not self._by_lines and len(self._shown) < _MOST_DISPLAYS
            if watching and (shown := self.display.rstrip()) and [shown] != self._shown[-1:]:
                self._shown.append(shown)
            if math.isinf(delay):
                return
            if machine.statements > last:
                raise self._give_up()
            self._now += delay and (delay + 1e-3 if watching else _SKIP)

    def _give_up(self) -> RunError:
        shown, place = self._shown, self._machine.place
        self._shown = []
        self._machine.stop()
        self._settle()
        result = Result(shown, self.variables, self.paper, [], int(Status.STATEMENT_LIMIT), None)
        return RunError(f"max_statements reached in {place}", result)
