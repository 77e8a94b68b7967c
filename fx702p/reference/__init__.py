"""The papers' methods in numpy, written from their mathematics and apart from the emulator.

The curve is y = K / (1 + B·exp(-A·t)) throughout. A method raises `NotApplicable`, with the
reason, where the data do not allow it.
"""

from fx702p.reference.curves import Logistic, NotApplicable
from fx702p.reference.espina import espina_first, espina_second

__all__ = ["Logistic", "NotApplicable", "espina_first", "espina_second"]
