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


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names = ("fx702p.api" if a.name == "fx702p" else a.name for a in node.names)
            yield from (name.split(".") for name in names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(ROOT)))
def test_imports(path):
    layer = path.relative_to(ROOT).parts[1].removesuffix(".py")
    allowed = [layer] if layer == "reference" else LAYERS[: LAYERS.index(layer) + 1]
    names = list(imported(path))
    assert {name[1] for name in names if name[0] == "fx702p"} <= {*allowed, "__version__"}
    if layer in ("number", "machine"):
        assert not {name[0] for name in names} & {"os", "sys", "time", "pathlib", "numpy"}


PUBLIC_MODULES = {"calculator", "events", "devices", "memory"}


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(ROOT)))
def test_drivers_use_only_the_machines_public_modules(path):
    if path.relative_to(ROOT).parts[1] != "machine":
        assert {
            name[2] for name in imported(path) if name[:2] == ["fx702p", "machine"]
        } <= PUBLIC_MODULES
        assert "machine._" not in path.read_text(encoding="utf-8")
