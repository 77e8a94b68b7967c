"""Reads and writes files, with refusals that name the file and the cause.

A file is never written in place. The data go to a hidden draft beside it, which takes the file's
name once it is whole and on disk.
"""

import codecs
import errno
import glob
import os
import re
import shlex
import shutil
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

from fx702p.errors import FileError

AnyPath = str | os.PathLike[str]
Progress = Callable[[float], None]  # is told what share of a long read is done

# A younger draft may belong to another process that is still writing it.
_ABANDONED_AFTER_SECONDS = 3600
_BYTE_ORDER_MARKS = (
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
    except UnicodeEncodeError:
        raise FileError(f"{os.fspath(path)}: this locale has no way to write the name") from None
    except OSError as error:
        if error.errno == errno.EINVAL and re.search("[*?]", os.fspath(path)):  # on Windows
            raise FileError(f"{os.fspath(path)}: no file matches this") from None
        raise FileError(f"{os.fspath(path)}: {(error.strerror or str(error)).lower()}") from None


def as_argument(text: str) -> str:
    """Quote a text for a command that a message suggests. Double quotes work in every shell."""
    if re.fullmatch(r"[\w=./:+-]+", text):
        return text
    # These keep their meaning between double quotes in a Unix shell.
    if re.search(r'["$`!\\]', text) and sys.platform != "win32":
        return shlex.quote(text)
    return '"' + text.replace('"', '""') + '"'


def read_start(path: AnyPath, size: int) -> bytes:
    """Read a file, but no more than `size` bytes of it."""
    with refusing(path), open(path, "rb") as file:
        return file.read(size)


@contextmanager
def replacing(path: AnyPath) -> Iterator[BinaryIO]:
    """Open a draft, which takes the place of `path` only once it is whole and on disk."""
    folder, name = os.path.split(os.path.abspath(path))
    draft = os.path.join(folder, f".{name[:50]}.{os.urandom(4).hex()}.tmp")
    with refusing(path):
        _require_writable(path)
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
    remove_drafts(path, older_than=_ABANDONED_AFTER_SECONDS)


def _require_writable(path: AnyPath) -> None:
    if os.path.exists(path):
        if not os.path.isfile(path):
            raise FileError(f"{os.fspath(path)}: not a regular file")
        # The superuser may write anything, but the mark still means "keep this".
        if not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
            raise FileError(f"{os.fspath(path)}: read-only")


def drafts(path: AnyPath) -> list[str]:
    """Return the paths of a file's drafts."""
    folder, name = os.path.split(os.path.abspath(path))
    return glob.glob(glob.escape(os.path.join(folder, f".{name[:50]}.")) + "[0-9a-f]" * 8 + ".tmp")


def remove_drafts(path: AnyPath, older_than: float | None = None) -> None:
    """Remove the drafts that killed processes left. Without an age in seconds, hold a lock."""
    for draft in drafts(path):
        with suppress(OSError):
            if older_than is None or time.time() - os.path.getmtime(draft) > older_than:
                os.remove(draft)


def backup_names(path: AnyPath) -> Iterator[Path]:
    """Yield NAME.~1~, NAME.~2~ and so on without end."""
    return (Path(f"{os.fspath(path)}.~{n}~") for n in count(1))


def write_keeping(path: AnyPath, data: bytes, backup: str | None = None) -> str | None:
    """Write a file. A different one that it replaces stays beside it, as NAME.~1~ or `backup`.

    Return the name of the backup, or None if there was nothing to keep.
    """
    with refusing(path):
        _require_writable(path)
        previous = Path(path).read_bytes() if os.path.exists(path) else b""
        if previous in (b"", data):
            backup = None
        else:
            usable = (name for name in backup_names(path) if _is_free_for(name, previous))
            backup = backup or str(next(usable))
            with replacing(backup) as file:
                file.write(previous)
                shutil.copymode(path, file.name)  # a private file stays private
    with replacing(path) as file:
        file.write(data)
    return backup


def kept(backup: str | None) -> list[str]:
    """Return the note, if any, that tells the user of a backup that `write_keeping` made."""
    return [f"the previous version is kept as {backup}"] if backup else []


def _is_free_for(path: Path, data: bytes) -> bool:
    return not os.path.lexists(path) or holds(path, data)


def holds(path: Path, data: bytes) -> bool:
    """Tell whether there is a file at `path` with exactly these bytes."""
    return path.is_file() and read_start(path, len(data) + 1) == data


def decode_text(data: bytes, source: str) -> str:
    """Decode UTF-8, UTF-16 or Windows-1252, and make every kind of line end a newline."""
    text = re.sub("\r\r?\n|[\r\x85\u2028\u2029]", "\n", _decode(data).rstrip("\x1a\0\r\n"))
    if odd := _BINARY.search(text):
        line = text.count("\n", 0, odd.start()) + 1
        if odd[0] == "\ufffd" and not re.search("[\0-\x08]", text):
            cause = "a character is not UTF-8, UTF-16 or Windows-1252; save the file as UTF-8"
            raise FileError(f"{source}:{line}: {cause}")
        raise FileError(f"{source}:{line}: this is binary data, not text")
    return text


def _decode(data: bytes) -> str:
    encodings = _encodings(data)
    for encoding in encodings:
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    return data.decode(encodings[0], "replace")


def _encodings(data: bytes) -> tuple[str, ...]:
    """Return the encodings to try, the likeliest first."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return (encoding,)
    # UTF-16 without a mark shows itself by the zero in each Latin character.
    sample = data[:400].rstrip(b"\0")
    for encoding, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if high_bytes.count(0) > len(high_bytes) * 0.6:
            return (encoding,)
    return ("utf-8", "cp1252")
