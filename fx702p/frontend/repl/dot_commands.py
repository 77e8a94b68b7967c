"""The REPL's commands for what the calculator never had: files, editing and a debugger."""

import os
import re
import shlex
from collections.abc import Callable, Iterator

from fx702p.errors import Place, printable
from fx702p.frontend.repl.driver import Driver, Misuse
from fx702p.frontend.repl.editor import Editor
from fx702p.frontend.repl.help import DOT_COMMANDS, help_text
from fx702p.frontend.repl.programs import check_memory, move_breakpoints, renumber_area
from fx702p.frontend.session import Session
from fx702p.language.cells import NAMES, array_cell, name_of
from fx702p.language.check.needs import constant
from fx702p.language.lister import list_line
from fx702p.language.parser import parse
from fx702p.language.renumbering import DEFAULT_START, DEFAULT_STEP
from fx702p.language.syntax import Element, Variable
from fx702p.language.tokenizer import MAX_LINE_NUMBER, tokenize
from fx702p.machine.memory import AREAS
from fx702p.machine.memory.variables import describe
from fx702p.media.contents import contents_of
from fx702p.media.printer_file import printer_to
from fx702p.media.reader import read_files
from fx702p.media.writer import write_file

_MAX_NAME_LENGTH = 100
_AREA = "(?:[P#](?P<area>[0-9])[-: ]*)?"
_PLACE = re.compile(_AREA + "(?P<line>[0-9]{1,4})", re.IGNORECASE)
_RANGE = re.compile(
    _AREA + "(?P<first>[0-9]{1,4})?(?:(?P<dash> ?[-–,] ?| )(?P<last>[0-9]{1,4})?)?", re.IGNORECASE
)


class DotCommands:
    """Has a method for each command, which takes the words after it and may yield lines."""

    def __init__(self, session: Session, files: list[str], driver: Driver) -> None:
        """`files` are those that were loaded at the start."""
        self._session = session
        self._driver = driver
        self._machine = session.machine
        self._editor = Editor(session, driver)
        self._last_files, self._last_area = files, 0  # what .reload reads, and into which area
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
        areas = self._machine.memory.areas
        try:
            shown = list(command(words) or ())
        except Misuse as misuse:
            raise Misuse(str(misuse) or f"usage: {DOT_COMMANDS[name].syntax}") from None
        move_breakpoints(self._machine, areas)
        return shown

    def _load(self, words: list[str]) -> None:
        if not words:
            raise Misuse
        paths, area = list(map(_path, words)), self._machine.area
        self._session.load_files(read_files(paths, area, self._driver.progress))
        self._last_files, self._last_area = paths, area

    def _reload(self, words: list[str]) -> None:
        _require_none(words)
        if not self._last_files:
            raise Misuse("no file has been loaded yet; .load FILE loads one")
        contents = read_files(self._last_files, self._last_area, self._driver.progress)
        self._session.load_files(contents, is_reload=True)

    def _save(self, words: list[str]) -> None:
        force, no_variables = _take(words, "--force"), _take(words, "--no-variables")
        path = _one_path(words)
        if not os.path.splitext(path)[1]:
            path += ".bas"
        for area in AREAS:
            self._machine.memory.unlocked(area)  # raises ERR-8 if it is locked
        contents = contents_of(self._machine.memory, first_area=self._machine.area)
        if no_variables:
            contents.variables = {}
        notes = write_file(contents, path, force=force or path in self._written)
        self._written.add(path)
        self._session.sources.record(path, contents, {}, was_saved=True)
        self._last_files = self._last_files or [path]
        if contents.variables:
            notes.insert(0, "it has the variables too, which --no-variables leaves out")
        self._session.note("; ".join([f"saved in {path}", *notes]))

    def _list(self, words: list[str]) -> Iterator[str]:
        if not (match := _RANGE.fullmatch(" ".join(words))):
            raise Misuse
        number = int(match["area"] or self._machine.area)
        first = int(match["first"] or 1)
        is_one_line = match["first"] and not match["dash"]
        last = first if is_one_line else int(match["last"] or MAX_LINE_NUMBER)
        lines = self._machine.memory.unlocked(number).lines
        if not lines:
            raise Misuse(f"P{number} is empty")
        listed = [list_line(line, code) for line, code in lines.items() if first <= line <= last]
        if not listed:
            which = f"line {first}" if first == last else f"lines from {first} to {last}"
            raise Misuse(f"P{number} has no {which}")
        yield from listed

    def _edit(self, words: list[str]) -> None:
        text = " ".join(words).lower()
        if text in ("", "again"):
            self._editor.edit(again=bool(text))
            return
        place = self._place(text)
        code = self._machine.memory.unlocked(place.area).lines.get(place.line)
        if code is None:
            raise Misuse(f"P{place.area} has no line {place.line}")
        if place.area != self._machine.area or self._machine.question is not None:
            self._machine.select(place.area)  # where the line will be stored
        self._driver.offer(list_line(place.line, code))

    def _renum(self, words: list[str]) -> None:
        force, every_area = _take(words, "--force"), _take(words, "--all")
        numbers = " ".join(words).replace(",", " ").split()
        if len(numbers) > 2 or not all(re.fullmatch("[1-9][0-9]{0,3}", n) for n in numbers):
            raise Misuse
        start = int(numbers[0]) if numbers else DEFAULT_START
        step = int(numbers[1]) if len(numbers) > 1 else DEFAULT_STEP
        areas = AREAS if every_area else [self._machine.area]
        if not (filled := [number for number in areas if self._machine.memory.areas[number].lines]):
            raise Misuse("there is no program" if every_area else f"P{areas[0]} is empty")
        for number in filled:
            renumber_area(self._session, number, start, step, force=force)

    def _check(self, words: list[str]) -> Iterator[str]:
        with_xref = _take(words, "--xref")
        _require_none(words)
        yield from check_memory(self._machine.memory, with_xref=with_xref)

    def _printer(self, words: list[str]) -> None:
        self._machine.attach_printer(printer_to(_one_path(words)))

    def _break(self, words: list[str]) -> None:
        breakpoints, text = self._machine.debugger.breakpoints, " ".join(words)
        if text.lower() == "off":
            breakpoints.clear()
        elif text:
            place = self._place(text)
            exists = place.line in self._machine.memory.areas[place.area].lines
            if not exists and place not in breakpoints:
                raise Misuse(f"P{place.area} has no line {place.line}")
            breakpoints ^= {place}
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
        if self._machine.place is None:
            raise Misuse("no program is stopped; Ctrl-C or a .break stops one")
        yield from self._machine.stack()

    def _reset(self, words: list[str]) -> Iterator[str]:
        _require_none(words)
        self._machine.reset()
        yield self._machine.ready

    def _undo(self, words: list[str]) -> None:
        _require_none(words)
        self._session.undo()

    def _redo(self, words: list[str]) -> None:
        _require_none(words)
        self._session.redo()

    def _quit(self, words: list[str]) -> None:
        raise EOFError

    def _place(self, text: str) -> Place:
        """Return the line that is written like 40 or P8-40."""
        if not (match := _PLACE.fullmatch(text)):
            raise Misuse
        return Place(int(match["area"] or self._machine.area), int(match["line"]))


def _require_none(words: list[str]) -> None:
    if words:
        raise Misuse


def _take(words: list[str], option: str) -> bool:
    """Remove an option from a command's words, and tell whether it was there."""
    count = len(words)
    words[:] = [word for word in words if word.lower() != option]
    return len(words) < count


def _one_path(words: list[str]) -> str:
    if len(words) != 1 or words[0].startswith("--"):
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
