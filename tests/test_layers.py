"""Imports point one way, and the reference stands alone."""

import ast

import pytest

from tests.support import ROOT

LAYERS = [
    "errors",
    "number",
    "language",
    "machine",
    "media",
    "proofreading",
    "api",
    "reference",
    "study",
    "frontend",
]
MODULES = sorted(
    p for p in (ROOT / "fx702p").rglob("*.py") if p.relative_to(ROOT).parts[1][0] != "_"
)


PUBLIC_MODULES = {"calculator", "events", "devices", "memory"}


def imported(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names = ("fx702p.api" if a.name == "fx702p" else a.name for a in node.names)
            yield from (name.split(".") for name in names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)


def layer_of(path):
    return path.relative_to(ROOT).parts[1].removesuffix(".py")


@pytest.mark.parametrize("layer", sorted(set(map(layer_of, MODULES))))
def test_imports(layer):
    allowed = [layer] if layer == "reference" else LAYERS[: LAYERS.index(layer) + 1]
    for path in (path for path in MODULES if layer_of(path) == layer):
        source = path.read_text(encoding="utf-8")
        names = list(imported(source))
        assert {n[1] for n in names if n[0] == "fx702p"} <= {*allowed, "__version__"}, path
        if layer in ("number", "machine"):
            assert not {n[0] for n in names} & {"os", "sys", "time", "pathlib", "numpy"}, path
        if layer != "machine":  # a driver uses only the machine's public modules
            assert {n[2] for n in names if n[:2] == ["fx702p", "machine"]} <= PUBLIC_MODULES, path
            assert "machine._" not in source, path
