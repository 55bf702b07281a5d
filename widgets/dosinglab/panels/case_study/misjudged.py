"""What it costs to dose for the wrong strength of induction."""

from dataclasses import replace

import numpy as np

from dosinglab import Model, equilibrium
from dosinglab.core.checks import Array
from dosinglab.core.long_run import best_constant_dose
from dosinglab.core.search import dose_grid, minimize_dose
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Scene, Slider, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_range, rate_axis
from dosinglab.panels.case_study._widr import UNITS, both_units, unit_scale

_FACTORS = np.geomspace(1 / 8, 8, 25)


class Misjudged(Panel):
    """The dose chosen for a wrong estimate of the induction, judged on the true tumor."""

    title = "Dosing for the wrong k"
    default_preset = "widr"

    def controls(self, model: Model) -> Controls:
        low, high = _FACTORS[0], _FACTORS[-1]
        error = Slider("error", "Estimate over truth", "k̂/k", "", 1, low, high, log_from=low)
        return [error, "induction", UNITS]

    def compute(self, model: Model, settings: Settings) -> Scene:
        doses, unit = dose_range(model), model.time_unit
        chosen, right = _dose_for(model, np.array([settings.error]))[0], best_constant_dose(model)
        curve = equilibrium(model, doses).growth_rate
        rate, least = equilibrium(model, [chosen, right]).growth_rate
        scale, axis = unit_scale(model, settings.units)
        truth: list[Mark] = [
            Line(scale * doses, curve, Role.DOSE),
            Dots(scale * right, least, Role.DOSE, "best dose c*"),
            Dots(scale * chosen, rate, Role.YOURS, "dose for the estimate"),
        ]
        depth = abs(least) or 1
        near = np.minimum([0.5 * right, 2 * right or model.c_max], model.c_max)
        valley = equilibrium(model, near).growth_rate
        losses = (equilibrium(model, _dose_for(model, _FACTORS)).growth_rate - least) / depth
        lost = round(max(rate - least, 0) / depth, 9)
        cost: list[Mark] = [
            Line(_FACTORS, losses, Role.YOURS),
            Dots(settings.error, lost, Role.YOURS),
        ]
        growth_axis = rate_axis(model, "True σ near its minimum", least, valley)
        growth_plot = Plot(replace(axis, high=scale * near[1]), growth_axis, truth)
        error_axis = Axis("Estimate over truth, logarithmic", _FACTORS[0], _FACTORS[-1], "log")
        loss_label = "Share of the best rate that is lost"
        loss_axis = Axis.around(loss_label, 0, 1e-3, losses, scale="percent")
        loss_plot = Plot(error_axis, loss_axis, cost)
        sentence = (
            f"The estimate calls for dose {both_units(model, chosen)} in place of "
            f"{words.number(right)}. The tumor then {words.pace(rate, unit)}, which loses "
            f"**{words.number(100 * lost, 2)}%** of the best rate."
        )
        return Scene([growth_plot, loss_plot], sentence)


def _dose_for(model: Model, errors: Array) -> Array:
    def believed(doses: Array) -> Array:
        rates = model.rates(doses)
        believed_mu = model.mu0 + errors[:, None] * (rates.mu - model.mu0)
        return rates._replace(mu=believed_mu).spectrum().sigma

    return minimize_dose(believed, dose_grid(model, 60))
