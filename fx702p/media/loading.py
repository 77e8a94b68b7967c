"""Starts a file's program in an empty calculator, as `fx702p run` and the Python API both do."""

from fx702p.machine.calculator import Calculator
from fx702p.media.contents import Contents, install, roomiest_defm


def launch(
    calculator: Calculator, contents: Contents, area: int | None, line: int | None, defm: int | None
) -> None:
    """Raises the calculator's error if it does not fit, or there is nothing to start."""
    calculator.state.chose_defm = defm is None and contents.defm is None
    install(contents, calculator.memory, roomiest_defm(contents) if defm is None else defm)
    calculator.run.start(contents.first_area if area is None else area, line)
