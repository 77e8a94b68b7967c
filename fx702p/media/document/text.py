"""Lays out a text file as a page, so that its listings are found like those of a picture."""

import html
import re
from collections.abc import Iterator

from fx702p.errors import FileError
from fx702p.language.characters import straighten
from fx702p.media.document.listings import Listing, find_listings
from fx702p.media.document.phrases import Phrase
from fx702p.media.document.recognizing import is_prose
from fx702p.media.listing.rows import is_comment

_CHARACTER_WIDTH = 0.5  # of the height of a row
_MOST_EXAMINED = 3000  # rows, and phrases, when it is only for a word of advice
_LONGEST_ROW = 400  # characters; the rest of a longer row is left aside, since it must be prose

# A phrase ends at two spaces or at the bar of a table, unless they are in a string.
_PHRASE = re.compile(r'(?:"[^"]*"|[^ ])(?:"[^"]*"|[^ ]| (?!\|(?: |$))(?=[^ ]))*')
_TABLE_BAR = re.compile(r"(?<![^ ])\|(?![^ ])")
_QUOTING = re.compile(r"^(?: *>)+(?= |$|[0-9])", re.MULTILINE)
_FENCE = re.compile(r" *(```|~~~)[\w ]*$")
_CODE_SPAN = re.compile(r"(?<![^ |])`([^`]+)`(?![^ |])")
_ENCODED_MAIL = re.compile(r"^Content-Transfer-Encoding: *(quoted-printable|base64)", re.I | re.M)
_FORUM_TAG = re.compile(r"\[/?(?:code|quote|pre|tt|font|size|b|i)(?:=[^\]]{0,80})?\]", re.I)
_HTML_PAGE = re.compile(r"<(?:!doctype html|html|/pre>|/code>|/p>|br ?/?>)", re.I)
_HTML_BREAK = re.compile(r"<(?:br ?/?|/(?:p|div|li|tr|h[1-6]|pre))>", re.I)
# Only known tags count, because `IF A<B THEN 20:IF C>D` has what looks like one.
_HTML_TAG = re.compile(
    r"</?(?:a|b|i|u|p|em|tt|td|tr|th|li|ul|ol|div|pre|code|span|font|body|html|head|table|tbody"
    r"""|strong|blockquote|h[1-6])(?: +[a-z-]+=(?:"[^"]*"|'[^']*'|[^ >]+))*>"""
)


def listings_in(text: str) -> list[Listing]:
    """Return the listings in a text that may have prose around them."""
    return find_listings(phrases_in(text)[0])[0]


def is_document(text: str) -> bool:
    """Tell whether a text has a listing with prose or markup around it."""
    try:
        phrases, _ = phrases_in("\n".join(text.split("\n")[:_MOST_EXAMINED]))
    except FileError:
        return False
    listings, others = find_listings(phrases[:_MOST_EXAMINED])
    has_prose = any(is_prose(phrase.text) and not is_comment(phrase.text) for phrase in others)
    is_marked_up = _HTML_PAGE.search(text) or _FORUM_TAG.search(text) or _QUOTING.search(text)
    return bool(listings) and (has_prose or bool(is_marked_up))


def phrases_in(text: str) -> tuple[list[Phrase], list[int]]:
    """Return the phrases of a text, and for each of their keys the number of its row, from 1."""
    phrases, row_numbers = [], list[int]()
    middle, is_after_gap = 0.0, False
    for number, row in _rows(_body_of_mail(text) if _ENCODED_MAIL.search(text) else text):
        if not row.strip():
            is_after_gap = True
            continue
        middle += 1.5 if is_after_gap else 1  # any number of blank rows is one small gap
        is_after_gap = False
        for found in _PHRASE.finditer(row):
            edges = [column * _CHARACTER_WIDTH for column in range(found.start(), found.end() + 1)]
            keys = range(len(row_numbers), len(row_numbers) + len(found[0]))
            row_numbers += [number] * len(keys)
            phrases.append(Phrase(found[0], edges, middle, 1, 0, keys))
    return phrases, row_numbers


def _body_of_mail(text: str) -> str:
    """Undo the encoding of a saved e-mail, in which each = has become =3D, or worse."""
    import email.policy

    mail = email.message_from_bytes(text.encode(errors="replace"), policy=email.policy.default)
    body = mail.get_body(("plain", "html"))
    if body is None or not body["Content-Transfer-Encoding"]:
        raise FileError("this is an encoded e-mail that cannot be read; save its text instead")
    try:
        return str(body.get_content()).replace("\r\n", "\n")
    except LookupError:
        raise FileError("this e-mail has an unknown character set; save its text instead") from None


def _rows(text: str) -> Iterator[tuple[int, str]]:
    """Yield each row with its number, and without the markup of a forum or a web page."""
    is_html = bool(_HTML_PAGE.search(text))
    for number, source in enumerate(text.split("\n"), 1):
        rows = [source]
        if is_html:
            cells_apart = source.replace("</td>", "  ")
            rows = [html.unescape(_HTML_TAG.sub("", row)) for row in _HTML_BREAK.split(cells_apart)]
        for row in rows:
            row = _FORUM_TAG.sub("", _QUOTING.sub("", row[:_LONGEST_ROW])).expandtabs().rstrip()
            row = "" if _FENCE.match(row) else straighten(_CODE_SPAN.sub(r"\1", row))
            yield number, _TABLE_BAR.sub(" ", row) if row.lstrip().startswith("|") else row
