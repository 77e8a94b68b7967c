"""Says what to install when one of the optional libraries is missing or broken."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from fx702p.errors import FileError

# For each extra: how a message about it starts, and its packages.
_EXTRAS = {
    "scan": ("pictures need", "pillow pi-heif pypdfium2 opencv-python-headless threadpoolctl"),
    "ocr": ("typeset pages need", "rapidocr onnxruntime"),
    "fit": ("it needs", "scipy matplotlib python-calamine"),
}


@contextmanager
def needing_extra(name: Literal["scan", "ocr", "fit"], opening: str = "") -> Iterator[None]:
    """Turn the failure of the imports inside into a FileError, which names the extra.

    `opening` replaces the message's first words, as in "a.png: --plot needs".
    """
    usual_opening, packages = _EXTRAS[name]
    need = f"{opening or usual_opening} the {name} extra"
    try:
        yield
    except FileError:
        raise
    except ModuleNotFoundError:
        raise FileError(
            f'{need}: pip install ".[{name}]" in a clone, or pip install {packages}'
        ) from None
    except Exception as error:  # a library that was built for another system may raise anything
        raise FileError(
            f"{need}, and one of its libraries is installed but will not load: {error}\n"
            f"  To install them again: pip install --force-reinstall {packages}"
        ) from None
