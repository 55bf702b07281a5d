from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import dosinglab as dl
from dosinglab import panels
from dosinglab.core.branching import Branching, survival
from dosinglab.core.cycles import best_pulse
from dosinglab.core.steering import holding_dose
from dosinglab.panels.case_study._widr import EC50_NANOMOLAR
from tests.quotes import II, III, LN2, I, bold, missing, sigma

WIDR, UNIFORM_II, UNIFORM_III = map(dl.preset, ("widr", "uniform-II", "uniform-III"))


def ten_days(schedule):
    return np.exp(dl.simulate(WIDR, schedule, 1).log_size[-1])


def transient_ratio():
    high, middle, low = dl.transient_dose(II, [0.9, 0.6, 0.4])
    yield f"{high:.2f} at 0.9, then {middle:.2f} at 0.6 and {low:.2f} at 0.4"
    yield f"peaks at dose {middle:.2f}"
    yield f"c_min is {holding_dose(II, 0.6):.2f} and the best dose is {middle:.2f}"
    rates, least = II.rates(3), dl.long_run_optimum(II).growth_rate
    yield f"u = {rates.growth(0.6):.4f} and the drift is f₀′ = {rates.drift(0.6):.5f}"
    yield f"σ* = {least:.5f}"
    yield f"about {(least - rates.growth(0.6)) / -rates.drift(0.6):.1f}% smaller"
    assert float(bold(panels.Steering(II, given=[10, 6, 4.5, 3.5, 3, 2.5, 2, 2, 2, 1.5]))[0]) < 0.02
    yield f"within {max(float(bold(panels.FeedbackLaw(case))[1]) for case in (I, II, III))} in dose"
    first, third = (dl.transient_dose(case, dl.equilibrium(case, 0).f0) for case in (I, III))
    yield f"{third:.2f} against {first:.2f}"
    (lead,) = bold(panels.Pacemaker(II, time=600))
    yield f"stays at {lead}: {np.exp(float(lead)):.0f} times fewer"
    assert bold(panels.Pacemaker(II, time=600, start=0.336)) == ["0"]
    fast, slow = (bold(panels.Race(III, dose=dose)) for dose in (10, 2.4))
    yield f"after {round(float(fast[0]))} hours, and dose 2.4 only after {slow[0]}"
    yield f"{fast[2]} times the optimum’s cells, against {slow[2]} times"


def pulses():
    yield f"λ₀(10) = {III.rates(10).lambda0:.5f}"
    yield f"shrink them at {-III.rates(5).lambda0:.4f}"
    best = dl.long_run_optimum(III)
    doses = best_pulse(III, np.array([0.8, 0.7, 0.5]))
    fifth, third, half = -LN2 / sigma(III, doses, [0.8, 0.7, 0.5])
    assert half < 0
    yield f"from {best.dose:.2f} to {doses[0]:.2f}, which makes {0.8 * doses[0] / best.dose:.2f} times"
    yield f"halves every {-LN2 / best.growth_rate:.0f} hours. With a fifth of the time off it takes {fifth:.0f}"
    yield f"it takes {third:.0f} hours"
    assert round(168 * III.lambda0 / LN2) == 10
    daily, monthly = dl.periodic_growth_rate(III, 3.5, 0.75, [24, 672])
    assert daily < 0 < monthly
    yield f"cycles of up to {bold(panels.RealCycles(III))[0]} hours"
    yield f"which is {1 / III.lambda0:.0f} hours"
    yield f"more than doubles, to {bold(panels.RealCycles(III, lambda0=0.02))[0]} hours"


