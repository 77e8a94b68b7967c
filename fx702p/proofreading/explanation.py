"""Puts into words why a run disagrees with its printout, and how unclear rows were read."""

import re
from collections.abc import Iterator, Sequence

from fx702p.errors import Place
from fx702p.language.characters import upper
from fx702p.language.lister import explanation, list_line
from fx702p.media.listing.doubts import in_words
from fx702p.proofreading.matching.alignment import AlignedPair
from fx702p.proofreading.matching.typography import is_drawing, is_rounding, same_value, values
from fx702p.proofreading.printout import Printout
from fx702p.proofreading.printout.numerals import Comma, ambiguous_numbers, comma_in_use
from fx702p.proofreading.printout.rows import BARE_READY, CUT_MARK, READY, is_gap
from fx702p.proofreading.report import Line
from fx702p.proofreading.trial import LineRole, Stop, Trial

_IF_CUT = f"if the printout is cut short, end it with a row of {CUT_MARK}"
_NOT_ENDED = "the printout's READY shows that the program had ended, and this run goes on"
_IF_ROUNDED = "if the author rounded the results, use --rounded, or add the comment // rounded"
_IF_ANSWERS_LEFT_OUT = "if the dots stand for answers too, give all the answers with --input"
_IF_TABLE = "if this is a table of keys and displays, start it with a row such as: RUN EXE  ?"
_KEY_FACE = re.compile(r"(?<![A-Z])(EXE|CONT)(?![A-Z])")
_MAX_NAMED_NUMBERS = 3


def cause_of_failure(trial: Trial, pairs: Sequence[AlignedPair]) -> str:
    """Say what the program was doing at the first of these pairs, which disagrees.

    There are no pairs if the only fault is that the program goes on.
    """
    shown = next((trial.lines[pair.line] for pair in pairs if pair.line is not None), None)
    if shown and shown.error:
        return explanation(shown.error)
    is_unanswered = shown and shown.role is LineRole.QUESTION and not shown.match.rows
    if shown is None or is_unanswered:
        cause = _why_it_stopped(trial)
    else:
        cause = f"shown by {_listed(trial, shown.place)}"
    return "\n  ".join([cause, *_hints(trial, pairs)])


def _hints(trial: Trial, pairs: Sequence[AlignedPair]) -> Iterator[str]:
    """Yield the ways in which an honest printout could have come to disagree like this."""
    if trial.setup.answers is None and trial.transcript.gaps and trial.is_asking:
        yield _IF_ANSWERS_LEFT_OUT
    rows = [upper(row.text) for pair in pairs for row in pair.rows]
    if not rows:
        yield _NOT_ENDED if trial.setup.printout.shows_end else _IF_CUT
        return
    if (READY.match(rows[0]) or BARE_READY.match(rows[0])) and trial.stop is not Stop.ENDED:
        yield _NOT_ENDED
    if not rows[0].strip(" .:·") and not is_gap(rows[0]):
        yield f"if this stands for rows that are left out, write it as {CUT_MARK}"
    if _KEY_FACE.search(rows[0]):
        yield _IF_TABLE
    if pairs[0].line is not None and is_drawing(trial.lines[pairs[0].line].display):
        yield "in a line with no letter or digit, the columns count"
    if _looks_rounded(trial, pairs[0]):
        yield _IF_ROUNDED


def _looks_rounded(trial: Trial, pair: AlignedPair) -> bool:
    if pair.line is None or trial.setup.rounded or not pair.match.numbers:
        return False
    numbers = zip(pair.match.numbers, values(trial.lines[pair.line].display), strict=False)
    return all(same_value(*both) or is_rounding(*both) for both in numbers)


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


def on_commas(trial: Trial, pairs: Sequence[AlignedPair]) -> tuple[list[str], list[str]]:
    """Return the remarks and the warnings on how numbers such as 6,562 were read."""
    read: dict[Comma, list[str]] = {comma: [] for comma in Comma}
    numeric_texts = []
    for pair in pairs:
        if pair.line is None or not pair.match.likeness:
            continue
        shown, text = trial.lines[pair.line], upper(" ".join(row.text for row in pair.rows))
        if shown.role is LineRole.ANSWER:
            if not re.search("[A-DF-Z]", text):  # which would be a string
                numeric_texts.append(text)
            continue
        # A comma that the display has too is no part of a number.
        for label in re.findall(r"[0-9]*,[0-9]+", shown.display.text):
            text = text.replace(label, " ")
        numeric_texts.append(text)
        read[pair.match.comma] += ambiguous_numbers(text)

    typed = [
        f"{answer.written} was typed as {answer.typed}" for answer in trial.dialogue.comma_answers
    ]
    meanings = {comma for comma in Comma if read[comma]} | ({trial.setup.comma} if typed else set())
    answers = [f"The answer {_some(typed)}, with {trial.setup.comma.value}."] if typed else []
    in_use = comma_in_use(numeric_texts)
    if meanings <= {in_use}:
        return answers, []
    unconfirmed = (comma for comma in Comma if read[comma] and comma is not in_use)
    is_mixed = len(meanings) > 1
    return [], [
        *answers,
        *(_on_reading(comma, read[comma], is_mixed or bool(in_use)) for comma in unconfirmed),
    ]


def _on_reading(comma: Comma, numbers: list[str], is_contradicted: bool) -> str:
    agreeing = _some([f"{number} agrees as {comma.plain(number)}" for number in numbers])
    verdict = (
        "contradict that, so suspect a factor of 1000" if is_contradicted else "leave that open"
    )
    return f"{agreeing}, with {comma.value}. The printout's other numbers {verdict}."


def _some(texts: list[str]) -> str:
    distinct = list(dict.fromkeys(texts))
    more = len(distinct) - _MAX_NAMED_NUMBERS
    return " and ".join([*distinct[:_MAX_NAMED_NUMBERS], *([f"{more} more"] if more > 0 else [])])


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
