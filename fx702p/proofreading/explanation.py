"""Puts into words why a run disagrees with its printout, and what to do about it."""

from collections.abc import Iterator, Sequence

from fx702p.errors import Place
from fx702p.language.lister import explanation, list_line
from fx702p.media.listing.doubts import in_words
from fx702p.proofreading.alignment import AlignedPair
from fx702p.proofreading.printout import CUT_MARK, Printout
from fx702p.proofreading.report import Line
from fx702p.proofreading.trial import LineRole, Stop, Trial
from fx702p.proofreading.typography import is_drawing

_IF_CUT = f"if the printout is cut short, end it with a row of {CUT_MARK}"


def cause_of_failure(trial: Trial, pairs: Sequence[AlignedPair]) -> str:
    """Say what the program was doing at the first of these pairs, which disagrees.

    There are no pairs if the only fault is that the program goes on.
    """
    shown = next((trial.lines[pair.line] for pair in pairs if pair.line is not None), None)
    is_beyond_printout = not any(pair.rows for pair in pairs)
    if shown and shown.error:
        return explanation(shown.error)
    is_unanswered = shown and shown.role is LineRole.QUESTION and not shown.match.rows
    if shown is None or is_unanswered:
        cause = _why_it_stopped(trial)
    else:
        cause = f"shown by {_listed(trial, shown.place)}"
        if is_drawing(shown.display) and not is_beyond_printout:
            cause += "\n  in a line with no letter or digit, the columns count"
    return f"{cause}\n  {_IF_CUT}" if is_beyond_printout else cause


def _why_it_stopped(trial: Trial) -> str:
    where = _listed(trial, trial.machine.place)
    match trial.stop:
        case Stop.ENDED:
            return "the program had ended"
        case Stop.NEW_QUESTION | Stop.REPEATED_QUESTION if trial.setup.answers is not None:
            return f"{where} asks, and the given answers are used up"
        case Stop.NEW_QUESTION if not any(line.role is LineRole.ANSWER for line in trial.lines):
            return f"{where} asks, and the printout has no answer to it; use --input"
        case Stop.NEW_QUESTION | Stop.REPEATED_QUESTION:
            return f"{where} asks, and the printout has no answer to it"
        case Stop.WAITS_FOR_KEY:
            return f"{where} waits for a key; use --keys"
        case Stop.OUT_OF_TIME:
            return f"the time was up while the program was still running in {where}"
    return f"after {trial.machine.statements:,} statements it was still running in {where}"


def _listed(trial: Trial, place: Place | None) -> str:
    if place is None:
        return "the program"
    code = trial.machine.memory.areas[place.area].lines.get(place.line, b"")
    return f"P{place.area}-{list_line(place.line, code)}"


def remarks_on_doubts(printout: Printout, lines: Sequence[Line]) -> Iterator[str]:
    """Name each doubtful digit of a picture, and any other doubt in a row that disagrees."""
    yield from (f"{printout.source}: {note}" for note in printout.notes)
    failing = {line.row for line in lines if line.fails}
    for doubt in printout.doubts:
        readings = doubt.character + "".join(doubt.alternatives)
        if doubt.row in failing or any(c.isdigit() or c in ".-" for c in readings):
            yield (
                f"{printout.source}:{doubt.row}: in column {doubt.column + 1}, "
                f"{in_words(doubt)}; it was compared as read."
            )
