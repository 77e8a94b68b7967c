"""What differs on Windows, simulated so that it is tested on every system."""

import ctypes
import errno
import io
import os
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from platformdirs import windows

from fx702p.frontend import cli as entry
from fx702p.frontend.terminal import keys, streams
from fx702p.media import files
from tests.support import ROOT, cli, write


@pytest.fixture
def kernel(monkeypatch):
    """Pretend to be on Windows, and return its console functions for a test to fill in."""
    functions = SimpleNamespace()
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=functions), raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
    for module in (streams, keys, entry):
        monkeypatch.setattr(module, "on_windows", lambda: True)
    return functions


class Device(io.StringIO):
    """A console or NUL, which Python cannot tell apart."""

    def isatty(self):
        return True

    def fileno(self):
        return 1


def test_an_arrow_key_is_no_letter(kernel, monkeypatch):
    typed = list("\xe0H\0;a")
    console = SimpleNamespace(kbhit=lambda: bool(typed), getwch=lambda: typed.pop(0))
    monkeypatch.setitem(sys.modules, "msvcrt", console)
    live = keys.LiveKeys()
    assert [live.next_press() for _ in range(4)] == ["", "", "A", ""]


@pytest.mark.parametrize("obeys", [True, False])
def test_escapes_are_sent_only_in_vt_mode(kernel, obeys):
    modes = []
    kernel.GetConsoleMode = lambda console, mode: True
    kernel.SetConsoleMode = lambda console, mode: modes.append(mode) or obeys
    assert streams.is_console(Device())
    assert (streams.takes_escapes(Device()), modes) == (obeys, [4])


def test_nul_is_no_console(kernel, monkeypatch):
    kernel.GetConsoleMode = lambda console, mode: False
    for name in ("stdin", "stdout", "stderr"):
        monkeypatch.setattr(sys, name, Device())
    assert entry.main(["panel", "--fresh"]) == 2
    assert "needs a terminal" in sys.stderr.getvalue()


@pytest.mark.parametrize(("is_pipe", "status"), [(True, 0), (False, 2)])
def test_einval_on_a_pipe_means_that_it_was_closed(kernel, monkeypatch, is_pipe, status):
    reading, writing = os.pipe() if is_pipe else (None, os.open("a", os.O_CREAT | os.O_WRONLY))

    def refuse(text):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", SimpleNamespace(write=refuse, fileno=lambda: writing))
    assert entry.main(["programs"]) == status
    for descriptor in filter(None, (reading, writing)):
        os.close(descriptor)


def test_wildcards_are_expanded_but_not_in_answers(kernel):
    os.mkdir("old [1]")
    write("old [1]/B.bas", "10 INP A$:PRT A$")
    write("old [1]/a.bas", "10 PRT 1\n20 PRT 2")
    assert cli("run", "old [1]/*.bas", "--input", "*").out == ["?", "*", "*", " 2"]
    assert cli("check", "old [1]/?.bas").status == 0


def test_a_wildcard_that_matches_nothing_is_named():
    with pytest.raises(files.FileError, match="no file matches"), files.refusing("*.bas"):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize(
    ("text", "on_unix", "on_windows"),
    [
        ("País=Perú", "País=Perú", "País=Perú"),
        ("A=Côte d'Ivoire", '"A=Côte d\'Ivoire"', '"A=Côte d\'Ivoire"'),
        ("A=B,C", '"A=B,C"', '"A=B,C"'),
        ("A=`ls` B", "'A=`ls` B'", '"A=`ls` B"'),
    ],
)
def test_a_suggested_argument_is_quoted_for_the_shell(monkeypatch, text, on_unix, on_windows):
    for platform, quoted in (("linux", on_unix), ("win32", on_windows)):
        monkeypatch.setattr(files, "sys", SimpleNamespace(platform=platform))
        assert files.as_argument(text) == quoted


def test_the_tests_move_the_folder_that_windows_would_use(monkeypatch, tmp_path):
    monkeypatch.setattr(windows, "_is_fully_qualified", os.path.isabs, raising=False)
    folder = windows.Windows("fx702p", appauthor=False).user_data_dir
    assert Path(folder) == tmp_path / "data" / "fx702p"


@pytest.mark.slow
def test_no_test_runs_if_the_users_own_memory_is_in_reach(tmp_path):
    script = f"""
import pathlib, platformdirs, pytest
platformdirs.user_data_path = lambda *_, **__: pathlib.Path({str(tmp_path)!r})
pytest.main(["-n0", "tests/test_extremes.py"])
"""
    report = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    assert "the tests would use your own" in report and "passed" not in report


def test_no_module_starts_by_importing_what_only_unix_has():
    unix_import = re.compile(r"^(import|from) (resource|termios|tty|pty|fcntl|pwd|grp)\b", re.M)
    patterns = ("fx702p/**/*.py", "tests/*.py", "tests/**/test_*.py", "tests/**/conftest.py")
    modules = [module for pattern in patterns for module in ROOT.glob(pattern)]
    assert [module for module in modules if unix_import.search(module.read_text("utf-8"))] == []
