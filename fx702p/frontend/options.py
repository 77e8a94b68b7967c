"""The commands and their options."""

import shlex
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable

from fx702p import __version__


def _whole(least: int, most: int | None = None) -> Callable[[str], int]:
    def convert(text: str) -> int:
        number = int(text) if text.isascii() and text.isdigit() and len(text) < 99 else -1
        if number < least or (most is not None and number > most):
            bounds = f"of {least} or more" if most is None else f"from {least} to {most}"
            raise ArgumentTypeError(f"needs a whole number {bounds}")
        return number

    return convert


def _answers(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error).lower()) from None


def _files(parser: ArgumentParser, count: str = "+") -> None:
    parser.add_argument("files", nargs=count, metavar="FILE", help="a path or a bundled program")


def _run(parser: ArgumentParser) -> None:
    _files(parser)
    add = parser.add_argument
    add("--area", type=_whole(0, 9), metavar="N", help="default: the first that FILE fills")
    add("--line", type=_whole(1, 9999), metavar="N", help="start at this line")
    add("--input", type=_answers, metavar='"V V ..."', help="answers for INP; default: stdin")
    add("--defm", type=_whole(0, 20), metavar="N", help="default: the largest that fits")
    add("--seed", type=int, metavar="N", help="make RAN# repeatable")
    add("--trace", action="store_true", help="show the place of each line as it starts")
    add("--max-statements", type=_whole(0), metavar="N", help="give up after so many (exit 4)")
    add("--printer", metavar="FILE", help="append what MODE 7 prints to this file")


def _espina(parser: ArgumentParser) -> None:
    parser.add_argument("--as-printed", action="store_true", help="leave the erratum out")
    parser.add_argument("--json", action="store_true", help="print only the results, as JSON")


# Each command's summary, its options, and the module whose `main` carries it out.
COMMANDS: dict[str, tuple[str, Callable[[ArgumentParser], None], str]] = {
    "run": ("run a program and print its transcript", _run, "runner"),
    "espina": ("run Espina's 1984 listing against its printout", _espina, "espina"),
}


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(prog="fx702p", description="A Casio FX-702P BASIC emulator.")
    parser.add_argument("--version", action="version", version=f"fx702p {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, (summary, add_options, _) in COMMANDS.items():
        add_options(
            commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        )
    return parser
