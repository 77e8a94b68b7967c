"""Runs the examples in the README and the docs.

In a `console` block, `$ ` starts a shell command, `> ` a line typed into it, and `...` stands
for any lines. A `python` block is run as it is, and so are the tests that it defines.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, cli, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)
        )
    ]


@pytest.mark.parametrize("block", blocks("console"))
def test_console(block):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for example in re.split(r"(?m)^\$ ", block)[1:]:
        command, *lines = example.splitlines()
        typed = "".join(line[2:] + "\n" for line in lines if line.startswith("> "))
        shown = subprocess.run(
            f"{command} 2>&1",
            shell=True,
            input=typed,
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, "PATH": path},
        )
        pattern = "".join(
            r"(.*\n)*?" if line == "..." else re.escape(line) + "\n"
            for line in lines
            if not line.startswith("> ")
        )
        assert re.fullmatch(pattern, shown.stdout), shown.stdout


@pytest.mark.parametrize("block", blocks("python"))
def test_python(block):
    names = {}
    exec(block, names)
    for name, function in names.items():
        if name.startswith("test_"):
            function()


@pytest.mark.parametrize("block", blocks("basic"))
def test_listing(block):
    assert cli("check", write("a.bas", block)).status == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists()
