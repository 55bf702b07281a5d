import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import dosinglab as dl
from dosinglab.core import steering
from tests.reference import simulate_by_expm
from tests.strategies import models


@given(models, st.floats(0.05, 0.95))
def test_the_holding_dose_has_the_fraction_as_its_equilibrium(model, f0):
    dose = float(steering.holding_dose(model, f0))
    below, above = dl.equilibrium(model, [dose, min(dose + 1e-8 * model.c_max, model.c_max)]).f0
    assert dose == 0 or below >= f0 - 1e-9
    assert dose == model.c_max or above <= f0 + 1e-9


@given(models, st.floats(0, 1), st.floats(0.05, 0.95), st.floats(0.1, 20))
def test_time_to_reach_inverts_the_flow(model, share, f0, time):
    dose = share**2 * model.c_max
    reached = simulate_by_expm(model, dl.Schedule.constant(dose, time), f0)[0][-1]
    assert steering.time_to_reach(model.rates(dose), f0, reached) == approx(time, rel=1e-5)


def test_a_fraction_behind_or_beyond_the_equilibrium_is_never_reached():
    rates = dl.preset("linear-I").rates(2)
    assert [steering.time_to_reach(rates, 0.5, target) for target in (0.6, 0.2)] == [np.inf] * 2


@pytest.mark.parametrize(("case", "time"), [("II", 142.32), ("III", 111.36)])
def test_when_uniform_models_leave_the_top_dose(case, time):
    model = dl.preset(f"uniform-{case}")
    schedule, arrival = steering.steer_then_hold(model, 10, dl.equilibrium(model, 0).f0, 1200, 2)
    assert arrival == approx(time, abs=5e-3)
    held = dl.simulate(model, schedule, times=np.linspace(arrival, 1200, 5000)).f0
    assert held.mean() == approx(dl.long_run_optimum(model).f0, abs=1e-4)


@pytest.mark.parametrize("case", ["I", "II", "III"])
@pytest.mark.parametrize("f0", [0.05, 0.95])
def test_the_ratio_and_its_law_agree_with_the_sweep(case, f0):
    model = dl.preset(f"linear-{case}")
    best, solution = dl.long_run_optimum(model), dl.optimize(model, 3000, f0, steps=6000)
    lead = best.growth_rate * 1500 - solution.trajectory.log_size[3000]
    earned = steering.best_lead(model, np.linspace(*sorted([best.f0, f0]), 2000))[0]
    assert np.sign(f0 - best.f0) * earned == approx(lead, abs=1e-4)
    law = np.interp(
        solution.schedule.times[:2000] + 0.25, *steering.follow_feedback(model, f0, 400)
    )
    assert law == approx(solution.schedule.doses[:2000], abs=2e-3)
