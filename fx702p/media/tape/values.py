"""Variables on tape.

Casio did not publish their layout. Numbers follow the FX-700P's tapes. The layout of strings
is this project's own: the codes, padded with zeros, and a mark that no number ends in.
"""

from decimal import Decimal

from fx702p.language.characters import CHARACTERS, decode, encode
from fx702p.language.syntax import Value
from fx702p.machine.memory.variables import MAX_DOLLAR_TEXT, MAX_TEXT
from fx702p.number.arithmetic import DIGITS, cut, plain

CELL_BYTES, DOLLAR_BYTES = MAX_TEXT + 1, MAX_DOLLAR_TEXT + 1
_TEXT_MARK = b"\x10"
_NEGATIVE = 5


def encode_value(value: Value | None, size: int = CELL_BYTES) -> bytes:
    if value is None:
        return bytes(size)
    if isinstance(value, str):
        return encode(value).ljust(size - 1, b"\0") + _TEXT_MARK
    exponent = value.adjusted() if value else 0
    digits = "".join(map(str, value.as_tuple().digits)).ljust(DIGITS, "0")[:DIGITS]
    flag = (exponent >= 0) + _NEGATIVE * (value < 0)
    # Read backwards, the eight bytes are 0, the digits, the flag and the exponent.
    return bytes.fromhex(f"0{digits}{flag}{exponent % 100:02d}")[::-1]


def decode_value(record: bytes) -> Value | None:
    """Raises ValueError for a record of no known layout."""
    if len(record) in (CELL_BYTES, DOLLAR_BYTES) and record.endswith(_TEXT_MARK):
        codes = record[:-1].rstrip(b"\0")
        if all(code in CHARACTERS for code in codes):
            return decode(codes)
    nibbles = record[::-1].hex()
    if len(record) != CELL_BYTES or not nibbles.isdigit() or nibbles[0] != "0":
        raise ValueError(nibbles)
    if not any(record):
        return None
    negative, non_negative_exponent = divmod(int(nibbles[13]), _NEGATIVE)
    if non_negative_exponent > 1:
        raise ValueError(nibbles)
    exponent = int(nibbles[14:]) - (0 if non_negative_exponent else 100)
    return plain(cut(Decimal(f"{'-' * negative}{nibbles[1]}.{nibbles[2:13]}E{exponent}")))
