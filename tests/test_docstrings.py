import doctest
import importlib
import inspect
import re
from pathlib import Path

import pytest

import dosinglab as dl

ROOT = Path(dl.__file__).parents[1]
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "dosinglab").rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


def section(public, heading):
    return inspect.getdoc(public).split(f"\n{heading}\n{'-' * len(heading)}\n")[1].split("\n\n")[0]


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_examples_run(module):
    failed, attempted = doctest.testmod(importlib.import_module(module))
    assert attempted
    assert not failed


@pytest.mark.parametrize("name", dl.__all__)
def test_an_exported_name_has_its_equation_its_source_and_an_example(name):
    public = getattr(dl, name)
    assert re.search(r"::\n\n {4}\S.* = ", inspect.getdoc(public))
    assert re.match(r"The paper, Sections? S?\d", section(public, "References"))
    examples = doctest.DocTestParser().get_examples(inspect.getdoc(public))
    assert any(f"dl.{name}(" in example.source for example in examples)
    assert any(example.want for example in examples)


@pytest.mark.parametrize(
    "public",
    [getattr(dl, name) for name in dl.__all__]
    + [dl.Schedule.constant, dl.Schedule.pulsed, dl.Schedule.ramp],
)
def test_an_exported_name_documents_every_parameter(public):
    lines = section(public, "Parameters").splitlines()
    heads = [line.split(" : ")[0] for line in lines if not line.startswith(" ")]
    assert ", ".join(heads).split(", ") == list(inspect.signature(public).parameters)
