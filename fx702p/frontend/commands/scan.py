"""`fx702p scan` prints the listings in pictures and documents, and can draw a proof of them."""

import os
from argparse import ArgumentParser, Namespace
from dataclasses import replace

from fx702p.errors import FileError, printable
from fx702p.frontend.commands.list import add_output, deliver
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.screen import progress_bar
from fx702p.media.document.parts import Part, numbered, parts_of_text, split_part, the_one
from fx702p.media.files import kept, write_keeping
from fx702p.media.listing.from_text import read_listing
from fx702p.media.signatures import is_picture, is_tape, read_limited
from fx702p.media.text import Doubt, parts_of_picture, plain_text, split_choice

_OTHER_FORMATS = (".702", ".bin", ".asc", ".wav", ".png")


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="a picture, a PDF or a text; add #12 or #12-14 for pages, #x,y,w,h for a rectangle, "
        "#part2 for one of several listings",
    )
    add_output(parser)
    parser.add_argument(
        "--proof", metavar="FILE.png", help="draw each row of the picture beside its reading"
    )


def main(options: Namespace) -> int:
    _check_names(options)
    parts: list[Part] = []
    for source in options.files:
        _add(parts, _parts_in(source, is_for_proof=options.proof is not None))
    if options.proof is not None:
        _write_proof(options.proof, parts)
    if options.output is None:
        for number, part in enumerate(parts, 1):
            print(_printed(part, number, parts))
            _give_notes(part)
        return 0
    has_listing = any(part.is_listing for part in parts)
    chosen = the_one(parts, " ".join(options.files), is_listing=has_listing)
    _give_notes(chosen)
    for other in (part for part in parts if part is not chosen):
        say(f"{other.name}: left out these results, which start with {other.first_line}")
    deliver(chosen.read.text, options.output)
    return 0


def _check_names(options: Namespace) -> None:
    """Refuse, before the long work, a file that is not to be written."""
    if options.proof is not None and not options.proof.lower().endswith(".png"):
        cause = "the proof is a PNG file, so give it a name that ends in .png"
        raise FileError(f"{options.proof}: {cause}")
    if options.output is not None and options.output.lower().endswith(_OTHER_FORMATS):
        raise FileError(f"{options.output}: scan writes text; fx702p convert writes this format")
    for name, what in ((options.proof, "proof"), (options.output, "output")):
        for source in options.files if name is not None and os.path.exists(name) else ():
            path, _ = split_choice(source, ".bas")
            if os.path.exists(path) and os.path.samefile(name, path):
                raise FileError(
                    f"{name}: this is the file to be scanned; give the {what} another name"
                )


def _parts_in(source: str, *, is_for_proof: bool) -> list[Part]:
    """Return the parts of one file. An only part goes by the name that the file was given."""
    path, choice = split_choice(source, ".bas")
    data = read_limited(path)
    if is_tape(data):
        raise FileError(f"{source}: this is a tape, which fx702p list reads")
    parts: list[Part]
    if is_picture(data):
        parts = [*parts_of_picture(data, source, path, choice, progress_bar, wants_listing=False)]
    elif is_for_proof:
        raise FileError(f"{source}: this is not a picture, so there is no proof to draw")
    else:
        parts = _parts_of_document(data, source, path, choice)
    return [replace(parts[0], name=source)] if len(parts) == 1 else parts


def _parts_of_document(data: bytes, source: str, path: str, choice: str | None) -> list[Part]:
    choice, number = split_part(choice)
    text = plain_text(data, source, path, choice).text
    try:
        parts = parts_of_text(text, path)
        if not any(part.is_listing for part in parts):
            raise FileError("found no listing; it has no numbered lines of BASIC")
        return numbered(parts, number)
    except FileError as error:
        raise FileError(f"{source}: {error}") from None


def _add(parts: list[Part], later: list[Part]) -> None:
    """Add the next file's parts. The first may continue one of the picture before."""
    if parts and parts[-1].read.is_picture and later[0].read.is_picture:
        from fx702p.media.picture.parts import PicturePart, continued

        # A typeset page's results come after its listings.
        last_listing = max((i for i, part in enumerate(parts) if part.is_listing), default=-1)
        for index in dict.fromkeys([len(parts) - 1, last_listing]):
            earlier, first = parts[index], later[0]
            assert isinstance(first, PicturePart)
            if isinstance(earlier, PicturePart) and (whole := continued(earlier, first)):
                parts[index], later = replace(whole, name=f"{earlier.name} {first.name}"), later[1:]
                break
    parts += later


def _printed(part: Part, number: int, parts: list[Part]) -> str:
    """Return a part's rows, under a comment that names it if there are several parts."""
    rows = printable(part.read.text).split("\n")
    if len(parts) == 1:
        return "\n".join(rows)
    # Results that were picked out of prose are comments, so that the whole is still a listing.
    if not (part.is_listing or part.is_paper) and any(other.is_listing for other in parts):
        rows = [f"// {row}" for row in rows]
    heading = f"// Part {number} of {len(parts)} is {part.kind}: {printable(part.name)}"
    return "\n".join([heading, *rows])


def _give_notes(part: Part) -> None:
    # The rows of a text are those of its whole file, and a picture's are counted in each part.
    source = part.name.partition("#part")[0] if part.file_rows else part.name
    for note in part.read.notes:
        say(f"{source}: {note}")
    for doubt in part.read.doubts:
        say(f"{source}:{doubt.row}: {_described(doubt)}")
    if part.is_listing:
        # What `list` would say of these rows, such as a wrong count of steps.
        places = {f"{source}:{row}": f"{source}:{n}" for row, n in enumerate(part.file_rows, 1)}
        try:
            for problem in read_listing(part.read.text, source).problems:
                say(f"{places.get(problem.where, problem.where)}: {problem.message}")
        except FileError as error:
            say(str(error))


def _described(doubt: Doubt) -> str:
    names = {" ": "a blank", "_": "an underscore"}
    read, *others = (names.get(c, c) for c in (doubt.character, *doubt.alternatives))
    return f"column {doubt.column + 1} was read as {read} but may be {' or '.join(others)}"


def _write_proof(path: str, parts: list[Part]) -> None:
    from fx702p.media.picture.parts import PicturePart  # only now are its libraries known to load
    from fx702p.media.picture.proof import proof_png

    proof = proof_png([part for part in parts if isinstance(part, PicturePart)])
    for note in kept(write_keeping(path, proof)):
        say(note)
