"""The options that several commands share."""

import math
import shlex
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable

from fx702p.language.tokenizer import MAX_LINE_NUMBER
from fx702p.machine.memory import AREAS, MAX_DEFM

_MAX_DIGITS = 98  # more than any option needs; int() refuses very long texts


def whole(least: int, most: int | None = None) -> Callable[[str], int]:
    """Return an argparse type for a whole number within these bounds."""

    def convert(text: str) -> int:
        is_whole = text.isascii() and text.isdigit() and len(text) <= _MAX_DIGITS
        number = int(text) if is_whole else -1  # which is below any bound
        if number < least or (most is not None and number > most):
            bounds = f"of {least} or more" if most is None else f"from {least} to {most}"
            raise ArgumentTypeError(f"needs a whole number {bounds}")
        return number

    return convert


def add_files(parser: ArgumentParser, count: str = "+") -> None:
    parser.add_argument("files", nargs=count, metavar="FILE", help="a path or a bundled program")


def add_devices(parser: ArgumentParser) -> None:
    parser.add_argument("--tape", metavar="DIR", help="the folder for SAVE, LOAD, PUT and GET")
    parser.add_argument("--printer", metavar="FILE", help="append what MODE 7 prints to this file")


def number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number")


def add_memory(parser: ArgumentParser) -> None:
    memory = parser.add_mutually_exclusive_group()
    memory.add_argument("--fresh", action="store_true", help="neither open nor save any memory")
    memory.add_argument("--memory", metavar="FILE", help="keep the memory in this file")


def _answers(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error).lower()) from None


def add_running(parser: ArgumentParser, answers_from: str = "stdin") -> None:
    """Add the options of a command that runs a program."""
    add_files(parser)
    add = parser.add_argument
    add("--area", type=whole(0, AREAS[-1]), metavar="N", help="default: the first that FILE fills")
    add("--line", type=whole(1, MAX_LINE_NUMBER), metavar="N", help="start at this line")
    add(
        "--input",
        type=_answers,
        action="extend",
        metavar='"V V ..."',
        help=f"answers for INP; default: {answers_from}",
    )
    add("--defm", type=whole(0, MAX_DEFM), metavar="N", help="default: the largest that fits")
    add("--seed", type=int, metavar="N", help="make RAN# repeatable")
    add("--trace", action="store_true", help="show the place of each line as it starts")
    add("--max-statements", type=whole(0), metavar="N", help="give up after so many")
    add_devices(parser)


def positive(text: str) -> float:
    if (size := number(text)) <= 0:
        raise ArgumentTypeError("must be above 0")
    return size
