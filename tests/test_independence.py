"""The three answers are worth comparing only if none has seen another."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def imported_packages(source, package):
    """The meshcost packages that a module of `package` imports, anywhere in its text."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            module = node.module.split(".") if node.module else []
            names += [[*base, *module, alias.name] for alias in node.names]
    return {name[1] for name in names if name[0] == "meshcost" and len(name) > 1}


@pytest.mark.parametrize("package", ["symbolic", "empirical", "fitting"])
def test_a_package_imports_no_sibling(package):
    found = set()
    for path in (ROOT / package).rglob("*.py"):
        found |= imported_packages(
            path.read_text(), ["meshcost", *path.parent.relative_to(ROOT).parts]
        )
    assert found == {package}


@pytest.mark.parametrize(
    "line", ["from .. import fitting", "from ..fitting.x import y", "import meshcost.fitting"]
)
def test_a_sibling_import_would_be_seen(line):
    assert imported_packages(f"def f():\n    {line}", ["meshcost", "symbolic"]) == {"fitting"}
