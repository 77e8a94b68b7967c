"""Compares the listing with the printout a little at a time, so that the keys stay alive."""

from collections.abc import Generator
from dataclasses import replace

from fx702p.errors import FileError, printable
from fx702p.frontend.web.page.listing.editor import ListingEditor
from fx702p.frontend.web.page.listing.findings import quoting_rows
from fx702p.frontend.web.page.listing.rewriting import with_mend
from fx702p.frontend.web.page.listing.text import SOURCE, read_text
from fx702p.frontend.web.page.replies import ComparedLine, ProofState, ProofView
from fx702p.machine.calculator import Machine
from fx702p.proofreading.mending import SECONDS
from fx702p.proofreading.printout import parse_printout
from fx702p.proofreading.report import Mend, Report
from fx702p.proofreading.setup import Setup
from fx702p.proofreading.verification import readable_enough, verification

_PRINTOUT = "printout"  # what messages call the printout
_MAX_SHOWN_LINES = 2000
_MAX_OFFERED_MENDS = 10
_SEARCH_SECONDS = 3 * SECONDS  # Python takes about three times as long in a browser.


class Proof:
    """The comparison of one document. It is dropped as soon as that document is edited."""

    def __init__(self, editor: ListingEditor, machine: Machine) -> None:
        self.view = ProofView()
        self._editor, self._machine = editor, machine
        self._document = editor.document
        self._work: Generator[float, None, Report] | None = None
        self._mends: list[Mend] = []

    def start(self, *, mend: bool) -> None:
        """Begin a comparison, which goes on to search for mends if `mend` is set."""
        self._reset(ProofView(ProofState.WORKING))
        try:
            self._work = verification(self._setup(mend), _SEARCH_SECONDS if mend else None)
        except FileError as error:
            self._refuse(str(error))

    def cancel(self) -> None:
        self._refuse("Cancelled.")

    def advance(self) -> bool:
        """Do a little of the work, and tell whether there was any."""
        self.drop_if_outdated()
        if self._work is None:
            return False
        try:
            self.view = replace(self.view, progress=round(next(self._work), 2))
        except StopIteration as end:
            self._finish(end.value)
        except FileError as error:
            self._refuse(str(error))
        return True

    def drop_if_outdated(self) -> None:
        if self._document != self._editor.document:
            self._reset(ProofView())

    def apply_mend(self, position: int) -> None:
        """Put one of the mends into the listing that it was found for."""
        self.drop_if_outdated()
        if not 0 <= position < len(self._mends):
            raise FileError("The listing has changed since that mend was found. Press Mend again.")
        mend = self._mends[position]
        self._editor.amend(with_mend(self._document.listing, mend))
        lines = ", ".join(f"P{line.area}-{line.line}" for line in mend)
        self._machine.remark(f"Mended {lines}. Undo takes that back.")

    def _setup(self, mend: bool) -> Setup:
        listing = readable_enough([read_text(self._document.listing)], mend=mend)
        printout = parse_printout(self._document.printout, _PRINTOUT)
        names_area = printout.area is not None or printout.stated_area is not None
        starts_here = not names_area and self._machine.area in listing.lines
        return Setup(listing, printout, area=self._machine.area if starts_here else None)

    def _reset(self, view: ProofView) -> None:
        self.view, self._document = view, self._editor.document
        self._work, self._mends = None, []

    def _refuse(self, reason: str) -> None:
        self._reset(ProofView(ProofState.REFUSED, summary=self._without_row_numbers(reason)))

    def _finish(self, report: Report) -> None:
        self._work = None
        # Where the slip is likelier in the printout, a mend would spoil a listing that is right.
        self._mends = [] if report.suspects_printout else report.mends[:_MAX_OFFERED_MENDS]
        self.view = ProofView(
            state=ProofState.AGREES if report.agrees else ProofState.DISAGREES,
            summary=self._without_row_numbers("\n".join([*report.summary(), *report.mending()])),
            legend="\n".join(report.legend()),
            mends=len(self._mends),
            lines=[
                ComparedLine(
                    printout=printable(line.printout or ""),
                    mark=line.mark,
                    emulator=printable(line.marked),
                    verdict=line.verdict.value,
                )
                for line in report.lines[:_MAX_SHOWN_LINES]
            ],
        )

    def _without_row_numbers(self, message: str) -> str:
        message = quoting_rows(message, SOURCE, self._document.listing)
        return printable(quoting_rows(message, _PRINTOUT, self._document.printout))
