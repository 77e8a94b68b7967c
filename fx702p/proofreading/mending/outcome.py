"""Runs the search for mends until its time is up, and adds what came of it to a report."""

from collections.abc import Generator, Iterator
from dataclasses import replace

from fx702p.machine.calculator import SLICE
from fx702p.proofreading.comparison import compare
from fx702p.proofreading.fitting import fitted_trial
from fx702p.proofreading.left_to_check import counted
from fx702p.proofreading.mending.attempts import Attempts
from fx702p.proofreading.mending.candidate import Candidate
from fx702p.proofreading.mending.draft import AS_GIVEN, ListingReading, RowReading, cost_of
from fx702p.proofreading.mending.printout_slips import PrintoutSlip, printout_slips
from fx702p.proofreading.mending.search import Search
from fx702p.proofreading.report import RANDOM_REMARK, Report
from fx702p.proofreading.setup import Setup

_SHARE_FOR_SEARCH = 0.9  # of the time that is left; the rest is for slips in the printout
_WORK_AFTER_A_MEND = 120_000  # in statements, for slips in the printout's answers
_MAX_NAMED_ROWS = 5
_SUSPECT = "The slip in the printout is likelier than any of these, so none should be used as yet."
_UNDECIDED = "The run cannot tell several readings of {rows} apart; choose by the page."


def with_mends(
    setups: list[Setup], report: Report, seconds: float
) -> Generator[None, None, Report]:
    """Search until the setups' deadline. `seconds` is the limit that the user gave."""
    # A listing that agrees only within a wide spread can still be bettered.
    max_wide = report.wide - 1 if report.agrees else float("inf")
    attempts = Attempts([setup.with_share_of_time(_SHARE_FOR_SEARCH) for setup in setups], max_wide)
    search = Search(attempts)
    is_finished = yield from _until_deadline(search.run(), attempts)
    extent = f"{counted(len(attempts.tried), 'reading')} tried"
    if not is_finished:
        extent += f", until its {seconds:g} seconds were up"

    if search.hopeless_rows:
        rows = _named(attempts, search.hopeless_rows)
        return replace(
            report, search=f"No likely slips explain {rows}. Correct that by hand first."
        )
    report, slips = yield from _compared_once_it_parses(attempts, setups[0].deadline, report)
    report = replace(report, printout_slips=[slip.description for slip in slips])
    if attempts.is_random:
        reading = yield from search.likeliest_reading(attempts.draft.unparsed_rows(AS_GIVEN))
        return _with_syntax_only(report, attempts, reading)
    if mends := attempts.mends():
        # Rows that do not parse have slips whichever side is at fault, so those do not count.
        cost = cost_of(mends[0]) - (cost_of(attempts.parsed.reading) if attempts.parsed else 0)
        suspects_printout = bool(slips) and slips[0].cost < cost
        return replace(
            report,
            mends=list(map(attempts.draft.mend, mends)),
            search=_heading(len(mends), extent, has_printout_slip=bool(slips)),
            caveats=[*_caveats(attempts, mends), *([_SUSPECT] if suspects_printout else [])],
            suspects_printout=suspects_printout,
        )
    # If the printout merely lacks some lines, no reading can reproduce more of it.
    has_unexplained_row = any(line.fails and line.printout for line in report.lines)
    closest = _closest(attempts, is_readable=not report.unreadable)
    if closest and (has_unexplained_row or report.unreadable):
        heading = f"No mend was found ({extent}). This reproduces more of the printout:"
    elif report.unreadable and attempts.parsed:
        closest = attempts.parsed.reading
        heading = f"No mend was found ({extent}). The reading that was compared is:"
    else:
        return replace(report, search=f"No mend was found ({extent}).")
    caveats = list(_on_equal_readings(attempts, closest))
    return replace(report, closest=attempts.draft.mend(closest), search=heading, caveats=caveats)


def _until_deadline(work: Iterator[None], attempts: Attempts) -> Generator[None, None, bool]:
    """Do some work, and return whether it was finished in time."""
    for _ in work:
        if attempts.is_out_of_time:
            return False
        yield
    return not attempts.is_out_of_time


