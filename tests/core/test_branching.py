from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

import dosinglab as dl
from dosinglab.core import branching
from dosinglab.core.branching import Branching, extinction, sample, survival

MODEL = dl.preset("linear-III")
SCHEDULE, TIMES = dl.Schedule([0, 70, 95, 200], [6, 0, 2]), np.linspace(0, 200, 5)


@pytest.mark.parametrize("cytostatic", [0, 1])
def test_runs_agree_with_the_mean_and_the_backward_equations(cytostatic):
    process = Branching(MODEL, 0.04, 0.004, cytostatic)
    runs = sample(process, SCHEDULE, 3, TIMES, 10_000, seed=0)
    cells = np.exp(runs.log_cells)
    assert not runs.approximated.any()
    mean = 3 * np.exp(dl.simulate(MODEL, SCHEDULE, 1, TIMES).log_size)
    assert (np.abs(cells.mean(axis=0) - mean) <= 4 * cells.std(axis=0) / 100 + 1e-9).all()
    assert (cells == 0).mean(axis=0) == approx(
        extinction(survival(process, SCHEDULE, TIMES), 3), abs=0.02
    )


def test_backward_equations_agree_with_solve_ivp():
    def slope(t, q):
        lambda0, _, mu, nu = MODEL.rates(SCHEDULE.dose_at(t))
        birth, death = np.array([0.08, 0.005]), np.array([0.08 - lambda0, 0.004])
        return -(death * (1 - q) + birth * (q * q - q) + [mu, nu] * (q[::-1] - q))

    expected = [
        solve_ivp(slope, (end, 0), [0, 0], rtol=1e-10, atol=1e-12).y[0, -1] for end in TIMES[1:]
    ]
    assert 1 - survival(Branching(MODEL, 0.04, 0.004), SCHEDULE, TIMES) == approx(
        [0, *expected], abs=1e-4
    )


def test_the_critical_process_in_closed_form():
    process = Branching(replace(MODEL, mu0=0, induction=None), 0.04, 0)
    assert survival(process, dl.Schedule.constant(1, 200), TIMES) == approx(
        1 / (1 + 0.08 * TIMES), abs=1e-4
    )


def test_the_seed_decides():
    first, again, other = (
        sample(Branching(MODEL, 0.04, 0), SCHEDULE, 9, TIMES, 9, s).log_cells for s in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_large_runs_follow_their_mean_and_say_so():
    times = np.array([0, 1000, 2000])
    runs = sample(Branching(MODEL, 0.04, 0.001), dl.Schedule.constant(0, 2000), 100, times, 20, 0)
    assert runs.approximated.all()
    assert np.diff(runs.log_cells)[:, 1] == approx(39.6375, abs=1e-3)


def test_the_work_is_bounded(monkeypatch):
    monkeypatch.setattr(branching, "MAX_EVENTS", 100)
    process = Branching(MODEL, 0.04, 0.001)
    assert sample(process, dl.Schedule.constant(1, 200), 100, TIMES, 5, 0).approximated.all()
    with pytest.raises(ValueError, match="too long"):
        sample(process, dl.Schedule.constant(1, 1e9), 1, np.array([0, 1e9]), 1, 0)


def test_the_survival_chance_of_one_state_has_kendalls_closed_form():
    birth, death, time = 0.08, 0.05, 40
    model = dl.Model(0.07, 0, 0, 0, 1, dl.Linear(0.04))
    growth = np.exp((birth - death) * time)
    expected = (birth - death) * growth / (birth * growth - death)
    found = dl.survival_chance(model, dl.Schedule([5, 5 + time], [1]), death0=0.01, death1=0)
    assert found == pytest.approx(expected, rel=1e-4)
    with pytest.raises(ValueError, match="schedule"):
        dl.survival_chance(model, 3, 0.01, 0)
    with pytest.raises(ValueError, match="death0"):
        dl.survival_chance(model, dl.Schedule.constant(1, 10), -1, 0)


def test_a_run_that_follows_its_mean_keeps_its_mix(monkeypatch):
    monkeypatch.setattr(branching, "MAX_EVENTS", 1)
    runs = sample(Branching(MODEL, 0.04, 0.001), SCHEDULE, 1000, TIMES, 50, 0)
    mean = 1000 * np.exp(dl.simulate(MODEL, SCHEDULE, 1, TIMES).log_size)
    assert np.exp(runs.log_cells).mean(axis=0) == approx(mean, rel=0.03)


@pytest.mark.parametrize("cytostatic", [0, 1])
def test_the_variance_agrees_with_runs(cytostatic):
    process, times = Branching(MODEL, 0.04, 0.004, cytostatic), np.linspace(0, 100, 41)
    runs = sample(process, dl.Schedule.constant(1.2, 100), 10, times[::10], 10_000, seed=0)
    expected = 10 * branching.variance(process, 1.2, times)[::10]
    assert np.exp(runs.log_cells).var(axis=0) == approx(expected, rel=0.05, abs=1e-9)
