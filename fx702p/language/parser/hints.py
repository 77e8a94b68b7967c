"""Says in plain words why a statement does not parse."""

from fx702p.errors import printable
from fx702p.language.parser.lexer import Word

_TEXTS = {"STRING", "TEXT_VARIABLE", "TEXT_ARRAY", "KEY", "MID("}
_NUMBERS = {"NUMBER", "VARIABLE", "ARRAY", "READING", "FUNCTION", "(", "LEN(", "RND(", "DEG("}
_NUMBER_ENDS = {"NUMBER", "VARIABLE", "READING", ")", "!"}


def diagnose(words: list[Word], at: int, end: int) -> str:
    """Return the likely cause, given the offset of the word that the parser could not take."""
    if at >= end:
        if words[0].kind == "IF" and not any(word.kind == "THEN" for word in words):
            return "IF needs a comparison, then THEN or ;"
        return "the statement ends too soon"
    index = next(i for i, word in enumerate(words) if word.at == at)
    word = words[index]
    before = words[index - 1] if index else Word("", "", at)
    if before.kind == "THEN":
        return "THEN takes only a line or #area; write IF condition;statement"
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
