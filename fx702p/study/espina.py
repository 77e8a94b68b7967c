"""Runs Espina's listing on the emulator, and compares it with his printout and the reference."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import pairwise

from fx702p import reference
from fx702p.api.running import Result
from fx702p.api.verifying import verify
from fx702p.media.bundled import bundled
from fx702p.number.formats import SHOWN_DIGITS
from fx702p.proofreading.printout import SUFFIX, Printout, read_printout
from fx702p.study.agreement import relative_difference
from fx702p.study.basic import labelled_results, run_bundled

FILES = LISTING, ERRATA = "espina-1984", "espina-1984-errata"

STAGES = "first", "second"
FIRST_YEAR = 1960  # of his five figures for Chile's population
PRINTOUT_TOLERANCE = 2e-8
REFERENCE_TOLERANCE = 1e-7


@dataclass(frozen=True)
class ComparedResult:
    """One of the six results: A, B or K of the first or the second approximation."""

    approximation: str
    parameter: str
    published: Decimal
    emulator: Decimal
    reference: float
    certain_digits: int

    @property
    def from_published(self) -> float:
        return relative_difference(float(self.emulator), float(self.published))

    @property
    def from_reference(self) -> float:
        return relative_difference(float(self.emulator), self.reference)


@dataclass(frozen=True)
class Study:
    """The run of the listing, and its six results."""

    result: Result
    rows: list[ComparedResult]

    @property
    def disagreement(self) -> str:
        """The first way in which the emulator fails to agree with the paper, if there is one."""
        first, second = self.rows[:3], self.rows[3:]
        if any(row.emulator != row.published for row in first):
            return "The first approximation is not that of the printout."
        if any(row.from_published > PRINTOUT_TOLERANCE for row in second):
            return "The second approximation is over 2E-8 from the printout."
        if any(row.from_reference > REFERENCE_TOLERANCE for row in self.rows):
            return "A result is over 1E-7 from the reference."
        return ""

    @property
    def agrees(self) -> bool:
        return not self.disagreement

    def curve(self, approximation: str) -> reference.Logistic:
        """Return the curve that the emulator found, in which t is 0 at FIRST_YEAR."""
        rows = (row for row in self.rows if row.approximation == approximation)
        return reference.Logistic(**{row.parameter: float(row.emulator) for row in rows})


@cache
def _printout() -> Printout:
    return read_printout(bundled(SUFFIX)[LISTING])


def published() -> dict[str, dict[str, str]]:
    """Return the paper's results, by approximation and parameter."""
    rows = (row.text.replace(",", ".").partition(" = ") for row in _printout().rows)
    results = [(name, number) for name, _, number in rows if number]
    return dict(zip(STAGES, (dict(results[:3]), dict(results[3:])), strict=True))


def answers() -> list[float]:
    """Return what Espina typed: three values, their interval, a count, and pairs of t and y."""
    return [float(row.text) for above, row in pairwise(_printout().rows) if above.text[-1] == "?"]


def observations() -> tuple[list[float], list[float]]:
    """Return the times and the values of his five figures."""
    return answers()[5::2], answers()[6::2]


def study(*, as_printed: bool = False) -> Study:
    """Run the listing with its erratum, or else as it was printed."""
    files = [LISTING] if as_printed else FILES
    result = run_bundled(files, answers())
    times, values = observations()
    curves = reference.espina_first(times, values), reference.espina_second(times, values)
    paths = bundled(".bas")
    report = verify(
        *(paths[name] for name in files), printout=bundled(SUFFIX)[LISTING], check=False
    )
    certain = (line.certain_digits[0] for line in report.lines if "=" in (line.emulator or ""))
    emulated = iter(labelled_results(result))
    rows = [
        ComparedResult(
            stage,
            name,
            Decimal(number),
            next(emulated)[1],
            getattr(curve, name),
            SHOWN_DIGITS if (digits := next(certain)) is None else digits,
        )
        for stage, curve in zip(STAGES, curves, strict=True)
        for name, number in published()[stage].items()
    ]
    return Study(result, rows)
