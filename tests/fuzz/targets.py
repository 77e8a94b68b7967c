"""What is fuzzed. Each target may give a result, a calculator error or a refusal, and no more.

They work in the current folder.
"""

import base64
import contextlib
import io
import json
import re
import shutil
from functools import cache
from pathlib import Path

import soundfile

import fx702p
from fx702p.frontend.panel import drawing
from fx702p.frontend.session import Session
from fx702p.frontend.web.page import requests
from fx702p.frontend.web.page.link import to_fragment
from fx702p.machine.calculator import Machine
from fx702p.machine.console import keypad
from fx702p.machine.events import Kind
from fx702p.machine.memory import Memory
from fx702p.media.listing.from_text import read_listing
from fx702p.media.loading import load
from fx702p.media.memory import snapshot
from fx702p.media.memory.saved import SavedMemory
from fx702p.media.tape.folder import TapeFolder
from fx702p.study.data.series import read_series
from tests import cassette
from tests.fuzz import generate
from tests.study.test_tables import LONG, PAIRS, R_TABLE, WORLD_BANK, workbook
from tests.support import ROOT, cli, write
from tests.web.worker import Browser, Tab

ANSWERS = ["1", "A+1", "", "?", "1E99", "WORD"]
SETTINGS = 'Program: "A"\nDEFM 1\nA=-1.5\n$="HI"\n P2\nPassword: "X"\n10 PRT A;p;$:GOTO #2\n END\n'


def command(*arguments, statuses=(0, 1, 2)):
    status, out, err = cli(*arguments)
    assert status in statuses
    assert "\x1b" not in err + "".join(out)
    return status, out


def read_program(data):
    name = write("input", data)
    status, listed = command("list", name)
    command("check", name)
    if status == 0:
        assert command("list", write("again.bas", "\n".join(listed))) == (0, listed)
        command("run", name, "--input", "1 2", "--max-statements", 200, statuses=(0, 1, 3, 4))
        Path("again.bin").unlink(missing_ok=True)
        command("convert", name, "again.bin")


def read_memory(data):
    memory = Memory()
    SavedMemory(Path(write("memory.json", data)), memory, lambda warning: None).open()
    assert snapshot.from_json(snapshot.to_json(memory).decode()) == snapshot.take(memory)


def read_data(data):
    with contextlib.suppress(fx702p.FileError):
        assert (read_series(write("data.csv", data)).values > 0).all()


@cache
def samples():
    texts = [(ROOT / f"programs/{name}.bas").read_bytes() for name in ("catch", "factors")]
    texts += [SETTINGS.encode(), SETTINGS.encode("utf-16")]
    papers = ["\n".join(cli("list", write("a.bas", t), "--paper").out).encode() for t in texts[:3]]
    papers += [re.sub(b"(?m)^ +", b"", paper) for paper in papers]
    images, encoded = [], []
    for text in texts[:3]:
        cli("convert", write("sample.bas", text), "sample.bin", "--force")
        images.append(Path("sample.bin").read_bytes())
        cli("convert", "sample.bin", "sample.asc", "--force")
        encoded.append(Path("sample.asc").read_bytes())
    bits = cassette.record([b"\xdf" + bytes(8) + b"\x10\0", b"\x01\x10\0\x9a\xff\xf0"], leader=0.15)
    sound = Path(cassette.save("sample.wav", cassette.play(bits, 8000), 8000, 8)).read_bytes()
    soundfile.write(flac := io.BytesIO(), cassette.play(bits, 8000) / 2, 8000, format="FLAC")
    tables = [(ROOT / f"programs/{name}.csv").read_bytes() for name in ("chile", "medellin")]
    tables += [
        b'Title\nfecha;"valor";x\n05/03/1912;7.663,5;a\n14/10/1918;8.510;\n1 ene 1930;9 340\n'
    ]
    tables += [
        text.encode() for text in (LONG, R_TABLE, WORLD_BANK, "2001-02,1\n2002-03,NA\n2003-04,3")
    ]
    books = [
        Path(workbook(f"sample.{s}", {"A": PAIRS})).read_bytes() for s in ("xlsx", "xls", "ods")
    ]
    return {
        "workbook": books,
        "listing": texts,
        "image": images,
        "paper": papers,
        "ascii": encoded,
        "audio": [sound, flac.getvalue(), sound[:40] + bytes(4) + sound[44:]],
        "memory": [(ROOT / "tests/media/memory-version-1.json").read_bytes()],
        "data": tables,
    }


READERS = {
    "listing": read_program,
    "image": read_program,
    "paper": read_program,
    "ascii": read_program,
    "audio": read_program,
    "memory": read_memory,
    "data": read_data,
    "workbook": read_data,
}


def mutated(kind):
    def target(random):
        sample = random.choice(samples()[kind])
        READERS[kind](generate.mutate(random, sample, within=48 if kind == "audio" else None))

    return target


def program(random):
    listing = generate.program(random)
    fx702p.run(
        text=listing, answers=ANSWERS, keys="A1", tape="tape", max_statements=200, check=False
    )


