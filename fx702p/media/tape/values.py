"""Reads and writes variables as they lie on tape.

Casio did not publish their layout, so this is the FX-700P's, as Piotr Piatek describes it. A number
is 16 decimal digits: 0, twelve of mantissa, a flag for the two signs, and two of exponent. A string
is its codes and then its length. FF stands between variables, and `$` comes first.

Release 1.0 ended every string in 10 and every variable in FF, and that is read too.
"""

from collections.abc import Iterator
from decimal import Decimal

from fx702p.language.characters import CHARACTERS, END_OF_LINE, OTHER_SPACE, decode, encode
from fx702p.language.syntax import Value
from fx702p.machine.memory.variables import MAX_DOLLAR_TEXT, MAX_TEXT
from fx702p.number.arithmetic import DIGITS, cut, plain

_CELL_BYTES, _DOLLAR_BYTES = MAX_TEXT + 1, MAX_DOLLAR_TEXT + 1
_SEPARATOR = bytes([END_OF_LINE])
_OLD_TEXT_MARK = 0x10  # which is also how a string of one character ends
# The flag of a number is the sum of those of these that apply.
_EXPONENT_NOT_NEGATIVE, _NEGATIVE = 1, 5


def encode_variables(dollar: str | None, values: tuple[Value | None, ...]) -> list[bytes]:
    """Return a record for each variable. All but the last end in the separator."""
    records = list(map(encode_value, values))
    if dollar is not None:
        records.insert(0, _encode_dollar(dollar))
    return [record + _SEPARATOR for record in records[:-1]] + records[-1:]


def decode_variables(segments: list[bytes]) -> tuple[str | None, tuple[Value | None, ...]]:
    """Return `$`, if it is there, and the others. Raise ValueError for an unknown layout."""
    dollar, segments = None, [segment for segment in segments if segment]
    # `$` may hold an FF of its own, so it shows only in the length of its segment.
    if segments and (len(segments[0]) - _DOLLAR_BYTES) % (_CELL_BYTES + 1) in (0, 1):
        dollar = _decode_dollar(segments[0][:_DOLLAR_BYTES])
        segments[0] = segments[0][_DOLLAR_BYTES + 1 :]
    return dollar, tuple(decode_value(cell) for segment in segments for cell in _cells(segment))


def _cells(segment: bytes) -> Iterator[bytes]:
    for at in range(0, len(segment), _CELL_BYTES + 1):
        if segment[at + _CELL_BYTES :][:1] not in (b"", _SEPARATOR):
            raise ValueError(segment)
        yield segment[at : at + _CELL_BYTES]


def _encode_dollar(text: str) -> bytes:
    record = bytes([len(text)]) + encode(text) + _SEPARATOR
    return record.ljust(_DOLLAR_BYTES, b"\0")[:_DOLLAR_BYTES]


def _decode_dollar(record: bytes) -> str:
    if len(record) == _DOLLAR_BYTES:
        if record[-1] == _OLD_TEXT_MARK and _SEPARATOR not in record:
            return _text(record[:-1].rstrip(b"\0"))
        if (record + _SEPARATOR)[record[0] + 1 :].startswith(_SEPARATOR):
            return _text(record[1 : record[0] + 1])
    raise ValueError(record)


def _text(codes: bytes) -> str:
    if not all(code in CHARACTERS or code == OTHER_SPACE for code in codes):
        raise ValueError(codes)
    return decode(codes.replace(bytes([OTHER_SPACE]), encode(" ")))


def encode_value(value: Value | None) -> bytes:
    """Return the eight bytes of a variable. None stands for a cleared one."""
    if value is None:
        return bytes(_CELL_BYTES)
    if isinstance(value, str):
        return encode(value).ljust(MAX_TEXT, b"\0") + bytes([len(value) << 4])
    exponent = value.adjusted() if value else 0
    digits = "".join(map(str, value.as_tuple().digits)).ljust(DIGITS, "0")[:DIGITS]
    flag = (_EXPONENT_NOT_NEGATIVE if exponent >= 0 else 0) + (_NEGATIVE if value < 0 else 0)
    # Read backwards, the eight bytes are 0, the digits, the flag and the exponent.
    return bytes.fromhex(f"0{digits}{flag}{exponent % 100:02d}")[::-1]


def decode_value(record: bytes) -> Value | None:
    """Read the eight bytes of a variable. Raise ValueError for an unknown layout."""
    if len(record) == _CELL_BYTES and (length := record[-1] >> 4):
        if length > MAX_TEXT or record[-1] & 0x0F:
            raise ValueError(record)
        old = record[-1] == _OLD_TEXT_MARK
        return _text(record[:-1].rstrip(b"\0") if old else record[:length])
    nibbles = record[::-1].hex()
    if len(record) != _CELL_BYTES or not nibbles.isdigit():
        raise ValueError(nibbles)
    if not any(record):
        return None
    negative, non_negative_exponent = divmod(int(nibbles[13]), _NEGATIVE)
    if non_negative_exponent > _EXPONENT_NOT_NEGATIVE:
        raise ValueError(nibbles)
    exponent = int(nibbles[14:]) - (0 if non_negative_exponent else 100)
    sign = "-" if negative else ""
    return plain(cut(Decimal(f"{sign}{nibbles[1]}.{nibbles[2:13]}E{exponent}")))
