"""Writes listings that read back as the same bytes.

There are three forms: this project's own, the Java emulator's .702 file, and the printer's paper.
"""

from collections.abc import Iterator
from decimal import Decimal

from fx702p.language.cells import name_of
from fx702p.language.lister import list_line, quoted
from fx702p.machine.calculator import printer
from fx702p.machine.memory import AREAS, Area, Memory
from fx702p.media.contents import Contents, fitting_defm
from fx702p.media.listing import java
from fx702p.number.formats import Format, as_shown, show

DAMAGE_MARK = "// DAMAGED:"


def own_form(contents: Contents, *, ascii_only: bool = False) -> Iterator[str]:
    """Yield the rows of a .bas file. Areas keep their order, since `run` starts in the first."""
    yield from _settings(contents, ascii_only)
    filled = {number: area for number, area in contents.areas().items() if area.steps}
    for number, area in (filled or {0: Area()}).items():
        yield f"LIST # {number}"
        yield from _area(area, ascii_only)


def form_702(contents: Contents) -> Iterator[str]:
    """Yield the rows of a .702 file, in the form that the Java emulator loads."""
    return (row for _, row in _placed_702_rows(contents))


def notes_on_702(contents: Contents) -> list[str]:
    """Return a note for each row of a .702 file that the Java emulator would refuse."""
    return [
        f"{place}: written as it is, but the Java emulator cannot load {' or '.join(obstacles)}; "
        "change it before you open the file there"
        for place, row in _placed_702_rows(contents)
        if (obstacles := java.obstacles(row))
    ]


def _placed_702_rows(contents: Contents) -> Iterator[tuple[str, str]]:
    """Yield each row of a .702 file after the name by which a note calls it."""
    areas = contents.areas()
    name = java.write_strings(quoted(contents.name, ascii_only=True))
    # The emulator takes a password only under an area's heading.
    has_headings = not contents.is_one_program or areas[0].password is not None
    yield "the name", f"All programs: {name}" if has_headings else f"// Program: {name}"
    for row in _settings(contents, ascii_only=True):
        setting = java.write_strings(row) if '"' in row else row.replace("E+", "E")
        yield row.partition("=")[0], setting
    for number in AREAS:
        if has_headings:
            yield f"P{number}", f" P{number}"
        for row in _area(areas.get(number, Area()), ascii_only=True):
            line = row.partition(" ")[0]
            place = f"P{number}-{line}" if line.isdigit() else f"the password of P{number}"
            yield place, java.write_strings(row)


def paper_form(contents: Contents) -> Iterator[str]:
    """Yield what LIST ALL prints on the FP-10, except that variables keep all their digits."""
    defm = fitting_defm(contents, Memory())
    yield "LIST ALL"
    yield from printer.programs(contents.areas(), defm)
    yield from printer.variables(contents.variables, defm, _in_full)


def _in_full(value: Decimal) -> str:
    return show(value, Format()) if as_shown(value) == value else f"{value: }"


def label(contents: Contents) -> str:
    """Return the row that gives a .bas file its name on tape."""
    kind = "Program" if contents.is_one_program else "All programs"
    return f"{kind}: {quoted(contents.name)}"


def losses(contents: Contents) -> Iterator[str]:
    """Yield comments that keep a recovered listing from passing for a whole one."""
    return (f"{DAMAGE_MARK} {error.message}" for error in contents.errors)


def _settings(contents: Contents, ascii_only: bool) -> Iterator[str]:
    if contents.defm is not None:
        yield f"DEFM {contents.defm}"
    for cell, value in sorted(contents.variables.items()):
        text = quoted(value, ascii_only) if isinstance(value, str) else value
        yield f"{name_of(cell, isinstance(value, str))}={text}"


def _area(area: Area, ascii_only: bool) -> Iterator[str]:
    if area.password is not None:
        yield f"Password: {quoted(area.password, ascii_only)}"
    for number, code in area.lines.items():
        yield list_line(number, code, ascii_only=ascii_only)
