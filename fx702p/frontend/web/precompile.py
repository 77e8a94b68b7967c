"""Run inside Pyodide when the site is built: writes both zip files again, with bytecode."""

import importlib.util
import marshal
import sys
import zipfile
from pathlib import Path

_UNCHECKED = (1).to_bytes(4, "little") + bytes(8)  # a header by which the source is never read


def _bytecode(source: bytes, name: str) -> bytes:
    code = compile(source, name, "exec", dont_inherit=True)
    return importlib.util.MAGIC_NUMBER + _UNCHECKED + marshal.dumps(code)


def _main() -> None:
    sys.path.insert(0, "/app")
    sys.dont_write_bytecode = True
    bridge = importlib.import_module("fx702p.frontend.web.page.bridge")
    importlib.import_module("mpmath")
    # This imports the rest, and leaves lark's tables in the package.
    bridge.Page(Path("/data"), {}).handle('["espina", false]')

    with zipfile.ZipFile("/tmp/python.zip", "w", zipfile.ZIP_DEFLATED) as package:
        for path in sorted(filter(Path.is_file, Path("/app").rglob("*"))):
            name, data = str(path.relative_to("/app")), path.read_bytes()
            is_source = name.endswith(".py")
            package.writestr(name + "c" * is_source, _bytecode(data, name) if is_source else data)

    (library,) = (entry for entry in sys.path if entry.endswith(".zip"))
    used = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    with (
        zipfile.ZipFile(library) as old,
        zipfile.ZipFile("/tmp/python_stdlib.zip", "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            data, source = old.read(name), f"{library}/{name}"
            is_used = source in used and name.endswith(".py")
            new.writestr(name + "c" * is_used, _bytecode(data, source) if is_used else data)


if __name__ == "__main__":
    _main()
