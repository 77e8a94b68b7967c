"""Plants seeded slips in the bundled programs, and counts what the search makes of them.

python -m tests.benchmarks.mending [CASES with one slip, with two, ... SECONDS]
"""

import re
import statistics
import sys
import time
from collections import Counter
from functools import cache
from random import Random

import fx702p
from fx702p.media.bundled import bundled
from fx702p.media.listing.from_text import read_listing
from tests.benchmarks.measure import hardware
from tests.support import cli

NAMES = sorted(set(bundled(".printout")) - {"probe"})
# Characters that a typist takes for each other. One slip in four is a lost or doubled character.
CONFUSIONS = ("1I7", "0ODQ", "5S", "8B", "2Z", "6G", "+*", "-=", ";:", ",.", "=≠", "<≤", ">≥")
OUTCOMES = ["found first", "found among others", "missed", "mended wrongly"]


@cache
def listing(name):
    errata = [f"{name}-errata"] if f"{name}-errata" in bundled(".bas") else []
    return "\n".join(cli("list", name, *errata).out)


def programs(text, mend=()):
    lines = read_listing(text, "scan").lines
    for area, line, typed, _ in mend:
        lines.setdefault(area, {}).update(read_listing(typed, "mend").lines[0])
        assert line in lines[area]
    return {(area, n): code for area in lines for n, code in lines[area].items() if code}


def verified(name, text, **options):
    area = 9 if name.startswith("espina") else None
    return fx702p.verify(text=text, printout=name, area=area, check=False, **options)


def planted(random, name, count):
    """Slips anywhere in the numbered lines, each of which changes the output by itself."""
    right = listing(name)
    places = [at for row in re.finditer(r"(?m)^\d.*", right) for at in range(*row.span())]
    slips = {}
    while len(slips) < count:
        at = random.choice(places)
        others = "".join(g.replace(right[at], "") for g in CONFUSIONS if right[at] in g)
        if others := (others and ["", right[at] * 2]) if random.random() < 0.25 else others:
            read = random.choice(others)
            try:
                alone = right[:at] + read + right[at + 1 :]
                if verified(name, alone, max_statements=300_000).agrees:
                    continue
            except fx702p.FileError:
                pass
            slips[at] = read
    return "".join(slips.get(at, character) for at, character in enumerate(right))


def case(count, seed, seconds):
    name = NAMES[seed % len(NAMES)]
    text = planted(Random(f"{count} {seed}"), name, count)
    start = time.process_time()
    try:
        mends = verified(name, text, mend=True, seconds=seconds).mends
    except fx702p.FileError:
        mends = []
    right = programs(listing(name))
    is_right = [programs(text, mend) == right for mend in mends]
    if any(is_right):
        outcome = "found first" if is_right[0] else "found among others"
    else:
        outcome = "mended wrongly" if mends else "missed"
    if outcome in OUTCOMES[2:]:
        changed = [row for row in text.split("\n") if row not in listing(name).split("\n")]
        print(f"  {outcome}: {name} {changed}", file=sys.stderr, flush=True)
    return outcome, time.process_time() - start


if __name__ == "__main__":
    time.monotonic = time.process_time  # so that other work on the computer changes no result
    *counts, seconds = [*map(int, sys.argv[1:])] or [24, 12, 8, 8, 30]
    print(hardware())
    for slips, cases in enumerate(counts, 1):
        results = [case(slips, seed, seconds) for seed in range(cases)]
        tally = Counter(outcome for outcome, _ in results)
        took = statistics.median(took for _, took in results) if results else 0
        row = ", ".join(f"{tally[outcome]} {outcome}" for outcome in OUTCOMES)
        print(f"{slips} slips, {cases} cases: {row}; median {took:.1f} s", flush=True)
