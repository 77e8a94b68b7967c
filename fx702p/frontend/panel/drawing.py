"""Lays out the display and the keyboard for a terminal of a given size.

A terminal of 80×24 gets both. A smaller one gets the display alone, in dots if they fit and
otherwise in letters.
"""

import textwrap
from collections.abc import Callable

from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.mouse_events import MouseEvent, MouseEventType
from prompt_toolkit.styles import Style

from fx702p.errors import printable
from fx702p.frontend.panel import dots
from fx702p.language.characters import readable
from fx702p.machine.calculator import WIDTH, keypad
from fx702p.machine.events import View

STYLE = Style.from_dict(
    {
        "body": "bg:#303030 #d0d0d0",
        "lcd": "bg:#afd7af #121212",
        "letter": "bg:#d0d0d0 #121212 bold",
        "digit": "bg:#080808 #ffffff bold",
        "first": "#ff875f",
        "second": "#87afff",
        "message": "#ffd75f",
        "hint": "#9e9e9e",
    }
)
FULL_COLUMNS, FULL_ROWS = 80, 24
_DOTS_COLUMNS = WIDTH * dots.CELLS_PER_CHARACTER + 8
_MIN_COLUMNS, _MIN_ROWS = WIDTH + 6, 3
_MODES = "Tab is MODE: 0 RUN  1 WRT  2/3 TRACE on/off  4 DEG  5 RAD  6 GRA  7/8 PRT"
_HINT = "Enter EXE/CONT  Esc AC  ^C STOP  F4 ANS  ^U undo  ^R redo  ^F speed  ^D quit"

StyledText = StyleAndTextTuples


def draw(
    view: View, full_speed: bool, columns: int, rows: int, press: Callable[[str], None]
) -> StyledText:
    """Return the whole screen. A click on a key calls `press` with its face."""
    if columns < _MIN_COLUMNS or rows < _MIN_ROWS:
        advice = f"Needs {_MIN_COLUMNS}x{_MIN_ROWS}; best in 80x24"
        return [("", textwrap.fill(advice, columns))]
    width = min(columns, FULL_COLUMNS)
    if columns >= FULL_COLUMNS and rows >= FULL_ROWS:
        lines = [_title(full_speed), *_dot_display(view, width), *_keyboard(press)]
        lines += _footer(view, _MODES, width, 2)
    else:
        has_dots = columns >= _DOTS_COLUMNS and rows >= dots.ROWS + 4
        lines = _dot_display(view, width) if has_dots else _text_display(view)
        lines += _footer(view, "The keyboard needs 80x24.", width, rows - len(lines))
    margin = ("", " " * ((columns - width) // 2))
    screen: StyledText = []
    for line in lines[:rows]:
        screen += [margin, *line, ("", "\n")]
    return screen[:-1]


def _title(full_speed: bool) -> StyledText:
    pace = "full speed" if full_speed else "original pace"
    return [("bold", "  CASIO  FX-702P"), ("class:hint", f"{pace:>62}")]


def _dot_display(view: View, width: int) -> list[StyledText]:
    """Return the rows of the display drawn in dots, with its annunciators and step counter."""
    lit = "  ".join(
        name if name in view.annunciators else " " * len(name) for name in keypad.ANNUNCIATORS
    )
    first, second, *others = dots.draw(view.text, view.cursor)
    glass = [lit, first, f"{second}{view.counter:>7}", *others]
    inner = min(width, _DOTS_COLUMNS + 6)
    edge = ("", " " * ((width - inner) // 2))
    indent = " " * ((inner - _DOTS_COLUMNS) // 2 + 1)
    # The caption repeats the text in letters, for screen readers and for copying.
    caption: StyledText = [edge, ("class:hint", indent + readable(view.text))]
    lines: list[StyledText] = [[edge, ("class:lcd", (indent + row).ljust(inner))] for row in glass]
    return [*lines, caption]


def _text_display(view: View) -> list[StyledText]:
    """Return the display in two rows of ordinary letters."""
    lit = " ".join(name for name in keypad.ANNUNCIATORS if name in view.annunciators)
    cells: StyledText = [
        ("class:lcd underline" if column == view.cursor else "class:lcd", character)
        for column, character in enumerate(readable(view.text).ljust(WIDTH))
    ]
    return [
        [("class:lcd", lit.ljust(_MIN_COLUMNS))],
        [*cells, ("class:lcd", f"{view.counter:>6}")],
    ]


def _footer(view: View, standing: str, width: int, height: int) -> list[StyledText]:
    """Return the message, or else the `standing` text, and the key hints if there is room."""
    style = "class:message" if view.message else "class:hint"
    message = textwrap.wrap(printable(view.message or standing), width - 2)
    lines: list[StyledText] = [[(style, f"  {line}")] for line in message]
    lines += [[("class:hint", f"  {line}")] for line in textwrap.wrap(_HINT, width - 2)]
    return lines[:height]


def _keyboard(press: Callable[[str], None]) -> list[StyledText]:
    """Return three rows for each row of keys: the F1 legends, the keys, and the F2 legends."""
    lines: list[StyledText] = []
    for keys in keypad.ROWS:
        above: StyledText = [("", " ")]
        faces, below = above.copy(), above.copy()
        for column, key in enumerate(keys):
            gap = ("", "  " if column == keypad.LETTER_COLUMNS - 1 else " ")
            style = "class:letter" if column < keypad.LETTER_COLUMNS else "class:digit"
            above += [("class:first", key.first.center(5), _click(press, key, "F1")), gap]
            faces += [(style, _face(key).center(5), _click(press, key)), gap]
            below += [("class:second", key.second.center(5), _click(press, key, "F2")), gap]
        lines += [above, faces, below]
    return lines


def _face(key: keypad.Key) -> str:
    return "C" if key.face == keypad.RUB_OUT else readable(key.face)


def _click(
    press: Callable[[str], None], key: keypad.Key, shift: str = ""
) -> Callable[[MouseEvent], None]:
    """Return a mouse handler. A click on a legend presses F1 or F2, and then its key."""
    has_legend = {"": True, "F1": key.first, "F2": key.second}[shift]

    def handle(event: MouseEvent) -> None:
        if event.event_type is MouseEventType.MOUSE_DOWN and has_legend:
            for face in filter(None, (shift, key.face)):
                press(face)

    return handle
