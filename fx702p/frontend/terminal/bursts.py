"""Recognises a paste on a terminal that does not bracket it, by how fast its keys arrive.

Keys that come faster than anyone types are gathered into a burst. If the burst looks like pasted
text, with more after a line end, it is handed on as the bracketed paste that it should have been.
"""

import math
import re
import time
from collections.abc import Callable

from prompt_toolkit.input import Input, create_input
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys

_GAP_SECONDS = 0.03  # a paste has no longer pause, and a typist no shorter
_MAX_SECONDS_BETWEEN_BURSTS = 1.0  # of one paste
_LINE = re.compile(r"\S[\r\n]")
_TEXT_KEYS = {Keys.ControlM: "\r", Keys.ControlJ: "\n", Keys.ControlI: "\t"}
_MODE_KEYS = re.compile(r"(?m)(^|\r)\t[0-8](?![0-9]{0,3}[ \t]+[A-Za-z$])")  # Tab is MODE
# More text after a line end, or a tab inside a line, is not what a quick typist sends.
_PASTED = re.compile(r"[\r\n]\s*\S|\S\t+ *\S|^\t[0-9]+ \S")


def pasting_input() -> Input:
    """Return the terminal's input, in which a burst of text is one BracketedPaste."""
    terminal = create_input()
    terminal.read_keys = _Bursts(terminal.read_keys).read_keys  # type: ignore[method-assign]
    return terminal


def _text(keys: list[KeyPress]) -> str | None:
    """Return the text that some keys spell, or None if one of them is no character."""
    pieces = [_TEXT_KEYS.get(k.key) if isinstance(k.key, Keys) else k.data for k in keys]
    return None if None in pieces else "".join(filter(None, pieces))


class _Bursts:
    def __init__(self, read: Callable[[], list[KeyPress]]) -> None:
        self._read = read
        self._pasted_at = -math.inf

    def read_keys(self) -> list[KeyPress]:
        keys = more = self._read()
        while len(more) > 1 and _text(more):
            time.sleep(_GAP_SECONDS)
            keys = keys + (more := self._read())
        text = _text(keys) or ""
        follows_paste = time.monotonic() - self._pasted_at < _MAX_SECONDS_BETWEEN_BURSTS
        goes_on = follows_paste and _LINE.search(text)
        if not (_PASTED.search(text) or goes_on) or _MODE_KEYS.search(text):
            return keys
        self._pasted_at = time.monotonic()
        # What follows the last line end is typed, so that the rest of its line can still come.
        end = max(text.rfind("\r"), text.rfind("\n")) + 1 or len(text)
        rest = text[end:].replace("\t", " ")
        return [KeyPress(Keys.BracketedPaste, text[:end]), *(KeyPress(c, c) for c in rest)]