def uniform():
    second, third = map(dl.long_run_optimum, (UNIFORM_II, UNIFORM_III))
    assert sigma(UNIFORM_II, np.linspace(0, 10, 101)).min() > 0
    yield f"{second.exposure:.3f} in Case II and {third.exposure:.3f} in Case III"
    yield f"halves every {-LN2 / second.growth_rate:.0f} hours"
    hours = [bold(panels.HoldWithPulses(each))[0] for each in (UNIFORM_II, UNIFORM_III)]
    yield f"hour {hours[0]} in Case II and at hour {hours[1]} in"
    day, week, month = LN2 / dl.periodic_growth_rate(
        UNIFORM_II, 10, second.exposure, [24, 168, 672]
    )
    yield f"every {-day:.0f} and every {-week:.0f} hours. Under the four-week cycle it doubles every {month:.0f}"
    yield f"leaves {float(bold(panels.TwoSolvers(UNIFORM_II))[1]):.1f} times too many"
    verdicts = [panels.Tie.state_at(costate=price).scene.sentence for price in (-0.8, -2, -1.278)]
    assert [each.split("**")[1] for each in verdicts] == ["On wins", "Off wins", "They tie"]
    _, best, yours = panels.PulseMap.state_at(UNIFORM_II, dose=10).scene.plots[1].marks
    assert 2000 < best.x[np.argmax(best.y < yours.y)] < best.x[-1]
    rows = panels.Verdict(III, lambda1=0.003).scene.plots[0].rows
    assert [row[0] for row in rows if row[3].startswith("doubles")] == ["Uniform II", "Uniform III"]
    weak = dl.Model(0.005, 0.01, 0.0004, 0.0075, 10, dl.Hill(0.005), dl.Uniform(0.025))
    yield f"{sigma(weak, 10):.4f} at the top dose, and {sigma(weak, 0):.4f} with no drug"


def case_study():
    best, optimum = dl.long_run_optimum(WIDR), dl.optimize(WIDR, 10, 1).schedule
    yield f"concentration of {EC50_NANOMOLAR:.0f} nM"
    yield f"needs only {-np.log2(1 - 0.048 / 1.095):.3f}, and its c* is {best.dose:.2f}"
    yield f"about {round(best.dose * EC50_NANOMOLAR, -1):.0f} nM"
    yield f"takes {-LN2 / best.growth_rate:.1f} days"
    steady, flat = (ten_days(dl.Schedule.constant(dose, 10)) for dose in (best.dose, 4.2))
    ramp, steeper = (ten_days(dl.Schedule.ramp(0, top, 10)) for top in (8.4, 8.6))
    yield f"{steady:.4f}, against {flat:.4f} and {ramp:.4f}"
    yield f"{ten_days(optimum):.4f} against {steady:.4f}"
    yield f"starts at {optimum.doses[0]:.2f}, averages {optimum.doses.mean():.1f}"
    yield f"{1 - ten_days(optimum) / ramp:.1%} at a mean dose of 4.2, and {1 - ten_days(optimum) / steeper:.1%} at"
    rows = {
        row[0]: list(map(float, row[1:]))
        for row in panels.FourSchedules(doses=[1] * 9 + [5]).scene.plots[2].rows[1:]
    }
    assert all(np.less(rows["yours"], rows["ramp"]))
    wrong = [
        dl.long_run_optimum(replace(WIDR, induction=dl.Linear(0.03256 * x))).dose for x in (2, 0.5)
    ]
    yield f"by only {100 - 100 * wrong[0] / best.dose:.0f} to {wrong[1] / best.dose - 1:.0%}"
    assert (1 - sigma(WIDR, wrong) / best.growth_rate).max() < 1e-4
    difi = replace(WIDR, induction=dl.Uniform(0.1))
    yield "takes {:.1f} days to halve, in place of {:.1f}".format(*-LN2 / sigma(difi, 10, [0.1, 1]))
    yield f"with the {1 - dl.equilibrium(WIDR, 0).f0:.1%} that"
    assert all(float(bold(panels.Misjudged(error=error))[1][:-1]) < 0.2 for error in (8, 0.125))
    yield f"would lose {1 - sigma(difi, best.dose) / sigma(difi, 10):.0%} of the best rate"


