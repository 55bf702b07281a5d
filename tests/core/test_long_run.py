from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from scipy.linalg import expm
from scipy.optimize import minimize

import dosinglab as dl
from tests.reference import generator, random_model, top_eigenvalue
from tests.strategies import models

BASE = replace(dl.preset("linear-I"), induction=None)
shares = st.sampled_from([0.0, 1.0]) | st.floats(1e-6, 1)


@pytest.mark.parametrize(
    ("name", "dose", "exposure", "rate", "f0"),
    [
        ("linear-I", 3.285362, 1, -0.00266360, 0.164053),
        ("linear-II", 1.537364, 1, -0.00218262, 0.336030),
        ("linear-III", 1.665404, 1, -0.00194360, 0.267946),
        ("uniform-I", 10, 1, -0.00249185, 0.103532),
        ("uniform-II", 10, 0.622907, -0.00095182, 0.309699),
        ("uniform-III", 10, 0.688669, -0.00045671, 0.131413),
        ("widr", 0.846540, 1, -0.06777207, 0.154712),
    ],
)
def test_optimum_of_the_presets(name, dose, exposure, rate, f0):
    best = dl.long_run_optimum(dl.preset(name))
    assert (best.dose, best.exposure, best.f0) == approx((dose, exposure, f0), abs=1e-6)
    assert best.growth_rate == approx(rate, abs=5e-9)
    assert best.rest_dose == 0


@pytest.mark.parametrize(
    ("changes", "constant", "rate", "dosing"),
    [
        ({"inhibition": dl.Hill(0.003, 0.1)}, -0.000131, -0.000968, (10, 0.624, 0)),
        (
            {"kill": dl.Hill(0.3, 5, 3), "inhibition": dl.Linear(0.0004)},
            -0.001707,
            -0.002214,
            (6.30, 0.262, 0),
        ),
        ({"inhibition": dl.Hill(0.003, 1, 4)}, -0.000751, -0.001451, (10, 0.365, 0.591)),
    ],
)
def test_optimum_outside_the_theorems(changes, constant, rate, dosing):
    model = replace(BASE, **changes)
    best = dl.long_run_optimum(model)
    assert best.growth_rate == approx(rate, abs=5e-7)
    assert (best.dose, best.exposure, best.rest_dose) == approx(dosing, abs=5e-4)
    assert dl.equilibrium(model, np.linspace(0, 10, 5001)).growth_rate.min() == approx(
        constant, abs=5e-7
    )


def test_no_drug_can_be_best():
    model = dl.Model(0.01, 0.02, 0.0004, 0.015, 10, dl.Hill(0.01), dl.Uniform(0.05))
    best = dl.long_run_optimum(model)
    assert (best.dose, best.exposure, best.growth_rate) == approx((0, 1, 0.01066), abs=5e-6)


@pytest.mark.parametrize("seed", range(40))
def test_no_mixture_found_by_brute_force_beats_the_optimum(seed):
    model = random_model(np.random.default_rng(seed), linear=seed % 5 == 0)

    def rate(first, second, share):
        share = np.asarray(share)[..., None, None]
        one, other = (generator(model, model.c_max * x**3) for x in (first, second))
        return top_eigenvalue(share * one + (1 - share) * other)

    points = np.reshape(np.meshgrid(*[np.linspace(0, 1, 20)] * 3), (3, -1))
    start = points[:, rate(*points).argmin()]
    options = {"xatol": 1e-8, "fatol": 1e-14}
    found = minimize(
        lambda x: rate(*x), start, method="Nelder-Mead", bounds=[(0, 1)] * 3, options=options
    )
    best = dl.long_run_optimum(model)
    assert best.growth_rate <= found.fun + 1e-10
    roots = np.cbrt(np.array([best.dose, best.rest_dose]) / model.c_max)
    assert best.growth_rate == approx(rate(*roots, best.exposure), abs=1e-12)


@given(models, shares, shares)
def test_equilibrium_is_the_dominant_eigenpair(model, share, exposure):
    dose = share * model.c_max
    matrix = exposure * generator(model, dose) + (1 - exposure) * generator(model, 0)
    found = dl.equilibrium(model, dose, exposure)
    vector = np.array([found.f0, 1 - found.f0])
    assert found.growth_rate == approx(top_eigenvalue(matrix), abs=1e-13)
    assert_allclose(matrix @ vector, found.growth_rate * vector, atol=1e-13)


def test_equilibrium_where_nothing_returns_and_sensitive_cells_lead():
    assert dl.equilibrium(replace(BASE, nu0=0), 0).f0 == approx(1 - 0.0004 / 0.039)


def test_equilibrium_broadcasts():
    table = dl.equilibrium(BASE, np.array([[1], [2], [3]]), [0.5, 1])
    assert table.f0.shape == (3, 2)
    assert table.growth_rate[2, 0] == dl.equilibrium(BASE, 3, 0.5).growth_rate


@pytest.mark.parametrize(
    ("case", "dose", "rate"),
    [("I", 5.0435, -0.00238231), ("II", 2.5851, -0.00189976), ("III", 2.7910, -0.00152356)],
)
def test_best_dose_at_exposure_of_four_fifths(case, dose, rate):
    doses = np.linspace(2, 6, 200001)
    rates = dl.equilibrium(dl.preset(f"linear-{case}"), doses, 0.8).growth_rate
    assert doses[rates.argmin()] == approx(dose, abs=1e-4)
    assert rates.min() == approx(rate, abs=5e-9)


def test_periodic_reference_values():
    model = dl.preset("uniform-II")
    rates = dl.periodic_growth_rate(model, 10, dl.long_run_optimum(model).exposure, [24, 168, 672])
    assert_allclose(rates, [-0.00094896, -0.00077028, 0.00614075], atol=5e-9, rtol=0)


@given(models, shares, shares, st.floats(0.1, 500))
def test_periodic_rate_agrees_with_expm(model, share, exposure, cycle):
    dose = share * model.c_max
    on = expm(generator(model, dose) * exposure * cycle)
    off = expm(generator(model, 0) * (1 - exposure) * cycle)
    rate = dl.periodic_growth_rate(model, dose, exposure, cycle)
    assert rate == approx(np.log(top_eigenvalue(off @ on)) / cycle, abs=1e-11)
    assert rate >= dl.long_run_optimum(model).growth_rate - 1e-12


def test_periodic_rate_at_extreme_cycles():
    model = dl.preset("linear-III")
    fast, slow = dl.periodic_growth_rate(model, 4, 0.7, [1e-10, 1e9])
    assert fast == approx(dl.equilibrium(model, 4, 0.7).growth_rate, rel=1e-10)
    assert slow == approx(dl.equilibrium(model, [4, 0]).growth_rate @ [0.7, 0.3], rel=1e-6)
