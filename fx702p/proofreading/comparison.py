"""Sets a run beside its printout, line by line, and gives each pair its verdict."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import dropwhile, product, takewhile

from fx702p.language.check.flow import Flow
from fx702p.language.lister import explanation, list_line
from fx702p.machine.calculator import SLICE, WIDTH
from fx702p.machine.devices import Printer
from fx702p.proofreading.printout import Row
from fx702p.proofreading.report import Line, Report, Verdict
from fx702p.proofreading.trial import LOOKAHEAD, Ending, Setup, Shown, Trial
from fx702p.proofreading.typography import Likeness, Match, begins, match, reading
from fx702p.proofreading.uncertainty import FEWEST_CERTAIN, RERUNS, Nudger, Spread

_WORTH_MARKING = 100_000  # statements; a longer run that needs no spread is not repeated for one
_SKIPS = sorted(product(range(LOOKAHEAD), repeat=2), key=lambda s: (max(s), abs(s[0] - s[1])))[1:]

# Rows of the printout, the index of the emulator's line, and how alike they are.
Pair = tuple[list[Row], int | None, Match]


def settled(setup: Setup) -> Generator[float, None, Setup]:
    """The setup with the reading of the printout that fits the program best."""
    first = Trial(setup)
    yield from first.slices()
    readings = [replace(setup, paper_only=True)] * first.used_printer
    if any(len(row.text) == WIDTH for row in first.rows) and first.asked:
        readings += [replace(other, long_answers=True) for other in (setup, *readings)]
    fewest = _unlike(first) if readings else 0
    for other in readings if fewest else ():
        yield from (trial := Trial(other)).slices()
        if _unlike(trial) < fewest:
            setup, fewest = other, _unlike(trial)
    return setup


def compare(setup: Setup, printer: Printer = lambda row: None) -> Generator[float, None, Report]:
    yield from (trial := Trial(setup, printer=printer)).slices()
    pairs, remarks = _without_what_goes_on(setup, trial, list(_align(trial)))
    needs_spread = any(found.likeness is Likeness.LABELS for _, _, found in pairs)
    spreads: list[list[Spread]] = []
    if not setup.exact and (needs_spread or trial.machine.statements <= _WORTH_MARKING):
        spreads = yield from _spreads(setup, trial, remarks)
    lines = [_judged(rows, index, found, trial, spreads) for rows, index, found in pairs]
    from_failure = dropwhile(lambda pair: not pair[1].fails, zip(pairs, lines, strict=True))
    following = (trial.lines[index] for (_, index, _), _ in from_failure if index is not None)
    cause = _cause(setup, trial, next(following, None))
    return Report(setup.printout.source, lines, cause, remarks)


def _unlike(trial: Trial) -> int:
    return sum(not found.likeness for _, _, found in _align(trial))


def _align(trial: Trial) -> Iterator[Pair]:
    """Where the two part, it skips as little as will bring them together again."""
    rows, lines = trial.rows, trial.lines

    def alike(row: int, line: int) -> Match:
        return match(rows, row, lines[line].text) if line < len(lines) else Match(Likeness.NONE)

    row = line = 0
    while row < len(rows) or line < len(lines):
        found = alike(row, line)
        if not found.likeness and row < len(rows) and line < len(lines):
            goes_on = trial.ending is not Ending.ENDED
            if goes_on and len(rows) - row < 200 and begins(rows[row:], lines[line].text):
                found = Match(Likeness.TYPOGRAPHY, rows=len(rows) - row)
        skip = None
        if found.likeness < Likeness.TYPOGRAPHY:
            near = _SKIPS[:3] if found.likeness else _SKIPS
            meeting = (s for s in near if alike(row + s[0], line + s[1]).likeness > Likeness.LABELS)
            skip = next(meeting, None)
        if found.likeness and skip in (None, (1, 1)):
            yield rows[row : row + found.rows], line, found
            row, line = row + found.rows, line + 1
            continue
        down, across = skip or (int(row < len(rows)), int(line < len(lines)))
        for step in range(max(down, across)):
            both = step < min(down, across)
            found = alike(row + step, line + step) if both else Match(Likeness.NONE)
            printed = rows[row + step : row + step + 1] if step < down else []
            yield (
                printed,
                line + step if step < across else None,
                found if found.rows == 1 else Match(Likeness.NONE),
            )
        row, line = row + down, line + across


def _without_what_goes_on(
    setup: Setup, trial: Trial, pairs: list[Pair]
) -> tuple[list[Pair], list[str]]:
    """A printout may end in the middle of a program that has no end, or that asks again."""
    end = max((at + 1 for at, (rows, _, _) in enumerate(pairs) if rows), default=0)
    beyond = [trial.lines[index] for _, index, _ in pairs[end:] if index is not None]
    if trial.ending is Ending.ENDED and not beyond:
        return pairs, []
    first = beyond[0] if beyond else None
    place = first.place if first else trial.machine.place
    if first and first.error:
        return pairs, []
    asks_again = trial.ending is Ending.UNANSWERED and trial.asked[-1] in trial.asked[:-1]
    flow = Flow({number: area.lines for number, area in enumerate(trial.machine.memory.areas)})
    endless = trial.ending is Ending.CUT_SHORT or (place is not None and not flow.can_end(place))
    if beyond and not (asks_again or endless):
        return pairs, []
    if any(rows and index is None for rows, index, _ in pairs[end - 1 : end]):
        return pairs, []
    return pairs[:end], [f"The printout ends while the program goes on, in {place}."]


def _spreads(
    setup: Setup, trial: Trial, remarks: list[str]
) -> Generator[float, None, list[list[Spread]]]:
    """Of each number in each line."""
    ours = [reading(line.text) for line in trial.lines]
    samples = [[line.numbers] for line in ours]
    limit = min(setup.max_statements, 2 * trial.machine.statements + SLICE)
    bounded, strayed = replace(setup, max_statements=limit), 0
    for seed in range(RERUNS):
        nudger = Nudger(seed)
        rerun = Trial(bounded, functions=nudger.functions, most_lines=len(ours))
        yield from rerun.slices()
        yield 0
        if not nudger.used:
            return []
        theirs = [reading(line.text) for line in rerun.lines]
        alike = list(
            takewhile(
                lambda pair: pair[0].labels == pair[1].labels, zip(ours, theirs, strict=False)
            )
        )
        strayed += len(alike) < len(ours)
        for sample, (_, line) in zip(samples, alike, strict=False):
            sample.append(line.numbers)
    if strayed:
        remarks.append(
            f"{strayed} of {RERUNS} reruns took another path: it hangs on uncertain digits."
        )
    return [list(map(Spread.of, zip(*sample, strict=True))) for sample in samples]


def _judged(
    rows: list[Row], index: int | None, found: Match, trial: Trial, spreads: list[list[Spread]]
) -> Line:
    printed, number = ("".join(row.text for row in rows), rows[0].number) if rows else (None, None)
    if index is None:
        return Line(printed, None, Verdict.EXTRA, number)
    shown = trial.lines[index]
    spread = spreads[index] if spreads else []
    verdict = {Likeness.SAME: Verdict.SAME, Likeness.TYPOGRAPHY: Verdict.TYPOGRAPHY}.get(
        found.likeness, Verdict.DIFFERS if rows else Verdict.MISSING
    )
    if found.likeness is Likeness.LABELS and spread:
        numbers = zip(found.numbers, reading(shown.text).numbers, spread, strict=True)
        moved = [(theirs, around) for theirs, ours, around in numbers if theirs != ours]
        if moved and all(around.covers(theirs) for theirs, around in moved):
            wide = any((around.certain_digits or 0) < FEWEST_CERTAIN for _, around in moved)
            verdict = Verdict.WIDE if wide else Verdict.UNCERTAIN
    certain = tuple(around.certain_digits for around in spread)
    return Line(printed, shown.text, verdict, number, shown.place, certain)


def _cause(setup: Setup, trial: Trial, shown: Shown | None) -> str:
    """What the program was doing at the first disagreement."""
    if shown and shown.error:
        return explanation(shown.error)
    place = shown.place if shown else trial.machine.place
    if place is None:
        return "the program had ended" if trial.ending is Ending.ENDED else ""
    code = trial.machine.memory.areas[place.area].lines.get(place.line, b"")
    where = f"P{place.area}-{list_line(place.line, code)}"
    if trial.ending is Ending.UNANSWERED and (shown is None or shown is trial.lines[-1]):
        given = "--input" if setup.answers is not None else "the printout"
        return f"{where} asks, and {given} has no answer to it" + "; use --input" * (
            not trial.asked[:-1] and setup.answers is None
        )
    if shown is None and trial.ending is Ending.CUT_SHORT:
        return f"the program was still running in {where}"
    return f"shown by {where}"
