"""A Casio FX-702P BASIC emulator.

>>> import fx702p
>>> fx702p.run(text="10 INP R:PRT π*R↑2", answers=[2]).output
['?', '2', ' 12.56637061']
"""

from typing import TYPE_CHECKING

from fx702p.errors import CalculatorError, FileError

__version__ = "1.3.0"
__all__ = [
    "Calculator",
    "CalculatorError",
    "FileError",
    "Report",
    "Result",
    "RunError",
    "run",
    "verify",
]
_MODULES = {"Calculator": "calculator", "Report": "verifying", "verify": "verifying"}

if TYPE_CHECKING:
    from fx702p.api.calculator import Calculator
    from fx702p.api.running import Result, RunError, run
    from fx702p.api.verifying import Report, verify
else:

    def __getattr__(name: str) -> object:
        # Loaded on demand, so that `fx702p.reference` and `--help` start without the emulator.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        module = _MODULES.get(name, "running")
        return getattr(import_module(f"fx702p.api.{module}"), name)

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
