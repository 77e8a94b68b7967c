"""Reads typeset pages whose listings are known, and prints how well and how fast.

python -m tests.benchmarks.typeset PICTURE TRUE.txt [PICTURE TRUE.txt ...]
python -m tests.benchmarks.typeset [FONT.ttf ...]

A picture may have a # choice. Its true text has the lines of all its listings. Without pictures,
programs of 50 lines are set in three typefaces, or in those given, and scanned in simulation.

A line is exact if the machine would store the same bytes, so spaces count only in strings. A line
that is lost is wrong, and has a note only if its page has one about something left out. Lines that
are not in the true text are counted apart.
"""

import re
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from fx702p.errors import CalculatorError, FileError
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.media.document.recognizing import number_of, without_area
from fx702p.media.signatures import read_limited
from fx702p.media.text import parts_of_picture, split_choice
from tests import typesetting
from tests.benchmarks.measure import hardware

SEEDS = range(201, 205)  # the reader was tuned on seeds below 200


def stored(line):
    try:
        number, statements = split_number(without_area(line.strip()))
        return number, tokenize(statements).code
    except CalculatorError:
        return number_of(line), line


def lines_read(parts):
    """Yield each line of some parts, and whether it has a doubt or a note."""
    for part in (part for part in parts if part.is_listing):
        for row in part.rows:
            if re.match("[0-9]", without_area(row.text)):
                yield row.text, bool(row.warning or any(cell.is_doubtful for cell in row.cells))


def compare(name, true_lines, parts):
    tally, read = Counter(lines=len(true_lines)), list(lines_read(parts))
    wrong = []
    for line in true_lines:
        if exact := next((each for each in read if stored(each[0]) == stored(line)), None):
            read.remove(exact)
            tally.update(exact=1, exact_noted=exact[1])
        else:
            wrong.append(line)
    has_left_out = any("left out" in note for part in parts for note in part.notes)
    for line in wrong:
        misread = next((each for each in read if number_of(each[0]) == number_of(line)), None)
        if misread:
            read.remove(misread)
        text, is_noted = misread or ("nothing", has_left_out)
        tally.update(wrong=1, wrong_noted=is_noted)
        print(f"{name}: {line} was read as {text}, with {'a' if is_noted else 'NO'} note")
    tally.update(extra=len(read))
    return tally


def measure(picture, true_lines):
    start = time.process_time()
    path, choice = split_choice(picture, "")
    try:
        parts = parts_of_picture(
            read_limited(path), picture, path, choice, None, wants_listing=True
        )
    except FileError as error:
        print(error)
        parts = []
    seconds = time.process_time() - start
    return compare(Path(picture).name, true_lines, parts), seconds


def summary(tally):
    return (
        f"{tally['exact']} of {tally['lines']} lines exact; a note on {tally['wrong_noted']} of "
        f"{tally['wrong']} wrong ones, and on {tally['exact_noted']} right ones; "
        f"{tally['extra']} other lines"
    )


def report(title, cases):
    tallies, times = zip(*(measure(*case) for case in cases), strict=True)
    seconds = f"{min(times):.1f} to {max(times):.1f} s a page"
    print(f"{title}: {summary(sum(tallies, Counter()))}; {seconds}", flush=True)


def simulated(folder, face):
    for seed in SEEDS:
        lines = typesetting.program(seed)
        article = typesetting.article(lines, face, columns=1 + seed % 2)
        typesetting.scanned(article, seed).save(path := f"{folder}/{seed}.png")
        yield path, lines


def main(arguments):
    print(hardware())
    if any(name.endswith(".txt") for name in arguments):
        texts = [Path(name).read_text("utf-8").splitlines() for name in arguments[1::2]]
        true_lines = [[line for line in text if line.strip()] for text in texts]
        report("all", zip(arguments[::2], true_lines, strict=True))
        return
    with tempfile.TemporaryDirectory() as folder:
        for name, face in ({name: name for name in arguments} or typesetting.FACES).items():
            report(name, simulated(folder, face))


if __name__ == "__main__":
    main(sys.argv[1:])
