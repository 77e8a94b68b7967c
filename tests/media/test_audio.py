import io
import struct
import subprocess
import wave
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile

from fx702p.media.audio import recording
from tests import cassette
from tests.support import (
    COMMAND,
    ESPINA,
    ESPINA_ANSWERS,
    ESPINA_RESULTS,
    Terminal,
    cli,
    results,
    write,
)

LISTING = [f'{n}0 PRT "LINE {n}";{n}*X↑2:IF X≠{n} THEN 10' for n in range(1, 9)]
WHOLE = ["LIST # 0", *LISTING]


def blocks(listing=LISTING, name="DEMO"):
    cli("convert", write("in.bas", "\n".join(listing)), "in.bin", "--force", "--name", name)
    return cassette.blocks_of(Path("in.bin").read_bytes())


def listed(signal, rate=22050, bits=16):
    return cli("list", cassette.save("a.wav", signal, rate, bits))


@pytest.mark.slow
@pytest.mark.parametrize("bits", [8, 16, 24, 32])
@pytest.mark.parametrize("rate", [8000, 11025, 22050, 44100, 48000, 96000])
def test_rates_and_depths(rate, bits):
    signal = cassette.play(cassette.record(blocks()), rate)
    assert listed(0.7 * signal, rate, bits) == (0, WHOLE, "")


def hiss(signal):
    return np.random.default_rng(1).normal(0, 0.2, len(signal))