def small_tumors():
    yield f"give {float(bold(panels.RandomRuns(I))[0]):.2f} cells"
    lasts = survival(Branching(I, 0.04, 0.001), dl.Schedule.constant(3, 600), np.array([0, 600]))[
        -1
    ]
    assert (1 - lasts) ** 30 == pytest.approx(0.75, abs=0.03)
    paused = dl.survival_chance(I, dl.Schedule([0, 100, 200, 600], [3, 0, 3]), 0.04, 0.001)
    yield f"from {(1 - lasts) ** 30:.0%} to {(1 - paused) ** 30:.0%}"
    yield f"with probability {(1 - lasts) ** 10:.0%}"
    yield f"about {(1 - lasts) ** 100:.0%}"
    yield f"with probability {lasts:.4f}"
    yield f"some {-LN2 / sigma(I, 3):.0f} hours"
    yield "{} against {}".format(*bold(panels.TwoFates(I)))
    yield "to {:.0f}% against {:.0f}%".format(
        *(float(x[:-1]) for x in bold(panels.TwoFates(I, dose=3)))
    )


def sandbox():
    def over_optimum(**fields):
        uniform = {"induction_form": "uniform", "inhibition_form": "uniform", "inhibition": 75}
        rows = panels.Sandbox(**uniform, **fields).children[1].scene.plots[2].rows[1:5]
        return [float(row[4][2:]) for row in rows]

    daily = {"b_exposure": 0.69, "b_cycle": 24}
    assert np.argmin(over_optimum()) == 1
    yield f"with {over_optimum()[1]} times"
    yield f"*worse*: {over_optimum(**daily)[1]} times"
    yield f"within {over_optimum(**daily, start='chosen', f0=0.13)[1]} times"

    def hourly(**fields):
        sandbox = panels.Sandbox(dl.preset("uniform-II"), b_exposure=0.6229, b_cycle=1, **fields)
        rows = sandbox.children[1].scene.plots[2].rows
        assert rows[2][6] == rows[-1][6]
        return rows[2][5:]

    yield "rate, {1} per hour, but they waste {0} on".format(*hourly())
    assert hourly(b_load_time=142.32)[0] == "0"


QUOTES = {
    "sandbox": sandbox,
    "04-transient-ratio": transient_ratio,
    "05-pulsed-vs-continuous": pulses,
    "06-uniform-induction": uniform,
    "09-case-study": case_study,
    "10-small-tumors": small_tumors,
}


@pytest.mark.parametrize("name", QUOTES)
def test_quoted_numbers(name):
    assert missing(name, QUOTES[name]()) == []


def test_our_column_of_the_papers_numbers():
    gains = [np.asarray(panels.HeadStart(case).scene.plots[1].marks[-1].y) for case in (II, III)]
    breaks = sigma(III, best_pulse(III, np.array([0.8, 0.7])), [0.8, 0.7])
    best, optimum = dl.long_run_optimum(WIDR).dose, dl.optimize(WIDR, 10, 1).schedule
    ramps = np.array([ten_days(dl.Schedule.ramp(0, top, 10)) for top in (8.4, 8.6)])
    ours = [
        *(f"{gain.max():.1%}" for gain in gains),
        *(f"{gain[240:].min():.1%}" for gain in gains),
        f"{I.lambda1 - I.nu0:.3f}".replace("-", "−"),
        "{:.0%} and {:.0%}".format(*1 - breaks / dl.long_run_optimum(III).growth_rate),
        f"{EC50_NANOMOLAR:.2f} nM",
        f"{136935e-9 * EC50_NANOMOLAR:.5f}",
        f"{dl.equilibrium(WIDR, 0).f0:.3f}",
        f"{best:.3f}, {best * EC50_NANOMOLAR:.0f} nM",
        f"{optimum.doses[0]:.2f} and {optimum.doses.mean():.1f}",
        "{:.1%} and {:.1%}".format(*1 - ten_days(optimum) / ramps),
        f"{best / 4.2:.1%} and {best / 4.3:.1%}",
    ]
    page = (Path(__file__).parents[2] / "docs" / "paper.md").read_text(encoding="utf-8")
    rows = [
        line for line in page.split("## Printed numbers")[1].splitlines() if line.startswith("| ")
    ]
    assert [row.split("|")[4].strip() for row in rows[1:]] == ours
