"""`fx702p scan` prints the rows of printer paper in a picture, and can draw a proof of them."""

import os
from argparse import ArgumentParser, Namespace

from fx702p.errors import FileError
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.screen import progress_bar
from fx702p.media.files import kept, write_keeping
from fx702p.media.signatures import is_picture, read_limited
from fx702p.media.text import Doubt, roll_in, split_choice, text_of


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "picture",
        metavar="PICTURE",
        help="PNG, JPEG, TIFF, WebP or PDF; add #12 or #12-14 for pages, #x,y,w,h for a part",
    )
    parser.add_argument(
        "--proof", metavar="FILE.png", help="draw each row of the picture beside its reading"
    )


def main(options: Namespace) -> int:
    source = options.picture
    path, choice = split_choice(source, ".bas")
    if not is_picture(start := read_limited(path)):
        raise FileError(f"{source}: this is not a picture; scan takes PNG, JPEG, TIFF, WebP or PDF")
    if options.proof is not None:
        _check_proof_name(options.proof, path)
    roll = roll_in(start, source, path, choice, progress_bar)
    read = text_of(roll)
    print(read.text)
    for note in read.notes:
        say(f"{source}: {note}")
    for doubt in read.doubts:
        say(f"{source}:{doubt.row}: {_described(doubt)}")
    if options.proof is not None:
        from fx702p.media.picture.proof import proof_png  # only now is Pillow known to be there

        for note in kept(write_keeping(options.proof, proof_png(roll.rows))):
            say(note)
    return 0


def _check_proof_name(proof: str, picture: str) -> None:
    if not proof.lower().endswith(".png"):
        raise FileError(f"{proof}: the proof is a PNG file, so give it a name that ends in .png")
    if os.path.exists(proof) and os.path.samefile(proof, picture):
        raise FileError(f"{proof}: this is the picture itself; give the proof another name")


def _described(doubt: Doubt) -> str:
    names = {" ": "a blank", "_": "an underscore"}
    read, *others = (names.get(c, c) for c in (doubt.character, *doubt.alternatives))
    return f"column {doubt.column + 1} was read as {read} but may be {' or '.join(others)}"
