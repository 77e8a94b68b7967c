"""Fills the page's HTML with the keys, the annunciators and the menu, so that they show at once."""

from html import escape
from pathlib import Path
from string import Template

from fx702p.machine.calculator import keypad
from fx702p.media.bundled import bundled, summary

# The site loads nothing from elsewhere, and runs no script or style but its own files'.
POLICY = (
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; "
    "connect-src 'self'; style-src 'self'; img-src 'self'; media-src blob:; "
    "base-uri 'none'; form-action 'none'"
)

# How a face is drawn, where that is not its character. Two of them need a name of their own too.
_DRAWN = {keypad.RUB_OUT: "C", "ᴇ": "E", "*": "✱", "-": "−", ".": "•", "←": "⇦", "→": "⇨"}
_NAMES = {keypad.RUB_OUT: "C (delete)", "ᴇ": "E (exponent)"}


def index(template: Path, listing: str) -> bytes:
    """`listing` is what the site opens with."""
    split = keypad.LETTER_COLUMNS
    return (
        Template(template.read_text(encoding="utf-8"))
        .substitute(
            policy=POLICY,
            listing=escape(listing),
            annunciators="".join(f"<span>{name}</span>" for name in keypad.ANNUNCIATORS),
            letters="\n".join(_key(key) for row in keypad.ROWS for key in row[:split]),
            digits="\n".join(_key(key) for row in keypad.ROWS for key in row[split:]),
            menu="\n".join(map(_option, bundled(".bas"))),
        )
        .encode()
    )


def _key(key: keypad.Key) -> str:
    face, name = (escape(table.get(key.face, key.face)) for table in (_DRAWN, _NAMES))
    first, second = escape(key.first), escape(key.second)
    word = ' class="word"' * (len(key.face) > 2)
    return (
        f'<button type="button" data-face="{escape(key.face)}" aria-label="{name}"{word}>'
        f'<i data-legend="{first}"></i><b>{face}</b><i data-legend="{second}"></i></button>'
    )


def _option(name: str) -> str:
    return f'<option title="{escape(summary(name))}">{escape(name)}</option>'
