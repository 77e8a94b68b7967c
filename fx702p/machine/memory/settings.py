"""The variable settings that may stand before a listing's lines, such as A=1."""

from decimal import localcontext

from fx702p.errors import CalculatorError, Err
from fx702p.language.parser import parse
from fx702p.language.syntax import Assign
from fx702p.machine.engine.expressions import evaluator, locator
from fx702p.machine.memory import MAX_DEFM, STEPS
from fx702p.machine.state import State
from fx702p.number.arithmetic import CUT, translate


class Settings:
    """Carries out such settings on a separate calculator, which has every variable."""

    def __init__(self) -> None:
        self._state = State(seed=0)
        self.variables = self._state.variables
        self.variables.resize(MAX_DEFM)

    def carry_out(self, code: bytes) -> None:
        if len(code) > STEPS:
            raise CalculatorError(Err.MEMORY, "this setting is longer than the whole memory")
        for _, entry in parse(code, typed=True):
            if not isinstance(entry, Assign):
                cause = 'this setting cannot be read; write it like A=1 or B$="X"'
                raise CalculatorError(Err.SYNTAX, cause)
            try:
                with localcontext(CUT):
                    cell = locator(entry.target)(self._state)
                    value = evaluator(entry.value)(self._state)
            except ArithmeticError as signal:
                raise translate(signal) from None
            self.variables.store(cell, value)
