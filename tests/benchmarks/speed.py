"""Times the emulator against yardsticks in the same run, and prints the ratios.

python -m tests.benchmarks.speed [--no-others]
"""

import compileall
import decimal
import shutil
import signal
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from decimal import Decimal
from pathlib import Path

import fx702p
from tests.benchmarks.measure import hardware, process
from tests.support import COMMAND, ESPINA, ESPINA_ANSWERS, ESPINA_RESULTS

ROUNDS = 200_000
LOOP = """\
10 S=0:FOR I=1 TO {}
20 S=S+I*I/7-INT (I/3):IF S>1E6;S=S/3
30 NEXT I:PRT S"""
OTHERS_LOOP = """\
10 S#=0:FOR I=1 TO {}
20 S#=S#+I*I/7-INT(I/3):IF S#>1E6 THEN S#=S#/3
30 NEXT I:PRINT "DONE";S#
40 SYSTEM
"""
QUEENS = """\
5 FOR Q=1 TO 30:X=0:S=0
10 R=8
20 IF X=R THEN 140
30 X=X+1:A(X)=R
40 S=S+1:Y=X
50 Y=Y-1:IF Y=0 THEN 20
60 T=A(X)-A(Y):IF T=0 THEN 90
70 IF X-Y≠ABS T THEN 50
90 A(X)=A(X)-1:IF A(X)≠0 THEN 40
100 X=X-1:IF X≠0 THEN 90
140 NEXT Q:PRT S"""
FUNCTIONS = """\
10 FOR I=1 TO 20000
20 S=S+SIN (I/17)*COS (I/19)+LN I+EXP (I/9000)+I↑1.5/99
30 NEXT I:PRT S"""
STRINGS = """\
10 $="THE QUICK BROWN FOX JUMPS OVER":FOR I=1 TO 30000
20 A$=MID(1,1):$=MID(2)+A$:IF A$="O";N=N+LEN(A$)
30 NEXT I:PRT N"""
SLOWEST_STATEMENTS = (
    "10 A=" + "ASN SIN 1.1↑1.1+" * 4 + "1:PRT A:WAIT 0\n20 A=" + "LN 3↑.3+" * 7 + "1:GOTO 20"
)


def baseline():
    """The loop by hand on `decimal`: 12 digits, cut, and no snapping."""
    with decimal.localcontext(decimal.Context(prec=12, rounding=decimal.ROUND_DOWN)):
        one, three, seven, million, limit = map(Decimal, (1, 3, 7, 10**6, ROUNDS))
        s, i = Decimal(0), one
        while i <= limit:
            s = s + i * i / seven - (i / three).to_integral_value(decimal.ROUND_FLOOR)
            if s > million:
                s = s / three
            i += one


def running(listing, expected):
    def work():
        assert fx702p.run(text=listing).output == [expected]

    return work


def espina():
    for _ in range(1000):
        assert fx702p.run(*ESPINA, answers=ESPINA_ANSWERS).output[-1] == ESPINA_RESULTS[-1]


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def side_by_side(work, yardstick, times):
    """The median time of the work, and the median of its ratios to the yardstick."""
    pairs = [(work(), yardstick()) for _ in range(times)]
    return statistics.median(a for a, _ in pairs), statistics.median(a / b for a, b in pairs)


def report(name, took, ratio, of="baseline"):
    print(f"{name:34}{took:8.3f} s{ratio:9.2f} × {of}", flush=True)


def workloads():
    for name, work, times in [
        ("the loop", running(LOOP.format(ROUNDS), " 2857095239"), 11),
        ("queens", running(QUEENS, " 876"), 11),
        ("functions", running(FUNCTIONS, " 228833538.7"), 11),
        ("strings, 30000 times", running(STRINGS, " 3000"), 5),
        ("Espina by the API, 1000 times", espina, 1),
    ]:
        report(
            name, *side_by_side(lambda work=work: seconds(work), lambda: seconds(baseline), times)
        )


def others(folder):
    """Each runs a share of the loop, less its own start-up, scaled up to the whole."""
    for name, options, rounds in [
        ("bwbasic", [], ROUNDS),
        ("pcbasic", ["--interface=none", f"--output={folder}/out"], 5000),
    ]:
        if not (program := shutil.which(name)):
            print(f"{name:34}not installed")
            continue
        times = []
        for count in (1, rounds):
            path = folder / "LOOP.BAS"
            path.write_text(
                OTHERS_LOOP.format(count).replace("#", "" if name == "bwbasic" else "#")
            )
            took, _, output = process([program, str(path), *options])
            assert "DONE" in ((folder / "out").read_text() if options else output)
            times.append(took)
        took = (times[1] - times[0]) * ROUNDS / rounds
        report(f"the loop in {name}", took, took / min(seconds(baseline) for _ in range(3)))


def start_up():
    script = str(Path(sysconfig.get_path("scripts")) / "fx702p")
    run = [script, "run", *ESPINA, "--input", ESPINA_ANSWERS]
    lark = [sys.executable, "-c", "import lark"]
    compileall.compile_dir(Path(fx702p.__file__).parent, quiet=1)  # as installing a wheel does
    assert ESPINA_RESULTS[-1] in process(run)[2]  # and lark's tables are now cached
    timed = side_by_side(lambda: process(run)[0], lambda: process(lark)[0], 41)
    report("fx702p run of Espina's files", *timed, of="import lark")


def memory(folder):
    for name, statement in [("lines", "PRT I;SIN 1"), ("one endless line", 'PRT "X";')]:
        peaks = []
        for rounds in (20_000, 200_000):
            (folder / "a.bas").write_text(f"10 FOR I=1 TO {rounds}:{statement}:NEXT I")
            peaks.append(f"{process([*COMMAND, 'run', str(folder / 'a.bas')])[1]:.1f} MB")
        print(f"{'peak memory, printing ' + name:40}{peaks[0]}; ten times as long, {peaks[1]}")


def interrupt(folder):
    (folder / "a.bas").write_text(SLOWEST_STATEMENTS, encoding="utf-8")
    delays = []
    for _ in range(5):
        command = [sys.executable, "-u", *COMMAND[1:], "run", str(folder / "a.bas")]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
            child.stdout.readline()
            time.sleep(0.1)
            child.send_signal(signal.SIGINT)
            delays.append(seconds(child.stderr.readline))
    print(f"{'Ctrl-C, slowest of 5':40}{max(delays) * 1000:.1f} ms")


if __name__ == "__main__":
    print(hardware())
    with tempfile.TemporaryDirectory() as folder:
        workloads()
        start_up()
        memory(Path(folder))
        interrupt(Path(folder))
        if "--no-others" not in sys.argv:
            others(Path(folder))
