import numpy as np
import platformdirs
import pytest

import dosinglab as dl
from dosinglab import panels
from dosinglab.beyond import hill
from dosinglab.core.long_run import best_constant_dose
from dosinglab.fitting import AU565_LIKE, analyse
from dosinglab.fitting.experiment import TRUTHS, example
from dosinglab.fitting.fit import fit_forms
from dosinglab.fitting.measured import cached_files, lesson_counts
from dosinglab.panels.own_data.real_counts import inflation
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


def your_own_data():
    result = analyse(example())
    none, linear, uniform = result.fits
    yield f"standard deviation of {linear.noise:.3f}"
    assert min(none.aic, uniform.aic) - linear.aic > 1000
    assert all(
        rival.aic > linear.aic + 10 for rival in (result.one_state, *result.contest.saturating)
    )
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
    true, twin = (np.asarray(each.scene.plots[1].marks[-1].y) for each in (usual, other))
    assert np.abs(twin - true).max() > 0.5
    assert "pulses" in other.scene.sentence
    assert dl.long_run_optimum(truth).exposure == 1


def four_days_of_counts():
    data, _ = lesson_counts("paclitaxel")
    none, linear, uniform = fit_forms(data)
    assert min(none.aic, uniform.aic) - linear.aic > 140
    yield "by more than 140 in AIC"
    yield f"a best dose, {best_constant_dose(linear.model):.0f} nM, below the top dose of 15"
    assert data.doses[data.times == 94][data.counts[data.times == 94].argmin()] == 15
    means = [data.logs[(data.times == 94) & (data.doses == c)].mean() for c in data.groups.doses]
    assert np.argmin(means) == len(means) - 1

    shaped = panels.RealCounts.state_at(steepness=3, delay=9)
    one, two, *stays, _, _ = bold(shaped)
    assert two == f"{linear.noise:.3f}"
    yield f"leaves residuals of {two}"
    yield f"a delay of 9 hours leave only {one}"
    assert sum(float(stay.removesuffix(" minutes")) for stay in stays) < 60
    result = analyse(data, 50)
    assert f"{result.one_state.noise:.3f}" == one
    between_replicates = data.logs - data.mean_logs[data.groups.of_row]
    assert between_replicates.var() * 3 / 2 > 0.7 * float(one) ** 2
    worth = round(len(data) / result.data.inflation, -1)
    yield f"These {len(data):,} counts are worth about {worth:.0f} independent"

    assert inflation(data) == pytest.approx(result.data.inflation, rel=0.1)

    other = shaped.changed(drug="doxorubicin", steepness=0.5)
    one, *_, sensitive, tolerant = bold(other)
    assert float(one) == pytest.approx(
        analyse(lesson_counts("doxorubicin")[0], 50).one_state.noise, abs=0.002
    )
    assert int(other.scene.plots[2].rows[2][3]) > 10
    # The counts leave the second rate almost free, so the prose does not quote it.
    assert float(tolerant) < 1.5 * float(sensitive)
    yield f"the “sensitive” cells decline at about {-float(sensitive):.2f} per hour"

    *noises, _, first, second, third = bold(panels.Futures.state_at())
    apart = [float(bold(panels.Futures.state_at(days=days))[3]) for days in (5, 9)]
    assert apart[0] < 1.15 and apart[1] > 1.5
    assert first == second
    yield f"All three leave residuals of {' or '.join(sorted(set(noises)))}"
    yield f"within {np.ptp([float(each) for each in noises]):.3f} of those without tolerance"
    yield f"two call for {first} nM, and the third for about {float(third):.0f}"
    assert best_constant_dose(AU565_LIKE) == pytest.approx(float(third), abs=0.1)


def designs():
    def design(count, doses="0 0.1 1 2 3 5 7.5 15", **settings):
        state = panels.VirtualExperiment.state_at(AU565_LIKE, doses=doses, **settings)
        counts = int(bold(state)[0])
        for _ in range(count):
            state = state.changed(**state.recipe.press("run", state.settings))
        return counts, state.scene.sentence

    counts, sentence = design(3, "0 3 4 5 7 10 15", duration=42, replicates=1)
    yield f"takes {counts} counts"
    assert "**3** of 3" in sentence
    many, sentence = design(2, duration=4, replicates=8)
    assert round(many / counts) == 10 and "**0** of 2" in sentence
    assert "below those measured" in design(1, "0 7.5 10 15", duration=42)[1]
    assert "**0** of 2" in design(2, "0 0.15 1.5 15", duration=42)[1]


@pytest.mark.parametrize(
    ("name", "quotes"),
    [
        ("11-beyond-the-paper", beyond_the_paper),
        ("12-your-own-data", your_own_data),
        ("12-your-own-data", designs),
    ],
)
def test_quoted_numbers(name, quotes):
    assert missing(name, quotes()) == []


@pytest.mark.parametrize("kind", ["synthetic", "real"])
def test_lesson_12_is_true_of_both_kinds_of_counts(kind, tmp_path, monkeypatch):
    cache = platformdirs.user_cache_path("dosinglab") if kind == "real" else tmp_path
    monkeypatch.setenv("DOSINGLAB_CACHE", str(cache))
    if kind == "real" and not cached_files():
        pytest.skip("the user's cache lacks the real counts: run `dosinglab au565`")
    assert missing("12-your-own-data", four_days_of_counts()) == []
