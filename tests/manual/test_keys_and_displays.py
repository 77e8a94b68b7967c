"""Replays the keys and displays of Casio's manual through `fx702p.Calculator`.

A row is the keys, then `|the display|` as printed. A key is a character, or a name in brackets;
⌫ is the key marked C, and ᴇ the exponent key. A row without keys is the next display that
comes up by itself. After the display may stand the cursor's column, the step counter and
annunciators. The manual's boxes show no left edge, so a positive result has its sign column.

`|printed| here |ours|` is a known difference, which the docs must list; * is any digits.
`given` loads a listing, with a / before each further line.
"""

import re

import pytest

import fx702p
from tests.support import FILLER, ROOT, cases, faces

ROW = re.compile(r"([^|]*?) *(?:\|([^|]*)\|(?: here \|([^|]*)\|)?(.*))?")


def groups(lines):
    """Each row of keys, with the rows of displays that follow from it."""
    found = []
    for line in lines:
        if line.startswith(" ") and found:
            found[-1].append(ROW.fullmatch(line))
        elif not line.startswith("//"):
            found.append([ROW.fullmatch(line)])
    return found


@pytest.mark.slow
@pytest.mark.parametrize("lines", cases("manual"))
def test_page(lines):
    calculator = fx702p.Calculator(max_statements=100, seed=1)
    for rows in groups(lines):
        keys, printed, ours, signs = rows[0].groups()
        if listing := keys.partition("given ")[2]:
            text = FILLER if listing == "filler" else re.sub("/(?=[0-9]+ |LIST)", "\n", listing)
            calculator.load(text=text)
            continue
        wanted = [row[3] or row[2] for row in rows]
        if signs == " endless":
            with pytest.raises(fx702p.RunError) as caught:
                calculator.press(*faces(keys))
            shown = caught.value.result.output
            assert shown[shown.index(wanted[0]) :][: len(wanted)] == wanted
            continue
        shown = calculator.press(*faces(keys))
        if len(rows) > 1:
            assert shown == wanted, keys
        elif printed is not None:
            pattern = re.escape(wanted[0]).replace(r"\*", r"\d+" if ours else r"\*")
            assert re.fullmatch(pattern + " *", calculator.display), (keys, calculator.display)
            for name, value in re.findall(r"(cursor|steps) (\w+)", signs):
                seen = calculator.cursor if name == "cursor" else calculator.step_counter
                assert str(seen) == value, keys
            assert set(re.findall("[A-Z]{3,}", signs)) <= calculator.annunciators, keys


def test_the_docs_list_every_known_difference():
    docs = (ROOT / "docs/arithmetic.md").read_text(encoding="utf-8")
    rows = [row for case in cases("manual") for group in groups(*case.values) for row in group]
    differing = [row[2].strip() for row in rows if row[3]]
    assert differing
    assert [printed for printed in differing if f"`{printed}`" not in docs] == []
