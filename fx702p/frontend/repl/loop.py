"""Takes lines and shows what they bring, on a terminal or from a pipe."""

import re
import signal
import sys
import time
from collections import deque

from fx702p import __version__
from fx702p.api.transcript import Status
from fx702p.errors import CalculatorError, FileError, printable
from fx702p.frontend.repl.dot_commands import DotCommands, Misuse
from fx702p.frontend.repl.help import help_text
from fx702p.frontend.session import Session, data_folder
from fx702p.frontend.terminal.keys import LiveKeys
from fx702p.frontend.terminal.messages import explanation, say
from fx702p.frontend.terminal.screen import Screen, read_line
from fx702p.language.characters import readable
from fx702p.machine import listings
from fx702p.machine.calculator import SLICE
from fx702p.machine.events import TICK, Event, Kind
from fx702p.media.listing.reader import is_comment

_HELP = re.compile(r"HELP\b(.*)", re.IGNORECASE)
_DOT_COMMAND = re.compile(r"\.[A-Za-z]{2}")


class _Repl:
    """What a session from a pipe and one on a terminal have in common."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.calculator = session.calculator
        self.screen = Screen()
        self._dot_commands = DotCommands(session)

    def take(self, text: str) -> list[str]:
        """Act on a line, or a paste. Returns the pasted lines that are still to be taken."""
        lines: list[str] = []
        try:
            if "\n" in text:
                lines = self.session.paste(text)
            else:
                self._enter(text)
        except CalculatorError as error:
            self._report(error)
        except (FileError, Misuse) as refusal:
            say(str(refusal))
        while (event := self.session.advance(SLICE)).kind not in (Kind.READY, Kind.ASKING):
            self.handle(event)
        self.screen.glance("")
        return lines

    def _enter(self, text: str) -> None:
        line = text.strip()
        if self.calculator.question is not None:
            self.calculator.enter(text)
        elif topic := _HELP.match(line):
            self.screen.show(help_text(topic[1]))
        elif _DOT_COMMAND.match(line):
            for shown in self._dot_commands.run(line):
                self.screen.show(readable(shown))
        elif not is_comment(line):
            self.calculator.enter("CONT" if not line and self.calculator.run.stopped else line)

    def handle(self, event: Event) -> None:
        match event.kind:
            case Kind.SHOWN | Kind.LISTED | Kind.EDITING | Kind.PAUSED | Kind.WAITING:
                self.screen.show(readable(event.text))
            case Kind.STOPPED if event.text:
                self.screen.show(readable(event.text))
            case Kind.FAILED | Kind.REFUSED if event.error:
                self._report(event.error)
            case Kind.NOTED:
                say(event.text)
            case Kind.BUSY | Kind.SCANNING:
                self.screen.glance(readable(self.calculator.state.display.text))

    def _report(self, error: CalculatorError) -> None:
        self.screen.show(str(error))
        say(explanation(error))


class Piped(_Repl):
    def loop(self) -> int:
        while (line := read_line()) is not None:
            self.take(line)
            if self.calculator.question is not None:
                self.screen.show(readable(self.calculator.question))
        if self.calculator.question is not None:
            say(f"INP in {self.calculator.run.place} has no more answers")
            return Status.NO_ANSWER
        return 0

    def handle(self, event: Event) -> None:
        super().handle(event)
        if event.kind is Kind.PAUSED:
            self.calculator.run.cont()


class Interactive(_Repl):
    def __init__(self, session: Session, keys: LiveKeys, keeps_history: bool) -> None:
        from fx702p.frontend.repl.prompt import (
            Prompt,  # a piped session does without prompt_toolkit
        )

        super().__init__(session)
        self._keys = keys
        self._prompt = Prompt(self.calculator, data_folder() / "history" if keeps_history else None)
        self._pasted: deque[str] = deque()
        self._put_up = self._offered = ""
        self._editing = False

    def loop(self) -> int:
        signal.signal(signal.SIGINT, self._interrupt)
        self._keys.engage()
        self.screen.show(f"fx702p {__version__}, a Casio FX-702P. HELP explains, and Ctrl-D quits.")
        self.screen.show(listings.ready(self.calculator.state))
        while True:
            try:
                text = self._next_line()
            except KeyboardInterrupt:
                self._editing = False
                if self.calculator.question is not None:
                    self.take("")  # an empty answer stops, and CONT asks again
            else:
                self._pasted.extend(self.take(text))

    def _next_line(self) -> str:
        put_up, offered, self._put_up, self._offered = self._put_up, self._offered, "", ""
        self._editing = bool(put_up or offered)
        if self._pasted:
            line = self._pasted.popleft()
            self.screen.show(f"{readable(self.calculator.question or '>')} {printable(line)}")
            return line
        sys.stdout.flush()
        self._keys.forget()
        return self._prompt.read(put_up, offered)

    def _interrupt(self, *_: object) -> None:
        self._pasted.clear()
        self.calculator.press_stop()

    def handle(self, event: Event) -> None:
        state = self.calculator.state
        if event.kind is Kind.EDITING:
            self._put_up = event.text
        elif event.kind is Kind.STORED and self._editing and event.text:
            self._offered = listings.call_up(state)
        elif event.kind is Kind.STOPPED and not event.text and not state.tracing:
            say(f"STOP in {self.calculator.run.place}")
        else:
            super().handle(event)
        if event.kind is Kind.WAITING:
            sys.stdout.flush()
            until = time.monotonic() + event.ticks * TICK
            while not state.stop_pressed and (left := until - time.monotonic()) > 0:
                time.sleep(min(left, TICK))
