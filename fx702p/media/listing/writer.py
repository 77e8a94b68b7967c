"""Writes listings that read back as the same bytes."""

from collections.abc import Iterator
from decimal import Decimal

from fx702p.language.cells import name_of
from fx702p.language.lister import list_line, quoted
from fx702p.machine.calculator import printer
from fx702p.machine.memory import AREAS, Area, Memory
from fx702p.media.contents import Contents, fitting_defm
from fx702p.number.formats import Format, as_shown, show

DAMAGE_MARK = "// DAMAGED:"


def own_form(contents: Contents, *, ascii_only: bool = False) -> Iterator[str]:
    """Areas stay in the order that the file had, since `run` starts in the first."""
    yield from _settings(contents, ascii_only)
    filled = {number: area for number, area in contents.areas().items() if area.steps}
    for number, area in (filled or {0: Area()}).items():
        yield f"LIST # {number}"
        yield from _area(area, ascii_only)


def form_702(contents: Contents) -> Iterator[str]:
    areas = contents.areas()
    yield label(contents, ascii_only=True)
    yield from _settings(contents, ascii_only=True)
    if contents.is_one_program:
        yield from _area(areas[0], ascii_only=True)
    else:
        for number in AREAS:
            yield f" P{number}"
            yield from _area(areas.get(number, Area()), ascii_only=True)
        yield " END"


def paper_form(contents: Contents) -> Iterator[str]:
    """LIST ALL on the FP-10, but a variable keeps digits that the display would not show."""
    defm = fitting_defm(contents, Memory())
    yield "LIST ALL"
    yield from printer.programs(contents.areas(), defm)
    yield from printer.variables(contents.variables, defm, _in_full)


def _in_full(value: Decimal) -> str:
    return show(value, Format()) if as_shown(value) == value else f"{value: }"


def label(contents: Contents, *, ascii_only: bool = False) -> str:
    kind = "Program" if contents.is_one_program else "All programs"
    return f"{kind}: {quoted(contents.name, ascii_only)}"


def losses(contents: Contents) -> Iterator[str]:
    """Comments that keep a recovered listing from passing for a whole one."""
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
