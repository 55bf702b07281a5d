from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import dosinglab as dl


@pytest.mark.parametrize(
    ("case", "doses"),
    [("I", [3.285] * 3), ("II", [3.756, 1.748, 0.616]), ("III", [2.885, 2.056, 0.899])],
)
def test_reference_values(case, doses):
    found = dl.transient_dose(dl.preset(f"linear-{case}"), [0.8, 0.4, 0.1])
    assert_allclose(found, doses, atol=5e-4)


@pytest.mark.parametrize("case", ["I", "II", "III"])
@pytest.mark.parametrize("f0", [0.02, 0.2, 0.6, 1])
def test_is_what_a_long_optimum_does(case, f0):
    model = dl.preset(f"linear-{case}")
    solution = dl.optimize(model, 2000, f0, steps=4000)
    law = dl.transient_dose(model, solution.trajectory.f0[:2].mean())
    assert solution.schedule.doses[0] == pytest.approx(law, abs=2e-3)


@pytest.mark.parametrize("offset", [0, 1e-12, -1e-12, 1e-7, -1e-7])
def test_is_continuous_through_the_optimum(offset):
    model = dl.preset("linear-II")
    best = dl.long_run_optimum(model)
    assert dl.transient_dose(model, best.f0 + offset) == pytest.approx(best.dose, abs=1e-4)


def test_case_one_is_flat_to_both_ends():
    assert_allclose(
        dl.transient_dose(dl.preset("linear-I"), np.linspace(0, 1, 101)), 3.285363, atol=1e-5
    )


def test_uniform_is_all_or_nothing():
    assert dl.transient_dose(dl.preset("uniform-II"), [0, 0.3, 0.32, 1]).tolist() == [0, 0, 10, 10]


def test_a_tumor_that_cannot_be_steered_gets_the_top_dose():
    assert dl.transient_dose(replace(dl.preset("linear-II"), mu0=0), 1) == 10
