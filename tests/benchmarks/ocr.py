"""Counts what `verify --mend` makes of listings that real OCR has read.

python -m tests.benchmarks.ocr FOLDER... [-v]

For each listing, a folder holds NAME.txt as OCR gave it, NAME.bas with the true text, and
NAME.printout. A listing passes if it agrees with its printout once the errata that `--write`
saves are loaded after it. A mend is right if every line that it gives is the true line,
apart from spaces in strings, which no printout can check.
"""

import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import fx702p
from fx702p.language.characters import SPACE
from fx702p.language.check.repairs import stored
from fx702p.proofreading.mending.errata import errata


def unspaced(code):
    return code.replace(bytes([SPACE]), b"")


def is_right(mend, true_lines):
    lines = (stored(line.text) for line in mend)
    return all(unspaced(true_lines.get(line.number, b"")) == unspaced(line.code) for line in lines)


def passes(scan, printout, report):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "errata.bas")).write_text(errata(report.mends, "-"), encoding="utf-8")
        return fx702p.verify(scan, path, printout=printout, check=False).agrees


def outcome(scan):
    """Return what became of one listing, and the report."""
    true_text = scan.with_suffix(".bas").read_text(encoding="utf-8")
    printout = scan.with_suffix(".printout")
    assert fx702p.verify(text=true_text, printout=printout, check=False).agrees, scan
    true_lines = {line.number: line.code for line in map(stored, true_text.splitlines())}
    try:
        report = fx702p.verify(scan, printout=printout, mend=True, check=False)
    except fx702p.FileError as error:
        return "refused", error
    if report.agrees:
        return "passes as read", report
    if not report.mends:
        return "no mend", report
    assert passes(scan, printout, report), scan
    right = [is_right(mend, true_lines) for mend in report.mends]
    if right[0]:
        return "the first mend is right", report
    if any(right):
        return "a later mend is right", report
    return "the only mend is wrong" if len(right) == 1 else "every mend is wrong", report


if __name__ == "__main__":
    time.monotonic = time.process_time  # so that other work on the computer changes no result
    for folder in (Path(name) for name in sys.argv[1:] if name != "-v"):
        tally = Counter()
        for scan in sorted(folder.glob("*.txt")):
            start = time.process_time()
            name, report = outcome(scan)
            tally[name] += 1
            print(f"  {scan.stem}: {name} ({time.process_time() - start:.1f} s)", flush=True)
            if "-v" in sys.argv and name != "the first mend is right":
                print(report)
        print(f"{folder}: " + ", ".join(f"{name}: {count}" for name, count in tally.most_common()))
