import re
from pathlib import Path

import pytest

import dosinglab as dl
from dosinglab import fitting, kit, panels, proofs

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def run_example(page):
    names = {}
    exec(text(page).split("```python\n")[1].split("```")[0], names)
    return names


def test_the_readmes_example():
    assert f"is {run_example('README.md')['best'].dose:.3f}," in text("README.md")


def test_the_example_panel():
    panel = run_example("authoring.md")["Composition"](dl.preset("linear-I"))
    assert "25%" in panel.scene.sentence
    panel.set(dose=0)
    assert "99%" in panel.scene.sentence


def test_every_public_name_is_documented():
    for page, names in (
        ("reference.md", dl.__all__ + panels.__all__),
        ("authoring.md", kit.__all__),
        ("fitting.md", fitting.__all__),
        ("proofs.md", [*proofs.__all__, *proofs.STATEMENTS]),
    ):
        assert [name for name in names if not re.search(rf"\b{name}\b", text(page))] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", text(page))
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []


def test_the_example_fit():
    assert f"{run_example('fitting.md')['result'].dose:.3f}" in text("fitting.md")


def test_the_attack_on_a_theorem():
    assert run_example("proofs.md")["margin"] < 0
