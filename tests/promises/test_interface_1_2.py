"""The names, flags, exit codes and JSON keys that release 1.2 added. Remove none of them."""

import json
from pathlib import Path

import pytest
from PIL import Image

import fx702p
from tests.support import cli, write

PAPER = Path(__file__).with_name("written-by-1.2") / "lone.png"


@pytest.mark.slow
@pytest.mark.parametrize("choice", ["", "#1", "#1-1", "#0,0,100%,95%", "#1:0,0,100%,95%"])
def test_scan_prints_the_rows_of_paper(choice):
    paper = Image.open(PAPER)
    paper.crop((0, 0, paper.width, paper.height // 3)).reduce(2).save("a.png")
    status, out, _ = cli("scan", f"a.png{choice}", "--proof", "proof.png")
    assert (status, out[0]) == (0, "LIST ALL")
    assert '  10 PRT "A≤π≥P"' in out
    assert Path("proof.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("verify a.bas --keys Y", 0),
        ("verify a.bas --keys N", 1),
        ("convert a.bas a.png", 0),
        ("convert a.bas a.txt", 0),
        ("scan missing.png", 2),
        *((f"fit a.csv --dates {order} --method three-points", 0) for order in ("dmy", "mdy")),
        ("fit b.csv --dates yyyymm --method three-points", 0),
        ("fit b.csv --dates yyyyww --method three-points", 0),
        ("fit b.csv --dates none --method three-points", 0),
    ],
)
def test_a_command_line(line, status):
    write("a.bas", '10 A$=KEY:IF A$="" THEN 10\n20 PRT "GOT ";A$')
    write("a.printout", "GOT Y\n")
    write("a.csv", "date,n\n01/01/1960,7663\n01/01/1970,9340\n01/01/1980,11104\n")
    write("b.csv", "time,n\n202007,7663\n202008,9340\n202009,11104\n")
    assert cli(*line.split()).status == status


def test_the_sentences_of_a_report():
    write("a.printout", "?\n3\n8\n")
    write("a.bas", "10 INP A:PRT A*A")
    document = json.loads("".join(cli("verify", "a.bas", "--json").out))
    report = fx702p.verify("a.bas", printout="a.printout", check=False)
    for key in ("remarks", "warnings", "printout_slips"):
        assert document[key] == list(getattr(report, key))


def test_check_refuses_a_listing_in_another_basic():
    assert cli("check", write("a.bas", "10 DIM A(5)\n20 WHILE X")).status == 2


def test_redo():
    assert cli(stdin="10 END\n.undo\n.redo\nLIST\n").out[-1] == "10 END"
