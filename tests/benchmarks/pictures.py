"""Reads pictures of printer paper whose true text is known, and prints how well and how fast.

python -m tests.benchmarks.pictures PICTURE TRUE.txt [PICTURE TRUE.txt ...]
python -m tests.benchmarks.pictures

A picture may have a # choice. Its true text is the rows of the paper with their indents; an
empty file means that the picture has no paper. Without arguments, the pictures are simulated.

Blank rows are ignored, the other rows are aligned, and then compared cell by cell. Accuracy is
1 less the wrong cells over the true characters, not counting blanks. A row that is lost or
invented is wrong in every character.
"""

import operator
import sys
import tempfile
import time
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from fx702p.errors import FileError
from fx702p.media.picture.choice import parse_choice
from fx702p.media.picture.pages import pages_of
from fx702p.media.picture.parts import picture_part
from fx702p.media.picture.scanning import strips_on
from fx702p.media.signatures import read_limited
from fx702p.media.text import FileText, split_choice
from tests import photography
from tests.benchmarks.measure import hardware


@dataclass(frozen=True)
class Tally:
    characters: int = 0
    wrong: int = 0
    wrong_flagged: int = 0
    right_flagged: int = 0

    def __add__(self, other):
        return Tally(*map(operator.add, vars(self).values(), vars(other).values()))

    def __str__(self):
        accuracy = 1 - self.wrong / max(self.characters, 1)
        alarms = self.right_flagged / max(self.characters - self.wrong, 1)
        return (
            f"{accuracy:.2%} of {self.characters} characters; {self.wrong_flagged} of "
            f"{self.wrong} wrong ones flagged, and {self.right_flagged} right ones ({alarms:.1%})"
        )


def compare_row(true, read, flagged):
    cells = list(enumerate(zip_longest(true, read, fillvalue=" ")))
    wrong = {column for column, (one, other) in cells if one != other}
    characters = len(true.replace(" ", ""))
    false_alarms = flagged - wrong if read else ()
    return Tally(characters, len(wrong), len(wrong & flagged), len(false_alarms))


def compare(true_text, read):
    """Return the tally of the alignment of rows that has the fewest wrong cells."""
    rows = []
    for number, row in enumerate(read.text.split("\n"), 1):
        if any(note.startswith(f"row {number} ") for note in read.notes) and not row:
            rows.append((row, set(range(20))))  # it is reported as unreadable
        elif row:
            rows.append((row, {doubt.column for doubt in read.doubts if doubt.row == number}))
    best = [Tally()]
    for row in rows:
        best.append(best[-1] + compare_row("", *row))
    for true in filter(str.strip, true_text.splitlines()):
        lost = compare_row(true, "", set())
        above, best = best, [best[0] + lost]
        for index, row in enumerate(rows):
            ways = (
                above[index] + compare_row(true, *row),
                above[index + 1] + lost,
                best[index] + compare_row("", *row),
            )
            best.append(min(ways, key=lambda tally: (tally.wrong, -tally.wrong_flagged)))
    return best[-1]


def paper_text(picture):
    """Return all the printer's paper in a picture as one roll, without reading other print."""
    path, choice = split_choice(picture, "")
    choice = parse_choice(choice)
    rows = [
        row
        for page in pages_of(path, read_limited(path), choice)
        for strip in strips_on(page.grey, 0, is_pointed_at=choice.region is not None)
        for row in strip.rows
    ]
    if not rows:
        raise FileError(f"{picture}: found no paper of the FP-10")
    return picture_part(True, True, rows, [], []).read


def measure(picture, true_text):
    """Return the tally for a picture, and the seconds of processor time that it took."""
    start = time.process_time()
    try:
        read = paper_text(picture)
    except FileError as error:
        if "found no paper" not in str(error):
            raise
        read = FileText("")
    seconds = time.process_time() - start
    return compare(true_text, read), seconds


def report(cases):
    print(hardware())
    total = Tally()
    for picture, true_text in cases:
        tally, seconds = measure(picture, true_text)
        print(f"{Path(picture).name}: {tally}; {seconds:.1f} s", flush=True)
        total += tally
    print(f"all: {total}")


def simulated(folder):
    for name, make in photography.KINDS.items():
        for seed in range(3):
            rows = photography.sample_rows(seed, 60)
            make(rows, seed).save(path := f"{folder}/{name}-{seed}.png")
            yield path, "\n".join(rows)


def main(arguments):
    if len(arguments) % 2:
        sys.exit(__doc__)
    true_texts = [Path(name).read_text(encoding="utf-8") for name in arguments[1::2]]
    with tempfile.TemporaryDirectory() as folder:
        report(list(zip(arguments[::2], true_texts, strict=True)) or simulated(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
