from dataclasses import replace

import numpy as np
import pytest

import dosinglab as dl
from dosinglab import panels
from tests.quotes import CASES, II, III, LN2, I, bold, missing, sigma


def tolerant(model, dose, time):
    path = dl.simulate(model, dl.Schedule.constant(dose, time))
    return (1 - path.f0[-1]) * np.exp(path.log_size[-1])


def index():
    assert sigma(III, 1) > 0 > sigma(III, 1.05)
    assert sigma(III, 2) < 0 < sigma(III, 10)
    yield f"A dose of about {dl.long_run_optimum(III).dose:.0f} keeps"


def model():
    yield f"waits {1 / I.nu0:.0f} hours"
    yield f"double every {LN2 / I.lambda0:.0f} hours and make up {dl.equilibrium(I, 0).f0:.0%}"
    assert tolerant(III, 10, 100) > 10 * (1 - dl.equilibrium(III, 0).f0)
    yield f"from {1 - dl.equilibrium(III, 0).f0:.3f} of the starting tumor to {tolerant(III, 10, 100):.3f}"
    top = III.rates(10)
    assert round((top.mu - top.lambda0) / top.mu) == 8
    yield "about one in eight"
    yield f"a rise of {I.kill(10) / I.kill(5) - 1:.0%}"
    yield f"so {dl.Hill(1, 0.01)(1) / dl.Hill(1, 0.01)(10):.0%} remains"
    yield f"3/4 = {I.kill(3):.2f}"
    assert tolerant(II, 10, 600) > tolerant(II, 10, 590)
    assert tolerant(I, 10, 600) < tolerant(I, 10, 590)
    assert round(III.rates(3).growth(0.99) / III.rates(3).growth(0.2)) == 6
    yield "a sixth as much"


def constant_dose():
    yield f"σ goes from {sigma(I, 3):.5f} to {sigma(I, 10):.5f}"
    yield f"At dose 1.2, σ = {sigma(I, 1.2):.5f}"
    yield f"about {-LN2 / sigma(I, 1.2) / 24:.0f} days. At dose 3 it is {-LN2 / sigma(I, 3) / 24:.0f}"
    yield f"halves every {-LN2 / I.rates(3).spectrum().rho:.0f} hours"
    yield f"rises to {dl.equilibrium(I, 2).f0:.3f}"
    assert dl.long_run_optimum(replace(I, induction=None)).dose == 10
    for name, case in zip(("I", "II", "III"), CASES, strict=True):
        best, top = dl.long_run_optimum(case), sigma(case, 10)
        yield (
            f"| {name} | {best.dose:.2f} | {best.f0:.0%} | halves in {-LN2 / best.growth_rate:.0f} h "
            f"| {'halves' if top < 0 else 'doubles'} in {LN2 / abs(top):.0f} h |"
        )
    rates = I.rates(3)
    yield f"λ₀(c) = {rates.lambda0:.2f}, μ = {rates.mu:.4f}"
    yield f"or {rates.lambda0 / (rates.lambda0 - rates.mu):.0%}, are for good"


def optimal_control():
    best = dl.long_run_optimum(II).dose
    yield f"$c^\\ast$ = {best:.2f}"
    score = panels.DrawSchedule(II, doses=[best] * 24).scene.sentence.split("Score: **")[1]
    yield f"scores only {score.split()[0]}"

    def outlook(case, **settings):
        return panels.SweepSteps(case, **settings).scene.sentence

    assert "settles in round 4" in outlook(I)
    assert "does not settle" in outlook(II)
    assert "does not settle" in outlook(II, damping=0.5)
    assert "settles" in outlook(II, damping=0.7)
    assert "closing in" in outlook(II, damping=0.9)
    assert all("settles" in outlook(II, damping=d / 10, mixing="on") for d in range(8))
    yield "0.5 still swings, 0.7 settles, and 0.9 crawls"
    change, costate = bold(panels.Nudge(III, time=600))
    yield f"= {costate}. Ten more percentage points of sensitive cells make the final tumor {change[1:]}"
    yield f"is near {float(bold(panels.Nudge(III, time=0))[1]):.0f}"
    best, start = dl.optimize(III, 1200), dl.equilibrium(III, 0).f0
    from_tolerant = dl.simulate(III, best.schedule, 0).log_size[-1] - best.trajectory.log_size[-1]
    assert (1 - start) * np.exp(from_tolerant) == pytest.approx(0.1, abs=0.01)
    first = [dl.optimize(case, 1200).schedule.doses[0] for case in CASES]
    yield f"long-run dose, {first[0]:.2f}"
    yield f"Case II opens at {first[1]:.0f}"
    yield f"opens near {first[2]:.1f}"
    roomy = dl.optimize(replace(I, c_max=30), 1200).schedule
    assert roomy.dose_at([0, 600, 1050]) == pytest.approx(
        dl.optimize(I, 1200).schedule.dose_at([0, 600, 1050]), rel=0.01
    )
    assert roomy.doses[-1] > 20
    gains = [np.asarray(panels.HeadStart(case).scene.plots[1].marks[-1].y) for case in (II, III)]
    yield f"peaks at {gains[0].max():.1%} in Case II and at {gains[1].max():.1%} in Case III"
    yield f"About {gains[0][240:].min():.0%} lasts in Case II and about {gains[1][240:].min():.0%} in"


QUOTES = {
    "index": index,
    "01-model": model,
    "02-constant-dose": constant_dose,
    "03-optimal-control": optimal_control,
}


@pytest.mark.parametrize("name", QUOTES)
def test_quoted_numbers(name):
    assert missing(name, QUOTES[name]()) == []
