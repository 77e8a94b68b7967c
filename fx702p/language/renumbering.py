"""Gives the lines of a program new numbers, and rewrites the jumps to them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fx702p.language.characters import CODES, SEPARATOR, encode
from fx702p.language.check.flow import JUMP_CODES, is_command
from fx702p.language.check.needs import constant
from fx702p.language.keywords import KEYWORDS, Role
from fx702p.language.lister import MAX_TYPED, spell, typed_length
from fx702p.language.parser import parse
from fx702p.language.spans import unquoted
from fx702p.language.syntax import Entry, Expression
from fx702p.language.tokenizer import MAX_LINE_NUMBER

DEFAULT_START = DEFAULT_STEP = 10


class Target(NamedTuple):
    """What follows a GOTO, GSB or THEN that goes to a line. The keyword is just before `start`."""

    start: int
    end: int
    line: int | None  # None unless it is a plain number


class Obstacle(NamedTuple):
    """A reason why a renumbered program might not do what it did."""

    line: int  # by its old number
    message: str
    can_be_forced: bool = True


class Renumbering(NamedTuple):
    """What renumbering would make of one program."""

    numbers: dict[int, int]  # the new number for each old one
    lines: dict[int, bytes]  # by their new numbers
    obstacles: list[Obstacle]

    def is_allowed(self, *, force: bool) -> bool:
        return all(force and obstacle.can_be_forced for obstacle in self.obstacles)


def renumber(lines: Mapping[int, bytes], start: int, step: int, free_steps: int) -> Renumbering:
    """Work out a program's new lines. Longer targets may take up to `free_steps` more."""
    numbers = {old: start + step * index for index, old in enumerate(sorted(lines))}
    renumbered = {new: _retargeted(lines[old], numbers) for old, new in numbers.items()}
    obstacles = []
    for old, new in numbers.items():
        obstacles += [Obstacle(old, message) for message in _risks(lines[old], numbers)]
        length = typed_length(new, renumbered[new])
        if typed_length(old, lines[old]) <= MAX_TYPED < length:
            message = f"it would be too long to type: {length} characters, and {MAX_TYPED} fit"
            obstacles.append(Obstacle(old, message))

    if beyond := [old for old, new in numbers.items() if new > MAX_LINE_NUMBER]:
        message = f"it would be line {numbers[beyond[0]]}, and the last is {MAX_LINE_NUMBER}"
        obstacles.append(Obstacle(beyond[0], message, can_be_forced=False))
    growth = {old: len(renumbered[new]) - len(lines[old]) for old, new in numbers.items()}
    more_steps = sum(growth.values())
    if 0 <= free_steps < more_steps:  # below 0, the program did not fit before either
        first_longer = next(old for old in growth if growth[old] > 0)
        message = f"the longer targets do not fit: steps needed {more_steps}, free {free_steps}"
        obstacles.append(Obstacle(first_longer, message))
    return Renumbering(numbers, renumbered, sorted(obstacles))


def new_targets(code: bytes, numbers: Mapping[int, int]) -> Iterator[tuple[int, int, str]]:
    """Yield the start, end and new digits of each target that has a new number.

    The last comes first, so that replacing one does not move those that are still to come.
    """
    for start, end, line in reversed(list(targets(code))):
        if line is not None and line in numbers:
            yield start, end, str(numbers[line])


def targets(code: bytes) -> Iterator[Target]:
    """Yield the targets of a line.

    They are found by their keywords, and not in the syntax tree, so that a statement with an
    error, such as `IF A=1 GOTO 50`, still has the right target when the error has been corrected.
    """
    start = None
    for offset in (*unquoted(code), len(code)):
        if offset == len(code) or code[offset] == SEPARATOR:
            if start is not None and _names_a_line(code[start:offset]):
                yield Target(start, offset, constant(_parsed(code[start:offset])))
            start = None
        elif code[offset] in JUMP_CODES:
            start = offset + 1


def _names_a_line(written: bytes) -> bool:
    """Tell a line from an area such as #3, and from the statement in a mistaken `THEN END`."""
    if not written or written[0] == CODES["#"]:
        return False
    keyword = KEYWORDS.get(written[0])
    return not (keyword and keyword.role is Role.STATEMENT)


def _parsed(target: bytes) -> Entry:
    return parse(target, typed=True)[0].entry


def _retargeted(code: bytes, numbers: Mapping[int, int]) -> bytes:
    for start, end, digits in new_targets(code, numbers):
        code = code[:start] + encode(digits) + code[end:]
    return code


def _risks(code: bytes, numbers: Mapping[int, int]) -> Iterator[str]:
    """Yield each way in which a line depends on numbers that cannot be rewritten."""
    for start, end, line in targets(code):
        jump = spell(code[start - 1 : end]).strip()
        if line is None and not isinstance(_parsed(code[start:end]), Expression):
            yield f"{jump} has a target that cannot be read"
        elif line is None:
            yield f"{jump} has a calculated target, which cannot be rewritten"
        elif line not in numbers:
            yield f"{jump} goes to a line that is not there"
    if any(is_command(entry, "LOAD") for _, entry in parse(code)):
        yield "LOAD brings lines that would keep their old numbers"
