"""Joins the machine to the terminal: its keys, its mouse and its clock."""

import asyncio
import math
import time
from contextlib import suppress

from prompt_toolkit import Application
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import FormattedTextControl, Layout, Window

from fx702p.frontend.panel.drawing import STYLE, draw
from fx702p.frontend.session import Session
from fx702p.frontend.terminal.bursts import pasting_input
from fx702p.language.characters import straighten, upper
from fx702p.machine.calculator import keypad

# The calculator's key for each special key of the terminal.
_FACES = {
    "enter": "EXE",
    "c-j": "EXE",
    "escape": "AC",
    "backspace": keypad.RUB_OUT,
    "insert": "INS",
    "home": "HOME",
    "left": "←",
    "right": "→",
    "tab": "MODE",
    "c-c": "STOP",
    Keys.SIGINT: "STOP",
    "f1": "F1",
    "f2": "F2",
    "f3": "MODE",
    "f4": "ANS",
    "f5": "CONT",
    "f6": "STAT",
}


class Panel:
    """The full-screen application."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._machine = session.machine
        self._wake = asyncio.Event()
        self._app: Application[None] = Application(
            Layout(Window(FormattedTextControl(self._draw, show_cursor=False), style="class:body")),
            style=STYLE,
            key_bindings=self._bindings(),
            input=pasting_input(),
            full_screen=True,
            mouse_support=True,
            min_redraw_interval=0.03,
        )
        self._app.ttimeoutlen = 0.05  # so that Esc acts at once

    def run(self) -> None:
        self._app.run(pre_run=self._start_clock)

    def _start_clock(self) -> None:
        self._app.create_background_task(self._clock())

    def _draw(self) -> StyleAndTextTuples:
        rows, columns = self._app.output.get_size()
        view = self._machine.view(time.monotonic())
        return draw(view, self._machine.full_speed, columns, rows, self._press)

    async def _clock(self) -> None:
        """Run the machine, redraw when its view changes, and sleep until it is due or woken."""
        drawn = None
        while True:
            self._wake.clear()
            now = time.monotonic()
            delay = self._machine.tick(now)
            if (view := self._machine.view(now)) != drawn:
                drawn = view
                self._app.invalidate()
            if delay:
                with suppress(TimeoutError):
                    async with asyncio.timeout(None if math.isinf(delay) else delay):
                        await self._wake.wait()
            else:
                await asyncio.sleep(0)

    def _press(self, face: str) -> None:
        self._machine.press(face, time.monotonic())
        self._wake.set()

    def _type(self, text: str) -> None:
        for character in upper(straighten(text)):
            self._press(character)

    def _bindings(self) -> KeyBindings:
        bindings = KeyBindings()
        for name, face in _FACES.items():
            bindings.add(name, eager=True)(lambda event, face=face: self._press(face))

        @bindings.add(Keys.Any)
        def type_(event: KeyPressEvent) -> None:
            if len(event.data) == 1 and event.data >= " ":
                self._type(event.data)

        @bindings.add(Keys.BracketedPaste)
        def paste(event: KeyPressEvent) -> None:
            if "\n" in event.data or "\r" in event.data or self._session.paster.awaits_rest():
                text = self._machine.take_typed_line() + event.data
                self._machine.type_lines(self._session.paster.lines(text))
                self._wake.set()
            else:
                self._type(event.data)

        @bindings.add("c-f")
        def change_pace(event: KeyPressEvent) -> None:
            self._machine.full_speed = not self._machine.full_speed
            event.app.invalidate()
            self._wake.set()

        @bindings.add("c-u")
        def undo(event: KeyPressEvent) -> None:
            self._session.undo()
            self._wake.set()

        @bindings.add("c-r")
        def redo(event: KeyPressEvent) -> None:
            self._session.redo()
            self._wake.set()

        @bindings.add("c-z")
        def suspend(event: KeyPressEvent) -> None:
            event.app.suspend_to_background()

        @bindings.add("c-d")
        @bindings.add("c-q")
        def quit_(event: KeyPressEvent) -> None:
            event.app.exit()

        return bindings
