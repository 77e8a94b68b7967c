"""Runs the REPL: takes a line, runs the machine until it wants another, and shows its events."""

import re
import signal
import subprocess
import sys
import time
from collections.abc import Iterator

from fx702p import __version__
from fx702p.api.transcript import Status
from fx702p.errors import CalculatorError, FileError, printable
from fx702p.frontend.data_folder import data_folder
from fx702p.frontend.repl.dot_commands import DotCommands
from fx702p.frontend.repl.driver import Misuse
from fx702p.frontend.repl.help import DOT_COMMANDS, help_text
from fx702p.frontend.session import Session
from fx702p.frontend.terminal.keys import LiveKeys
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.screen import Screen, read_line
from fx702p.language.characters import readable
from fx702p.language.lister import explanation
from fx702p.machine.events import TICK, Event, Kind
from fx702p.media.listing.rows import is_comment

_HELP = re.compile(r"HELP\b(.*)", re.IGNORECASE)
_LEAVING = re.compile(r"\.?exit(\(\))?|quit(\(\))?", re.IGNORECASE)
_DOT_COMMAND = re.compile(r"\.[A-Za-z]{2}")


class _Repl:
    """What a session from a pipe and one on a terminal have in common."""

    def __init__(self, session: Session, files: list[str]) -> None:
        self.session = session
        self.machine = session.machine
        self.screen = Screen()
        self._dot_commands = DotCommands(session, files, self)

    def take(self, text: str) -> None:
        """Enter one line, and run until the machine is ready or asks a question."""
        try:
            self._enter(text)
        except CalculatorError as error:
            self.handle(Event(Kind.FAILED, error=error))
        except (FileError, Misuse) as refusal:
            say(str(refusal))
        while (event := self.machine.advance()).kind not in (Kind.READY, Kind.ASKING):
            self.handle(event)
        self.screen.progress(1)
        self.screen.glance("")

    def progress(self, done: float) -> None:
        self.screen.progress(done)

    def offer(self, line: str) -> None:
        self.screen.show(line)

    def confirm(self, question: str) -> bool:
        return False  # nobody is there to answer

    def run_program(self, command: list[str]) -> int:
        return subprocess.call(command, stdin=subprocess.DEVNULL)  # the input is ours

    def _enter(self, text: str) -> None:
        line = text.strip()
        if self._is_answer(line):
            self.machine.enter(text)
        elif topic := _HELP.match(line):
            self.screen.show(help_text(topic[1]))
        elif _LEAVING.fullmatch(line):
            say("to leave, press Ctrl-D or type .quit")
        elif _DOT_COMMAND.match(line):
            for shown in self._dot_commands.run(line):
                self.screen.show(readable(shown))
        elif not is_comment(line):
            self._type(line)

    def _type(self, line: str) -> None:
        self.machine.enter(line)

    def _is_answer(self, line: str) -> bool:
        """Tell whether a line answers an INP. Any word may answer one that asks for a string."""
        if self.machine.question is None:
            return False
        if self.machine.asks_for_text:
            return line.partition(" ")[0].lower() not in (*DOT_COMMANDS, ".help")
        return not (_DOT_COMMAND.match(line) or _HELP.match(line) or _LEAVING.fullmatch(line))

    def handle(self, event: Event) -> None:
        if (line := event.line) is not None:
            self.screen.show(line)
        if event.error:
            say(explanation(event.error))
        elif event.kind is Kind.NOTED:
            say(event.text)
        elif event.kind is Kind.SEARCHING:
            self.screen.progress(event.progress)
        elif event.kind in (Kind.BUSY, Kind.SCANNING):
            self.screen.glance(self.machine.unfinished)


class Piped(_Repl):
    """The REPL on a pipe. It prints only the displays, and presses CONT after each PRT."""

    def loop(self) -> int:
        while (line := read_line()) is not None:
            self.take(line)
            if self.machine.question is not None:
                self.screen.show(readable(self.machine.question))
        if self.machine.question is not None:
            say(f"INP in {self.machine.place} has no more answers")
            return Status.NO_ANSWER
        return 0

    def handle(self, event: Event) -> None:
        super().handle(event)
        if event.kind is Kind.PAUSED:
            self.machine.cont()


