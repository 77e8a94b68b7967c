"""`.edit`: hands the programs to the user's own editor, and loads what comes back.

The text is edited in a temporary folder. If it cannot be loaded and the user does not reopen it,
it is kept in the data folder, since the system may empty its temporary ones.
"""

import os
import shlex
import shutil
import tempfile
from collections import Counter
from contextlib import suppress
from pathlib import Path

from fx702p.errors import CalculatorError, FileError, Place, with_cause
from fx702p.frontend.data_folder import data_folder
from fx702p.frontend.repl.driver import Driver, Misuse
from fx702p.frontend.session import Session
from fx702p.frontend.terminal.streams import on_windows
from fx702p.language.parser import errors_in
from fx702p.machine.memory import Area, Memory
from fx702p.media.contents import Contents, contents_of
from fx702p.media.files import decode_text, holds, kept, refusing, write_keeping
from fx702p.media.listing.from_text import read_draft
from fx702p.media.listing.layout import RowKind
from fx702p.media.listing.writer import own_form
from fx702p.media.loading import replace_programs
from fx702p.media.memory import snapshot
from fx702p.media.signatures import read_limited

_DRAFT_NAME = "programs.bas"
_KEPT_NAME = "edited.bas"
_REMINDER = "// Comments are not kept in memory."
_USUAL_EDITORS = ("editor", "nano", "vi")


def editor_command() -> list[str]:
    """Return the words that start the user's editor, or raise Misuse if there is none."""
    setting = os.environ.get("VISUAL", "").strip() or os.environ.get("EDITOR", "").strip()
    if not setting:
        setting = "notepad" if on_windows() else next(filter(shutil.which, _USUAL_EDITORS), "vi")
    if path := shutil.which(setting):  # a path with spaces in it is often left unquoted
        return [path]
    splitter = shlex.shlex(setting, posix=True)
    splitter.whitespace_split, splitter.commenters = True, ""
    if on_windows():  # where a backslash is part of a path, and so is an apostrophe
        splitter.escape, splitter.quotes = "", '"'
    try:
        program, *options = splitter
    except ValueError as error:
        raise Misuse(f"the editor {setting} cannot be started: {str(error).lower()}") from None
    if not (path := shutil.which(os.path.expanduser(program))):
        raise Misuse(f"there is no editor {program}; set VISUAL or EDITOR to one that you have")
    return [path, *options]


