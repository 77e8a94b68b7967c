"""Converts between a file's contents and a tape file, which names no areas or variables."""

from fx702p.errors import Place
from fx702p.language.cells import DOLLAR
from fx702p.machine.devices import FileKind, TapeFile
from fx702p.machine.memory import AREAS, Area
from fx702p.machine.memory.variables import size_of
from fx702p.media.contents import Contents, Origin, Problem, roomiest_defm
from fx702p.media.tape.decoder import Found


def from_tape(found: Found, source: str, area: int = 0) -> Contents:
    """Return what a tape file holds. A single program goes into `area`."""
    file, contents = found.file, Contents(source)
    contents.name, contents.is_tape, contents.blocks = file.name, True, found.blocks
    contents.problems += [Problem(source, text, is_error=True) for text in found.damage]
    contents.problems += [Problem(source, text) for text in found.remarks]
    for number, program in enumerate(file.areas, area if file.kind is FileKind.PROGRAM else 0):
        for line, code in program.lines.items():
            contents.add(Place(number, line), code, Origin(f"{source}:{line}"))
        if program.password is not None:
            contents.passwords[number] = program.password
    contents.variables = {
        cell: value for cell, value in enumerate(file.values) if value is not None
    }
    if file.dollar:
        contents.variables[DOLLAR] = file.dollar
    contents.defm = file.defm
    if file.values and file.defm is None:
        contents.problems.append(Problem(source, "a tape names no variables; took the first as A"))
    return contents


def to_tape(contents: Contents) -> TapeFile:
    """Return a program file for a lone P0, and a SAVE ALL file for anything else."""
    areas = contents.areas()
    if contents.is_one_program:
        return TapeFile(FileKind.PROGRAM, contents.name, (areas[0],))
    file = TapeFile(FileKind.EVERYTHING, contents.name, tuple(areas.get(n, Area()) for n in AREAS))
    if contents.defm is None and not contents.variables:
        return file
    # On tape, DEFM is only the number of variables.
    defm = max(roomiest_defm(contents), contents.defm_in_use)
    values = tuple(map(contents.variables.get, range(size_of(defm))))
    return file._replace(dollar=str(contents.variables.get(DOLLAR, "")), values=values)
