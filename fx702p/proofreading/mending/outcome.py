"""Runs the search for mends until its time is up, and adds what came of it to a report."""

from collections.abc import Generator, Iterator
from dataclasses import replace

from fx702p.machine.calculator import SLICE
from fx702p.proofreading.comparison import compare
from fx702p.proofreading.mending.attempts import Attempts
from fx702p.proofreading.mending.candidate import Candidate
from fx702p.proofreading.mending.draft import Changes, cost_of
from fx702p.proofreading.mending.printout_slips import printout_slips
from fx702p.proofreading.mending.search import Search
from fx702p.proofreading.report import RANDOM_REMARK, Mend, Report
from fx702p.proofreading.setup import Setup
from fx702p.proofreading.trial import Trial

_SHARE_FOR_SEARCH = 0.9  # of the time that is left; the rest is for slips in the printout
_WORK_AFTER_A_MEND = 120_000  # in statements, for slips in the printout's answers
_MAX_NAMED_ROWS = 5


def with_mends(setup: Setup, report: Report, seconds: float) -> Generator[None, None, Report]:
    """Search until the setup's deadline. `seconds` is the limit that the user gave."""
    # A listing that agrees only within a wide spread can still be bettered.
    max_wide = report.wide - 1 if report.agrees else float("inf")
    attempts = Attempts(setup.with_share_of_time(_SHARE_FOR_SEARCH), max_wide)
    search = Search(attempts)
    is_finished = yield from _until_deadline(search.run(), attempts.setup)
    extent = f"{len(attempts.tried):,} readings tried"
    if not is_finished:
        extent += f", until its {seconds:g} seconds were up"

    if search.unrepairable_rows:
        rows = _named(attempts, search.unrepairable_rows)
        return replace(
            report, search=f"No likely slips explain {rows}. Correct that by hand first."
        )
    report = yield from _compared_as_repaired(attempts, setup, report)
    if attempts.is_random:
        repairs = yield from search.likeliest_repairs(attempts.draft.unparsed_rows(frozenset()))
        return _with_repairs_only(report, attempts.draft.mend(repairs))
    if mends := attempts.mends():
        heading = _heading(len(mends), extent, has_printout_slip=bool(report.printout_slips))
        listed = [attempts.draft.mend(changes) for changes in mends]
        caveats = list(_caveats(attempts, mends[0]))
        return replace(report, mends=listed, search=heading, caveats=caveats)
    # If the printout merely lacks some lines, no change can reproduce more of it.
    has_unexplained_row = any(line.fails and line.printout for line in report.lines)
    closest = _closest(attempts, is_readable=not report.unreadable)
    if closest and (has_unexplained_row or report.unreadable):
        heading = f"No mend was found ({extent}). This reproduces more of the printout:"
        return replace(report, closest=attempts.draft.mend(closest), search=heading)
    if report.unreadable and attempts.repaired:
        heading = f"No mend was found ({extent}). The repairs that were compared are:"
        return replace(
            report, closest=attempts.draft.mend(attempts.repaired.changes), search=heading
        )
    return replace(report, search=f"No mend was found ({extent}).")


def _until_deadline(work: Iterator[None], setup: Setup) -> Generator[None, None, bool]:
    """Do some work, and return whether it was finished in time."""
    for _ in work:
        if setup.is_out_of_time:
            return False
        yield
    return True


def _with_repairs_only(report: Report, repairs: Mend) -> Report:
    remarks = list(dict.fromkeys([*report.remarks, RANDOM_REMARK]))
    heading = "No mend was sought, since RAN# ran."
    if repairs:
        heading += " These are the likeliest repairs of the lines that do not parse:"
    return replace(report, remarks=remarks, closest=repairs, search=heading)


def _compared_as_repaired(
    attempts: Attempts, setup: Setup, report: Report
) -> Generator[None, None, Report]:
    """Look for slips in the printout, with nothing changed in the listing but its syntax.

    If the listing could not be read, that run also takes the place of its own in the report.
    """
    if attempts.repaired is None:
        return report
    as_repaired = attempts.setup_for(
        attempts.repaired.changes, 2 * attempts.repaired.statements + SLICE
    )
    trial = Trial(replace(as_repaired, deadline=setup.deadline))
    yield from trial.run()
    repaired = yield from compare(trial)
    if report.unreadable:
        report = replace(repaired, unreadable=report.unreadable)
    if repaired.agrees or attempts.is_random:
        return report
    max_work = _WORK_AFTER_A_MEND if attempts.mends() else float("inf")
    return replace(report, printout_slips=(yield from printout_slips(trial, repaired, max_work)))


def _heading(mends: int, extent: str, *, has_printout_slip: bool) -> str:
    if mends == 1 and has_printout_slip:
        return f"If the printout is right after all, this mend gives full agreement ({extent}):"
    if mends == 1:
        return f"One mend gives full agreement ({extent}):"
    return (
        f"{mends} mends give full agreement, and the printout cannot choose ({extent}). "
        "The likeliest is first:"
    )


def _caveats(attempts: Attempts, mend: Changes) -> Iterator[str]:
    """Say what the printout could not confirm."""
    rows = attempts.draft.rows_by_place(mend)
    rows_run = {rows.get(place) for place in attempts.tried[mend].lines_run}
    if unchecked := sorted(change.row for change in mend if change.row not in rows_run):
        yield f"The repair of {_named(attempts, unchecked)} is a guess, since it did not run."
    if unparsed := attempts.draft.unparsed_rows(mend):
        yield f"A syntax error is left in {_named(attempts, unparsed)}; see fx702p check."


def _named(attempts: Attempts, rows: list[int]) -> str:
    named = ", ".join(map(attempts.draft.where, rows[:_MAX_NAMED_ROWS]))
    more = len(rows) - _MAX_NAMED_ROWS
    return f"{named} and {more} more" if more > 0 else named


def _closest(attempts: Attempts, *, is_readable: bool) -> Changes | None:
    """Return the cheapest changes that give the most results, if that is more than without them."""

    def merit(candidate: Candidate) -> tuple[int, int]:
        return candidate.results, -cost_of(candidate.changes)

    as_given = attempts.tried.get(frozenset()) if is_readable else None
    results_before = as_given.results if as_given else 0
    agreeing_before = as_given.score.agreeing_lines if as_given else 0
    better = [
        candidate
        for candidate in attempts.tried.values()
        if candidate.results > results_before
        and candidate.score.agreeing_lines > agreeing_before
        and not (candidate.hit_limit or candidate.used_random)
    ]
    return max(better, key=merit).changes if better else None