class Editor:
    """Edits the programs of one session."""

    def __init__(self, session: Session, driver: Driver) -> None:
        self._session = session
        self._driver = driver
        self._kept: Path | None = None  # the last text that memory could not hold
        self._shown: tuple[Area, ...] = ()  # memory as it was when the text was made

    def edit(self, *, again: bool) -> None:
        """Edit the programs in memory, or `again` the text that could not be loaded."""
        command = editor_command()
        listed = self._listing()
        if not again:
            text, self._shown = listed, self._session.machine.memory.areas
        elif self._kept:
            text = read_limited(str(self._kept))
        else:
            raise Misuse("no text is waiting; .edit opens the programs")
        self._kept = None
        with refusing(tempfile.gettempdir()):
            draft = Path(tempfile.mkdtemp(prefix="fx702p-"), _DRAFT_NAME)
            draft.write_bytes(text)
        is_done = False
        try:
            is_done = self._edit_until_loaded(command, draft, listed)
        finally:
            if not is_done and draft.is_file() and not holds(draft, listed):
                self._keep(draft, "your text is kept in {}, and .edit again reopens it")
            if self._kept != draft:
                shutil.rmtree(draft.parent, ignore_errors=True)

    def _listing(self) -> bytes:
        """Return the areas that are not locked, as a file for this system's editors."""
        machine = self._session.machine
        contents = contents_of(machine.memory)
        for number in contents.passwords:
            contents.lines.pop(number, None)
            self._session.note(f"P{number} is left out, because it has a password")
        contents.passwords, contents.variables = {}, {}
        rows = [_REMINDER, *own_form(contents)]
        if not contents.lines:
            rows[-1] = f"LIST # {machine.area}"
        if on_windows():  # Without a byte order mark, an older Notepad garbles ≠ and π.
            return "".join(row + "\r\n" for row in rows).encode("utf-8-sig")
        return "".join(row + "\n" for row in rows).encode()

    def _edit_until_loaded(self, command: list[str], draft: Path, listed: bytes) -> bool:
        """Return whether memory has what the editor left, or False if the user gave up."""
        while True:
            with refusing(command[0]):
                status = self._driver.run_program([*command, str(draft)])
            if status != 0:
                self._session.note(f"the editor failed with exit code {status}; nothing is loaded")
                return False
            try:
                if (data := read_limited(str(draft))) == listed:
                    self._session.note(
                        "nothing was changed; if the editor is still open, "
                        "it needs its option to wait, as in code --wait"
                    )
                    return True
                contents = self._read(data)
                if self._wants_to_correct_a_number(contents):
                    continue
                self._load(contents, draft)
                return True
            except FileError as error:
                self._session.note(str(error))
            except CalculatorError as error:
                self._session.note(with_cause(error))
            if not self._driver.confirm("The text is not loaded. Open it again?"):
                return False

    def _read(self, data: bytes) -> Contents:
        text = decode_text(data, _DRAFT_NAME)
        contents = read_draft(text, _DRAFT_NAME, self._session.machine.area)
        if contents.errors:
            raise FileError("\n".join(map(str, contents.errors)))
        return contents

    def _wants_to_correct_a_number(self, contents: Contents) -> bool:
        """Offer the editor again if two lines have one number, since only the last would count."""
        places = Counter(Place(row.area, row.line or 0) for row in contents.rows if row.code)
        repeated = [place for place, count in places.items() if count > 1]
        return bool(repeated) and self._driver.confirm(
            f"There is more than one line {repeated[0]}. Open the text again?"
        )

    def _load(self, contents: Contents, draft: Path) -> None:
        """Make a text's programs the only unlocked ones, or raise and change nothing."""
        machine = self._session.machine
        notes = [*map(str, contents.problems), *_faults_in_new_lines(contents, machine.memory)]
        _add_later_edits(contents, self._shown, machine.memory)
        _add_locked_areas(contents, machine.memory)
        before = snapshot.take(machine.memory)
        replace_programs(machine.memory, contents)
        for note in notes:
            self._session.note(note)
        self._session.report_edit(before)
        self._shown = machine.memory.areas
        prose = [row for row in contents.layout if row.kind in (RowKind.COMMENT, RowKind.TITLE)]
        if any(row.text.strip() != _REMINDER for row in prose):
            self._keep(draft, "memory cannot hold comments, so your text is kept in {}")

    def _keep(self, draft: Path, message: str) -> None:
        """Copy a text to the data folder if that can be written, and put its place in a message."""
        self._kept, notes = draft, []
        path = data_folder() / _KEPT_NAME
        with suppress(FileError), refusing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            notes = kept(write_keeping(path, draft.read_bytes()))
            self._kept = path
        self._session.note("; ".join([message.format(self._kept), *notes]))


def _faults_in_new_lines(contents: Contents, memory: Memory) -> list[str]:
    return [
        f"{Place(area, line)}: stored, but it will give ERR-{error.code:d}: {error.cause}"
        for area, lines in contents.lines.items()
        for line, code in lines.items()
        if code != memory.areas[area].lines.get(line)
        for error in errors_in(code)
    ]


def _add_later_edits(contents: Contents, shown: tuple[Area, ...], memory: Memory) -> None:
    """Take over what was typed while the text was kept, for the lines that it leaves alone."""
    for number, (then, now) in enumerate(zip(shown, memory.areas, strict=True)):
        if then.password is None:
            in_text = contents.lines.get(number, {})
            for line in {*then.lines, *now.lines}:
                old = then.lines.get(line)
                if in_text.get(line) == old and now.lines.get(line) != old:
                    contents.lines.setdefault(number, {})[line] = now.lines.get(line, b"")
        elif now.password is None and number not in contents.lines:  # it was unlocked meanwhile
            contents.lines[number] = dict(now.lines)


def _add_locked_areas(contents: Contents, memory: Memory) -> None:
    """Put back what the editor was not shown, or raise ERR-8 if the text goes there."""
    for number in contents.areas():
        memory.unlocked(number)  # raises ERR-8 if it is locked
    for number, area in enumerate(memory.areas):
        if area.password is not None:
            contents.lines[number], contents.passwords[number] = dict(area.lines), area.password
