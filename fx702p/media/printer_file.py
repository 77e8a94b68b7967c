"""The printer: a text file that MODE 7 adds lines to, like a roll of paper."""

from collections.abc import Callable

from fx702p.errors import CalculatorError, Err, FileError
from fx702p.media.files import refusing


def cannot_print(error: FileError) -> CalculatorError:
    return CalculatorError(Err.OPTION, f"cannot print to {error}")


def printer_to(path: str) -> Callable[[str], None]:
    """Return a printer that appends to a file.

    If the file cannot be written, this raises FileError at once. Later failures are ERR-9.
    """

    def append(text: str) -> None:
        with refusing(path), open(path, "a", encoding="utf-8") as paper:
            paper.write(text)

    def print_line(line: str) -> None:
        try:
            append(line + "\n")
        except FileError as error:
            raise cannot_print(error) from None

    append("")
    return print_line
