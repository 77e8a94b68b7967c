"""Reading and writing files, with refusals that name the file and the cause."""

import codecs
import os
import re
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from fx702p.errors import FileError

AnyPath = str | os.PathLike[str]
Progress = Callable[[float], None]  # is told what share of a long read is done

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_BINARY = re.compile("[\x00-\x08\x0e-\x1a\ufffd]")


@contextmanager
def refusing(path: AnyPath) -> Iterator[None]:
    """Turn the system's errors about a file into a FileError."""
    if "\0" in os.fspath(path):
        raise FileError(f"{os.fspath(path)}: no file can have this name")
    try:
        yield
    except OSError as error:
        raise FileError(f"{os.fspath(path)}: {(error.strerror or str(error)).lower()}") from None


def read_start(path: AnyPath, size: int) -> bytes:
    with refusing(path), open(path, "rb") as file:
        return file.read(size)


@contextmanager
def replacing(path: AnyPath) -> Iterator[BinaryIO]:
    """A file to write, which takes the place of `path` only once it is whole and on disk."""
    folder, name = os.path.split(os.path.abspath(path))
    draft = os.path.join(folder, f".{name[:50]}.{os.urandom(4).hex()}.tmp")
    with refusing(path):
        if os.path.exists(path) and not os.path.isfile(path):
            raise FileError(f"{os.fspath(path)}: not a regular file")
        try:
            with open(draft, "xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            with suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(path).st_mode))
            os.replace(draft, path)
        finally:
            with suppress(OSError):
                os.remove(draft)


def decode_text(data: bytes, source: str) -> str:
    """Text in UTF-8, UTF-16 or Windows-1252, with every kind of line end made a newline."""
    text = re.sub("\r\r?\n|[\r\x85\u2028\u2029]", "\n", _decode(data).rstrip("\x1a\0\r\n"))
    if odd := _BINARY.search(text):
        line = text.count("\n", 0, odd.start()) + 1
        if odd[0] == "\ufffd" and not re.search("[\0-\x08]", text):
            raise FileError(f"{source}:{line}: a character is not UTF-8, UTF-16 or Windows-1252")
        raise FileError(f"{source}:{line}: this is binary data, not text")
    return text


def _decode(data: bytes) -> str:
    encodings = _encodings(data)
    for encoding in encodings:
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    return data.decode(encodings[0], "replace")


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # UTF-16 without a mark shows itself by the zero in each Latin character.
    sample = data[:400].rstrip(b"\0")
    for encoding, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if high_bytes.count(0) > len(high_bytes) * 0.6:
            return (encoding,)
    return ("utf-8", "cp1252")
