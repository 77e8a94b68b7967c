"""Tape images byte for byte, and round trips through every format."""

import os
import tempfile
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fx702p.language.characters import CHARACTERS, CODES
from fx702p.language.keywords import KEYWORDS
from fx702p.language.lister import spell
from fx702p.language.tokenizer import tokenize
from fx702p.media.contents import Contents
from fx702p.media.reader import read_file
from fx702p.media.tape.values import decode_value, encode_value
from fx702p.media.writer import write_file
from tests import cassette
from tests.support import cli, examples, write

# The program PI, put together from casutil's table of codes.
PI = ["10 FOR C=1 TO 10", '20 PRT "C=";C', "30 NEXT I"]
PI_LINES = "1000 90 42 1C 31 87 31 30 FF  2000 96 14 42 1C 14 17 42 FF  3000 91 48 FF"
PI_IMAGE = bytes.fromhex(f"D2 4F48 000000000000 1000  01 {PI_LINES} F0 00")


def test_casutils_image():
    assert cli("list", write("pi.dat", PI_IMAGE)) == (0, ["LIST # 0", *PI], "")
    cli("convert", write("pi.bas", "\n".join(PI)), "pi.bin", "--name", "pi")
    assert Path("pi.bin").read_bytes() == PI_IMAGE


def test_the_header_of_a_real_unit():
    write("a.bin", bytes.fromhex(f"D3 40 41 42 14 FF FF FF FF 10 00  01 {PI_LINES} F0"))
    assert read_file("a.bin").name == "ABC"


def test_all_areas_and_a_password():
    cli("convert", write("a.bas", 'LIST #1\nPassword: "A"\n1234 END:END'), "a.bin")
    body = "E0  0000 14 40 14 FF  3412 9A FE 9A FF" + " E0" * 9
    assert Path("a.bin").read_bytes() == bytes.fromhex(f"FF {'00' * 8} 3412 01 {body} F0 00")


def test_the_codes_of_characters_and_keywords():
    assert tokenize('" ?°\'#$;:,>≥=≤<≠+-*/↑!)(09.π_AZ"').code.hex(" ").upper() == (
        "14 0F 11 12 13 15 16 17 18 19 1A 1B 1C 1D 1E 1F "
        "20 21 22 23 24 26 28 2C 30 39 3A 3B 5E 40 59 14"
    )
    ends = {0x60: "CNT", 0x6F: "COR", 0x70: "SIN", 0x7F: "EXP", 0x80: "ABS", 0x86: "CSR"}
    ends |= {0x8A: "KEY", 0x8E: "DEG(", 0x90: "FOR", 0x9F: "ALL", 0xA0: "ROM", 0xAF: "CLR"}
    assert {code: KEYWORDS[code].name for code in ends} == ends
    assert tokenize("1E3").code == bytes([0x31, 0x3F, 0x33])


def test_save_all_is_one_segment():
    cli("convert", "espina-1984", write("a.bas", "DEFM 4\nA=1"), "a.bin")
    assert len(cassette.blocks_of(Path("a.bin").read_bytes())) == 2


@pytest.mark.slow
@pytest.mark.parametrize("name", ["", "A", "LONG ONE"])
@pytest.mark.parametrize("source", ["catch", "espina-1984"])
@pytest.mark.parametrize("stray", ["00", "FF", "FF 12", "F0", "12 34 FF 00 7E"])
@pytest.mark.parametrize("form", ["{s}{b}", "{b}{s}"])
def test_stray_bytes_around_blocks(form, stray, source, name):
    cli("convert", source, "a.bin", *["--name", name] * bool(name))
    blocks = cassette.blocks_of(Path("a.bin").read_bytes())
    write("b.bin", bytes.fromhex("".join(form.format(s=stray, b=block.hex()) for block in blocks)))
    assert cli("list", "b.bin") == cli("list", "a.bin")
    assert read_file("b.bin").name == name


def ascii_of(image):
    """By the rule, from the tests' own framing."""
    bits = "".join(map(str, cassette.bits_of(image)))
    return "".join(chr(0x30 + int(bits[i : i + 6][::-1], 2)) for i in range(0, len(bits), 6))


PI_ASCII = f"{'o' * 64}\n{ascii_of(PI_IMAGE[:11])}\n{'o' * 64}\n{ascii_of(PI_IMAGE[11:])}\n"


def test_the_ascii_encoding_is_written():
    cli("convert", write("pi.bin", PI_IMAGE), "pi.asc")
    assert Path("pi.asc").read_text() == PI_ASCII


@pytest.mark.parametrize(
    "saved",
    [PI_ASCII, PI_ASCII[1:].replace("\n", ""), "\r\n".join(PI_ASCII), PI_ASCII.encode("utf-16")],
)
def test_the_ascii_encoding_is_told_by_its_content(saved):
    assert cli("list", write("pi.bas", saved)) == (0, ["LIST # 0", *PI], "")
    assert cli("list", write("text.asc", "\n".join(PI))) == (0, ["LIST # 0", *PI], "")


def test_a_wrong_character_in_the_ascii_encoding():
    status, out, err = cli("list", write("pi.asc", PI_ASCII.replace("hhX`^`", "hhX`\\`")))
    assert (status, out[1:3]) == (2, [PI[0], PI[2]])
    assert "parity error at byte 29 in line 20" in err


@pytest.mark.parametrize(
    ("value", "nibbles"),
    [
        ("3.1415926536", "0010635629514130"),
        ("1234", "3010000000043210"),
        ("-0.05", "8950000000000050"),
    ],
)
def test_numbers_lie_as_in_memory(value, nibbles):
    record = bytes.fromhex("".join(b + a for a, b in zip(nibbles[::2], nibbles[1::2], strict=True)))
    assert (encode_value(Decimal(value)), decode_value(record)) == (record, Decimal(value))


