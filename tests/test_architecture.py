import ast
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import dosinglab as dl

PACKAGE = Path(dl.__file__).parent
MAY_IMPORT = {
    "core": {"core"},
    "text": {"text"},
    "beyond": {"beyond", "core"},
    "fitting": {"fitting", "text", "core"},
    "kit": {"kit", "text", "core"},
    "panels": {"panels", "kit", "proofs", "beyond", "fitting", "core"},
    "proofs": {"proofs", "core"},
    "app": {"app", "proofs", "fitting", "panels"},
}


def imports(layer):
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(
    "layer", sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py"))
)
def test_imports_run_one_way(layer):
    used = {name.split(".")[1] for name in imports(layer) if name.startswith("dosinglab.")}
    assert used <= MAY_IMPORT[layer]


def test_the_core_needs_only_numpy_and_scipy():
    used = {name.split(".")[0] for name in imports("core")}
    assert used - sys.stdlib_module_names == {"dosinglab", "numpy", "scipy"}


def test_importing_the_package_loads_the_core_alone():
    code = "import sys, dosinglab; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {name.split(".")[1] for name in loaded if name.startswith("dosinglab.")} == {"core"}
    assert not {"ipywidgets", "bqplot", "scipy"} & set(loaded)


@pytest.mark.parametrize("name", dl.__all__)
def test_public_names_document_every_parameter(name):
    public = getattr(dl, name)
    section = inspect.getdoc(public).split("Parameters\n----------\n")[1].split("\n\n")[0]
    heads = [line.split(" : ")[0] for line in section.splitlines() if not line.startswith(" ")]
    assert ", ".join(heads).split(", ") == list(inspect.signature(public).parameters)
