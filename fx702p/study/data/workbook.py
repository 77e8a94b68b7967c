"""The cells of an .xlsx, .xls or .ods file, as text. It needs python-calamine."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Any

from fx702p.errors import FileError, printable
from fx702p.study.data.cells import SAMPLE, Row, fold, is_data
from fx702p.study.extra import INSTALL_EXTRA

MARKS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")

_MOST_UNPACKED = 500_000_000  # bytes
_MOST_CELLS = 30_000_000  # calamine makes room for all between the first and the last


def read_sheet(
    data: bytes, source: str, wanted: str | None, notes: list[str]
) -> tuple[str, Iterator[list[str]]]:
    """The sheet that is named, or else the first that has a table."""
    try:
        from python_calamine import CalamineWorkbook
    except ImportError:
        raise FileError(f"{source}: reading a workbook needs {INSTALL_EXTRA}") from None
    _require_modest(data, source)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        offer = printable(", ".join(names), 200)
        chosen = [n for n in names if wanted is None or fold(n) == fold(wanted)]
        chosen = chosen or [n for i, n in enumerate(names, 1) if wanted == str(i)]
        for name in chosen:
            cells = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            if any(is_data(Row(0, row)) for row in islice(_as_text(cells), 2 * SAMPLE)):
                if len(chosen) > 1:
                    notes.append(f"{source}: took the sheet {name}; --sheet chooses among {offer}")
                return name, _as_text(cells)
    except BaseException as error:  # a panic of calamine's Rust is no Exception
        if isinstance(error, KeyboardInterrupt | SystemExit):
            raise
        raise FileError(f"{source}: cannot be read as a workbook: {error}") from None
    cause = "no row has both a time and a value" if chosen else f"it has no sheet {wanted}"
    raise FileError(f"{source}: {cause}; the sheets are {offer}")


def _require_modest(data: bytes, source: str) -> None:
    with (
        suppress(
            zipfile.BadZipFile, zlib.error, NotImplementedError, RuntimeError, EOFError, ValueError
        ),
        zipfile.ZipFile(io.BytesIO(data)) as archive,
    ):
        if sum(part.file_size for part in archive.infolist()) > _MOST_UNPACKED:
            raise FileError(f"{source}: over 500 MB when unpacked, which is the limit")
        for name in archive.namelist():
            if name.startswith("xl/worksheets/"):
                xml = archive.read(name)
                letters = {*re.findall(rb'<c [^>]*?r="([A-Z]{1,3})[0-9]', xml)}
                rows = map(int, re.findall(rb'<row [^>]*?r="([0-9]{1,9})"', xml))
                if (
                    max(map(_column_number, letters), default=0) * max(rows, default=0)
                    > _MOST_CELLS
                ):
                    raise FileError(f"{source}: a sheet spans over {_MOST_CELLS:,} cells")


def _column_number(letters: bytes) -> int:
    return sum(
        (letter - ord("A") + 1) * int(26**place) for place, letter in enumerate(letters[::-1])
    )


def _as_text(cells: list[list[Any]]) -> Iterator[list[str]]:
    return (list(map(_text, row)) for row in cells)


def _text(value: object) -> str:
    match value:
        case float():
            text = f"{value:.15g}"
            return text + "0" * bool(re.search(r"\.[0-9]{3}$", text))  # so it is no 7.663
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
        case datetime() | time():
            return value.isoformat(timespec="seconds")
        case date():
            return value.isoformat()
    return str(value)
