import subprocess
from pathlib import Path

import pytest

import fx702p
from fx702p.media.files import replacing
from fx702p.media.locks import folder_lock
from tests.support import COMMAND, cli, write


def repl(*lines):
    return cli("--tape", "tape", stdin="".join(line + "\n" for line in lines)).out


def on_tape(**listings):
    Path("tape").mkdir()
    for name, listing in listings.items():
        cli("convert", write("in.bas", listing), f"tape/{name}.bin", "--name", name)


def test_save_load_and_verify():
    assert repl("10 PRT 1", 'SAVE "ONE"', 'VER "ONE"', "10 PRT 2", "SAVE #0") == ["PF:ONE"]
    assert repl('LOAD #3 "ONE"', "RUN", "LOAD", "RUN") == [
        "PF:ONE",
        "READY P3",
        " 1",
        "PF:",
        "READY P3",
        " 2",
    ]
    assert repl('LOAD "TWO"', 'VER "TWO"', 'SAVE "TOO LONG A NAME"') == ["ERR-9", "ERR-9", "ERR-5"]


def test_load_replaces_from_the_first_line_on():
    """The manual's page 76."""
    on_tape(B="100 INP X\n200 PRT Y")
    shown = repl("10 INP A", "90 PRT B", "150 END", "300 PRT C", 'LOAD "B"', "LIST")
    assert shown[2:] == ["10 INP A", "90 PRT B", "100 INP X", "200 PRT Y"]


def test_chained_loads():
    """The manual's page 76."""
    on_tape(A='100 PRT "A"\n500 GOTO 20', B='100 PRT "B"\n500 GOTO 30', C='100 PRT "C"\n500 END')
    write("main.bas", '10 LOAD #0 "A"\n20 LOAD #0 "B"\n30 LOAD #0 "C"')
    assert cli("run", "main.bas", "--tape", "tape") == (0, ["A", "B", "C"], "")


def test_a_chained_program_gets_room_unless_defm_was_asked_for():
    on_tape(A="".join(f'{n} $="{"X" * 30}"\n' for n in range(100, 110)) + "200 PRT A0")
    write("main.bas", '10 A0=7:LOAD "A"')
    assert cli("run", "main.bas", "--tape", "tape").out == [" 7"]
    assert cli("run", "main.bas", "--tape", "tape", "--defm", 20).out == ["ERR-1 IN P0-10"]


def test_a_data_file_is_laid_out_as_on_the_fx_700p():
    values = (
        f"02 4748 FF {'00' * 27} FF  00 01 36 65 92 15 14 03 FF  5758 0000000000 20 FF {'00' * 8}"
    )
    fx702p.run(text='10 $="HI":A=π:B$="XY":PUT "D" $,A,C', tape="tape")
    assert Path("tape/D.data.bin").read_bytes() == bytes.fromhex(
        f"E1 43 {'00' * 9} 01 {values} F0 00"
    )


@pytest.mark.parametrize("length", [0, 1, 7, 16, 29, 30])
def test_dollar_is_read_past_whatever_it_held_before(length):
    dollar = (bytes([length]) + b"\x40" * length + b"\xff\x01\xff" + b"\x10" * 30)[:31]
    Path("tape").mkdir()
    write(
        "tape/D.bin",
        b"\xe1\x43" + bytes(9) + b"\1" + dollar + bytes.fromhex("FF 0001000000000001 F0"),
    )
    read = fx702p.run(text='10 GET "D" $,A', tape="tape").variables
    assert (read["$"], read["A"]) == ("A" * length, 1)


def test_save_keeps_the_version_that_it_replaces():
    lines = [
        "10 PRT 1",
        'SAVE "GAME"',
        'SAVE "GAME"',
        "CLR",
        'SAVE "GAME"',
        "10 END",
        'SAVE "GAME"',
    ]
    err = cli("--tape", "tape", stdin="\n".join(lines)).err
    assert err.splitlines() == [
        f"the previous version is kept as tape/GAME.bin.~{n}~" for n in (1, 2)
    ]
    assert cli("list", "tape/GAME.bin.~1~").out == ["LIST # 0", "10 PRT 1"]
    Path("tape/GAME.bin").unlink()
    assert repl('LOAD "GAME"') == ["ERR-9"]


def test_put_in_a_loop_keeps_the_users_version_and_its_own_last():
    fx702p.run(text='10 A=99:PUT "D" A', tape="tape")
    assert len(fx702p.run(text='10 FOR A=1 TO 9:PUT "D" A:NEXT A', tape="tape").notes) == 2
    kept = [cli("list", path).out[0] for path in sorted(Path("tape").iterdir())]
    assert kept == ["A=9", "A=99", "A=8"]


def kept_values():
    return sorted(cli("list", path).out[0] for path in Path("tape").iterdir())


def test_put_reuses_no_backup_for_another_calculators_version():
    one, other = fx702p.Calculator(tape="tape"), fx702p.Calculator(tape="tape")
    for calculator, value in [(one, 1), (one, 2), (other, 50), (one, 3), (one, 4), (one, 5)]:
        calculator.enter(f'A={value}:PUT "D" A')
    assert kept_values() == ["A=1", "A=2", "A=4", "A=5", "A=50"]


def test_put_reuses_no_backup_that_holds_something_else_by_now():
    calculator = fx702p.Calculator(tape="tape")
    calculator.enter('A=1:PUT "D" A:A=2:PUT "D" A')
    backup = Path(write("tape/D.data.bin.~1~", "mine"))
    calculator.enter('A=3:PUT "D" A')
    assert backup.read_text() == "mine"


