"""What .list and .edit tell the user."""

import sys
from pathlib import Path

import pytest

from fx702p.frontend.data_folder import data_folder
from tests.support import cli


@pytest.mark.parametrize(("command", "area"), [(".list", 0), (".list P3", 3), (".list P3 5-9", 3)])
def test_listing_an_empty_area_says_so(command, area):
    _, out, err = cli(stdin=command + "\n")
    assert out == []
    assert f"P{area} is empty" in err


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(("added", "is_noted"), [("10 END\n", False), ("// why\n10 END\n", True)])
def test_only_the_users_own_comments_get_a_note(monkeypatch, line_end, added, is_noted):
    def editor(command, **_):
        draft = Path(command[-1])
        text = draft.read_text(encoding="utf-8-sig")
        assert text.startswith("// Comments are not kept in memory.\n")
        draft.write_text(text + added, encoding="utf-8-sig", newline=line_end)
        return 0

    monkeypatch.setenv("VISUAL", sys.executable)
    monkeypatch.setattr("subprocess.call", editor)
    _, out, err = cli(stdin=".edit\nLIST\n")
    assert out == ["10 END"]
    assert ("comments" in err) == (data_folder() / "edited.bas").exists() == is_noted
