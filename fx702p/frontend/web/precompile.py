"""Writes both zip files again with bytecode. It runs inside Pyodide while the site is built."""

import importlib.util
import json
import marshal
import sys
import zipfile
from pathlib import Path

_PACKAGE = Path("/app")  # where precompile.mjs has unpacked the sources
# In the header of a .pyc file, this says that the source is never to be looked at (PEP 552).
_UNCHECKED = (1).to_bytes(4, "little") + bytes(8)


def _bytecode(source: bytes, name: str) -> bytes:
    code = compile(source, name, "exec", dont_inherit=True)
    return importlib.util.MAGIC_NUMBER + _UNCHECKED + marshal.dumps(code)


def _use_the_page() -> None:
    """Run Espina's program, which imports what the page needs and leaves lark's tables."""
    sys.path.insert(0, str(_PACKAGE))
    sys.dont_write_bytecode = True
    bridge = importlib.import_module("fx702p.frontend.web.page.bridge")
    importlib.import_module("mpmath")
    bridge.Page(Path("tape")).handle(json.dumps({"kind": "OpenEspina", "as_printed": False}))


def _compile_package() -> None:
    with zipfile.ZipFile("/tmp/python.zip", "w", zipfile.ZIP_DEFLATED) as package:
        for path in sorted(filter(Path.is_file, _PACKAGE.rglob("*"))):
            name, data = str(path.relative_to(_PACKAGE)), path.read_bytes()
            if name.endswith(".py"):
                package.writestr(name + "c", _bytecode(data, name))
            else:
                package.writestr(name, data)


def _compile_standard_library() -> None:
    """Compile only the modules that have been imported, since bytecode is larger than source."""
    (library,) = (entry for entry in sys.path if entry.endswith(".zip"))
    imported = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    with (
        zipfile.ZipFile(library) as old,
        zipfile.ZipFile("/tmp/python_stdlib.zip", "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            data, path = old.read(name), f"{library}/{name}"
            if path in imported and name.endswith(".py"):
                new.writestr(name + "c", _bytecode(data, path))
            else:
                new.writestr(name, data)


if __name__ == "__main__":
    _use_the_page()
    _compile_package()
    _compile_standard_library()
