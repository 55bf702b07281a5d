"""The top dose, then pulses that hold the composition: Figures 4c and 4d."""

import numpy as np

from dosinglab import Model, long_run_optimum, transient_dose
from dosinglab.core.model import start_fraction
from dosinglab.core.steering import steer_then_hold
from dosinglab.kit import Line, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import FRACTION, course, cycle_slider, size_plot, time_axis, traced
from dosinglab.panels._optimal import pulsed_rate, stairs_plot


class HoldWithPulses(Panel):
    """The optimal strategy under uniform induction, with real pulses of a chosen length."""

    title = "Hit hard, then hold with pulses"
    default_preset = "uniform-II"

    def controls(self, model: Model) -> Controls:
        cycle = cycle_slider(model, self.horizon / 12, self.horizon / 100, 0.6 * self.horizon)
        return [cycle, "case"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        best, start, unit = long_run_optimum(model), start_fraction(model, None), model.time_unit
        opening, time = transient_dose(model, start), time_axis(model, self.horizon)
        schedule, arrival = steer_then_hold(model, opening, start, self.horizon, settings.cycle)
        path, top = traced(model, schedule), course(model, model.c_max, self.horizon)
        steering = min(arrival, self.horizon)
        before = course(model, opening, self.horizon)
        limit = np.interp(np.minimum(before.times, steering), before.times, before.log_size)
        limit += best.growth_rate * np.maximum(before.times - steering, 0)
        sizes = [
            Line(top.times, top.log_size, Role.RIVAL, "top dose"),
            Line(path.times, path.log_size, Role.YOURS, "yours"),
            Line(before.times, limit, Role.OPTIMUM, "optimum"),
        ]
        fractions: list[Mark] = [
            Line(path.times, path.f0, Role.YOURS, "yours"),
            Rule("y", best.f0, Role.DOSE, "target f̄₀*"),
        ]
        if best.exposure == 1:
            plan = f"No pulses are needed: the long-run dosing is a constant **{words.number(best.dose)}**."
        else:
            rate = pulsed_rate(model, settings.cycle)
            plan = (
                f"Dose {words.number(opening)} until {unit} **{words.number(arrival)}**, then "
                f"{words.number(best.exposure * settings.cycle)} {unit}s on in every "
                f"{words.number(settings.cycle)}. Under these pulses the tumor "
                f"**{words.pace(rate, unit)}**."
            )
        dose_plot = stairs_plot(model, schedule, self.horizon, "yours")
        fraction_plot = Plot(time, FRACTION, fractions)
        tumor_plot = size_plot(model, self.horizon, sizes, limit, path.log_size)
        sentence = f"{plan} At the optimum it {words.pace(best.growth_rate, unit)}."
        return Scene([dose_plot, fraction_plot, tumor_plot], sentence)
