"""Says in plain words why a statement does not parse."""

import re
from functools import cache

from fx702p.errors import printable
from fx702p.language.characters import decode
from fx702p.language.keywords import SIBLINGS
from fx702p.language.parser.lexer import COMPARISONS, Word
from fx702p.language.parser.rules import starts_with_keyword
from fx702p.language.tokenizer import tokenize

_TEXTS = {"STRING", "TEXT_VARIABLE", "TEXT_ARRAY", "KEY", "MID("}
_NUMBERS = {"NUMBER", "VARIABLE", "ARRAY", "READING", "FUNCTION", "(", "LEN(", "RND(", "DEG("}
_NUMBER_ENDS = {"NUMBER", "VARIABLE", "READING", ")", "!"}
_VAL = re.compile(r"VAL(\(|[A-Z]?\$)")
_OTHER_ARRAY = re.compile(r"[B-Z]\$?\(")
_AFTER_THEN = "THEN takes only a line or #area; write IF condition;statement"
# What the FX-702P has in place of the functions of other BASICs.
_EQUIVALENTS = {
    "SQRT(": "SQR",
    "ASIN(": "ASN",
    "ACOS(": "ACS",
    "ATAN(": "ATN",
    "ARCSIN(": "ASN",
    "ARCCOS(": "ACS",
    "ARCTAN(": "ATN",
    "SINH(": "HSN",
    "COSH(": "HCS",
    "TANH(": "HTN",
    "ASINH(": "AHS",
    "ACOSH(": "AHC",
    "ATANH(": "AHT",
    "LOG10(": "LOG",
    "LGT(": "LOG",
    "LOG2(": "LN x/LN 2",
    "SIGN(": "SGN",
    "FLOOR(": "INT",
    "FIX(": "x-FRAC x",
    "TRUNC(": "x-FRAC x",
    "FACT(": "x!",
    "POW(": "x↑y",
}


def diagnose(code: bytes, words: list[Word], at: int) -> str:
    """Return the likely cause of an error in the statement that `code` ends with.

    `words` have been read, up to the one at offset `at`, which the parser could not take.
    """
    if at >= len(code):
        if words[0].kind == "IF" and not any(word.kind == "THEN" for word in words):
            return "IF needs a comparison, then THEN or ;"
        if [word.kind for word in words] == ["NEXT"]:
            return "NEXT needs the variable of its FOR, as in NEXT I"
        return "the statement ends too soon"
    index = next(i for i, word in enumerate(words) if word.at == at)
    word = words[index]
    before = words[index - 1] if index else Word("", "", at)
    if before.kind == "THEN":
        return _AFTER_THEN
    if words[0].kind == "IF" and (hint := _hint_on_condition(words[: index + 1])):
        return hint
    if hint := _hint_on_function(code, at) or _hint_on_siblings(code, before, word):
        return hint
    if before.kind == word.kind == "*":
        return "** belongs to another BASIC; here a power is ↑, or ^"
    if words[0].kind == "NEXT" and word.kind == ",":
        return "NEXT takes one variable; write NEXT J:NEXT I"
    if before.kind == word.kind == "VARIABLE":
        return "this is not a keyword, and a variable is A to Z or A0 to T9; is a * missing?"
    if before.kind == "VARIABLE" and word.kind == "(":
        return "the only array is A( ), and a product needs its *"
    if before.kind in _NUMBER_ENDS and word.kind in _NUMBERS:
        return "an operator is missing; a product needs its *"
    if before.kind in ("STRING", "TEXT_VARIABLE") and word.kind in _TEXTS | _NUMBERS:
        return "a ; or , is missing"
    if words[0].kind == "INP" and word.kind == ";":
        return "INP takes a comma here"
    if index and word.kind in _TEXTS:
        return "a string cannot stand here; a string variable ends in $"
    if word.kind in _NUMBERS and any(earlier.kind in _TEXTS for earlier in words[:index]):
        return "a number cannot stand here, only a string"
    if word.kind == ")" and before.kind in _NUMBER_ENDS:
        return "this ) closes nothing, or an argument is missing"
    return f"{printable(word.text, 20)} cannot stand here"


def _hint_on_condition(words: list[Word]) -> str | None:
    """Recognise the IF of other BASICs. The last of the words is the one at fault."""
    kinds = [word.kind for word in words]
    if starts_with_keyword(words[-1:]) and "THEN" not in kinds and len(words) > 2:
        keyword = words[-1].text
        return f"this BASIC wants ; or THEN: write IF condition;{keyword} or IF condition THEN line"
    if "THEN" in kinds and kinds[-1] == "=":
        return _AFTER_THEN
    was_closed_early = any(word.kind == ")" and word.text in COMPARISONS for word in words[:-1])
    if words[-1].text == ")" and was_closed_early:
        return "a comparison cannot stand in parentheses, which close before it"
    return None


def _hint_on_function(code: bytes, at: int) -> str | None:
    """Recognise another BASIC's function by the fault in its name: SQRT( is stored as SQR T (."""
    for stored, name in _stored_names():
        if stored in code[max(0, at - len(stored) + 1) : at + len(stored) - 1]:
            return f"{name} is a function of another BASIC; here it is {_EQUIVALENTS[name]}"
    return None


@cache
def _stored_names() -> list[tuple[bytes, str]]:
    """Return those functions' codes and names, the longest first, since ASINH( holds SINH(."""
    return [(tokenize(name).code, name) for name in sorted(_EQUIVALENTS, key=len, reverse=True)]


def _hint_on_siblings(code: bytes, before: Word, word: Word) -> str | None:
    """Recognise what only the sibling machines have, from the word at fault or the one before."""
    starts = [before.at] if before.kind == "VARIABLE" else [before.at, word.at]
    for text in (decode(code[start:]) for start in starts):
        if _VAL.match(text):
            return f"VAL( is a function of {SIBLINGS}; the FX-702P has none like it"
        if array := _OTHER_ARRAY.match(text):
            own = "A$( )" if "$" in array[0] else "A( ), and a product needs its *"
            return f"{array[0]} ) is an array of {SIBLINGS}; here the only one is {own}"
    return None
