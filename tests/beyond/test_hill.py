from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import ConvexHull

import dosinglab as dl
from dosinglab.beyond import hill
from tests.reference import generator, top_eigenvalue

II = dl.preset("uniform-II")


def rates(model):
    return np.array([each.growth_rate for each in hill.best_of_each(model)])


@pytest.mark.parametrize("case", ["I", "II", "III"])
def test_the_ends_of_the_map_are_the_papers_forms(case):
    uniform, linear = dl.preset(f"uniform-{case}"), dl.preset(f"linear-{case}")
    for paper, half in ((uniform, 1e-12), (linear, 1e9)):
        ours, theirs = map(dl.long_run_optimum, (hill.reshaped(paper, half, 1), paper))
        assert ours.growth_rate == pytest.approx(theirs.growth_rate, rel=1e-6)
        assert ours.dose * ours.exposure == pytest.approx(theirs.dose * theirs.exposure, rel=1e-3)


def test_two_doses_beat_both_of_the_papers_strategies():
    model = replace(II, inhibition=dl.Hill(0.003, 1, 4))
    assert rates(model) == pytest.approx([-0.000751, -0.000952, -0.001451], abs=1e-6)
    assert hill.STRATEGIES[hill.winner(rates(model))] == "two doses"


@pytest.mark.parametrize(("half", "steepness"), [(0.1, 1), (0.5, 3), (5, 0.5), (3, 4)])
def test_each_strategy_against_brute_force(half, steepness):
    model = hill.reshaped(dl.preset("uniform-III"), half, steepness)
    matrices = generator(model, np.append(0, np.geomspace(0.02, 10, 400)))
    shares = np.linspace(0, 1, 201)[:, None, None, None]
    on_off = top_eigenvalue(shares * matrices[1::3] + (1 - shares) * matrices[0])
    brute = [top_eigenvalue(matrices).min(), on_off.min()]
    assert rates(model)[:2] == pytest.approx(brute, abs=3e-6)


@pytest.mark.parametrize("name", ["uniform-I", "uniform-II", "uniform-III", "widr"])
def test_the_map_agrees_with_the_cores_search(name):
    model, halves, steepnesses = dl.preset(name), np.geomspace(0.02, 50, 5), np.array([0.5, 2, 6])
    exact = [[rates(hill.reshaped(model, half, n)) for half in halves] for n in steepnesses]
    exact = np.moveaxis(exact, -1, 0)
    assert hill.survey(model, halves, steepnesses) == pytest.approx(
        exact, abs=0.02 * abs(exact).max()
    )


@given(st.lists(st.tuples(st.integers(1, 50), st.integers(1, 50)), min_size=2, max_size=20))
def test_the_upper_hull_is_qhulls(steps):
    push, kill = np.cumsum([(0, 0), *steps], axis=0).T.astype(float)
    corners = hill.upper_hull(push, kill)
    # With the corner under the last point added, the hull is the area under its upper edge.
    area = ConvexHull(np.transpose([[*push, push[-1]], [*kill, 0]])).volume
    assert np.trapezoid(kill[corners], push[corners]) == pytest.approx(area)