def _with_syntax_only(report: Report, attempts: Attempts, reading: ListingReading) -> Report:
    is_said = any(remark.endswith(RANDOM_REMARK) for remark in report.remarks)
    heading = "No mend was sought, since RAN# ran."
    if reading:
        heading += " These are the likeliest readings of the lines that do not parse:"
    return replace(
        report,
        remarks=report.remarks if is_said else [*report.remarks, RANDOM_REMARK],
        closest=attempts.draft.mend(reading),
        search=heading,
        caveats=list(_on_equal_readings(attempts, reading)),
    )


def _compared_once_it_parses(
    attempts: Attempts, deadline: float, report: Report
) -> Generator[None, None, tuple[Report, list[PrintoutSlip]]]:
    """Look for slips in the printout, with nothing corrected in the listing but its syntax.

    If the listing could not be read, that run also takes the place of its own in the report.
    """
    if attempts.parsed is None:
        return report, []
    trials, parts = [], []
    limit = 2 * attempts.parsed.statements + SLICE
    for setup in attempts.setups_for(attempts.parsed.reading, limit):
        trials.append((yield from fitted_trial(replace(setup, deadline=deadline))))
        parts.append((yield from compare(trials[-1])))
    if report.unreadable:
        report = replace(Report.joined(parts), unreadable=report.unreadable)
    failed = [(trial, part) for trial, part in zip(trials, parts, strict=True) if not part.agrees]
    if len(failed) != 1 or attempts.is_random:
        return report, []
    max_work = _WORK_AFTER_A_MEND if attempts.mends() else float("inf")
    return report, (yield from printout_slips(*failed[0], max_work))


def _heading(mends: int, extent: str, *, has_printout_slip: bool) -> str:
    if mends == 1 and has_printout_slip:
        return f"If the printout is right after all, this mend gives full agreement ({extent}):"
    if mends == 1:
        return f"One mend gives full agreement ({extent}):"
    return (
        f"{mends} mends give full agreement, and the printout cannot choose ({extent}). "
        "The likeliest is first:"
    )


def _caveats(attempts: Attempts, mends: list[ListingReading]) -> Iterator[str]:
    """Say what the printout could not confirm about the first mend."""
    mend, draft = mends[0], attempts.draft
    rows = draft.rows_by_place(mend)
    rows_run = {rows.get(place) for place in attempts.tried[mend].lines_run}
    not_run = sorted(new.row for new in mend if new.row not in rows_run)
    undecided = sorted({new.row for other in mends for new in mend - other} - {*not_run})
    far_fetched = sorted({new.row for new in mend if new.is_far_fetched} - {*not_run, *undecided})
    if not_run:
        yield f"Nothing confirms the reading of {_named(attempts, not_run)}, since it did not run."
    if undecided:
        yield _UNDECIDED.format(rows=_named(attempts, undecided))
    if far_fetched:
        yield f"No look-alike explains {_named(attempts, far_fetched)}; check it against the page."
    if unparsed := draft.unparsed_rows(mend):
        yield f"A syntax error is left in {_named(attempts, unparsed)}; see fx702p check."


def _on_equal_readings(attempts: Attempts, reading: ListingReading) -> Iterator[str]:
    """Name the rows that would parse in other ways as well, which are about as likely."""

    def has_equals(new: RowReading) -> bool:
        ways = attempts.draft.that_parse(reading, new.row)
        return any(way != new and way.cost <= new.cost + 1 for way in ways)

    if rows := sorted(new.row for new in reading if new.restores_syntax and has_equals(new)):
        yield _UNDECIDED.format(rows=_named(attempts, rows))


def _named(attempts: Attempts, rows: list[int]) -> str:
    named = ", ".join(map(attempts.draft.where, rows[:_MAX_NAMED_ROWS]))
    more = len(rows) - _MAX_NAMED_ROWS
    return f"{named} and {more} more" if more > 0 else named


def _closest(attempts: Attempts, *, is_readable: bool) -> ListingReading | None:
    """Return the cheapest reading that gives the most results, if that is more than as given."""

    def merit(candidate: Candidate) -> tuple[int, int]:
        return candidate.results, -cost_of(candidate.reading)

    as_given = attempts.tried.get(AS_GIVEN) if is_readable else None
    results_before = as_given.results if as_given else 0
    agreeing_before = as_given.score.agreeing_lines if as_given else 0
    better = [
        candidate
        for candidate in attempts.tried.values()
        if candidate.results > results_before
        and candidate.score.agreeing_lines > agreeing_before
        and not (candidate.hit_limit or candidate.used_random)
    ]
    return max(better, key=merit).reading if better else None