class Interactive(_Repl):
    """The REPL on a terminal, with a line editor, pastes, Ctrl-C and real waits."""

    def __init__(
        self, session: Session, files: list[str], keys: LiveKeys, keeps_history: bool
    ) -> None:
        from fx702p.frontend.repl.prompt import Prompt  # a pipe does without prompt_toolkit

        super().__init__(session, files)
        self._keys = keys
        history = data_folder() / "history" if keeps_history else None
        self._prompt = Prompt(self.machine, history, session.paster.awaits_rest)
        self._pasted: Iterator[str] = iter(())
        self._line_to_edit = ""  # what .edit, or LIST in WRT mode, has called up
        self._offered = ""  # the line after an edited one, which is shown in grey
        self._editing = self._interrupted = False
        self._called_up = ""  # the number of the line that .edit has put at the prompt

    def loop(self) -> int:
        signal.signal(signal.SIGINT, self._interrupt)
        self._keys.engage()
        self.screen.show(f"fx702p {__version__}, a Casio FX-702P. HELP explains, and Ctrl-D quits.")
        self.screen.show(self.machine.ready)
        while True:
            try:
                text = self._next_line()
            except KeyboardInterrupt:
                self._editing = False
                if self.machine.question is not None:
                    self.take("")  # an empty answer stops, and CONT asks again
                continue
            if text is not None:
                self.take(text)

    def _next_line(self) -> str | None:
        """Return the next typed or pasted line, or None when a paste has just come in."""
        line_to_edit, offered = self._line_to_edit, self._offered
        self._line_to_edit = self._offered = ""
        if not line_to_edit:
            self._called_up = ""
        self._editing = bool(line_to_edit or offered) and not self._called_up
        if self._interrupted:
            self._pasted = iter(())
            self._interrupted = False
        if (line := next(self._pasted, None)) is not None:
            self.screen.show(f"{readable(self.machine.question or '>')} {printable(line)}")
            return line
        sys.stdout.flush()
        self._keys.forget()
        text = self._prompt.read(line_to_edit, offered)
        if self._prompt.pasted:
            self._pasted = self.session.paster.lines(text)
            return None
        return text

    def progress(self, done: float) -> None:
        if self._interrupted:
            raise Misuse("interrupted; nothing was loaded")
        super().progress(done)

    def offer(self, line: str) -> None:
        self._line_to_edit, self._called_up = line, line.partition(" ")[0]

    def confirm(self, question: str) -> bool:
        return self._prompt.confirm(question)

    def run_program(self, command: list[str]) -> int:
        sys.stdout.flush()
        self._keys.release()
        try:
            return subprocess.call(command)
        finally:
            self._keys.engage()
            self._interrupted = False  # a Ctrl-C was meant for that program

    def _type(self, line: str) -> None:
        # Under another number, it may as well be a calculation that has been typed instead.
        if self._called_up and re.match(f"{self._called_up}(?![0-9])", line):
            self.machine.enter_edited(line)
        else:
            self.machine.enter(line)

    def _interrupt(self, *_: object) -> None:
        self._interrupted = True
        self.machine.stop()

    def handle(self, event: Event) -> None:
        machine = self.machine
        if event.kind is Kind.EDITING:
            self._line_to_edit, self._called_up = event.text, ""
        elif event.kind is Kind.STORED and self._editing and event.text:
            self._offered = machine.next_line_to_edit()
        elif event.kind is Kind.STOPPED and not event.text:
            if "TRACE" not in machine.annunciators:
                say(f"STOP in {machine.place}")
        else:
            super().handle(event)
        if event.kind is Kind.WAITING:
            sys.stdout.flush()
            until = time.monotonic() + event.ticks * TICK
            while not self._interrupted and (left := until - time.monotonic()) > 0:
                time.sleep(min(left, TICK))
