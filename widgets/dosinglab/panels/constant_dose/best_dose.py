"""The long-run growth rate against dose, and its minimum."""

from dataclasses import replace

from dosinglab import Model, equilibrium
from dosinglab.core.checks import Array
from dosinglab.core.long_run import best_constant_dose
from dosinglab.kit import Dots, Line, Panel, Plot, Role, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import FRACTION, dose_axis, dose_range, dose_slider, valley_plot


class BestDose(Panel):
    """Growth rate and composition at equilibrium, with the best and the top dose marked."""

    title = "The best constant dose"

    def controls(self, model: Model) -> Controls:
        return [dose_slider(model, 0.6), "case", "induction"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        doses, unit = dose_range(model), model.time_unit
        dose, best, top = settings.dose, best_constant_dose(model), model.c_max
        curve, marked = equilibrium(model, doses), equilibrium(model, [top, best, dose])

        def dots(values: Array) -> list[Dots]:
            return [
                Dots(top, values[0], Role.RIVAL, "top dose"),
                Dots(best, values[1], Role.DOSE, "best dose c*"),
                Dots(dose, values[2], Role.YOURS, "your dose"),
            ]

        rates: list[Mark] = [Line(doses, curve.growth_rate, Role.DOSE), *dots(marked.growth_rate)]
        fractions: list[Mark] = [Line(doses, curve.f0, Role.SENSITIVE), *dots(marked.f0)]
        at_top, at_best, at_yours = marked.growth_rate
        across = dose_axis(model)
        growth_plot = valley_plot(model, across, "Long-run growth rate σ", curve.growth_rate, rates)
        fraction_axis = replace(FRACTION, label="Sensitive fraction at equilibrium f̄₀")
        fraction_plot = Plot(across, fraction_axis, fractions)
        sentence = (
            f"At dose {words.number(dose)} the tumor **{words.pace(at_yours, unit)}**. At the "
            f"best dose, c* = **{words.number(best)}**, it {words.pace(at_best, unit)} (σ = "
            f"{words.number(at_best)}, f̄₀ = {words.number(marked.f0[1])}). At the top dose it "
            f"{words.pace(at_top, unit)}."
        )
        return Scene([growth_plot, fraction_plot], sentence)
