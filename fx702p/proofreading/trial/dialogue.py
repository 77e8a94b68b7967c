"""Answers the questions of a run, from the printout or from the answers that were given."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fx702p.language.characters import straighten, upper
from fx702p.machine.calculator import WIDTH, Machine
from fx702p.proofreading.matching.alignment import LOOKAHEAD
from fx702p.proofreading.matching.typography import (
    DisplayLine,
    Likeness,
    Match,
)
from fx702p.proofreading.matching.wrapping import match
from fx702p.proofreading.printout.numerals import Comma, ambiguous_numbers, with_plain_numbers
from fx702p.proofreading.printout.rows import RUN, Side
from fx702p.proofreading.setup import Layout, Setup
from fx702p.proofreading.trial.transcript import LineRole, Shown, Transcript

_NUMBER = re.compile(r" *+[-+]?(?=.*[0-9])[0-9 ]*+(?:[.,][0-9 ]++)?(?:E[-+ ]?[0-9]+)? *")


class CommaAnswer(NamedTuple):
    """An answer such as 1,000, which can be typed in two ways."""

    written: str
    typed: str


class Dialogue:
    def __init__(self, setup: Setup, machine: Machine, transcript: Transcript) -> None:
        self.other_layouts = Layout.USUAL  # those under which it would have answered otherwise
        self.skipped_numbers = 0  # in questions that a printout of results leaves out
        self.comma_answers: list[CommaAnswer] = []
        self.row_after_input = 0  # it never goes back beyond an answer or a RUN
        self._setup, self._machine, self._transcript = setup, machine, transcript
        self._given_answers = None if setup.answers is None else iter(setup.answers)

    def answer(self, question: DisplayLine, *, is_repeated: bool) -> bool:
        """Answer an INP, and return whether there was an answer to give."""
        transcript = self._transcript
        is_left_out = transcript.is_on_printout() and transcript.leaves_out(question)
        is_printed = is_left_out or self._take_question(question)
        if not transcript.is_in_gap() and self._is_abandoned(is_printed):
            answer = None
        elif self._given_answers is not None:
            answer = self._given_answer(self._given_answers, is_printed)
        else:
            answer = self._printed_answer(question) if is_printed else None
        if answer is not None:
            self.skipped_numbers += 0 if is_printed else len(question.numbers)
            self._machine.answer(answer)
            return True
        if not (is_printed or is_repeated):
            place, unmatched = self._machine.place, Match(Likeness.NONE, rows=0)
            line = Shown(question, LineRole.QUESTION, place, unmatched, transcript.next_row)
            transcript.lines.append(line)
        return False

    def _take_question(self, question: DisplayLine) -> bool:
        """Record a question if the printout has it, and return whether it does."""
        self._transcript.split_question_from_answer(question)
        is_printed = self._find_question(question)
        if is_printed:
            self._transcript.record(question, LineRole.QUESTION)
        return is_printed

    def _find_question(self, question: DisplayLine) -> bool:
        """Return whether the printout has this question, and move to its row if so."""
        transcript = self._transcript
        found = match(transcript.rows, transcript.next_row, question)
        if self._given_answers is not None:  # the printout may then leave out the dialogue
            if not (found.likeness and transcript.is_on_printout()):
                return False
            last_row = transcript.next_row + found.rows - 1
            return transcript.is_question(last_row) or (found.agrees and not question.numbers)
        if found.likeness:
            return True
        if transcript.run_comes_next():
            return False
        # The two are out of step. A question nearby is the best place to get back in.
        stop = min(len(transcript.rows), transcript.next_row + LOOKAHEAD)
        nearby = range(self.row_after_input, stop)
        questions = [index for index in nearby if transcript.is_question(index)]
        alike = [index for index in questions if match(transcript.rows, index, question).agrees]
        if questions:
            transcript.next_row = (alike or questions)[0]
        return bool(questions)

    def _is_abandoned(self, is_printed: bool) -> bool:
        """Tell whether RUN was typed in place of an answer."""
        transcript = self._transcript
        if not transcript.run_comes_next():
            return False
        if self._given_answers is not None and not is_printed:
            return False  # a later question may be the one at which it was typed
        may_be_answer = self._machine.asks_for_text and transcript.row_matching(
            RUN, transcript.next_row
        )
        if is_printed and may_be_answer:
            self.other_layouts |= Layout.RUN_IS_NO_ANSWER
            return Layout.RUN_IS_NO_ANSWER in self._setup.layout
        return True

    def _given_answer(self, answers: Iterator[str], is_question_printed: bool) -> str | None:
        transcript = self._transcript
        written = next(answers, None)
        if written is None:
            return None
        answer = self._as_typed(written)
        numbers = () if self._machine.asks_for_text else (range(len(answer)),)
        echo = DisplayLine(answer, numbers, is_dialogue=True)
        if is_question_printed and not transcript.leaves_out(echo) and self._may_be_answer():
            echoes = (echo, DisplayLine(written, is_dialogue=True))
            if printed := [
                e for e in echoes if match(transcript.rows, transcript.next_row, e).agrees
            ]:
                transcript.record(printed[0], LineRole.ANSWER)
        return answer

    def _printed_answer(self, question: DisplayLine) -> str | None:
        transcript = self._transcript
        if transcript.is_in_gap() or transcript.unmeasured_gap:
            return None
        if transcript.is_at_gap() and not self._machine.asks_for_text:
            # The answers that are left out are lost, so the run goes on with the next one.
            transcript.open_gap(0)
            transcript.split_question_from_answer(question)
            if match(transcript.rows, transcript.next_row, question).agrees:
                transcript.record(question, LineRole.QUESTION)
        if not self._may_be_answer():
            return None
        answer, *more = (
            row.text for row in transcript.rows[transcript.next_row : transcript.next_row + 2]
        )
        if len(answer) == WIDTH:
            self.other_layouts |= Layout.LONG_ANSWERS
            if Layout.LONG_ANSWERS in self._setup.layout:
                answer += "".join(more)
        typed = self._as_typed(answer)
        transcript.record(DisplayLine(answer, is_dialogue=True), LineRole.ANSWER)
        self.row_after_input = transcript.next_row
        return typed.strip()

    def _may_be_answer(self) -> bool:
        transcript = self._transcript
        return (
            transcript.next_row < len(transcript.rows)
            and transcript.rows[transcript.next_row].side is not Side.DISPLAY
        )

    def _as_typed(self, answer: str) -> str:
        """Return the keys for an answer that a book may have written as `2,5` or `1×10⁻⁵`."""
        transcript = self._transcript
        nearest_rows = transcript.rows[transcript.next_row : transcript.next_row + 2]
        was_refused = any(row.text.lstrip().startswith("ERR-2") for row in nearest_rows)
        plain = with_plain_numbers(upper(straighten(answer)), self._setup.comma)
        if self._machine.asks_for_text or was_refused or not _NUMBER.fullmatch(plain):
            return answer
        typed = Comma.DECIMAL.plain(plain).strip()
        if ambiguous_numbers(answer):
            self.comma_answers.append(CommaAnswer(answer.strip(), typed))
        return typed