@pytest.mark.parametrize("variables", ["12 34 AB FF 56 F0", "AA BB F0 CC DD F0", "12 34"])
def test_unreadable_variables_do_not_stop_the_programs(variables):
    write("a.bin", bytes.fromhex(f"FF {'00' * 8} 1000 01 {PI_LINES} {'E0' * 10} {variables}"))
    status, out, err = cli("list", "a.bin")
    assert (status, out) == (0, ["LIST # 0", *PI])
    assert "variables" in err


@pytest.mark.parametrize(
    ("image", "words"),
    [
        (PI_IMAGE[:30], "breaks off at byte 29"),
        (PI_IMAGE.replace(b"\x20\x00", b"\x2a\x00"), "no whole line at byte 22 after line 10"),
        (PI_IMAGE.replace(b"\x30\x00", b"\x05\x00"), "out of order"),
        (b"\xf2" + PI_IMAGE[1:], "an area's end is missing"),
    ],
)
def test_a_damaged_image(image, words):
    status, out, err = cli("list", write("a.bin", image))
    assert (status, out[1]) == (2, PI[0])
    assert words in err


def test_a_number_from_tape_is_listed_without_its_padding():
    cli("convert", write("a.bas", "DEFM 0\nA=-1.5\n10 END"), "a.bin")
    assert cli("list", "a.bin").out == ["DEFM 0", "A=-1.5", "LIST # 0", "10 END"]


def test_convert_overwrites_only_by_force():
    write("a.bin", "mine")
    assert cli("convert", "factors", "a.bin").status == 2
    assert Path("a.bin").read_text() == "mine"
    status, _, err = cli("convert", "factors", "a.bin", "--force")
    assert (status, err) == (0, "the previous version is kept as a.bin.~1~\n")
    assert Path("a.bin.~1~").read_text() == "mine"
    Path("a.bin").chmod(0o444)
    assert cli("convert", "catch", "a.bin", "--force") == (2, [], "a.bin: read-only\n")


def test_a_draft_that_a_kill_left_is_removed():
    os.utime(write(".a.bin.0123abcd.tmp", "half"), (0, 0))
    write(".a.bin.mine.tmp", "not ours")
    cli("convert", "factors", "a.bin")
    assert sorted(map(str, Path().iterdir())) == [".a.bin.mine.tmp", "a.bin"]
    assert cli("convert", "factors", "a.doc").status == 2


def test_convert_takes_one_area_and_says_when_the_start_moves():
    assert "--area 9" in cli("convert", "espina-1984", "all.bin").err
    cli("convert", "all.bin", "p8.bin", "--area", 8)
    assert Path("p8.bin").read_bytes()[0] == 0xDF
    assert cli("list", "p8.bin").out[:2] == ["LIST # 0", "10 FOR I=1 TO N"]


def test_a_line_too_long_for_tape_is_refused():
    status, _, err = cli("convert", write("a.bas", f'10 PRT "{"X" * 60}"'), "a.bin")
    assert (status, Path("a.bin").exists()) == (2, False)
    assert "line 10" in err


codes = st.sampled_from([*CHARACTERS, *KEYWORDS, 0xFE, 0x05, 0xE5])
tricky = st.sampled_from(
    ["TO", "PI", "<>", "!=", "1E1", "A=1;B=1", "SX2", "DEG(", "INPUT", '"', "DIM"]
)
pieces = st.one_of(
    codes.map(lambda code: bytes([code])),
    tricky.map(lambda text: bytes(CODES[c] for c in text)),
    st.just(b"\x9a\x3a"),
)
lines = st.lists(pieces, min_size=1, max_size=8).map(b"".join)
texts = st.text(sorted(CODES), max_size=7)
names = texts.map(lambda text: text.replace('"', ""))
numbers = st.builds(
    lambda m, e: Decimal(f"{m}E{e}"), st.integers(1 - 10**12, 10**12 - 1), st.integers(-99, 88)
)


@pytest.mark.slow
@examples(500)
@given(lines, st.booleans())
def test_a_listed_line_reads_as_the_same_bytes(code, ascii_only):
    text = spell(code, ascii_only=ascii_only)
    assert tokenize(text).code == code
    assert text.isascii() or not ascii_only


@pytest.mark.slow
@settings(max_examples=max(30, settings.default.max_examples // 50))
@given(
    st.dictionaries(
        st.integers(0, 9),
        st.dictionaries(st.integers(1, 9999), lines, min_size=1, max_size=4),
        min_size=1,
        max_size=3,
    ),
    st.dictionaries(st.integers(0, 9), names.filter(bool), max_size=1),
    st.dictionaries(st.integers(0, 35), st.one_of(numbers, texts.filter(bool)), max_size=3),
    names,
    st.permutations([".bas", ".702", ".bin", ".asc", ".wav"]),
)
def test_round_trips(programs, passwords, variables, name, suffixes):
    def essence(contents):
        return contents.areas(), contents.variables, contents.defm, contents.name

    contents = Contents()
    contents.lines, contents.passwords, contents.name = programs, passwords, name
    contents.variables, contents.defm = variables, 1 if variables else None
    original = essence(contents)
    with tempfile.TemporaryDirectory() as folder:
        for suffix in suffixes:
            write_file(contents, f"{folder}/a{suffix}")
            contents = read_file(f"{folder}/a{suffix}").validate()
            assert essence(contents) == original
