"""Reads and writes the ASCII encoding of Piotr Piatek's serial interface.

On tape a byte is a frame of 12 bits. Here each half of the frame is one character.
"""

import re

from fx702p.media.tape.blocks import Byte

_BASE, _IDLE = 0x30, "o"  # six bits, lowest first, are added to the base; "o" is six 1s
_ROW = 64  # characters
_PARITY_BIT = 1 << 9


def frame(byte: int) -> int:
    """Return a byte's 12 bits: from the lowest, a start 0, the byte, even parity and two 1s."""
    return byte << 1 | byte.bit_count() % 2 << 9 | 0b11 << 10


def is_ascii_tape(text: str) -> bool:
    """Tell whether a text has a leader near its start, and hardly any foreign character."""
    sample = re.sub(r"\s", "", text[:2000])
    odd = len(re.findall("[^0-o]", sample))
    return bool(re.match(f".{{0,20}}{_IDLE}{{16}}", sample)) and odd <= len(sample) // 50


def read(text: str) -> list[Byte]:
    """Return the bytes of a text, each with its fault if its frame is wrong."""
    run: list[Byte] = []
    for pair in re.finditer(f"([^{_IDLE}])(.?)", re.sub(r"\s", "", text)):
        low, high = (ord(character or _IDLE) - _BASE for character in pair.groups())
        bits = low | high << 6
        value = bits >> 1 & 0xFF
        wrong_bits = bits ^ frame(value)
        is_whole = pair[2] and 0 <= low < 64 and 0 <= high < 64
        if not is_whole or wrong_bits & ~_PARITY_BIT:
            fault = "framing error"
        else:
            fault = "parity error" if wrong_bits else ""
        run.append(Byte(value, len(run), fault))
    return run


def write(blocks: list[bytes]) -> bytes:
    """Return the text for some blocks, with a row of leader before each."""
    rows = []
    for block in [*blocks[:-1], blocks[-1] + b"\0"]:
        text = "".join(chr(_BASE + (frame(b) >> shift & 63)) for b in block for shift in (0, 6))
        rows += [_IDLE * _ROW, *(text[at : at + _ROW] for at in range(0, len(text), _ROW))]
    return "".join(row + "\n" for row in rows).encode()
