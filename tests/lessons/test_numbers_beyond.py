import numpy as np
import pytest

import dosinglab as dl
from dosinglab import panels
from dosinglab.beyond import hill
from dosinglab.fitting import analyse
from dosinglab.fitting.experiment import TRUTHS, example
from tests.quotes import III, bold, missing

UNIFORM = dl.preset("uniform-II")


def beyond_the_paper():
    constant, on_off, best = hill.best_of_each(hill.reshaped(UNIFORM, 1, 4))
    yield f"σ = {constant.growth_rate:.6f}, and two doses give {best.growth_rate:.5f}"
    yield f"σ = {on_off.growth_rate:.6f}. But a rest need not be at dose 0: resting at {best.rest_dose:.3f}"
    yield f"top dose for {best.exposure:.1%} of the time"
    assert best.growth_rate / on_off.growth_rate == pytest.approx(1.5, abs=0.05)
    yield f"within {hill.TIE:.0%} of the best rate"
    for half, strategy in ((0.8, "none otherwise"), (1.05, "a constant dose")):
        assert strategy in panels.HillMap(half=half).scene.sentence

    yield f"holiday lasts {float(bold(panels.Washout())[0]):.0f} hours"
    assert "doubles" in panels.Washout(half_life=1).scene.sentence
    yield f"= {np.log2(100):.1f}$ half-lives"
    yield f"log₂ 200 = {np.log2(200):.2f}"
    at_8, longer = (bold(panels.Washout(half_life=8, level=0.1, exposure=x)) for x in (0.62, 0.45))
    yield f"only {at_8[0]} hours of true holiday"
    assert float(longer[1]) < float(at_8[1]) / 2
    assert "**nothing**" in panels.Washout(half_life=12, level=0.1).scene.sentence
    day, half_day = (float(bold(panels.Pills(half_life=h))[1][:-1]) for h in (24, 12))
    yield f"keeps {day:.0f}% of the rate if the half-life is a day, and {half_day:.0f}% if"
    assert "doubles" in panels.Pills(half_life=4).scene.sentence

    yield f"the optimum leaves {bold(panels.DosePrice(III))[1]} of"
    drug, size = bold(panels.DosePrice(III, price=0.001))
    yield f"saves {1 - float(drug) / float(bold(panels.DosePrice(III))[0]):.0%} of the drug, and leaves {size}"

    def lasts(**settings):
        return bold(panels.Progression(III, escape=1e-6, **settings))

    top, paper, _, steady = lasts()
    yield f"optimum lasts {paper} hours, a steady dose of 2 lasts {steady}, and the top dose {top}"
    top, paper, adaptive, steady = lasts(crowding=0.75, dose=0.2)
    yield f"It lasts {paper} hours, against {steady}"
    yield f"It lasts {top} hours. The steady 0.2 lasts {steady}"
    yield f"It lasts {steady} hours, against {adaptive}"
    *_, adaptive, steady = lasts(crowding=0.75, dose=0.15, pause=0.9)
    yield f"lasts {steady} hours, and the adaptive rule, pausing at 0.9 of the size, lasts {adaptive}"
    yield f"progresses in {lasts(crowding=0.75, dose=0.05)[3]} hours"


def runs(count, **design):
    panel = panels.VirtualExperiment(**design)
    for _ in range(count):
        panel.set(**panel.press("run", panel.settings))
    return panel


def your_own_data():
    result = analyse(example())
    none, linear, uniform = result.fits
    yield f"standard deviation of {linear.noise:.3f}"
    assert min(none.aic, uniform.aic) - linear.aic > 1000
    yield "The fit says {:.3f} µM, with an interval from {:.3f} to {:.3f}".format(
        result.dose, *result.interval
    )
    yield f"The truth is {dl.long_run_optimum(TRUTHS['linear']).dose:.3f}"
    yield f"all {len(result.data)} counts"

    truth = TRUTHS["uniform"]
    yield f"λ₁ = {truth.lambda1} and ν = {truth.nu0} per day"
    usual, fast, other = (panels.Twins(**s) for s in ({}, {"back": 0.32}, {"assumed": "II"}))
    yield f"λ₁ rises to {bold(fast)[1]}, and the residuals go only from {bold(usual)[0]} to {bold(fast)[0]}"
    yield f"keeps λ₁ - ν near {float(bold(fast)[3]):.2f}"
    yield f"residuals are again {bold(other)[0]}"
    true, one, two = (np.asarray(each.scene.plots[1].marks[-1].y) for each in (usual, fast, other))
    assert np.abs(one - two).max() < 0.4 * np.abs(one - true).max()
    assert "pulses" in other.scene.sentence
    assert dl.long_run_optimum(truth).exposure == 1

    assert "**0** of 4" in runs(4, duration=6, replicates=8).scene.sentence
    assert "**4** of 4" in runs(4, replicates=1).scene.sentence
    assert "**0** of 2" in runs(2, doses="0 0.1 1 10").scene.sentence
    noisy = runs(4, replicates=1, noise=0.5)
    ends = np.reshape([x for mark in noisy.scene.plots[1].marks[1::2] for x in mark.x], (-1, 3))
    assert np.median(np.log(ends[:, 1] / ends[:, 0])) > 3 * np.log(
        result.interval[1] / result.interval[0]
    )
    assert "below those measured" in runs(1, doses="0 2 5 10").scene.sentence


@pytest.mark.parametrize(
    ("name", "quotes"),
    [("11-beyond-the-paper", beyond_the_paper), ("12-your-own-data", your_own_data)],
)
def test_quoted_numbers(name, quotes):
    assert missing(name, quotes()) == []
