import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dosinglab.kit import Axis, words
from dosinglab.kit.typed import readings
from tests.typed_cases import BOXES, NUMBERS, outcome


@pytest.mark.parametrize(("text", "unit", "expected"), NUMBERS)
def test_what_a_text_means_or_why_it_is_refused(text, unit, expected):
    found = outcome(readings, text, unit)
    if isinstance(expected, str):
        assert expected in found
    else:
        assert found == pytest.approx(expected, rel=1e-14, abs=0)


@pytest.mark.parametrize("text", ["8.5×10⁻¹", "85%", "17/20"])
def test_arithmetic_leaves_no_stray_last_digit(text):
    assert readings(text) == [0.85]


@pytest.mark.parametrize(("slider", "text", "expected"), BOXES)
def test_a_sliders_box(slider, text, expected):
    assert outcome(slider.read, text) == expected


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_plain_number_is_read_exactly(value):
    assert readings(repr(value)) == [value]


FORMULAS = st.recursive(
    st.integers(1, 99).map(lambda number: f"{number}.0"),
    lambda inner: (
        st.tuples(inner, st.sampled_from(["+", "*", "/", "+-", "*-"]), inner).map("".join)
        | st.tuples(st.sampled_from(["({}-1)", "sqrt({})", "({})**2"]), inner).map(
            lambda pair: pair[0].format(pair[1])
        )
    ),
    max_leaves=5,
)


@given(FORMULAS.filter(lambda text: len(text) <= 60))
def test_a_formula_has_the_value_that_python_gives_it(text):
    try:
        expected = eval(text, {"sqrt": math.sqrt})
    except (ValueError, ZeroDivisionError):
        assert "not a number" in outcome(readings, text)
    else:
        assert readings(text) == [pytest.approx(expected, rel=1e-14)]


@given(st.floats(-1e12, 1e12).filter(lambda value: value == 0 or abs(value) > 1e-30))
def test_a_number_that_we_print_can_be_typed_back(value):
    assert readings(words.number(value)) == [pytest.approx(value, rel=5e-3, abs=0)]


@given(st.floats(-300, 300), st.floats(0.01, 300), st.sampled_from(["linear", "ln"]))
def test_an_axis_has_a_few_distinct_ticks_inside_it(low, span, scale):
    axis = Axis("", low, low + span, scale)
    ticks = axis.ticks()
    assert 2 <= len(set(ticks.values())) == len(ticks) <= 7
    assert all(axis.ends[0] - 1e-6 <= place <= axis.ends[1] + 1e-6 for place in ticks)


@given(st.lists(st.floats(1e-25, 1e25), min_size=1, max_size=4))
def test_a_logarithmic_axis_around_data_holds_it_with_a_little_air(data):
    axis = Axis.around("", data, [0, -1, math.nan], scale="log")
    assert 0 < axis.low < min(data) <= max(data) < axis.high
    decades = math.log10(max(data) / min(data))
    assert axis.ends[1] - axis.ends[0] < 1.3 * decades + 4
    assert axis.ticks()
