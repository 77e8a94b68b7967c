import subprocess
import sys
from pathlib import Path

import pytest

import fx702p
from tests.support import COMMAND, ESPINA, ESPINA_ANSWERS, Terminal, cli, unix_only, write


def run(listing, *options, stdin=""):
    return cli("run", write("a.bas", listing), *options, stdin=stdin)


def test_version():
    assert cli("--version") == (0, [f"fx702p {fx702p.__version__}"], "")


def test_piped_answers_are_echoed():
    assert run("10 INP A,B$:PRT A;B$", stdin="1+1\r\nA B\n").out == [
        "?",
        "1+1",
        "?",
        "A B",
        " 2A B",
    ]


def test_an_echoed_answer_cannot_steer_the_terminal():
    assert run("10 INP $:PRT $", "--input", "'\x1b[2J'").out == ["?", r"\x1b[2J", "?(2J"]


def test_an_answer_that_looks_like_an_option():
    assert run("10 INP A:PRT A", "--input", "-1E3").out[-1] == "-1000"


def test_running_out_of_answers():
    status, out, err = run("10 INP A,B", "--input", "1")
    assert (status, out) == (3, ["?", "1", "?"])
    assert "P0-10" in err


@pytest.mark.parametrize(
    ("limit", "status", "out"), [(3, 0, [" 1", " 2", " 3"]), (2, 4, [" 1", " 2"])]
)
def test_max_statements(limit, status, out):
    assert run("10 A=1:PRT A,2\n20 PRT 3", "--max-statements", limit)[:2] == (status, out)


def test_an_error_is_explained_with_its_line_a_caret_and_the_cure():
    assert run("10 B=1+A(3,4)*2", "--defm", 1) == (
        1,
        ["ERR-6 IN P0-10"],
        "variable error in P0-10: A(3,4) needs DEFM 4, and it is 1\n"
        "  10 B=1+A(3,4)*2\n"
        "         ^\n",
    )


@pytest.mark.parametrize(
    ("line", "marked", "words"),
    [
        ("10 A=1:B=2+SQR -1", "SQR -1", "0 or more"),
        ("10 A=1/2+3/0", "/0", "division by zero"),
        ("10 Y=X↑2+3X+15", "X+15", "needs its *"),
        ("10 A=1:GOTO 5", "GOTO 5", "no line 5"),
        ("10 IF 1=1 THEN END", "END", "IF condition;statement"),
    ],
)
def test_the_caret(line, marked, words):
    heading, shown, caret = run(line).err.splitlines()
    assert words in heading
    assert shown[caret.index("^") :] == marked


def test_later_files_replace_lines_and_the_first_names_the_area():
    write("a.bas", "LIST #4\n10 PRT 1\n20 PRT 2")
    write("b.bas", "LIST #1\n10 PRT 9\nLIST #4\n20 PRT 3")
    assert cli("run", "a.bas", "b.bas").out == [" 1", " 3"]


def test_the_printer_adds_to_its_file_and_cannot_move_back():
    write("paper.txt", "OLD\n")
    listing = '10 PRT 1:MODE 7:PRT "AB";CSR 0;"C":DMS 1.5:MODE 8:PRT 2'
    assert run(listing, "--printer", "paper.txt").out == [" 1", "CB", " 1°30'0.00\"", " 2"]
    assert Path("paper.txt").read_text(encoding="utf-8") == "OLD\nABC\n\n 1°30'0.00\"\n\n"


@pytest.mark.parametrize(
    "arguments",
    [
        ["missing.bas"],
        ["."],
        ["espina-1984", "--area", "10"],
        ["espina-1984", "--defm", "21"],
        ["espina-1984", "--input", "'"],
        ["espina-1984", "--printer", "no/such/folder"],
    ],
)
def test_bad_usage(arguments):
    status, out, err = cli("run", *arguments)
    assert (status, out) == (2, [])
    assert err


@pytest.mark.slow
@pytest.mark.parametrize("statement", ["PRT 1", 'PRT "X";'])
def test_a_closed_pipe_ends_quietly(statement):
    command = [*COMMAND, "run", write("a.bas", f"10 {statement}:GOTO 10")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.slow
def test_run_loads_no_heavy_library():
    script = (
        "import sys; from fx702p.frontend.cli import main; main(sys.argv[1:]);"
        "print({'numpy', 'prompt_toolkit', 'mpmath'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, "run", *ESPINA, "--input", ESPINA_ANSWERS]
    assert subprocess.check_output(command).splitlines()[-2:] == [b"K = 21298.7656", b"set()"]


def run_alone():
    return subprocess.check_output([*COMMAND, "run", write("a.bas", '10 PRT "SECRET";.25')])


@pytest.mark.slow
@unix_only
def test_the_cache_holds_no_program_and_survives_damage(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    run_alone()
    (tables,) = Path("cache/fx702p").iterdir()
    assert b"SECRET" not in tables.read_bytes()
    tables.write_bytes(tables.read_bytes()[:200])
    assert run_alone() == b"SECRET 0.25\n"


@pytest.mark.slow
@unix_only
def test_a_cache_that_others_can_write_is_not_used(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    Path("cache/fx702p").mkdir(parents=True)
    Path("cache/fx702p").chmod(0o777)
    assert (run_alone(), list(Path("cache/fx702p").iterdir())) == (b"SECRET 0.25\n", [])


@pytest.mark.slow
def test_on_a_terminal_it_asks_reads_keys_and_says_where_it_was_interrupted():
    listing = '10 INP "N",N:PRT "KEY";\n20 A$=KEY:IF A$="" THEN 20\n30 PRT N*2;A$\n40 GOTO 40'
    with Terminal("run", write("a.bas", listing)) as terminal:
        terminal.until("N?")
        terminal.send("21\r")
        terminal.until("KEY")
        terminal.send("q")
        terminal.until("KEY 42Q")
        terminal.send("\x03")
        assert terminal.exit_status() == 130
        assert terminal.lines[:4] == ["N?", "21", "KEY 42Q", "interrupted in P0-40"]