def typing(random):
    calculator = Machine(recorder=TapeFolder("tape"), printer=lambda line: None)
    words = ["RUN", "CONT", "STOP", "P1", "STAT", "1,2 DEL", "ASTAT", "ANS", "*2", "TRACE", "", "1"]
    for _ in range(8):
        choices = [
            random.choice(words),
            generate.derive(random, "start"),
            f"1 {generate.line(random)}",
        ]
        text = random.choice(choices)
        if random.random() < 0.2:
            text = generate.mutate(random, text.encode()).decode(errors="replace")
        calculator.enter(text)
        for _ in range(50):
            if calculator.advance(20).kind in (Kind.READY, Kind.ASKING):
                break


def pasting(random):
    session = Session(None, TapeFolder("tape"))
    sample = random.choice(samples()["listing"][:3] + samples()["paper"])
    text = generate.mutate(random, sample).decode(errors="replace")
    cut = random.randrange(len(text) + 1)
    for piece in (text[:cut], text[cut:]):
        session.machine.type_lines(session.paster.lines(piece))
        for now in range(50):
            session.machine.tick(now)
    session.undo()


def keys(random):
    machine = Machine(recorder=TapeFolder("tape"))
    listing = '10 INP A:PRT A;KEY:WAIT 1\n20 STOP:PRT "' + "X" * 25 + '";:GOTO 10'
    load(machine, read_listing(listing, "keys"))
    faces = [*keypad.KEYS, *"%Ñ\x1b", *["EXE", "F1", "F2", "0", "MODE"] * 6]
    for now in range(60):
        machine.press(random.choice(faces), now / 5, held=random.random() < 0.1)
        machine.tick(now / 5)
        assert len(machine.view(now / 5).text) == 20
    drawing.draw(machine.view(99), False, random.randint(1, 90), random.randint(1, 30), print)


def verifying(random):
    write(
        "v.bas",
        generate.mutate(random, samples()["listing"][1])
        if random.random() < 0.5
        else samples()["listing"][1],
    )
    write(
        "v.printout",
        generate.mutate(random, b"RUN\nNUMBER?\n1984\n 1984 = 2 * 2 * 2 * 2\n * 2 * 2 * 31\n"),
    )
    command("verify", "v.bas", "--max-statements", 500, "--mend", "--seconds", 0.02)


def browsing(random):
    def sample(*kinds):
        return generate.mutate(random, random.choice(samples()[random.choice(kinds)]))

    def text():
        return sample("listing", "paper").decode(errors="replace")

    browser = Browser({"memory.json": sample("memory").decode(errors="replace")})
    tab = Tab(browser, session={"listing": text(), "unsaved": "yes"})
    data = base64.b64encode(sample("image", "ascii", "listing", "memory")).decode()
    possible = [
        *(requests.Edit(text(), "RUN\n 1"), requests.Undo(), requests.Redo(), requests.Run()),
        *(requests.Paste(text()), requests.Paste("15 PRT 1\nDEFM 1\n"), requests.Answer(True)),
        *(requests.OpenLink(to_fragment(text())), requests.CopyLink(), requests.ExportMemory()),
        requests.OpenFiles([(random.choice(["a", "a.702"]), data)]),
        requests.Download(random.choice([".bas", ".702", ".bin"])),
        requests.Press(random.choice([*keypad.KEYS]), False),
        *(requests.Verify(False), requests.ApplyMend(0)),
    ]
    for request in random.choices(possible, k=8):
        tab.send(request, turns=2)
    shutil.rmtree(tab.folder)


def fitting(random):
    scales = [random.choice([1e-300, 1e-9, 1, 1, 1e4, 1e90, 1e300]) for _ in "ty"]
    steps, count = random.choice([(1,), (1, 2, 1e-9)]), random.randint(1, 7)
    t, y, rows = random.choice([0, 1950]), 1.0, ""
    for _ in range(count):
        t, y = t + random.choice(steps), y * random.choice([1, 0.5, 1.1, 1.3, 2, 1e5])
        rows += f"{t * scales[0]!r},{y * scales[1]!r}\n"
    options = random.choice([[], ["--origin", 0], ["--predict", 1e300, -5], ["--interpolate"]])
    _, out = command("fit", write("data.csv", rows), "--json", *options)
    assert all(fit["K"] > 0 for fit in json.loads("".join(out) or '{"fits": []}')["fits"])
    command("rate", *(random.choice([1e-300, 0.5, 1, 2, 1e99, 1e300]) for _ in "abc"), statuses=[0])


# Each target, with its share of the cases in a thousand.
TARGETS = {
    "program": (program, 150),
    "typing": (typing, 120),
    "listing": (mutated("listing"), 130),
    "image": (mutated("image"), 130),
    "paper": (mutated("paper"), 60),
    "ascii": (mutated("ascii"), 40),
    "pasting": (pasting, 30),
    "audio": (mutated("audio"), 25),
    "memory": (mutated("memory"), 120),
    "data": (mutated("data"), 120),
    "workbook": (mutated("workbook"), 20),
    "keys": (keys, 20),
    "verifying": (verifying, 20),
    "browsing": (browsing, 10),
    "fitting": (fitting, 5),
}
