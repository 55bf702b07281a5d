"""The halving argument, on the periodic orbit."""

import numpy as np

from dosinglab import Model, Schedule, periodic_growth_rate, simulate
from dosinglab.core.cycles import halve
from dosinglab.core.schedule import even_times
from dosinglab.kit import Axis, Band, Dots, Line, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import FRACTION, cycle_slider, dose_slider, exposure_slider, rate_axis


class Halving(Panel):
    """One cycle cut into two closed loops, each a schedule of half the length."""

    title = "Every cycle hides two shorter ones"

    def controls(self, model: Model) -> Controls:
        cycle = cycle_slider(model, self.horizon / 3, self.horizon / 50, self.horizon)
        return [cycle, dose_slider(model, 0.35), exposure_slider(0.75)]

    def compute(self, model: Model, settings: Settings) -> Scene:
        dose, exposure, cycle = settings.dose, settings.exposure, settings.cycle
        halves = halve(model, dose, exposure, cycle)
        pulse = Schedule.pulsed(dose, exposure, cycle, cycle)
        cuts = [halves.cut, min(halves.cut + cycle / 2, cycle)]
        times = np.union1d(even_times(cycle, 200), [*cuts, exposure * cycle])
        orbit = simulate(model, pulse, halves.f0, times).f0
        upper = np.where((times <= cuts[0]) | (times >= cuts[1]), orbit, np.nan)
        lower = np.where((times >= cuts[0]) & (times <= cuts[1]), orbit, np.nan)
        loops: list[Mark] = [
            Band(0, exposure, Role.DOSE, "on the drug"),
            Rule("y", halves.level, label="the cut"),
            Line(times / cycle, upper, Role.RIVAL, "upper loop"),
            Line(times / cycle, lower, Role.OTHER, "lower loop"),
        ]
        whole = periodic_growth_rate(model, dose, exposure, cycle)
        rates = periodic_growth_rate(model, dose, halves.exposures, cycle / 2)
        exposures = even_times(1, 100)
        every = periodic_growth_rate(model, dose, exposures, cycle / 2)
        parts: list[Mark] = [
            Rule("y", 0),
            Line(exposures, every, Role.GUIDE, "any cycle of half the length"),
            Dots(halves.exposures[0], rates[0], Role.RIVAL, "upper"),
            Dots(halves.exposures[1], rates[1], Role.OTHER, "lower"),
            Dots(exposure, whole, Role.YOURS, "whole cycle"),
        ]
        loop_plot = Plot(Axis("Time, as a share of the cycle", 0, 1), FRACTION, loops)
        growth_axis = rate_axis(model, "Growth rate", 0, rates, whole, every[50:])
        growth_plot = Plot(Axis("Exposure φ", 0, 1), growth_axis, parts)
        sentence = (
            f"The whole cycle grows at **{words.number(whole)}**, the mean of its loops: "
            f"**{words.number(rates[0])}** for the upper (exposure "
            f"{words.number(halves.exposures[0])}) and **{words.number(rates[1])}** for the lower "
            f"(exposure {words.number(halves.exposures[1])})."
        )
        return Scene([loop_plot, growth_plot], sentence)
