import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import dosinglab as dl
from dosinglab.core import cycles
from tests.reference import simulate_by_expm
from tests.strategies import models, treatments


@given(treatments())
def test_the_orbit_closes_and_grows_at_the_stated_rate(treatment):
    model, cycle = treatment
    rate, f0 = cycles.repeat(model, cycle)
    fractions, sizes = simulate_by_expm(model, cycle, f0)
    assert fractions[-1] == approx(f0, abs=1e-8)
    assert sizes[-1] / cycle.times[-1] == approx(rate, abs=1e-9)


@pytest.mark.parametrize(("case", "dose"), [("I", 5.0435), ("II", 2.5851), ("III", 2.7910)])
def test_best_pulse(case, dose):
    assert cycles.best_pulse(dl.preset(f"linear-{case}"), np.array([0.8]))[0] == approx(
        dose, abs=5e-5
    )


def test_the_longest_cycle_keeps_just_95_percent():
    model = dl.preset("linear-III")
    cycle = cycles.longest_cycle(model, 3.5, 0.75)
    rate = cycles.repeat(model, dl.Schedule.pulsed(3.5, 0.75, cycle, cycle))[0]
    assert rate / dl.equilibrium(model, 3.5, 0.75).growth_rate == approx(0.95, abs=1e-6)
    assert cycles.longest_cycle(model, 3.5, 1) == np.inf
    assert np.isnan(cycles.longest_cycle(model, 3.5, 0.1))


@given(models, st.floats(0.1, 1), st.floats(0.05, 0.95), st.floats(1, 400))
def test_a_cycle_grows_at_the_mean_rate_of_its_halves(model, share, exposure, cycle):
    dose = share * model.c_max
    halves = dl.periodic_growth_rate(
        model, dose, cycles.halve(model, dose, exposure, cycle).exposures, cycle / 2
    )
    assert halves.mean() == approx(dl.periodic_growth_rate(model, dose, exposure, cycle), abs=1e-8)
