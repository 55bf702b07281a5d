"""Linear and uniform induction as the two limits of one saturating curve."""

import numpy as np

from dosinglab import Hill, Linear, Model, Uniform
from dosinglab.kit import Axis, Band, Dots, Line, Panel, Plot, Role, Scene, Slider, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.parameters import dose_unit
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_axis, dose_range, log_dose_axis


class InductionLimits(Panel):
    """A Michaelis-Menten induction curve, and the part of it that the allowed doses see."""

    title = "Induction against dose"
    ignores = ("case", "lambda0", "lambda1", "kill", "mu0", "nu0", "induction", "inhibition")

    def controls(self, model: Model) -> Controls:
        low, high = model.c_max / 1e4, model.c_max * 10
        unit = dose_unit(model)
        half = Slider("half", "Half-induction dose", "K", unit, model.c_max / 10, low, high, low)
        return [half, "c_max"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        top, induction = model.c_max, Hill(1, min(max(settings.half, 1e-15), 1e15))
        near, wide = dose_range(model), top * np.geomspace(1e-5, 100, 150)
        seen = induction(near) / induction(top)
        linear, uniform = Linear(1 / top)(near), Uniform(1)(near)
        whole: list[Mark] = [
            Band(wide[0], top, label="doses allowed"),
            Line(wide, induction(wide), Role.TOLERANT, "induction"),
            Dots(settings.half, 0.5, Role.YOURS, "K"),
        ]
        window: list[Mark] = [
            Line(near, linear, Role.GUIDE, "linear limit"),
            Line(near, uniform, Role.RIVAL, "uniform limit"),
            Line(near, seen, Role.TOLERANT, "induction"),
        ]
        tenth = induction(top / 10) / induction(top)
        if tenth < 0.15:
            looks = "nearly linear"
        elif tenth > 0.9:
            looks = "nearly uniform"
        else:
            looks = "between the limits"
        log_dose = log_dose_axis(model, wide[0], wide[-1])
        share_of_ceiling = Axis("Induction, as a share of its ceiling", 0, 1.04, "percent")
        whole_plot = Plot(log_dose, share_of_ceiling, whole)
        allowed_doses = Axis(dose_axis(model).label, -0.02 * top, top)
        share_of_top = Axis("Induction, as a share of the top dose’s", 0, 1.04, "percent")
        window_plot = Plot(allowed_doses, share_of_top, window)
        sentence = (
            f"With K = {words.number(settings.half)}, a tenth of the top dose induces "
            f"**{words.percent(tenth)}** as much as the top dose does. Linear would be 10% and "
            f"uniform 100%, so this is **{looks}**."
        )
        return Scene([whole_plot, window_plot], sentence)