def test_put_in_a_loop_does_not_take_over_an_earlier_backup():
    for listing in ('10 A=1:PUT "D" A', '10 A=9:PUT "D" A', '10 FOR A=1 TO 4:PUT "D" A:NEXT A'):
        fx702p.run(text=listing, tape="tape")
    assert kept_values() == ["A=1", "A=3", "A=4", "A=9"]


def test_a_backups_name_is_shared_only_by_the_same_content():
    for value in (1, 2, 1, 3, 4):
        fx702p.run(text=f'10 A={value}:PUT "D" A', tape="tape")
    assert kept_values() == ["A=1", "A=2", "A=3", "A=4"]


def test_a_writer_leaves_anothers_live_draft_alone():
    with replacing("a.bin") as slow:
        slow.write(b"slow")
        with replacing("a.bin") as quick:
            quick.write(b"quick")
    assert Path("a.bin").read_bytes() == b"slow"


def test_put_waits_for_another_calculators_lock(monkeypatch):
    monkeypatch.setattr("fx702p.media.tape.folder._LOCK_TIMEOUT_SECONDS", 0.02)
    Path("tape").mkdir()
    with folder_lock(Path("tape"), 1):
        assert "another calculator" in cli("--tape", "tape", stdin='PUT "D" A').err
    assert kept_values() == []


@pytest.mark.slow
def test_two_runs_put_to_one_tape():
    command = [
        *COMMAND,
        "run",
        write("a.bas", '10 FOR A=1 TO 60:PUT "D" A:NEXT A'),
        "--tape",
        "tape",
    ]
    runs = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
    assert [run.wait() for run in runs] == [0, 0]
    assert cli("list", "tape/D.data.bin").out[0] == "A=60"


@pytest.mark.slow
def test_a_picture_is_read_only_by_its_own_name():
    Path("tape").mkdir()
    cli("convert", write("a.bas", "10 PRT 1"), "tape/PAPER.png")
    assert repl("LOAD") == ["ERR-9"]
    assert repl('LOAD "PAPER"', "RUN")[-1] == " 1"


def test_a_read_only_file_is_refused():
    repl("10 PRT 1", 'SAVE "GAME"')
    Path("tape/GAME.bin").chmod(0o444)
    _, out, err = cli("--tape", "tape", stdin='SAVE "GAME"\nLOAD "GAME"\nRUN')
    assert (out[0], out[-1], "GAME.bin: read-only" in err) == ("ERR-9", " 1", True)


def test_loops_and_subroutines_go_on_across_a_load():
    on_tape(A="100 PRT I:RET")
    listing = '10 FOR I=1 TO 2:GSB 50:PRT "BACK":NEXT I:GOTO 100\n50 LOAD "A"\n100 PRT "OLD"'
    result = fx702p.run(text=listing, tape="tape", check=False)
    assert result.output == [" 1", "BACK", " 2", "BACK", " 3", "ERR-7 IN P0-100"]


def test_save_all_and_load_all():
    repl(
        "DEFM 2",
        "P4",
        "10 PRT B9;A$;$",
        'PASS "P"',
        "B9=-1/8",
        'A$="X"',
        '$="LONGER TEXT"',
        "SAVE ALL",
    )
    shown = repl("10 END", "Z=1", "LOAD ALL", "DEFM", "P4", "LIST", "P0", "Z")
    assert shown == [
        "PVF:",
        "READY P0",
        "VAR: 46 PRG: 1520",
        "-0.125XLONGER TEXT",
        "ERR-8",
        "READY P0",
        " 0",
    ]


def test_a_password_blocks_load():
    on_tape(A="10 END")
    assert repl("10 PRT 1", 'PASS "P"', 'LOAD "A"', "RUN") == ["ERR-8", " 1"]


def test_put_and_get():
    fx702p.run(text='10 $="HI":A=1:B$="X":D=1E-50:PUT "D" $,A,D', tape="tape")
    result = fx702p.run(text='10 A2=5:GET "D" $,A(0),A(3):PRT $;A0;A1$;A2;A3', tape="tape")
    assert result.output == ["HI 1X 0 1E-50"]
    assert repl('GET "D" Z', "Z", 'GET "D" A,Z', "PUT H,A", 'LOAD "D"') == [
        " 1",
        "ERR-9",
        "ERR-5",
        "ERR-9",
    ]


@pytest.mark.parametrize("name", ["../X", "/X", "..", ".", "A/B", "CON", "*?:", " "])
def test_a_name_stays_inside_the_folder(name):
    assert repl("10 PRT 1", f'SAVE "{name}"', "CLR", f'LOAD "{name}"', "RUN")[-1] == " 1"
    (saved,) = (path for path in Path().rglob("*") if path.is_file())
    assert saved.parent == Path("tape")


def test_save_spares_a_file_that_is_something_else():
    Path("tape").mkdir()
    write("tape/A.bin", "notes")
    assert repl("10 PRT 1", 'SAVE "A"', "CLR", 'LOAD "A"', "RUN")[-1] == " 1"
    assert Path("tape/A.bin").read_text() == "notes"


def test_a_listing_in_the_folder_loads_by_its_file_name():
    Path("tape").mkdir()
    write("tape/game.bas", "LIST #5\n10 PRT 5")
    assert repl('LOAD "GAME"', "RUN") == ["PF:GAME", "READY P0", " 5"]


def test_the_repl_has_a_default_folder():
    cli(stdin='10 END\nSAVE "A"\n')
    assert Path("data/fx702p/tape/A.bin").exists()
