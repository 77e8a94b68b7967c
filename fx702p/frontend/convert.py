"""`fx702p convert`: between listing, .702, tape image and audio."""

from argparse import Namespace

from fx702p.errors import FileError
from fx702p.frontend.messages import say
from fx702p.frontend.progress import progress_bar
from fx702p.machine.memory import STEPS
from fx702p.media.contents import MOST_STEPS, Contents, combine
from fx702p.media.reader import read_file
from fx702p.media.writer import LISTING_SUFFIXES, check_target, write_file

_NOT_READ_WHOLE = 2


def salvage(files: list[str]) -> tuple[Contents, int]:
    """What the files hold, with the exit code. Only a tape may be damaged: text can be mended."""
    read = [read_file(file, progress=progress_bar) for file in files]
    contents = combine(part if part.is_tape else part.sound() for part in read)
    if contents.steps > MOST_STEPS:
        raise FileError(f"{contents.source}: {contents.steps} steps, and the machine has {STEPS}")
    for problem in contents.problems:
        say(str(problem))
    if contents.errors:
        say("the tape is damaged: only its sound lines are recovered")
    return read[0] if len(read) == 1 else contents, _NOT_READ_WHOLE if contents.errors else 0


def note_start(contents: Contents) -> None:
    """Say so if putting the areas in order changes where `run` starts."""
    if (first := contents.first_area) != min(contents.lines, default=0):
        say(f"the areas are now in order of number, so start this with --area {first}")


def main(options: Namespace) -> int:
    check_target(options.target, force=options.force)
    contents, status = salvage(options.files)
    if options.area is not None:
        contents = _one_program(contents, options.area)
    if options.name is not None:
        contents.name, contents.blocks = options.name, None
    write_file(contents, options.target, force=options.force)
    if not options.target.lower().endswith(LISTING_SUFFIXES):
        note_start(contents)
    return status


def _one_program(contents: Contents, number: int) -> Contents:
    if number not in contents.lines:
        raise FileError(f"{contents.source}: P{number} is empty")
    program = Contents(contents.source)
    program.name, program.problems = contents.name, contents.problems
    program.lines[0] = contents.lines[number]
    if number in contents.passwords:
        program.passwords[0] = contents.passwords[number]
    return program
