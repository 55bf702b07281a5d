import re
import unicodedata
from collections import Counter

import pytest

from dosinglab import panels
from dosinglab.app.course import bundled_lessons
from dosinglab.app.pages.symbols import glossary, symbols_in
from dosinglab.kit import Panel, Slider
from tests import course

MEANINGS = glossary(bundled_lessons())


def formulas(name):
    prose = [cell.source for cell in course.notebook(name).cells if cell.cell_type == "markdown"]
    return re.findall(r"\$\$.*?\$\$|\$[^$]*\$", "\n".join(prose), re.DOTALL)


@pytest.mark.parametrize("name", course.LESSONS)
def test_every_symbol_in_a_formula_is_listed(name):
    used = {symbol for formula in formulas(name) for symbol in symbols_in(formula)}
    assert used and used <= MEANINGS.keys()


def test_no_symbol_is_listed_twice():
    heads = re.findall(r"^\| (\$.*?\$) \|", course.text("symbols"), re.MULTILINE)
    assert set(Counter(symbol for head in heads for symbol in symbols_in(head)).values()) == {1}


def test_every_sliders_symbol_is_listed():
    kinds = [each for each in map(vars(panels).get, panels.__all__) if issubclass(each, Panel)]
    states = [kind.state_at() for kind in kinds]
    sliders = [
        each for state in states for each in state.main + state.folded if isinstance(each, Slider)
    ]
    printed = {unicodedata.normalize("NFKD", each.symbol).replace("_", "") for each in sliders}
    parts = {
        part.replace("⁄", "/") for each in printed for part in each.removesuffix("(0)").split("/")
    }
    assert parts - {""} <= MEANINGS.keys()


def test_a_folder_without_the_page_has_no_meanings(tmp_path):
    assert glossary(tmp_path) == {}
    (tmp_path / "symbols.ipynb").write_text("{broken")
    assert glossary(tmp_path) == {}
