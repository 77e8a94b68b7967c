"""The commands and their options."""

import shlex
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence

from fx702p import __version__
from fx702p.language.characters import to_machine
from fx702p.language.tokenizer import MAX_LINE_NUMBER
from fx702p.machine.memory import AREAS, MAX_DEFM, MAX_NAME


def whole(least: int, most: int | None = None) -> Callable[[str], int]:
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


def _tape_name(text: str) -> str:
    if len(name := to_machine(text)) > MAX_NAME or '"' in name:
        raise ArgumentTypeError(f"needs {MAX_NAME} characters at most, and no quote")
    return name


def _files(parser: ArgumentParser, count: str = "+") -> None:
    parser.add_argument("files", nargs=count, metavar="FILE", help="a path or a bundled program")


def _devices(parser: ArgumentParser) -> None:
    parser.add_argument("--tape", metavar="DIR", help="the folder for SAVE, LOAD, PUT and GET")
    parser.add_argument("--printer", metavar="FILE", help="append what MODE 7 prints to this file")


def _run(parser: ArgumentParser) -> None:
    _files(parser)
    add = parser.add_argument
    add("--area", type=whole(0, AREAS[-1]), metavar="N", help="default: the first that FILE fills")
    add("--line", type=whole(1, MAX_LINE_NUMBER), metavar="N", help="start at this line")
    add("--input", type=_answers, metavar='"V V ..."', help="answers for INP; default: stdin")
    add("--defm", type=whole(0, MAX_DEFM), metavar="N", help="default: the largest that fits")
    add("--seed", type=int, metavar="N", help="make RAN# repeatable")
    add("--trace", action="store_true", help="show the place of each line as it starts")
    add("--max-statements", type=whole(0), metavar="N", help="give up after so many (exit 4)")
    _devices(parser)


def _repl(parser: ArgumentParser) -> None:
    _files(parser, "*")
    memory = parser.add_mutually_exclusive_group()
    memory.add_argument("--fresh", action="store_true", help="neither open nor save any memory")
    memory.add_argument("--memory", metavar="FILE", help="keep the memory in this file")
    _devices(parser)


def _panel(parser: ArgumentParser) -> None:
    _repl(parser)
    parser.add_argument("--fast", action="store_true", help="full speed, not the original's pace")


def _list(parser: ArgumentParser) -> None:
    _files(parser)
    parser.add_argument("--ascii", action="store_true", help="write ^ <> <= >= PI")


def _convert(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="IN", help="any FILE; several load in order")
    add("target", metavar="OUT", help="a .bas, .702, .bin or .wav file")
    add("--force", action="store_true", help="overwrite OUT")
    add(
        "--area", type=whole(0, AREAS[-1]), metavar="N", help="write only this area, as one program"
    )
    add("--name", type=_tape_name, help="the name that LOAD will find it by")


def _espina(parser: ArgumentParser) -> None:
    parser.add_argument("--as-printed", action="store_true", help="leave the erratum out")
    parser.add_argument("--json", action="store_true", help="print only the results, as JSON")


def _fit(parser: ArgumentParser) -> None:
    from fx702p.frontend import study_options

    study_options.fit(parser)


def _rate(parser: ArgumentParser) -> None:
    from fx702p.frontend import study_options

    study_options.rate(parser)


# Each command's summary, its options, and the module whose `main` carries it out.
COMMANDS: dict[str, tuple[str, Callable[[ArgumentParser], None], str]] = {
    "repl": ("calculate and write programs, a line at a time (the default)", _repl, "repl"),
    "panel": ("the calculator full screen, with its display and keyboard", _panel, "panel"),
    "run": ("run a program and print its transcript", _run, "runner"),
    "espina": ("run Espina's 1984 listing against its printout", _espina, "espina"),
    "check": ("report a listing's problems without running it", _files, "check"),
    "list": ("print programs as the machine holds them", _list, "list"),
    "convert": ("convert between listing, .702, tape image and audio", _convert, "convert"),
    "fit": ("fit growth curves to a series by each paper's method", _fit, "fit"),
    "rate": ("the rate of growth between two sizes, after Bocaz", _rate, "rate"),
    "programs": ("list the bundled programs", lambda parser: None, "programs"),
}


def parse_options(arguments: Sequence[str]) -> Namespace:
    if not arguments or arguments[0] not in (*COMMANDS, "-h", "--help", "--version"):
        arguments = ["repl", *arguments]
    if arguments[0] in COMMANDS:
        summary, add_options, _ = COMMANDS[arguments[0]]
        parser = ArgumentParser(f"fx702p {arguments[0]}", description=summary, allow_abbrev=False)
        add_options(parser)
        parser.set_defaults(command=arguments[0])
        options, left_over = parser.parse_known_args(words := _joined(arguments[1:]))
        # Files may also come after an option, which takes a slower parse.
        return parser.parse_intermixed_args(words) if left_over else options
    parser = ArgumentParser("fx702p", description="A Casio FX-702P BASIC emulator.")
    parser.add_argument("--version", action="version", version=f"fx702p {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, (summary, _, _) in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser.parse_args(arguments[:1])


def _joined(arguments: Sequence[str]) -> list[str]:
    """Tie --input to its value, which argparse would take for an option if it were "-1E3"."""
    remaining = iter(arguments)
    return [
        f"{word}={value}"
        if word == "--input" and (value := next(remaining, None)) is not None
        else word
        for word in remaining
    ]
