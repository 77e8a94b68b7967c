"""The options that several commands share."""

import math
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable


def whole(least: int, most: int | None = None) -> Callable[[str], int]:
    def convert(text: str) -> int:
        number = int(text) if text.isascii() and text.isdigit() and len(text) < 99 else -1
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
