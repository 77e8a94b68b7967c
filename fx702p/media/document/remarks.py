"""Tells a remark from the statements that it stands beside. The machine itself has no REM."""

import re

from fx702p.errors import printable
from fx702p.media.document.phrases import Phrase
from fx702p.media.document.recognizing import is_prose, parses
from fx702p.media.listing.rows import STRING

_MOST_WORDS = 6  # of a remark that nothing marks as one

_SURE_MARKS = ("//", "/*", "..", "←")
_OTHER_MARKS = ("'", "--", "<-", "⇐", "→", "⇒", "{", "}", "··", "· ·")
_MARK = re.compile('(?<=[ "])(' + "|".join(map(re.escape, _SURE_MARKS + _OTHER_MARKS)) + ")")
_FIRST_SMALL_WORD = re.compile(
    r"""\ + (?P<sign> [^\w\s"]{1,3} \ * )?  # a gap, and perhaps a dash or a bracket
    (?= \w* [^\W\d_A-Z]{2} | [aI]\ [a-z] )  # two small letters, or a word of one letter
    """,
    re.VERBOSE,
)


def is_remark(phrase: Phrase, line: Phrase) -> bool:
    """Tell whether a phrase that stands to the right of a line is a remark."""
    has_other_case = line.text.isupper() and bool(re.match("[A-Z]?[a-z]{2}", phrase.text))
    is_marked = phrase.text.startswith(_SURE_MARKS + _OTHER_MARKS)
    return has_other_case or is_marked or is_prose(phrase.text)


def without_remark(line: Phrase) -> tuple[Phrase, str]:
    """Cut off a remark that has no wide gap before it. Also return a note, if one is due."""
    text = line.text
    if parses(text):
        return line, ""
    outside_strings = STRING.sub(lambda string: '"' * len(string[0]), text)
    if mark := _MARK.search(outside_strings):
        remark = text[mark.start() :]
        is_sure = is_prose(remark) or remark.startswith(_SURE_MARKS)
        return line.cut(0, mark.start()), "" if is_sure else note_on_leaving_out(remark)
    if first_word := _FIRST_SMALL_WORD.search(outside_strings):
        head, remark = line.cut(0, first_word.start()), text[first_word.start() :].strip()
        # A sentence may start like a line too, as in "10 END is the last line of ...".
        is_brief = len(remark.split()) <= _MOST_WORDS
        if parses(head.text) and (first_word["sign"] or (is_brief and is_prose(remark))):
            return head, note_on_leaving_out(remark)
    return line, ""


def note_on_leaving_out(text: str) -> str:
    """Return the end of a sentence about a line that had this beside it."""
    return f"has more beside it, which was left out: {printable(text, 40)}"
