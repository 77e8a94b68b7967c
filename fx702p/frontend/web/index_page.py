"""Fills the page's HTML with the keys and the menu, so that they show before Python has loaded."""

from html import escape
from itertools import groupby
from pathlib import Path
from string import Template

from fx702p.machine.calculator import keypad
from fx702p.media.bundled import Program, catalogue

# The site loads nothing from elsewhere, and runs no script or style but its own files'.
SECURITY_POLICY = (
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; "
    "connect-src 'self'; style-src 'self'; img-src 'self'; manifest-src 'self'; "
    "media-src blob:; base-uri 'none'; form-action 'none'"
)

# These keys are drawn with another sign than their character.
_DRAWN_AS = {keypad.RUB_OUT: "C", "ᴇ": "E", "*": "✱", "-": "−", ".": "•", "←": "⇦", "→": "⇨"}
# A screen reader has to tell these two from the letters C and E.
_SPOKEN_AS = {keypad.RUB_OUT: "C (delete)", "ᴇ": "E (exponent)"}
_SITE_LISTING_ENTRY = '<ul><li><button type="button">This site\'s listing</button></li></ul>'
_EDITOR_LICENCE = ', <a href="licences/codemirror.txt">CodeMirror</a>'


def index_page(template: Path, listing: str, *, has_editor: bool) -> bytes:
    """Return the page of a site that opens with `listing`, and has CodeMirror or lacks it."""
    letters: list[str] = []
    digits: list[str] = []
    for row, keys in enumerate(keypad.ROWS):
        for column, key in enumerate(keys):
            half = letters if column < keypad.LETTER_COLUMNS else digits
            half.append(_button_for_key(key, row, column))
    menu = [
        f"<h3>{escape(group)}</h3>\n<ul>{''.join(map(_menu_entry, programs))}</ul>"
        for group, programs in groupby(catalogue(), lambda program: program.group)
    ]
    if listing:
        menu.insert(0, _SITE_LISTING_ENTRY)
    page = Template(template.read_text(encoding="utf-8")).substitute(
        policy=SECURITY_POLICY,
        listing=escape(listing),
        annunciators="".join(f"<span>{name}</span>" for name in keypad.ANNUNCIATORS),
        letters="\n".join(letters),
        digits="\n".join(digits),
        menu="\n".join(menu),
        plain_note="hidden" if has_editor else "",
        editor_licence=_EDITOR_LICENCE if has_editor else "",
    )
    return page.encode()


def _button_for_key(key: keypad.Key, row: int, column: int) -> str:
    """Return a key's button. Its name is its face, and its description is its two legends."""
    identifier = f"key-{row}-{column}"
    attributes = {
        "type": "button",
        "id": identifier,
        "tabindex": "-1",
        "data-face": key.face,
        "aria-label": _SPOKEN_AS.get(key.face, key.face),
    }
    if len(key.face) > 2:
        attributes["class"] = "word"
    legends = {"F1": key.first, "F2": key.second}
    description = ", ".join(f"{shift}: {legend}" for shift, legend in legends.items() if legend)
    content = (
        f'<i data-legend="{escape(key.first)}"></i>'
        f"<b>{escape(_DRAWN_AS.get(key.face, key.face))}</b>"
        f'<i data-legend="{escape(key.second)}"></i>'
    )
    if description:
        attributes["aria-describedby"] = f"{identifier}-legends"
        content += f'<span id="{identifier}-legends" hidden>{escape(description)}</span>'
    written = " ".join(f'{name}="{escape(value)}"' for name, value in attributes.items())
    return f"<button {written}>{content}</button>"


def _menu_entry(program: Program) -> str:
    name, title, summary = map(escape, (program.name, program.title, program.summary))
    return (
        f'<li><button type="button" value="{name}" aria-describedby="about-{name}">{title}'
        f'</button> <span id="about-{name}">{summary}</span></li>\n'
    )
