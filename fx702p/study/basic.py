"""Runs a bundled BASIC program and reads the numbers that it shows."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from fx702p.api.running import Result, run
from fx702p.media.bundled import bundled

_LABELLED = re.compile(r"([A-Z][A-Z0-9.]*?) ?=([- ][0-9.]+(?:E[- ][0-9]+)?)")


def run_bundled(
    programs: Sequence[str], answers: Iterable[float], area: int | None = None
) -> Result:
    """Run bundled programs, typing the answers with the 12 digits that the machine keeps."""
    paths = bundled(".bas")
    typed = [f"{answer:.12g}" for answer in answers]
    return run(*(paths[name] for name in programs), answers=typed, area=area, check=False)


def labelled_results(result: Result) -> list[tuple[str, Decimal]]:
    """Return the displays of the form LABEL=number, or none if an answer was refused."""
    errors = [line for line in result.output if line.startswith("ERR-")]
    if errors != ([str(result.error)] if result.error else []):
        return []
    matches = filter(None, map(_LABELLED.fullmatch, result.output))
    return [(match[1], Decimal(match[2].replace(" ", ""))) for match in matches]
