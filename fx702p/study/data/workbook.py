"""Turns a sheet of an .xlsx, .xls or .ods file into text. It needs python-calamine."""

import io
import re
import zipfile
from datetime import timedelta

from fx702p.errors import FileError
from fx702p.media.extras import needing_extra
from fx702p.study.data.cells import NO_DATA, SAMPLE, fold, is_data

SIGNATURES = (b"PK\3\4", b"\xd0\xcf\x11\xe0")
_MAX_UNPACKED_BYTES = 500_000_000
_MAX_CELLS = 30_000_000
# This finds the column and the row in XML such as <c r="B12"><v>.
_FILLED_CELL = re.compile(rb'<c [^<>]*?r="([A-Z]{1,3})(\d{1,9})"[^<>]*>\s*<[vif]')


def as_text(data: bytes, source: str, wanted: str | None, notes: list[str]) -> tuple[str, str]:
    """Return the name and tab-separated text of the wanted sheet, or of the first with a table."""
    with needing_extra("fit", f"{source}: reading a workbook needs"):
        from python_calamine import CalamineWorkbook
    try:
        if data.startswith(b"PK"):
            _check_size(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        offer = ", ".join(book.sheet_names)[:200]
        names = [name for name in book.sheet_names if wanted is None or fold(name) == fold(wanted)]
        names = names or [name for n, name in enumerate(book.sheet_names, 1) if wanted == str(n)]
        for name in names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            if any(is_data(list(map(_written, row))) for row in rows[: 2 * SAMPLE]):
                if len(names) > 1:
                    notes.append(f"{source}: took the sheet {name}; --sheet chooses among {offer}")
                return name, "\n".join("\t".join(map(_written, row)) for row in rows)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine's Rust is no Exception
        raise FileError(f"{source}: cannot be read as a workbook: {error}") from None
    cause = NO_DATA if names else f"it has no sheet {wanted}"
    raise FileError(f"{source}: {cause}; the sheets are {offer}")


def _check_size(data: bytes) -> None:
    """Refuse what would fill the memory: calamine makes room up to the farthest filled cell."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise ValueError("it is over 500 MB when unpacked, which is the limit")
        for name in archive.namelist():
            cells = _FILLED_CELL.findall(archive.read(name))
            width = max(map(_column_number, dict(cells)), default=0)
            height = max((int(row) for _, row in cells), default=0)
            if width * height > _MAX_CELLS:
                raise ValueError(f"a sheet spans over {_MAX_CELLS:,} cells; save the table as CSV")


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _written(value: object) -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 7.663 from being taken for thousands.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.15g}")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    return " ".join(str(value).replace('"', "'").split())
