"""Pontryagin's principle at one moment of the optimal schedule."""

import numpy as np

from dosinglab import Model
from dosinglab.core.checks import Array
from dosinglab.core.pontryagin import hamiltonian
from dosinglab.core.search import dose_grid, minimize_dose
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_axis, dose_range, rate_plot, time_axis, time_slider
from dosinglab.panels._optimal import caveat, dose_curve, optimal_costates, optimal_passes, optimum


class Hamiltonian(Panel):
    """The Hamiltonian against dose at a chosen time, with the costate that prices it."""

    title = "The best dose at one moment"

    def controls(self, model: Model) -> Controls:
        return [time_slider(model, self.horizon / 12, self.horizon), "case"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        solution, passes = optimum(model, self.horizon), optimal_passes(model, self.horizon)
        times, now, unit = solution.schedule.times, settings.time, model.time_unit
        costates = optimal_costates(model, self.horizon)
        f0, costate = (float(np.interp(now, times, each)) for each in (passes.f0, costates))

        def total(doses: Array | float) -> Array:
            return hamiltonian(model.rates(doses), f0, costate)

        doses, best = dose_range(model), float(minimize_dose(total, dose_grid(model, 60))[0])
        growth, time = model.rates(doses).growth(f0), time_axis(model, self.horizon)
        sum_ = total(doses)
        room = 0.65 * model.rates(doses).lambda0
        parts: list[Mark] = [
            Rule("y", 0),
            Line(doses, growth, Role.OTHER, "u, now"),
            Line(doses, sum_ - growth, Role.RIVAL, "γ f₀′, later"),
            Line(doses, sum_, Role.YOURS, "H"),
            Dots(best, total(best), Role.OPTIMUM, "least H"),
        ]
        schedule: list[Mark] = [
            Line(*dose_curve(solution.schedule), Role.OPTIMUM, "optimum"),
            Dots(now, best, Role.OPTIMUM, "least H, now"),
        ]
        prices: list[Mark] = [
            Line(times, costates, Role.RIVAL, "along the optimum"),
            Dots(now, costate, Role.YOURS, "now"),
        ]
        parts_plot = rate_plot(model, "Hamiltonian H", parts, room, growth, sum_, sum_ - growth)
        dose_plot = Plot(time, dose_axis(model, 1.03), schedule)
        costate_plot = Plot(time, Axis.around("Costate γ", 0, costates), prices)
        sentence = (
            f"At {unit} {words.number(now, 4)}, f₀ = {words.number(f0)} and the costate is γ = "
            f"**{words.number(costate)}**. The Hamiltonian is least at dose "
            f"**{words.number(best)}**, where H = "
            f"{words.number(float(total(best)))}.{caveat(solution)}"
        )
        return Scene([parts_plot, dose_plot, costate_plot], sentence)
