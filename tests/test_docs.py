"""Runs the examples in the README and the docs.

In a `console` block, `$ ` starts a shell command, `> ` a line typed into it, and `...` stands
for any lines. A `python` block is run as it is, and so are the tests that it defines. A block with
a title, such as `basic title="circle.bas"`, is a file that the page's later examples can use. A
`basic` block must pass `check`, so a listing with slips in it is marked `text`.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, cli, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


_BLOCK = re.compile(r'```(\w+)(?: title="(.+?)")?\n(.*?)```', re.S)


def blocks(language):
    """Return each block in a language, with the files that its page has shown so far."""
    found = []
    for page in PAGES:
        files = {}
        for number, (kind, name, text) in enumerate(_BLOCK.findall(page.read_text("utf-8"))):
            if name:
                files = files | {name: text}
            if kind == language:
                found.append(pytest.param(text, files, id=f"{page.name}-{number}"))
    return found


def write_all(files):
    for name, text in files.items():
        write(name, text)


@pytest.mark.slow
@pytest.mark.parametrize(("block", "files"), blocks("console"))
def test_console(block, files):
    write_all(files)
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


@pytest.mark.slow
@pytest.mark.parametrize(("block", "files"), blocks("python"))
def test_python(block, files):
    write_all(files)
    names = {}
    exec(block, names)
    for name, function in names.items():
        if name.startswith("test_"):
            function()


@pytest.mark.parametrize(("block", "files"), blocks("basic"))
def test_listing(block, files):
    assert cli("check", write("a.bas", block)).status == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8")):
        name, _, anchor = target.partition("#")
        linked = page.parent / name if name else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
