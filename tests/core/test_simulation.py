from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import dosinglab as dl
from tests import reference
from tests.strategies import fractions, treatments

BASE = replace(dl.preset("linear-I"), induction=None)


@given(treatments(), fractions)
def test_agrees_with_expm(treatment, f0):
    path = dl.simulate(*treatment, f0)
    expected_f0, expected_size = reference.simulate_by_expm(*treatment, f0)
    assert_allclose(path.f0, expected_f0, rtol=1e-8, atol=1e-11)
    assert_allclose(path.log_size, expected_size, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("name", ["linear-III", "uniform-II", "widr"])
def test_agrees_with_an_ode_solver_between_the_switches(name):
    model, schedule = dl.preset(name), dl.Schedule([0, 7, 20, 31], [10, 0, 1.5])
    times = np.linspace(0, 31, 14)
    counts = solve_ivp(
        lambda t, n: reference.generator(model, schedule.dose_at(t)) @ n,
        (0, 31), [0.8, 0.2], t_eval=times, rtol=1e-11, atol=1e-14,
    ).y  # fmt: skip
    path = dl.simulate(model, schedule, 0.8, times)
    assert_allclose(path.log_size, np.log(counts.sum(axis=0)), atol=1e-7)
    assert_allclose(path.f0, counts[0] / counts.sum(axis=0), atol=1e-7)


@given(treatments(), fractions)
def test_cutting_the_pieces_changes_nothing(treatment, f0):
    model, schedule = treatment
    times = np.interp(
        np.arange(2 * schedule.doses.size + 1) / 2, np.arange(schedule.times.size), schedule.times
    )
    halved = dl.simulate(model, dl.Schedule(times, np.repeat(schedule.doses, 2)), f0)
    assert_allclose(halved.log_size[::2], dl.simulate(model, schedule, f0).log_size, atol=1e-10)


def test_starts_at_the_drug_free_equilibrium():
    path = dl.simulate(BASE, dl.Schedule.constant(0, 1e6))
    assert path.f0 == pytest.approx(0.990706, abs=5e-7)
    assert path.log_size[0] == 0
    assert path.log_size[1] / 1e6 == pytest.approx(0.0396375, abs=5e-8)


@pytest.mark.parametrize("steps", [1, 5000])
def test_a_pure_tumor_that_cannot_switch_stays_pure_for_a_million_hours(steps):
    sensitive = dl.simulate(replace(BASE, mu0=0), dl.Schedule.ramp(3, 3, 1e6, steps), f0=1)
    assert (sensitive.f0 == 1).all()
    assert sensitive.log_size[-1] == pytest.approx(-0.02e6, rel=1e-12)
    tolerant = dl.simulate(replace(BASE, nu0=0), dl.Schedule.ramp(0, 0, 1e6, steps), f0=0)
    assert (tolerant.f0 == 0).all()
    assert tolerant.log_size[-1] == pytest.approx(0.001e6, rel=1e-10)


def test_a_population_far_below_the_smallest_float_comes_back():
    path = dl.simulate(replace(BASE, mu0=0, nu0=0), dl.Schedule([0, 4e5, 1e6], [3, 0]), f0=0.5)
    assert_allclose(path.f0, [0.5, 0, 1])
    assert_allclose(path.log_size[1:], np.log(0.5) + np.array([400, -8000 + 24000]), rtol=1e-12)


@pytest.mark.parametrize("mu", [1e-12, 1e-100, 1e-300])
def test_a_tiny_switching_rate_still_seeds_the_survivors(mu):
    path = dl.simulate(replace(BASE, mu0=mu, nu0=0), dl.Schedule.constant(3, 1e6), f0=1)
    assert path.log_size[-1] == pytest.approx(np.log(mu / (0.021 + mu)) + 1000, abs=1e-9)


def test_nu_that_rounds_below_zero_is_zero():
    model = replace(BASE, nu0=0.3, c_max=3, inhibition=dl.Linear(0.1))
    assert model.nu0 - 0.1 * 3 < 0
    path = dl.simulate(model, dl.Schedule.constant(3, 1e6), f0=0)
    assert_allclose([path.f0[-1], path.log_size[-1]], [0, 1000])


def test_a_repeated_eigenvalue():
    model = dl.Model(0.5, 0.25, 0.25, 0, 1, dl.Hill(0))
    path = dl.simulate(model, dl.Schedule.constant(0, 1e6), f0=1)
    assert path.log_size[-1] == pytest.approx(0.25e6 + np.log(1 + 0.25e6), abs=1e-8)


@pytest.mark.parametrize(
    ("schedule", "size", "persisters"),
    [
        (dl.Schedule.constant(4.2, 10), 0.07283, 0.1224),
        (dl.Schedule.ramp(0, 8.4, 10), 0.04976, 0.0761),
        (dl.Schedule.constant(0.85, 10), 0.05050, 0.0607),
    ],
)
def test_widr_reference_values(schedule, size, persisters):
    model = dl.preset("widr")
    assert np.exp(dl.simulate(model, schedule, 1).log_size[-1]) == pytest.approx(size, abs=5e-6)
    trapped = dl.simulate(replace(model, nu0=0), schedule, 1)
    assert np.exp(trapped.log_size[-1]) * (1 - trapped.f0[-1]) == pytest.approx(
        persisters, abs=5e-5
    )
