"""The learner steers the tumor one step at a time."""

from functools import lru_cache
from typing import Any

import numpy as np

from dosinglab import Model, Schedule, long_run_optimum, simulate, transient_dose
from dosinglab.core.checks import Array
from dosinglab.core.model import start_fraction
from dosinglab.core.schedule import even_times
from dosinglab.core.steering import best_lead
from dosinglab.kit import Axis, Button, Dots, History, Line, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.axes import round_up
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_axis, dose_slider, fraction_range, time_axis
from dosinglab.panels._optimal import stairs

_STEPS = 10


class Steering(Panel):
    """Choose ten doses in turn, and compare the lead that they earn with the best possible."""

    title = "Steer it yourself"
    default_preset = "linear-II"

    def controls(self, model: Model) -> Controls:
        return [
            dose_slider(model, 0.2),
            Button("give", "Give this dose"),
            Button("undo", "Undo"),
            "case",
            History("given", model.c_max),
        ]

    def press(self, button: str, settings: Settings) -> dict[str, Any]:
        given = settings.given
        return {"given": (*given, settings.dose)[:_STEPS] if button == "give" else given[:-1]}

    def compute(self, model: Model, settings: Settings) -> Scene:
        given, step, best = settings.given[:_STEPS], self.horizon / 40, long_run_optimum(model)
        # The dose on the slider is tried for one more step, as a preview.
        plan = Schedule(step * np.arange(len(given) + 2), [*given, settings.dose])
        path = simulate(model, plan, times=even_times(plan.times[-1], 8 * plan.doses.size))
        lead, spent = best.growth_rate * path.times - path.log_size, path.f0[0] - path.f0
        fractions, possible = _frontier(model)
        possible = possible - np.interp(path.f0[0], fractions, possible)
        lost = np.maximum(np.interp(path.f0, fractions, possible) - lead, 0)
        now = 8 * len(given)
        past, ahead = slice(now + 1), slice(now, None if len(given) < _STEPS else 0)
        # The view widens step by step, to hold the furthest that the next one could go.
        furthest = simulate(model, Schedule.constant(model.c_max, step), path.f0[now]).f0[-1]
        reach = min(max(1.3 * (path.f0[0] - furthest), 1.1 * spent[past].max(), 0.01), 1)
        summit = np.interp(path.f0[0] - reach, fractions, possible)
        # Lead that is won below the target has to be given back.
        earned = fractions >= min(best.f0, path.f0[0])
        earnings: list[Mark] = [
            Rule("x", path.f0[0] - best.f0, Role.DOSE, "target f̄₀*"),
            Line(path.f0[0] - fractions[earned], possible[earned], Role.OPTIMUM, "best possible"),
            Line(path.f0[0] - fractions[~earned], possible[~earned], Role.GUIDE),
            Line(spent[past], lead[past], Role.YOURS, "given"),
            Line(spent[ahead], lead[ahead], Role.RIVAL, "next step"),
            Dots(spent[now], lead[now], Role.YOURS),
        ]
        gaps: list[Mark] = [
            Rule("y", 0, Role.OPTIMUM, "best possible"),
            Line(path.times[past], -lost[past], Role.YOURS),
            Line(path.times[ahead], -lost[ahead], Role.RIVAL, "next step"),
            Dots(path.times[now], -lost[now], Role.YOURS),
        ]
        depth = round_up(max(lost[now] + 0.02, lost[ahead].max(initial=0)))
        time = time_axis(model, _STEPS * step)
        times, doses = stairs(plan)
        hindsight = transient_dose(model, path.f0[past])
        schedule = [
            Line(times[:-2], doses[:-2], Role.YOURS, "given"),
            Line(times[-2:], doses[-2:], Role.RIVAL, "next step"),
            Line(path.times[past], hindsight, Role.OPTIMUM, "was best, in hindsight"),
        ]
        standing = (
            f"f₀ = {words.number(path.f0[now])}, and you have given up **{lost[now]:.3f}** of lead"
        )
        if len(given) < _STEPS:
            sentence = (
                f"Step {len(given) + 1} of {_STEPS}: {standing}. Dose "
                f"{words.number(settings.dose)} for {words.duration(step, model.time_unit)} would "
                f"give up **{max(lost[-1] - lost[now], 0):.3f}** more."
            )
        else:
            sentence = (
                f"Done: {standing}. However well you go on, the tumor will have "
                f"**{np.exp(min(lost[now], 99)):.4g} times** as many cells as with perfect steering."
            )
        least_spent = min(spent[past].min(), 0)
        spent_axis = Axis("Sensitivity spent, f₀(0) − f₀", least_spent - 0.02 * reach, reach)
        lead_plot = Plot(spent_axis, Axis.around("Lead L", 0, summit, lead[past]), earnings)
        gap_axis = Axis("The gap between the two, magnified", -depth, 0.12 * depth)
        gap_plot = Plot(time, gap_axis, gaps)
        dose_plot = Plot(time, dose_axis(model, 1.03), schedule)
        return Scene([lead_plot, gap_plot, dose_plot], sentence)


@lru_cache(maxsize=8)
def _frontier(model: Model) -> tuple[Array, Array]:
    fractions = fraction_range(200)
    fractions = np.union1d(fractions, [start_fraction(model, None), long_run_optimum(model).f0])
    return fractions, best_lead(model, fractions)
