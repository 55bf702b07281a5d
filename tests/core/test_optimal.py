from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from scipy.linalg import expm

import dosinglab as dl
from dosinglab.core import flow, optimal
from dosinglab.core.dynamic_program import solve_on_grid, value_table
from dosinglab.core.pontryagin import dose_slope, sensitivity
from tests import reference

STEEP = replace(dl.preset("uniform-II"), inhibition=dl.Hill(0.003, 1, 4))


@pytest.mark.parametrize(
    ("case", "size"), [("I", -5.458882), ("II", -6.004658), ("III", -4.539456)]
)
def test_linear_presets(case, size):
    solution = dl.optimize(dl.preset(f"linear-{case}"), 1200, steps=1200)
    assert (solution.converged, solution.method) == (True, "sweep")
    assert solution.trajectory.log_size[-1] == approx(size, abs=5e-7)


@pytest.mark.parametrize(("case", "size"), [("I", -4.8968), ("II", -4.7218), ("III", -2.4841)])
def test_uniform_presets(case, size):
    solution = dl.optimize(dl.preset(f"uniform-{case}"), 1200, steps=600)
    assert (solution.converged, solution.method) == (True, "dynamic programming")
    assert solution.trajectory.log_size[-1] == approx(size, abs=1e-4)


@pytest.mark.parametrize(
    ("case", "time", "peak", "plateau"), [("II", 165, 0.856, 0.594), ("III", 140, 0.554, 0.242)]
)
def test_the_papers_gains(case, time, peak, plateau):
    model = dl.preset(f"linear-{case}")
    path = dl.optimize(model, 1200).trajectory
    constant = dl.Schedule.constant(dl.long_run_optimum(model).dose, 1200)
    gain = -np.expm1(path.log_size - dl.simulate(model, constant, times=path.times).log_size)
    assert gain.argmax() == approx(time, abs=2)
    assert (gain.max(), gain[600:].min()) == approx((peak, plateau), abs=1e-3)


def test_widr_over_ten_days():
    solution = dl.optimize(dl.preset("widr"), 10, f0=1)
    assert np.exp(solution.trajectory.log_size[-1]) == approx(0.04067, abs=5e-6)
    assert solution.schedule.doses[0] == approx(0.90, abs=5e-3)
    assert solution.schedule.doses.mean() == approx(2.0, abs=5e-2)


@pytest.mark.parametrize("linear", [True, False])
@pytest.mark.parametrize("seed", range(40))
def test_never_worse_than_an_independent_dynamic_program(seed, linear):
    model, horizon, f0, steps = problem = reference.random_problem(seed, linear)
    solution = dl.optimize(*problem)
    assert solution.trajectory.log_size[-1] <= reference.dynamic_program(*problem) + (
        1e-4 if linear else 1e-2
    )
    assert_allclose(solution.schedule.times, np.linspace(0, horizon, steps + 1))
    assert_array_equal(
        solution.trajectory.log_size, dl.simulate(model, solution.schedule, f0).log_size
    )


@pytest.mark.parametrize(("model", "steps"), [(STEEP, 1200), (dl.preset("uniform-II"), 12000)])
def test_short_steps_need_one_grid_and_beat_long_ones(model, steps, monkeypatch):
    solve = Mock(wraps=solve_on_grid)
    monkeypatch.setattr(optimal, "solve_on_grid", solve)
    solution = dl.optimize(model, 1200, 0.99, steps)
    assert (solution.converged, solve.call_count) == (True, 1)
    assert solution.trajectory.log_size[-1] < reference.dynamic_program(model, 1200, 0.99, 300)


def test_pulses_that_hold_a_pure_tumor():
    kill, inhibition = dl.Hill(0.037, 6.5, 5.6), dl.Hill(0.00094, 5.6, 4)
    problem = (dl.Model(0.024, 0.0055, 0, 0.0015, 14, kill, None, inhibition), 1200, 0.97, 200)
    size = dl.optimize(*problem).trajectory.log_size[-1]
    assert size <= reference.dynamic_program(*problem) + 3e-4


@pytest.mark.parametrize(("step", "tolerance"), [(0.2, 1e-4), (20, 1e-9)])
def test_the_table_matches_one_that_compares_all_doses_at_every_step(step, tolerance):
    doses, fractions, steps = np.array([0, 0.6, 3, 10]), np.linspace(0, 1, 41), 1003
    after = expm(reference.generator(STEEP, doses) * step) @ np.array([fractions, 1 - fractions])
    sizes, value = after.sum(axis=1), np.ones(fractions.size)
    for _ in range(steps):
        value = (sizes * np.interp(after[:, 0] / sizes, fractions, value)).min(axis=0)
    counts = flow.log_counts(fractions)
    table = value_table(STEEP, doses, steps, step, counts[0] - counts[1])
    assert_allclose(table[0], np.log(value), rtol=0, atol=tolerance)


def test_a_stalled_sweep_falls_back_without_loss(monkeypatch):
    problem = (dl.preset("linear-II"), 1200, None, 60)
    by_sweep = dl.optimize(*problem)
    monkeypatch.setattr(optimal, "MAX_SWEEPS", 2)
    fallback = dl.optimize(*problem)
    assert fallback.method == "dynamic programming"
    assert fallback.trajectory.log_size[-1] == approx(by_sweep.trajectory.log_size[-1], abs=1e-7)


def test_says_when_it_has_not_converged(monkeypatch):
    monkeypatch.setattr(optimal, "GRID_STATES", (4,))
    with pytest.warns(RuntimeWarning, match="did not converge"):
        assert not dl.optimize(dl.preset("uniform-II"), 1200, steps=100).converged


@pytest.mark.parametrize("name", ["linear-II", "uniform-III", "widr"])
@pytest.mark.parametrize(
    "changes", [{}, {"mu0": 0}, {"nu0": 0, "inhibition": None}, {"kill": dl.Uniform(0.08)}]
)
@pytest.mark.parametrize(("horizon", "f0"), [(1e-6, 0.5), (1e4, 0), (1e6, 1)])
def test_degenerate_problems_still_beat_constant_doses(name, changes, horizon, f0):
    model = replace(dl.preset(name), **changes)
    size = optimal.solve(model, horizon, f0, 40).trajectory.log_size[-1]
    for dose in (0, 1, 10):
        assert (
            size <= dl.simulate(model, dl.Schedule.constant(dose, horizon), f0).log_size[-1] + 1e-6
        )


@pytest.mark.parametrize("seed", range(12))
def test_gradient_and_costate_match_finite_differences(seed):
    rng = np.random.default_rng(seed)
    model, step = reference.random_model(rng, linear=False), rng.choice([0.01, 5, 100])
    doses = model.c_max * rng.uniform(0.1, 0.9, 6)

    def size(doses, f0=0.6):
        return reference.simulate_by_expm(model, dl.Schedule(step * np.arange(7), doses), f0)[1][-1]

    passes = sensitivity(model, doses, step, 0.6)
    slopes = [(size(doses + nudge) - size(doses - nudge)) / 2e-5 for nudge in 1e-5 * np.eye(6)]
    assert_allclose(step * dose_slope(model, passes, doses), slopes, rtol=1e-5, atol=1e-8)
    assert passes.costate[0] == approx(
        (size(doses, 0.60001) - size(doses, 0.59999)) / 2e-5, rel=1e-5, abs=1e-8
    )
