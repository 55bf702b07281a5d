from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.integrate import quad, solve_ivp

import dosinglab as dl
from dosinglab.core.certificate import Certificate
from dosinglab.core.floor import floor_of
from dosinglab.core.presets import PRESETS
from tests.reference import generator, random_model, random_problem
from tests.strategies import fractions, treatments

BASE = dl.preset("linear-II")
OUTSIDE_THE_THEOREMS = [
    replace(BASE, inhibition=dl.Hill(0.003, 0.1)),
    replace(BASE, kill=dl.Hill(0.3, 5, 3)),
    replace(BASE, inhibition=dl.Hill(0.003, 1, 4)),
]


def priced_growth(model, doses, f0, price):
    """Return u + p f0' from the matrix alone, for each dose and fraction."""
    sensitive, tolerant = np.moveaxis(generator(model, doses) @ np.array([f0, 1 - f0]), -2, 0)
    growth = sensitive + tolerant
    return growth + price * (sensitive - f0 * growth)


def sampled_floor(model, price, count=600):
    rng = np.random.default_rng(0)
    near = 10 ** rng.uniform(-9, -1, count // 4)
    f0 = np.concatenate([[0, 1], rng.random(count), near, 1 - near])
    doses = model.c_max * np.concatenate([[0, 1], rng.random(count) ** 2, near])
    return priced_growth(model, doses, f0, price(f0)).min()


@pytest.mark.parametrize("model", [*PRESETS.values(), *OUTSIDE_THE_THEOREMS])
def test_the_floor_is_true_and_within_a_thousandth_of_the_best_rate(model):
    proof, best = dl.certificate(model), dl.long_run_optimum(model).growth_rate
    assert best - 1e-3 * abs(best) <= proof.growth_rate <= best
    assert proof.growth_rate <= sampled_floor(model, proof.price)


def test_random_models_get_a_true_floor_which_is_tight_under_the_hypotheses():
    lower = 0
    for seed in range(1000, 1080):
        model = random_model(np.random.default_rng(seed), linear=seed % 2)
        proof, best = dl.certificate(model), dl.long_run_optimum(model).growth_rate
        assert proof.growth_rate <= min(best, sampled_floor(model, proof.price, 200)) + 1e-14, seed
        shut = generator(model, model.c_max)[0, 1] < 1e-15
        if model.mu0 > 0 and (not shut or model.lambda1 >= best):
            assert best - proof.growth_rate <= 1e-3 * model.lambda0, seed
        else:
            lower += best - proof.growth_rate > 1e-3 * model.lambda0
    assert lower > 0


@pytest.mark.parametrize(
    ("model", "pure", "rate"),
    [
        (replace(BASE, mu0=0), 1, 0.04 - 0.8 / 11),
        (replace(BASE, lambda1=-0.02, kill=dl.Hill(0.03)), 0, -0.02),
    ],
)
def test_a_pure_tumor_that_beats_the_long_run_optimum_lowers_the_floor(model, pure, rate):
    path = dl.simulate(model, dl.Schedule.constant(10, 1000), f0=pure)
    assert path.log_size[-1] == pytest.approx(1000 * rate)
    assert rate < dl.long_run_optimum(model).growth_rate - 0.01
    assert rate - 1e-6 < dl.certificate(model).growth_rate <= rate


@pytest.mark.parametrize(
    "model",
    [
        dl.Model(0, 0, 0, 0, 1, dl.Linear(0)),
        dl.Model(0.01, 0.01, 0, 0, 1, dl.Uniform(0.01)),
        replace(BASE, nu0=0, inhibition=None),
        replace(BASE, mu0=1e-12),
        replace(BASE, kill=dl.Hill(0.08, 3, 100), induction=dl.Hill(0.01, 1e-6, 0.1)),
        replace(BASE, kill=dl.Hill(1e3), c_max=1e12, inhibition=dl.Uniform(0.004)),
        dl.Model(1e6, -1e6, 1e6, 1e-9, 1e-15, dl.Exponential(1e6, 1e-15)),
    ],
)
def test_the_floor_is_true_for_degenerate_and_extreme_models(model):
    proof = dl.certificate(model)
    with np.errstate(all="ignore"):
        sampled = sampled_floor(model, proof.price)
    assert -np.inf < proof.growth_rate <= sampled + 1e-12 * abs(sampled)
    assert np.isfinite(proof.least_log_size(10))


def test_the_bound_sees_a_dip_that_lies_between_its_nodes():
    nodes, prices = np.array([0.0, 1.0]), np.array([0.0, -30.0])
    at_nodes = priced_growth(BASE, np.linspace(0, 10, 1001), nodes, prices).min()
    between = sampled_floor(BASE, lambda f0: -30 * f0)
    assert floor_of(BASE, nodes, prices) <= between < at_nodes - 0.1


def test_the_bound_sees_a_dip_that_lies_between_its_doses():
    # With a steady price the least value is at f0 = 1, and calculus gives its dose.
    model = replace(dl.preset("linear-I"), lambda1=0.1)
    nodes, price = np.linspace(0.999, 1, 3), -10.0
    dose = np.sqrt(0.08 / (-price * 0.0004)) - 1
    exact = priced_growth(model, dose, np.array([1.0]), price).min()
    assert exact - 2e-7 < floor_of(model, nodes, np.full(3, price)) <= exact


@pytest.mark.parametrize(
    ("name", "at_target", "at_six_tenths", "bound"),
    [
        ("linear-I", -1.078, -2.033, -5.576),
        ("linear-II", -1.374, -2.269, -6.166),
        ("linear-III", -1.157, -1.988, -4.674),
        ("uniform-II", -1.278, -2.304, -4.780),
    ],
)
def test_prices_and_bounds_match_reference_values(name, at_target, at_six_tenths, bound):
    model = dl.preset(name)
    proof = dl.certificate(model)
    found = [*proof.price([dl.long_run_optimum(model).f0, 0.6]), proof.least_log_size(1200)]
    assert found == pytest.approx([at_target, at_six_tenths, bound], abs=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_optimize_never_beats_the_bound(seed):
    model, horizon, f0, steps = random_problem(seed, linear=seed % 2)
    path = dl.optimize(model, horizon, f0, steps).trajectory
    assert (dl.certificate(model).least_log_size(path.times, f0) <= path.log_size + 1e-12).all()


def test_the_bound_ends_where_the_integral_of_the_price_is_largest():
    # The price falls through 0 at 0.25, and the area before that is 0.125.
    proof = Certificate(BASE, np.array([0.0, 1.0]), np.array([1.0, -3.0]))
    assert proof.least_log_size(0, f0=0) == pytest.approx(-0.125)
    area = quad(proof.price, 0.25, 0.9)[0]
    assert proof.least_log_size(10, f0=0.9) == pytest.approx(10 * proof.growth_rate + area)


def test_waste_is_the_integral_of_its_rate():
    model, schedule = dl.preset("linear-III"), dl.Schedule([50, 110, 200, 400], [10, 0, 2])
    proof, state, totals = dl.certificate(model), [0.7, 0.0], [0.0]

    def slopes(_, state, dose):
        f0 = state[:1]
        drift = priced_growth(model, dose, f0, 1) - priced_growth(model, dose, f0, 0)
        return [*drift, *priced_growth(model, dose, f0, proof.price(f0)) - proof.growth_rate]

    for dose, duration in zip(schedule.doses, np.diff(schedule.times), strict=True):
        state = solve_ivp(slopes, (0, duration), state, args=(dose,), rtol=1e-8, atol=1e-10).y[
            :, -1
        ]
        totals.append(state[1])
    assert proof.waste(schedule, 0.7) == pytest.approx(totals, abs=1e-5)


@settings(max_examples=40)
@given(treatments(), fractions)
def test_waste_starts_at_zero_and_never_falls(treatment, f0):
    model, schedule = treatment
    waste = dl.certificate(model).waste(schedule, f0)
    assert waste.shape == schedule.times.shape
    assert waste[0] == 0
    assert (np.diff(waste) >= -1e-9).all()


@pytest.mark.parametrize("name", ["linear-I", "linear-II", "linear-III"])
def test_the_waste_of_the_best_constant_dose_is_the_lead_of_a_long_optimum(name):
    model = dl.preset(name)
    steady = dl.Schedule.constant(dl.long_run_optimum(model).dose, 3000)
    optimum = dl.optimize(model, 6000, steps=6000).trajectory.log_size[3000]
    lead = dl.simulate(model, steady).log_size[-1] - optimum
    assert dl.certificate(model).waste(steady)[-1] == pytest.approx(lead, abs=6e-4)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda proof: dl.certificate("linear-II"), "model"),
        (lambda proof: proof.price(1.5), "f0"),
        (lambda proof: proof.least_log_size(-1), "horizon"),
        (lambda proof: proof.least_log_size(10, f0="half"), "f0"),
        (lambda proof: proof.waste([1, 2]), "schedule"),
        (lambda proof: proof.waste(dl.Schedule.constant(11, 5)), "doses"),
    ],
)
def test_bad_input_is_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        call(dl.certificate(BASE))
