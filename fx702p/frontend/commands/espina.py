"""`fx702p espina`: the transcript, and the six results side by side."""

import json
import os
from argparse import ArgumentParser, Namespace

from fx702p.frontend.terminal.messages import say
from fx702p.language.lister import list_line
from fx702p.media.bundled import FOLDER, bundled
from fx702p.media.reader import read_file
from fx702p.study.agreement import agreeing_digits, relative_difference
from fx702p.study.espina import ERRATA, Study, study
from fx702p.study.tables import table

_WHY_THEY_DIFFER = """\
The last digits of the second approximation differ from the printout. Its normal
equations are ill-conditioned, so the twelfth digit of LN, EXP and ↑ reaches the
eighth or ninth of the result, and Casio never published how its chip computes
those. The printout is itself {:.0E} from the reference."""
_AS_PRINTED = """\
As printed, P8 line 70 skips row 1 where it should skip the pivot's row, so the
equations are not solved and the second approximation is wrong."""


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--as-printed", action="store_true", help="leave the erratum out")
    parser.add_argument("--json", action="store_true", help="print only the results, as JSON")


def main(options: Namespace) -> int:
    outcome = study(as_printed=options.as_printed)
    if options.json:
        print(json.dumps(_as_json(outcome), indent=2))
    else:
        for note in outcome.result.notes:
            say(note.removeprefix(FOLDER + os.sep))
        print(_report(outcome, options.as_printed))
    return 0 if outcome.agrees else 1


def _as_json(outcome: Study) -> dict[str, object]:
    stages: dict[str, dict[str, object]] = {}
    for row in outcome.rows:
        stages.setdefault(row.approximation, {})[row.parameter] = {
            "published": float(row.published),
            "emulator": float(row.emulator),
            "reference": row.reference,
        }
    return {**stages, "agrees": outcome.agrees}


def _report(outcome: Study, as_printed: bool) -> str:
    errata = "; ".join(
        f"P{area} {list_line(number, code)}"
        for area, lines in read_file(bundled(".bas")[ERRATA]).lines.items()
        for number, code in lines.items()
    )
    own_error = max(
        relative_difference(float(row.published), row.reference) for row in outcome.rows
    )
    parts = [
        "\n".join(outcome.result.output),
        f"Erratum {'left out' if as_printed else 'applied'} ({ERRATA}.bas): {errata}",
        _AS_PRINTED if as_printed else _WHY_THEY_DIFFER.format(own_error).replace("E-0", "E-"),
        "\n".join(
            f"{'yes' if holds else 'NO ':3} {text}" for text, holds in outcome.conditions.items()
        ),
        _certain_digits(outcome),
        _results(outcome),
    ]
    return "\n\n".join(parts)


def _certain_digits(outcome: Study) -> str:
    counts = ", ".join(f"{r.approximation} {r.parameter} {r.certain_digits}" for r in outcome.rows)
    return f"Certain digits, if each function may be off by 1 in its tenth:\n{counts}"


def _results(outcome: Study) -> str:
    heading = ["", "published", "emulator", "reference", "published", "reference"]
    rows = [
        [
            f"{row.approximation} {row.parameter}",
            str(row.published),
            str(row.emulator),
            f"{row.reference:.13g}",
            str(agreeing_digits(float(row.emulator), float(row.published))),
            str(agreeing_digits(float(row.emulator), row.reference)),
        ]
        for row in outcome.rows
    ]
    text = table([heading, *rows])
    return "digits agreeing with".rjust(text.index("\n")) + "\n" + text
