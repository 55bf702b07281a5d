import numpy as np
import pytest

import dosinglab as dl
from dosinglab import sheets
from tests.reference import dynamic_program, simulate_by_expm

MODEL = dl.preset("linear-II")


@pytest.mark.parametrize("answer", [-0.00251, "−0,0025", np.array([-0.0025]), -0.0025 + 0j])
def test_a_number_in_any_usual_form_passes(answer, capsys):
    assert sheets.check_number(answer, -0.0025) is None
    assert capsys.readouterr() == ("Right.\n", "")


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (2.53, "not within 1%"),
        (-2.5, "check the sign"),
        (3.5, "One too many"),
        ((2, 5), "decimal point"),
        *((each, "one real number") for each in (None, ..., np.nan, [1, 2], "two", 2.5 + 1j)),
    ],
)
def test_a_wrong_number_gets_a_hint_and_not_the_answer(answer, message):
    with pytest.raises(AssertionError, match=message) as raised:
        sheets.check_number(answer, 2.5, {3.5: "One too many."})
    assert "2.5" not in str(raised.value).replace(str(answer), "")


def test_a_warning_costs_no_mark_and_a_wrong_function_does(recwarn):
    inputs = [{"x": 0.0}, {"x": 2.0}]
    sheets.check_function(lambda x: 1 / np.divide(1, x), float, inputs)
    assert not recwarn
    for function, message in ((lambda x: x * x, "For x=2"), (lambda x: None, "returns nothing")):
        with pytest.raises(AssertionError, match=message):
            sheets.check_function(function, float, inputs)


@pytest.mark.parametrize("score", [79.99, np.nan])
def test_a_near_miss_is_a_miss(score):
    with pytest.raises(AssertionError, match=r"(79\.9|nan) is short of 80"):
        sheets.check_score(score, 80)


def test_a_schedules_score_against_independent_methods():
    start, mine = dl.equilibrium(MODEL, 0).f0, dl.Schedule([0, 50, 90, 1200], [7, 7, 2])
    steady, size = (
        simulate_by_expm(MODEL, each, start)[1][-1]
        for each in (dl.Schedule.constant(1.537364, 1200), mine)
    )
    expected = 100 * (steady - size) / (steady - dynamic_program(MODEL, 1200, start, 240))
    assert sheets.schedule_score(MODEL, mine, 2) == pytest.approx(expected, abs=0.2)


def test_a_prices_score_is_that_of_its_floor():
    # The price -1 is weakest for a sensitive tumor under the top dose.
    floor = 0.04 - 0.8 / 11 + 0.0004
    score = sheets.price_score(MODEL, [0, 0.5, 1], [1, 1, 1])
    assert score == pytest.approx(100 * (2 - floor / -0.00218262), rel=1e-4)


@pytest.mark.parametrize(
    ("score", "design", "message"),
    [
        (sheets.schedule_score, (dl.Schedule.constant(2, 1000), 4), "from 0 to 1200"),
        (sheets.schedule_score, (dl.Schedule.ramp(1, 2, 1200, 5), 4), "at most 4 pieces, not 5"),
        (sheets.schedule_score, ([1, 2], 4), "must be a dosinglab.Schedule"),
        (sheets.price_score, ([0.1, 0.5, 1], [1, 2, 3]), "fractions must be three"),
        (sheets.price_score, ([0, 0.5, 1], [1, 2]), "slopes must be three"),
        (sheets.price_score, ([0, 0.5, 1], [-1, -2, -3]), "slopes must be numbers"),
    ],
)
def test_a_design_outside_the_rules_is_refused(score, design, message):
    with pytest.raises(ValueError, match=message):
        score(MODEL, *design)
