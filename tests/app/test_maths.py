import re
from xml.etree import ElementTree

import pytest

from dosinglab.app.pages import prose
from dosinglab.app.pages.maths import mathml
from tests import course


def tree(tex, displayed=False):
    return ElementTree.fromstring(mathml(tex, displayed))


@pytest.mark.parametrize("name", course.NAMES)
def test_every_formula_is_set_and_keeps_its_digits(name):
    for cell in course.notebook(name).cells:
        if cell.cell_type == "markdown":
            html, unset = prose.to_html(cell.source, {})
            assert unset == []
            for formula in re.findall(r'<span class="formula.*?</span>', html, re.S):
                span = ElementTree.fromstring(formula)
                tex = re.sub(r"\[\d+pt\]", "", span.get("data-tex"))
                shown = map(int, re.findall(r"\d", "".join(span.itertext())))
                assert sorted(shown) == sorted(map(int, re.findall(r"\d", tex)))


def test_aligned_has_its_rows_and_a_primed_matrix_its_brackets():
    rows = tree(r"\begin{aligned} a &= b \\ c &= d \end{aligned}", True).iter("mtr")
    assert [["".join(cell.itertext()) for cell in row] for row in rows] == [
        ["a", "=b"],
        ["c", "=d"],
    ]
    base, prime = tree(r"\begin{pmatrix} a \\ b \end{pmatrix}'").find(".//msup")
    assert ("".join(base.itertext()), prime.text) == ("(ab)", "′")


def test_a_sign_is_tight_and_a_function_has_room():
    _, _, sign, _, minus, _, _ = tree(r"a = -b - \ln c").find(".//mrow")
    assert (sign.get("rspace"), minus.get("rspace")) == ("0", None)
    assert tree(r"N \ln x").find(".//mo").attrib == {"lspace": "0.167em", "rspace": "0.167em"}


def test_what_cannot_be_set_stays_tex_and_text_stays_text():
    html, unset = prose.to_html(r"$\mine{x} < 1$ and $\text{<b>}$", {})
    assert r"$\mine{x} &lt; 1$" in html
    assert len(unset) == 1 and r"\mine" in unset[0]
    assert "<b>" not in html


def test_a_heading_may_hold_a_formula():
    html, _ = prose.to_html("## The rate $x$", {})
    assert re.fullmatch(r'<h2 id="The-rate[^"]*">The rate <span.*<mi>x</mi>.*</h2>\s*', html)


def test_bold_is_spelt_with_unicodes_letters():
    formula = tree(r"\mathbf{1} \mathbf{Ab} \boldsymbol{\mu} \boldsymbol{2}")
    assert "".join(formula.itertext()) == "𝟏𝐀𝐛𝝁𝟐"
    assert {each.get("mathvariant") for each in formula.iter()} <= {None, "normal"}


def test_letters_with_older_names_in_unicode_keep_their_typeface():
    formula = tree(r"\mathbb{RA} \mathcal{LA} \mathfrak{CA}")
    assert "".join(formula.itertext()) == "ℝ𝔸ℒ𝒜ℭ𝔄"
