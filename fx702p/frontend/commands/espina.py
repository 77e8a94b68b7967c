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
from fx702p.study.plot import check_plot, plot_espina
from fx702p.study.tables import table

_WHY_THEY_DIFFER = """\
The second approximation magnifies the twelfth digit of LN, EXP and ↑, whose
algorithms Casio never published. The printout is itself {:.0E} from the reference,
an independent calculation, and Casio's stated accuracy ensures only {} digits."""
_AS_PRINTED = "Without it, P8 does not solve its equations, so the second approximation is wrong."
_AGREES = "Verdict: it agrees. The first three match exactly, and the rest to within 2E-8."


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--as-printed", action="store_true", help="leave the erratum out")
    parser.add_argument("--json", action="store_true", help="print only the results, as JSON")
    parser.add_argument("--plot", metavar="FILE", help="draw data and curves as .png or .svg")


def main(options: Namespace) -> int:
    if options.plot:
        check_plot(options.plot)
    outcome = study(as_printed=options.as_printed)
    if options.plot:
        for note in plot_espina(options.plot, outcome, options.as_printed):
            say(note)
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
    certain = min(row.certain_digits for row in outcome.rows)
    why = _WHY_THEY_DIFFER.format(own_error, certain).replace("E-0", "E-")
    explanation = _AS_PRINTED if as_printed else why
    parts = [
        "\n".join(outcome.result.output),
        f"Erratum {'left out' if as_printed else 'applied'}: {errata}\n{explanation}",
        _results(outcome),
        _AGREES if outcome.agrees else f"Verdict: it disagrees. {outcome.disagreement}",
    ]
    return "\n\n".join(parts)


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
