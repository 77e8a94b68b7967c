"""Says what to install when one of the optional libraries is missing or broken."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple

from fx702p.errors import FileError

ExtraName = Literal["scan", "ocr", "fit"]


class _Extra(NamedTuple):
    users: str  # what needs it, in the plural
    packages: str


_SCAN_PACKAGES = "pillow pi-heif pypdfium2 opencv-python-headless threadpoolctl"
_EXTRAS = {
    "scan": _Extra("pictures", _SCAN_PACKAGES),
    "ocr": _Extra("typeset pages", "rapidocr onnxruntime"),
    "fit": _Extra("plots, workbooks and least squares", "scipy matplotlib python-calamine"),
}


@contextmanager
def needing_extra(name: ExtraName) -> Iterator[None]:
    """Turn the failure of the imports inside into a FileError, which names no file."""
    users, packages = _EXTRAS[name]
    need = f"{users} need the {name} extra"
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
