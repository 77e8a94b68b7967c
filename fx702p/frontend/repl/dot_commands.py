"""The REPL's commands for what the calculator never had: files, undo and a debugger."""

import os
import re
import shlex
from collections.abc import Callable, Iterator

from fx702p.errors import Place, printable
from fx702p.frontend.repl.help import DOT_COMMANDS, help_text
from fx702p.frontend.session import Session
from fx702p.language.cells import NAMES, array_cell, name_of
from fx702p.language.check.needs import constant
from fx702p.language.parser import parse
from fx702p.language.syntax import Element, Variable
from fx702p.language.tokenizer import tokenize
from fx702p.machine.memory import AREAS
from fx702p.machine.memory.variables import describe
from fx702p.media.contents import contents_of
from fx702p.media.files import Progress
from fx702p.media.printer_file import printer_to
from fx702p.media.reader import read_files
from fx702p.media.writer import write_file

_MAX_NAME_LENGTH = 100
_PLACE = re.compile(r"(?:[P#]([0-9])[-: ]*)?([0-9]{1,4})", re.IGNORECASE)


class Misuse(Exception):
    """A dot command was not given what it needs. Without a message, its usage is shown."""


class DotCommands:
    """Has a method for each command, which takes the words after it and may yield lines."""

    def __init__(self, session: Session, progress: Progress) -> None:
        self._session = session
        self._progress = progress
        self._machine = session.machine
        self._written: set[str] = set()

    def run(self, line: str) -> list[str]:
        """Carry out a line such as `.load a.bas`, and return the lines to show."""
        try:
            splitter = shlex.shlex(line, posix=True)
            splitter.whitespace_split, splitter.commenters, splitter.escape = True, "", ""
            name, *words = splitter
        except ValueError as error:
            raise Misuse(str(error).lower()) from None
        name = name.lower()
        if name == ".help":
            return [help_text(" ".join(words))]
        if name not in DOT_COMMANDS:
            known = " ".join(DOT_COMMANDS)
            raise Misuse(f"there is no {printable(name, 20)}; the dot commands are {known}")
        command: Callable[[list[str]], Iterator[str] | None] = getattr(self, "_" + name[1:])
        try:
            return list(command(words) or ())
        except Misuse as misuse:
            raise Misuse(str(misuse) or f"usage: {DOT_COMMANDS[name].syntax}") from None

    def _load(self, words: list[str]) -> None:
        if not words:
            raise Misuse
        paths = map(_path, words)
        self._session.load(read_files(paths, self._machine.area, self._progress))

    def _save(self, words: list[str]) -> None:
        path = _one_path([word for word in words if word != "--force"])
        if not os.path.splitext(path)[1]:
            path += ".bas"
        for area in AREAS:
            self._machine.memory.unlocked(area)  # raises ERR-8 if it is locked
        contents = contents_of(self._machine.memory, first_area=self._machine.area)
        notes = write_file(contents, path, force="--force" in words or path in self._written)
        self._written.add(path)
        self._session.note("; ".join([f"saved in {path}", *notes]))

    def _printer(self, words: list[str]) -> None:
        self._machine.attach_printer(printer_to(_one_path(words)))

    def _break(self, words: list[str]) -> None:
        breakpoints, text = self._machine.debugger.breakpoints, " ".join(words)
        if text.lower() == "off":
            breakpoints.clear()
        elif match := _PLACE.fullmatch(text):
            place = Place(int(match[1] or self._machine.area), int(match[2]))
            exists = place.line in self._machine.memory.areas[place.area].lines
            if not exists and place not in breakpoints:
                raise Misuse(f"P{place.area} has no line {place.line}")
            breakpoints ^= {place}
        elif text:
            raise Misuse
        self._session.note(f"breakpoints: {' '.join(map(str, sorted(breakpoints))) or 'none'}")

    def _watch(self, words: list[str]) -> None:
        watched, text = self._machine.debugger.watched, "".join(words)
        if text.lower() == "off":
            watched.clear()
        elif text:
            watched ^= {_cell(text)}
        self._session.note(f"watching: {' '.join(NAMES[c] for c in sorted(watched)) or 'nothing'}")

    def _step(self, words: list[str]) -> None:
        if not re.fullmatch("([1-9][0-9]{0,8})?", count := " ".join(words)):
            raise Misuse
        self._machine.single_step(int(count or 1))

    def _vars(self, words: list[str]) -> Iterator[str]:
        for cell, value in self._machine.memory.variables.held().items():
            yield f"{name_of(cell, isinstance(value, str))}={describe(value)}"

    def _stack(self, words: list[str]) -> Iterator[str]:
        if not self._machine.stopped:
            raise Misuse("no program is stopped; Ctrl-C or a .break stops one")
        yield from self._machine.stack()

    def _reset(self, words: list[str]) -> Iterator[str]:
        if words:
            raise Misuse
        self._machine.reset()
        yield self._machine.ready

    def _undo(self, words: list[str]) -> None:
        if words:
            raise Misuse
        self._session.undo()

    def _redo(self, words: list[str]) -> None:
        if words:
            raise Misuse
        self._session.redo()

    def _quit(self, words: list[str]) -> None:
        raise EOFError


def _one_path(words: list[str]) -> str:
    if len(words) != 1:
        raise Misuse
    return _path(words[0])


def _path(word: str) -> str:
    """Return a typed path. One that the locale cannot spell is taken as UTF-8, as typed."""
    try:
        os.fsencode(word)
    except UnicodeEncodeError:
        word = os.fsdecode(word.encode(errors="replace"))
    return os.path.expanduser(word)


def _cell(text: str) -> int:
    """Return the cell of a variable such as A, B$ or A(1,4)."""
    match [entry for _, entry in parse(tokenize(text[:_MAX_NAME_LENGTH]).code, typed=True)]:
        case [Variable(cell, _, _)]:
            return cell
        case [Element(subscripts, _, _)]:
            known = [number for part in subscripts if (number := constant(part)) is not None]
            if len(known) == len(subscripts) and (element := array_cell(*known)):
                return element
    raise Misuse
