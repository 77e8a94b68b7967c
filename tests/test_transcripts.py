"""Runs tests/transcripts/*.txt.

A case starts with `## its name`, and may set options of `fx702p run` on a line that starts
with `--`. Then comes the listing, and the expected transcript with `|` before each line.
"""

import shlex

import pytest

from tests.support import cases, cli, write


@pytest.mark.parametrize("lines", cases("transcripts"))
def test_transcript(lines):
    options = [word for line in lines if line.startswith("--") for word in shlex.split(line)]
    listing = "\n".join(line for line in lines if not line.startswith(("|", "--")))
    expected = [line[1:] for line in lines if line.startswith("|")]
    outcome = cli("run", write("case.bas", listing), *options)
    assert outcome.out == expected
    assert outcome.status == (1 if expected and expected[-1].startswith("ERR-") else 0)