IMPAIRMENTS = {
    "left dead": lambda s: np.column_stack([0 * s, s]),
    "right only hiss": lambda s: np.column_stack([s / 10, hiss(s)]),
    "channels in opposite phase": lambda s: np.column_stack([s, -s]),
    "inverted": lambda s: -s,
    "offset": lambda s: s / 50 + 0.6,
    "low level": lambda s: s / 1000,
    "noise": lambda s: cassette.with_noise(s, 10) / 2,
    "hum": lambda s: (s + np.sin(np.arange(len(s)) * 2 * np.pi * 50 / 22050)) / 2,
    "fading": lambda s: s * (0.55 + 0.45 * np.sin(np.arange(len(s)) / 5000)),
    "noise all round": lambda s: np.concatenate([hiss(s), s, hiss(s)]),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", IMPAIRMENTS)
def test_impairments(name):
    assert listed(IMPAIRMENTS[name](cassette.play(cassette.record(blocks())))) == (0, WHOLE, "")


@pytest.mark.slow
@pytest.mark.parametrize("deck", [{"treble": 0.35}, {"square": True}])
def test_other_decks(deck):
    assert listed(cassette.play(cassette.record(blocks()), **deck) / 2) == (0, WHOLE, "")


def test_pauses_between_bytes():
    bits = [
        b
        for block in blocks()
        for b in [1] * 150 + [x for y in block for x in [*cassette.bits_of([y]), 1, 1, 1]]
    ]
    assert listed(cassette.play(bits)) == (0, WHOLE, "")


@pytest.mark.slow
@pytest.mark.parametrize("rate", [8000, 44100])
@pytest.mark.parametrize("speed", [0.92, 0.96, 1.03, 1.08])
def test_everything_at_once(rate, speed):
    signal = cassette.play(cassette.record(blocks()), rate, speed, wow=0.02)
    worn = 0.1 - cassette.with_noise(signal, 10) / 20
    assert listed(np.column_stack([0 * worn, worn]), rate, 8) == (0, WHOLE, "")


@pytest.mark.slow
def test_espina_from_text_through_noise_and_back():
    assert cli("convert", *ESPINA, "e.wav").status == 0
    with wave.open("e.wav") as file:
        assert file.getparams()[:3] == (1, 1, 22050)
        signal = np.frombuffer(file.readframes(file.getnframes()), "u1") / 128 - 1
    cassette.save("noisy.wav", cassette.with_noise(signal, 10) / 2)
    assert (
        results(cli("run", "noisy.wav", "--area", 9, "--input", ESPINA_ANSWERS).out)
        == ESPINA_RESULTS
    )


def test_what_is_written_is_the_documented_signal():
    expected = cassette.record(blocks(), leader=1.5)
    cli("convert", "in.bin", "a.wav")
    with wave.open("a.wav") as file:
        signal = np.frombuffer(file.readframes(file.getnframes()), "u1") - 128.0
    windows = [signal[round(i * 73.5) :][:73] for i in range(len(expected))]
    cycles = np.abs(np.fft.rfft(windows)).argmax(axis=1)
    assert cycles.tolist() == [8 if bit else 4 for bit in expected]


@pytest.mark.slow
def test_several_files_on_a_side():
    one, two = (cassette.play(cassette.record(blocks([f"10 PRT {n}"], f"N{n}"))) for n in (1, 2))
    side = np.concatenate([cassette.speech(2), one, np.zeros(22050), cassette.speech(4), two])
    status, out, err = listed(cassette.with_noise(side, 20) / 2)
    assert (status, out) == (2, [])
    assert err.splitlines()[1:] == [
        '  #1 at 0:02.50  program "N1", 5 steps',
        '  #2 at 0:09.22  program "N2", 5 steps',
    ]
    assert cli("run", "a.wav#1").out + cli("run", "a.wav#n2").out == [" 1", " 2"]
    assert cli("run", "a.wav#3").status == 2
    assert cli("run", write("b.bas", '1 LOAD "N2"'), "--tape", ".").out == [" 2"]


@pytest.mark.slow
@pytest.mark.parametrize(("bit", "fault"), [(3, "parity error"), (11, "framing error")])
def test_a_fault_is_reported_with_its_time_and_line(bit, fault):
    bits = cassette.record(blocks())
    # Two leaders, the header, the segment's mark, line 10 of 25 bytes, and 5 bytes of line 20.
    start = 2 * 150 + 12 * (11 + 1 + 25 + 5)
    bits[start + bit] ^= 1
    status, out, err = listed(cassette.play(bits))
    message = f"{fault} at 0:{start / 300:05.2f} in line 20, which is left out"
    assert (status, out) == (2, [*WHOLE[:2], *WHOLE[3:], f"// DAMAGED: {message}"])
    assert f"a.wav: {message}" in err
    assert cli("run", "a.wav")[:2] == (2, [])
    assert cli("check", "a.wav").status == 1
    assert cli("--tape", ".", stdin='LOAD "A"\nLIST\n').out == ["ERR-9"]
    assert cli("convert", "a.wav", "a.bas").status == 2
    assert "recovered from a damaged tape" in cli("list", "a.bas").err


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_a_dropout_never_passes_for_a_good_load(seed):
    random = np.random.default_rng(seed)
    signal = cassette.play(cassette.record(blocks()), 11025, random.uniform(0.93, 1.07), wow=0.01)
    start = random.integers(len(signal))
    seconds = 10 ** random.uniform(-2.5, 0.5)
    signal[start : start + int(seconds * 11025)] = 0
    status, out, _ = listed(cassette.with_noise(signal, 15, seed) / 2, 11025)
    lines = [line for line in out if line[0].isdigit()]
    assert set(lines) <= set(LISTING)
    assert status == 2 or lines == LISTING
    assert seconds > 0.5 or len(lines) >= len(LISTING) - 3


def test_a_recording_that_breaks_off():
    signal = cassette.play(cassette.record(blocks()))
    status, out, err = listed(signal[:-20000])
    assert (status, out[:8]) == (2, WHOLE[:8])
    assert "breaks off" in err


@pytest.mark.parametrize(
    "signal", [np.zeros(9999), np.zeros(1), cassette.speech(3), hiss(range(99999))]
)
def test_no_program(signal):
    assert listed(signal) == (2, [], "a.wav: no FX-702P file was found in it\n")


def test_over_three_hours_is_refused():
    size = 8000 * (3 * 3600 + 1)
    with open("long.wav", "wb") as file:
        file.write(
            struct.pack(
                "<4sI8sIHHIIHH", b"RIFF", size + 36, b"WAVEfmt ", 16, 1, 1, 8000, 8000, 1, 8
            )
        )
        file.write(struct.pack("<4sI", b"data", size))
        file.truncate(size + 44)
    assert cli("list", "long.wav") == (
        2,
        [],
        "long.wav: over 3 hours, which is the limit for audio\n",
    )


@pytest.mark.slow
def test_a_terminal_gets_a_progress_bar():
    cli("convert", *ESPINA, "e.wav")
    with Terminal("check", "e.wav") as terminal:
        terminal.child.expect(r"reading \[#+ +\] +\d+%")


@pytest.mark.slow
@pytest.mark.parametrize("form", ["{}FF", "FF{}", "00 12{}FF 12"])
def test_stray_bytes_around_each_block(form):
    strayed = [bytes.fromhex(form.format(block.hex())) for block in blocks()]
    assert listed(cassette.play(cassette.record(strayed))) == (0, WHOLE, "")


def encoded(kind, silence=0):
    file = io.BytesIO()
    signal = np.concatenate([cassette.play(cassette.record(blocks())), hiss(range(silence))])
    soundfile.write(file, 0.7 * signal, 22050, format=kind)
    return file.getvalue()


ID3 = b"ID3\4\0\0\0\0\1\0" + bytes(128)
UNFINISHED = {
    "mp3": lambda: encoded("MP3"),
    "mp3 with a tag": lambda: ID3 + encoded("MP3"),
    "flac with a tag": lambda: ID3 + encoded("FLAC"),
    "flac from a pipe": lambda: (d := encoded("FLAC"))[:22] + bytes(20) + d[42:],
    "flac cut off": lambda: encoded("FLAC", silence=20_000)[:-20_000],
    "wav of size 0": lambda: (d := encoded("WAV"))[:40] + bytes(4) + d[44:],
}


@pytest.mark.slow
@pytest.mark.parametrize("name", UNFINISHED)
def test_recordings_as_recorders_leave_them(name):
    assert cli("list", write("a", UNFINISHED[name]())) == (0, WHOLE, "")


def test_a_format_that_cannot_be_read_names_those_that_can():
    assert "WAV, FLAC, MP3" in cli("list", write("a.m4a", b"\0\0\0\x1cftypM4A " + bytes(99))).err


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_another_casios_recording(seed):
    other = bytes(np.random.default_rng(seed).integers(2, 0xD0, 200).tolist())
    status, _, err = listed(cassette.play(cassette.record([other])))
    assert (status, "200 intact bytes were found, but no FX-702P file" in err) == (2, True)


@pytest.mark.slow
@pytest.mark.parametrize("failure", ["OSError", "ValueError"])
def test_without_libsndfile_audio_is_written_and_reading_it_is_refused(failure):
    write("soundfile.py", f"raise {failure}('sndfile library not found')")
    write("numpy.py", "raise ImportError('no numpy')")
    assert subprocess.run([*COMMAND, "convert", "factors", "a.wav"]).returncode == 0
    Path("numpy.py").unlink()
    done = subprocess.run([*COMMAND, "list", "a.wav"], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n"), "libsndfile" in done.stderr) == (2, 1, True)


def test_on_windows_soundfile_is_given_a_str(monkeypatch):
    given = []
    monkeypatch.setattr(recording, "sys", SimpleNamespace(platform="win32"))
    stream = recording._Stream
    monkeypatch.setattr(recording, "_Stream", lambda path: given.append(path) or stream(path))
    assert (listed(cassette.play(cassette.record(blocks()))).out, given) == (WHOLE, ["a.wav"])


def long_side():
    """Two hours of silence, which take no room on disk and many seconds to hear."""
    Path("tape").mkdir()
    cassette.save("tape/A.wav", np.zeros(1), 48000)
    with open("tape/A.wav", "r+b") as file:
        file.seek(40)
        file.write(struct.pack("<I", 7200 * 96000))
        file.truncate(7200 * 96000 + 44)


@pytest.mark.slow
@pytest.mark.parametrize("line", ['load "a"', ".load tape/A.wav", "run"])
def test_ctrl_c_interrupts_a_long_decode(line):
    long_side()
    with Terminal("--fresh", "--tape", "tape", write("a.bas", '10 LOAD "A"')) as repl:
        repl.until("steps free")
        repl.send(line + "\r")
        repl.until("reading [")
        repl.send("\x03")
        repl.until("steps free")
        assert "ERR-9" not in repl.text
        assert "no FX-702P file" not in repl.text
        assert "reading [" not in repl.text


@pytest.mark.slow
def test_the_panel_answers_during_a_long_decode():
    long_side()
    with Terminal("panel", "--fresh", "--tape", "tape") as panel:
        panel.until("^D quit")
        panel.send('load "a"\r')
        panel.until("listening to the tape: 1%")
        panel.send("\x03")
        panel.send("6*7\r")
        panel.until(lambda: panel.lines[6].strip() == "42")
