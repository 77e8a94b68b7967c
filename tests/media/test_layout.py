"""The reader says what it took each row of a listing for."""

import pytest

from fx702p.media.listing.from_text import read_draft, read_listing

# Each row is given after its kind, and its place if it belongs to a line.
LISTINGS = {
    "own form": """\
TITLE|A game of chance
COMMENT|// by nobody
DEFM|DEFM 1
SETTING|A=1
HEADER|LIST # 3
PASSWORD|Password: "X"
LINE 3-10|10 PRT "A";
BLANK|
TAIL 3-10|B;C
LINE 3-20|/* last */ 20 END
NAME|Program: "GAME"
LINE 4-5|P4: 5 RET
LINE|1@ RET
UNREADABLE|what is this?""",
    "702": """\
NAME|All programs: "X"
HEADER| P0
LINE 0-10|10 PRT 1
COMMENT|WATCH A
END| END
BLANK|""",
    "paper": """\
HEADING|*** PRG LIST
DEFM|VAR: 36 PRG: 1600
HEADER|P2: 23 STEPS
LINE 2-10|  10 PRT "A LONG WAY
TAIL 2-10|     //TO GO":END
HEADING|*** VAR LIST
SETTING|$ = "ABCDEFGHIJKLMNO
TAIL|PQ\"""",
    "sibling": """\
HEADER|[P1]
LINE 1-10|10 END
HEADER|[p2] the subroutine
LINE 2-10|10 RET
LINE 3-10|[P3] 10 RET""",
    "only comments": "COMMENT|// nothing yet\nBLANK|",
    "no listing": "TITLE|Dear reader\nCOMMENT|// well",
}


def described(row):
    return row.kind.name + (f" {row.area}-{row.line}" if row.line else "") + f"|{row.text}"


@pytest.mark.parametrize("name", LISTINGS)
def test_each_row_has_its_kind(name):
    rows = LISTINGS[name].split("\n")
    text = "\n".join(row.partition("|")[2] for row in rows)
    assert list(map(described, read_draft(text, "a").layout)) == rows


def test_a_line_knows_its_lead_and_its_tails():
    first, *_, last = read_listing(' P1: 10 PRT "A";\n// why\nB;\nC\n/* x */ 20 END', "a").layout
    assert (first.lead, first.tails) == (" P1: ", (2, 3))
    assert (last.lead, last.tails) == ("/* x */ ", ())


def test_a_draft_may_be_empty_but_must_be_a_listing():
    assert not read_draft("// nothing\n", "a").problems
    (error,) = read_draft("Dear reader", "a").errors
    assert str(error) == "a:1: this is no listing: it has no numbered lines"
