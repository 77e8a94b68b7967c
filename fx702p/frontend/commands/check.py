"""`fx702p check`: every problem of a listing at once, and what it needs of the machine."""

import re
from argparse import ArgumentParser, Namespace

from fx702p.errors import printable
from fx702p.frontend.arguments import add_files
from fx702p.frontend.terminal.screen import progress_bar
from fx702p.language.check.xref import cross_reference
from fx702p.media.contents import MOST_STEPS, Problem, combine
from fx702p.media.listing.from_text import FOR_ANOTHER_MACHINE
from fx702p.media.reader import read_each
from fx702p.media.review import review


def add_options(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument(
        "--xref",
        action="store_true",
        help="list where each variable is set and read, and what jumps to each line",
    )


def main(options: Namespace) -> int:
    contents = combine(read_each(options.files, progress=progress_bar))
    problems, summary = review(contents)
    for problem in sorted(problems, key=lambda problem: _in_file_order(problem, options.files)):
        print(printable(f"{problem.where}: {problem.severity}: {problem.message}"))
    if options.xref and contents.steps <= MOST_STEPS:
        programs = {number: area.lines for number, area in contents.areas().items()}
        print("\n".join(cross_reference(programs)))
    print("\n".join(summary))
    if any(problem.message.startswith(FOR_ANOTHER_MACHINE) for problem in problems):
        return 2  # as for any file that cannot be read
    return 1 if any(problem.is_error for problem in problems) else 0


def _in_file_order(problem: Problem, files: list[str]) -> tuple[int, int]:
    """Return the index of a problem's file, and its line in that file or else 0."""
    if (match := re.fullmatch("(.*):([0-9]+)", problem.where)) and match[1] in files:
        return files.index(match[1]), int(match[2])
    return files.index(problem.where) if problem.where in files else 0, 0
