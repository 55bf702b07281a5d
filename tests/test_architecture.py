import ast
import re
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
    "kit": {"kit", "bundle", "text", "core"},
    "panels": {"panels", "kit", "proofs", "beyond", "fitting", "text", "core"},
    "proofs": {"proofs", "core"},
    "sheets": {"sheets", "kit", "text", "core"},
    "app": {"app", "bundle", "sheets", "proofs", "fitting", "panels", "kit", "text"},
}


def imports(place):
    for path in PACKAGE.glob(place if place.endswith(".py") else f"{place}/**/*.py"):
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
    assert {"core" if name in dl.__all__ else name for name in used} <= MAY_IMPORT[layer]


def test_the_core_needs_only_numpy_and_scipy():
    used = {name.split(".")[0] for name in imports("core")}
    assert used - sys.stdlib_module_names == {"dosinglab", "numpy", "scipy"}


def test_importing_the_package_loads_the_core_alone():
    code = "import sys, dosinglab; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {name.split(".")[1] for name in loaded if name.startswith("dosinglab.")} == {"core"}
    assert not {"ipywidgets", "bqplot", "scipy"} & set(loaded)


@pytest.mark.parametrize(
    ("folder", "may_import"),
    [("values", {"values", "typed", "words"}), ("drawing", {"drawing", "values", "words"})],
)
def test_the_kits_plain_folders_know_no_host(folder, may_import):
    used = [name for name in imports(f"kit/{folder}") if name.startswith("dosinglab.kit")]
    assert {name.split(".")[2] for name in used} <= may_import


def test_every_panel_runs_with_the_widget_libraries_blocked():
    code = """
import json, sys
sys.modules.update(dict.fromkeys(["ipywidgets", "bqplot", "anywidget", "traitlets", "IPython", "pandas", "scipy"]))
from dosinglab import panels
from dosinglab.kit.browser.session import Session
session = Session(print)
for name in panels.__all__:
    result = json.loads(session.run(f"from dosinglab import panels; panels.{name}()"))
    assert result["shown"] and not result["error"], (name, result["error"])
assert not any(name.startswith("dosinglab.kit.widgets") for name in sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_every_script_that_is_linted_has_its_types_checked_too():
    settings = (PACKAGE.parents[1] / "biome.jsonc").read_text(encoding="utf-8")
    exempt = {
        PACKAGE.parents[1] / folder / f"{name}.js"
        for folder, names in re.findall(r'"!(.*)/\{(.*)\}\.js"', settings)
        for name in names.split(",")
    }
    scripts = set(PACKAGE.rglob("*.js"))
    assert exempt < scripts
    for path in scripts - exempt:
        assert path.read_text(encoding="utf-8").startswith("// @ts-check"), path
