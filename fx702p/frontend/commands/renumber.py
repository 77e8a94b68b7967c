"""`fx702p renumber`: a listing with new line numbers, and with its comments and layout kept."""

from argparse import ArgumentParser, Namespace

from fx702p.errors import FileError
from fx702p.frontend.arguments import whole
from fx702p.frontend.commands.list import add_output, deliver
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.screen import progress_bar
from fx702p.language.renumbering import DEFAULT_START, DEFAULT_STEP
from fx702p.language.tokenizer import MAX_LINE_NUMBER
from fx702p.machine.memory import AREAS
from fx702p.media.listing.renumbering import renumber_listing
from fx702p.media.listing.writer import own_form
from fx702p.media.reader import read_file
from fx702p.media.signatures import read_limited
from fx702p.media.text import split_choice

_REFUSED = 1


def add_options(parser: ArgumentParser) -> None:
    add, line_number = parser.add_argument, whole(1, MAX_LINE_NUMBER)
    add("file", metavar="FILE", help="a path or a bundled program")
    add("--start", type=line_number, default=DEFAULT_START, metavar="N", help="default: 10")
    add("--step", type=line_number, default=DEFAULT_STEP, metavar="N", help="default: 10")
    add("--area", type=whole(0, AREAS[-1]), metavar="N", help="default: every area")
    add("--force", action="store_true", help="renumber even where a jump cannot be rewritten")
    add_output(parser)


def main(options: Namespace) -> int:
    contents = read_file(options.file, progress=progress_bar).validate()
    if options.area is not None and options.area not in contents.lines:
        raise FileError(f"{options.file}: P{options.area} is empty")
    rows = [row.text for row in contents.layout] or own_form(contents)  # a tape has no text
    areas = None if options.area is None else [options.area]
    result = renumber_listing(
        "\n".join(rows), options.file, options.start, options.step, areas=areas, force=options.force
    )
    for problem in contents.problems:
        say(str(problem))
    for problem in result.problems:
        say(f"{problem.where}: {problem.severity}: {problem.message}")
    is_refused = any(problem.is_error for problem in result.problems)
    if is_refused:
        advice = "" if options.force else "; --force overrides all but a number above 9999"
        say(f"an area with an error is not renumbered{advice}")
    if result.numbers or not is_refused:
        is_text = bool(contents.layout)
        has_crlf = is_text and b"\r\n" in read_limited(split_choice(options.file, ".bas")[0])
        deliver(result.text, options.output, line_end="\r\n" if has_crlf else "\n")
    return _REFUSED if is_refused else 0
