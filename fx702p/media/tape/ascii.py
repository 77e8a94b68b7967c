"""The ASCII encoding of Piotr Piatek's serial interface: a byte's 12 bits as two characters."""

import re

from fx702p.media.tape.blocks import Byte

_BASE, _IDLE = 0x30, "o"  # six bits, lowest first, are added to the base; "o" is six 1s
_ROW = 64


def frame(byte: int) -> int:
    """As on tape, from the lowest bit: a start 0, the byte, even parity and two stop 1s."""
    return byte << 1 | byte.bit_count() % 2 << 9 | 0b11 << 10


def is_ascii_tape(text: str) -> bool:
    """It has a leader near its start, and next to nothing but the 64 characters."""
    sample = re.sub(r"\s", "", text[:2000])
    odd = len(re.findall("[^0-o]", sample))
    return bool(re.match(f".{{0,20}}{_IDLE}{{16}}", sample)) and odd <= len(sample) // 50


def read(text: str) -> list[Byte]:
    run: list[Byte] = []
    for pair in re.finditer(f"([^{_IDLE}])(.?)", re.sub(r"\s", "", text)):
        low, high = (ord(character or _IDLE) - _BASE for character in pair.groups())
        bits = low | high << 6
        value = bits >> 1 & 0xFF
        if not (0 <= low < 64 and 0 <= high < 64 and pair[2]) or (bits ^ frame(value)) & ~(1 << 9):
            fault = "framing error"
        else:
            fault = "" if bits == frame(value) else "parity error"
        run.append(Byte(value, len(run), fault))
    return run


def write(blocks: list[bytes]) -> bytes:
    rows = []
    for block in [*blocks[:-1], blocks[-1] + b"\0"]:
        text = "".join(chr(_BASE + (frame(b) >> shift & 63)) for b in block for shift in (0, 6))
        rows += [_IDLE * _ROW, *(text[at : at + _ROW] for at in range(0, len(text), _ROW))]
    return "".join(row + "\n" for row in rows).encode()
