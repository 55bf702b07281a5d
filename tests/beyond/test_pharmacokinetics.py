import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import dosinglab as dl
from dosinglab.beyond.pharmacokinetics import Regimen, growth_rate
from tests.reference import generator

UNIFORM, LINEAR = dl.preset("uniform-II"), dl.preset("linear-III")


def by_ode(model, dose, exposure, cycle, half_life, level):
    """Integrate the drug and both unit tumors together, after cycles that fill the body."""

    def slope(time, state, infusion):
        matrix = generator(model, max(state[0], 0))
        if model is UNIFORM and state[0] <= level:
            free = generator(model, 0)[0, 1] - matrix[0, 1]
            matrix = matrix + free * np.array([[0, 1], [0, -1]])
        drug = (infusion - state[0]) * np.log(2) / half_life
        return [drug, *(matrix @ state[1:].reshape(2, 2)).ravel()]

    state = [0]
    for _ in range(1 + int(25 * half_life / cycle)):
        state = [state[0], 1, 0, 0, 1]
        for infusion, share in ((dose, exposure), (0, 1 - exposure)):
            path = solve_ivp(
                slope, (0, share * cycle), state, args=[infusion], rtol=1e-9, atol=1e-12
            )
            state = path.y[:, -1]
    return np.log(np.linalg.eigvals(state[1:].reshape(2, 2)).real.max()) / cycle


@pytest.mark.parametrize(
    ("model", "regimen", "level"),
    [
        (UNIFORM, (10, 0.62, 168, 1), 0.1),
        (UNIFORM, (10, 0.62, 168, 4), 0.1),
        (UNIFORM, (10, 0.45, 168, 8), 0.1),
        (UNIFORM, (10, 0.2, 24, 3), 1),
        (LINEAR, (10, 0.1, 24, 4), 0),
    ],
)
def test_against_an_ode_solver(model, regimen, level):
    expected = by_ode(model, *regimen, level)
    assert growth_rate(model, Regimen(*regimen), level) == pytest.approx(expected, abs=3e-7)


def test_pills_are_the_limit_of_brief_infusions():
    expected = by_ode(LINEAR, 1.6e4, 1e-4, 24, 6, 0)
    assert growth_rate(LINEAR, Regimen.pills(1.6, 24, 6)) == pytest.approx(expected, abs=1e-6)


@given(
    st.sampled_from([UNIFORM, LINEAR]), st.floats(0.1, 10), st.floats(0.01, 1), st.floats(1, 600)
)
def test_without_a_half_life_it_is_the_papers_pulses(model, dose, exposure, cycle):
    expected = dl.periodic_growth_rate(model, dose, exposure, cycle)
    assert growth_rate(model, Regimen(dose, exposure, cycle, 0)) == pytest.approx(
        expected, abs=1e-10
    )


def test_with_a_long_half_life_it_is_a_constant_dose():
    expected = dl.equilibrium(LINEAR, 2).growth_rate
    assert growth_rate(LINEAR, Regimen.pills(2, 24, 1e6)) == pytest.approx(expected, rel=1e-6)


def test_a_strictly_uniform_response_has_no_holiday_even_past_underflow():
    for half_life in (1, 1e-3):
        regimen = Regimen(10, 0.62, 168, half_life)
        assert regimen.crossings(0) == (0, 168)
        assert growth_rate(UNIFORM, regimen) > 0


@given(st.floats(0.01, 0.99), st.floats(0.5, 100), st.floats(0.01, 5))
def test_the_drug_is_conserved_and_the_crossings_are_found(exposure, half_life, level):
    regimen, times = Regimen(10, exposure, 100, half_life), (np.arange(20_000) + 0.5) / 200
    levels = regimen.concentration(times)
    assert levels.mean() == pytest.approx(10 * exposure, rel=1e-4)
    rise, fall = regimen.crossings(level)
    assert fall - rise == pytest.approx(100 * np.mean(levels > level), abs=0.02)
