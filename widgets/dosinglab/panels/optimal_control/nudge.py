"""The costate, seen by nudging the fraction."""

import numpy as np

from dosinglab import Model, Schedule, simulate
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, Slider, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import FRACTION, time_axis, time_slider
from dosinglab.panels._optimal import caveat, optimal_costates, optimum


class Nudge(Panel):
    """Two tumors under one schedule. At some moment, a few cells of one are made sensitive."""

    title = "What is a sensitive cell worth?"

    def controls(self, model: Model) -> Controls:
        return [
            time_slider(model, self.horizon / 4, self.horizon, "Time of the nudge"),
            Slider("nudge", "Nudge", "ε", "added to f₀", 0.1, 0, 0.2),
        ]

    def compute(self, model: Model, settings: Settings) -> Scene:
        solution, time = optimum(model, self.horizon), time_axis(model, self.horizon)
        schedule, path = solution.schedule, solution.trajectory
        # What is left of the schedule must have some length.
        now = min(settings.time, self.horizon * (1 - 1e-9))
        times = np.append(now, schedule.times[schedule.times > now])
        rest = Schedule(times, schedule.dose_at(times[:-1]))
        f0 = simulate(model, schedule, times=now).f0[0]
        nudge = min(settings.nudge, 1 - f0)
        plain, nudged = simulate(model, rest, f0), simulate(model, rest, f0 + nudge)
        change = np.expm1(np.minimum(nudged.log_size - plain.log_size, 50))
        costates = optimal_costates(model, self.horizon)
        costate = change[-1] / nudge if nudge > 1e-9 else np.interp(now, path.times, costates)

        fractions: list[Mark] = [
            Line(path.times, path.f0, Role.OPTIMUM, "left alone"),
            Line(np.append(now, times), np.append(f0, nudged.f0), Role.YOURS, "nudged"),
        ]
        sizes: list[Mark] = [
            Rule("y", 0, Role.OPTIMUM),
            Line(times, change, Role.YOURS),
            Dots(self.horizon, change[-1], Role.YOURS, "at the horizon"),
        ]
        prices: list[Mark] = [
            Line(path.times, costates, Role.RIVAL),
            Dots(now, costate, Role.YOURS, "final change ÷ nudge"),
        ]
        limited = " (all the tolerant cells that there are)" if nudge < settings.nudge else ""
        fraction_plot = Plot(time, FRACTION, fractions)
        change_axis = Axis.around("Change in size", -0.25, 0, change, scale="percent")
        costate_plot = Plot(time, Axis.around("Costate γ", 0, costates), prices)
        sentence = (
            f"At {model.time_unit} {words.number(now, 4)}, raising f₀ by {words.number(nudge)}{limited} "
            f"changes the final size by **{words.percent(round(change[-1], 6))}**. For each unit of "
            f"nudge that is γ = **{words.number(round(costate, 6))}**.{caveat(solution)}"
        )
        return Scene([fraction_plot, Plot(time, change_axis, sizes), costate_plot], sentence)
