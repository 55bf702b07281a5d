import pytest
from hypothesis import given
from hypothesis import strategies as st

from dosinglab.kit import Axis, words
from dosinglab.kit.typed import readings


@pytest.mark.parametrize(
    "text",
    [
        "0.85",
        "0,85",
        "8.5e-1",
        " .85 ",
        "+0.85",
        "8,5E−1",
        "85%",
        "85 %",
        "17/20",
        "8.5 × 10^-1",
        "8.5*10**(-1)",
        "8.5×10⁻¹",
        "０.８５",
        "0,850",
    ],
)
def test_ways_to_type_one_number(text):
    assert readings(text) == [0.85]


@pytest.mark.parametrize(
    ("text", "unit", "meant"),
    [
        ("−0.002", "", [-0.002]),
        ("– 0,002 /h", "per hour", [-0.002]),
        ("260 h", "hours", [260]),
        ("260 hrs", "hours", [260]),
        ("85%", "%", [85]),
        ("1 200", "", [1200]),
        ("1,200", "", [1.2, 1200]),
        ("1,200.5", "", [1200.5]),
        ("1.200,5", "", [1200.5]),
        ("10^6", "", [1e6]),
        ("10⁻³", "", [1e-3]),
    ],
)
def test_signs_units_and_grouping(text, unit, meant):
    assert readings(text, unit) == meant


@pytest.mark.parametrize(
    "text", ["", "abc", "1.2.3", "nan", "inf", "1e999", "1/0", "11 days", "--1", "9" * 100]
)
def test_other_text_is_refused(text):
    with pytest.raises(ValueError, match=r"number|empty|unit"):
        readings(text, "hours")


@given(st.floats(-1e12, 1e12).filter(lambda value: value == 0 or abs(value) > 1e-30))
def test_a_number_that_we_print_can_be_typed_back(value):
    assert readings(words.number(value)) == [pytest.approx(value, rel=5e-3, abs=0)]


@given(st.floats(-300, 300), st.floats(0.01, 300), st.sampled_from(["linear", "ln"]))
def test_an_axis_has_a_few_distinct_ticks_inside_it(low, span, scale):
    axis = Axis("", low, low + span, scale)
    ticks = axis.ticks()
    assert 2 <= len(set(ticks.values())) == len(ticks) <= 7
    assert all(axis.ends[0] - 1e-6 <= place <= axis.ends[1] + 1e-6 for place in ticks)
