"""`fx702p convert` turns a listing, a tape, a recording or a picture into any of the others."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from fx702p.errors import FileError
from fx702p.frontend.arguments import whole
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.screen import progress_bar
from fx702p.language.characters import to_machine
from fx702p.machine.memory import AREAS, MAX_NAME, STEPS
from fx702p.media.contents import MOST_STEPS, Contents, combine
from fx702p.media.reader import read_each
from fx702p.media.writer import LISTING_SUFFIXES, PAPER_SUFFIX, check_target, write_file

_NOT_READ_WHOLE = 2


def salvage(files: list[str]) -> tuple[Contents, int]:
    """Read the files, print their problems, and return what they hold with the exit code.

    A damaged tape gives its intact lines. Text with an error is refused, since it can be edited.
    """
    read = read_each(files, progress=progress_bar)
    combine(part for part in read if not part.is_tape).validate()
    contents = combine(read)
    if contents.steps > MOST_STEPS:
        raise FileError(f"{contents.source}: {contents.steps} steps, and the machine has {STEPS}")
    for problem in contents.problems:
        say(str(problem))
    if contents.errors:
        say("the tape is damaged: only its intact lines are recovered")
    status = _NOT_READ_WHOLE if contents.errors else 0
    # A single file is returned itself, because it may hold a tape's own bytes.
    return (read[0] if len(read) == 1 else contents), status


def note_start(contents: Contents) -> None:
    """Say so if putting the areas in order changes where `run` starts."""
    if (first := contents.first_area) != min(contents.lines, default=0):
        say(f"the areas are now in order of number, so start this with --area {first}")


def note_locked(contents: Contents) -> None:
    """Say which areas are missing from the printer's paper."""
    for area in contents.passwords:
        say(f"P{area} is locked, so the paper has PASS in place of its lines")


def _tape_name(text: str) -> str:
    if len(name := to_machine(text)) > MAX_NAME or '"' in name:
        raise ArgumentTypeError(f"needs {MAX_NAME} characters at most, and no quote")
    return name


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="IN", help="any FILE; several load in order")
    add("target", metavar="OUT", help="a .bas, .702, .bin, .asc, .wav or .png file")
    add("--force", action="store_true", help="overwrite OUT")
    add(
        "--area", type=whole(0, AREAS[-1]), metavar="N", help="write only this area, as one program"
    )
    add("--name", type=_tape_name, help="the name that LOAD will find it by")


def main(options: Namespace) -> int:
    check_target(options.target, force=options.force)
    contents, status = salvage(options.files)
    if options.area is not None:
        contents = _one_program(contents, options.area)
    if options.name is not None:
        contents.name, contents.blocks = options.name, None
    for note in write_file(contents, options.target, force=options.force):
        say(note)
    if not options.target.lower().endswith(LISTING_SUFFIXES):
        note_start(contents)
    if options.target.lower().endswith(PAPER_SUFFIX):
        note_locked(contents)
    return status


def _one_program(contents: Contents, number: int) -> Contents:
    """Return one area by itself, moved to P0."""
    if number not in contents.lines:
        raise FileError(f"{contents.source}: P{number} is empty")
    program = Contents(contents.source)
    program.name, program.problems = contents.name, contents.problems
    program.lines[0] = contents.lines[number]
    if number in contents.passwords:
        program.passwords[0] = contents.passwords[number]
    return program
