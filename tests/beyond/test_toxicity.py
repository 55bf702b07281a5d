import numpy as np
import pytest
from scipy.optimize import minimize

import dosinglab as dl
from dosinglab.beyond.toxicity import cheapest
from tests.reference import simulate_by_expm


def final_size(model, schedule):
    return dl.simulate(model, schedule).log_size[-1]


@pytest.mark.parametrize("name", ["linear-I", "linear-II", "linear-III", "uniform-II"])
def test_free_drug_gives_the_papers_optimum(name):
    model = dl.preset(name)
    best = dl.optimize(model, 1200, steps=120).trajectory.log_size[-1]
    assert final_size(model, cheapest(model, 1200, 0, 120)) == pytest.approx(best, abs=2e-3)


@pytest.mark.parametrize("name", ["linear-II", "linear-III", "uniform-I"])
@pytest.mark.parametrize("price", [0.001, 0.01])
def test_against_a_direct_search(name, price):
    model, times = dl.preset(name), np.linspace(0, 600, 7)
    f0 = dl.equilibrium(model, 0).f0

    def objective(doses):
        size = simulate_by_expm(model, dl.Schedule(times, doses), f0)[1][-1]
        return size + price * 100 * doses.sum()

    direct = min(minimize(objective, np.full(6, c), bounds=[(0.01, 10)] * 6).fun for c in (0.3, 5))
    # Dynamic programming keeps to a grid of doses.
    slack = 1e-6 if "linear" in name else 0.02
    assert objective(cheapest(model, 600, price, 6).doses) == pytest.approx(direct, abs=slack)


def test_the_trade_off_curve_has_the_price_as_its_slope():
    model, prices = dl.preset("linear-III"), np.geomspace(1e-4, 0.02, 12)
    schedules = [cheapest(model, 1200, price, 120) for price in prices]
    totals, sizes = np.transpose([(each.total_dose, final_size(model, each)) for each in schedules])
    slopes = -np.diff(sizes) / np.diff(totals)
    assert (np.diff(totals) < 0).all()
    assert ((prices[:-1] < slopes) & (slopes < prices[1:])).all()
