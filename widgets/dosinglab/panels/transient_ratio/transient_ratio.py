"""The transient ratio against dose, with its numerator and denominator."""

import numpy as np

from dosinglab import Model, long_run_optimum, transient_dose
from dosinglab.core.checks import Array
from dosinglab.core.steering import holding_dose, ratio
from dosinglab.kit import Axis, Band, Dots, Line, Panel, Plot, Role, Rule, Scene, Slider, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_axis, dose_range, dose_slider, rate_axis


class TransientRatio(Panel):
    """Gain, sensitivity spent and their ratio, at one composition."""

    title = "Gain per unit of sensitivity spent"
    default_preset = "linear-II"

    def controls(self, model: Model) -> Controls:
        f0 = Slider("f0", "Sensitive fraction", "f₀", "", 0.6, 0, 1)
        return [f0, dose_slider(model, 0.6), "case"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        f0, best = settings.f0, long_run_optimum(model)
        limit, chosen = float(holding_dose(model, f0)), transient_dose(model, f0)
        falling = f0 >= best.f0
        # The ratio is steep beside c_min, so the curve gets extra doses there.
        beside = limit * (1 + np.outer([-1, 1], np.geomspace(1e-4, 0.3, 25)))
        curve = np.union1d(dose_range(model), np.minimum(beside, model.c_max))
        doses = np.append([settings.dose, chosen], curve)
        rates = model.rates(doses)
        gain, spent = best.growth_rate - rates.growth(f0), -rates.drift(f0)
        ratios = np.where(spent > 0 if falling else spent < 0, ratio(model, doses, f0), np.nan)
        ruled_out = (0, limit) if falling else (limit, model.c_max)

        def plot(axis: Axis, values: Array, role: Role, *more: Mark) -> Plot:
            curve, dot = Line(doses[2:], values[2:], role), Dots(doses[0], values[0], Role.YOURS)
            return Plot(dose_axis(model), axis, [Rule("y", 0), curve, *more, dot])

        # These two axes cover every fraction, so that they hold still.
        ends, every = model.rates([[0.0], [model.c_max]]), np.linspace(0, 1, 21)
        gains, spending = best.growth_rate - ends.growth(every), -ends.drift(every)
        # The third follows the best ratio, in steps: each move of an axis costs a repaint.
        best_ratio = np.nan_to_num(ratios[1]) or 1
        peak = np.sign(best_ratio) * 1.25 ** np.ceil(np.log(abs(best_ratio)) / np.log(1.25))
        window = (0.5 * peak, 1.03 * peak) if falling else (0.77 * peak, 1.3 * peak)
        yours = "is ruled out" if np.isnan(ratios[0]) else f"has ratio {words.number(ratios[0], 4)}"
        aim = "must fall, so the largest" if falling else "must rise, so the smallest"
        gain_plot = plot(rate_axis(model, "Gain σ* − u", 0, gains), gain, Role.RIVAL)
        spent_axis = rate_axis(model, "Sensitivity spent −f₀′", 0, spending)
        spent_plot = plot(spent_axis, spent, Role.SENSITIVE)
        ratio_axis = Axis.around("Their ratio, magnified", window)
        ruled_out_band = Band(ruled_out[0], ruled_out[1], label="ruled out")
        best_dot = Dots(doses[1], ratios[1], Role.OPTIMUM, "best", large=True)
        ratio_plot = plot(ratio_axis, ratios, Role.YOURS, ruled_out_band, best_dot)
        sentence = (
            f"Dose {words.number(settings.dose)} {yours}. Here f₀ {aim} ratio is best: "
            f"**{words.number(ratios[1], 4)}**, at dose **{words.number(chosen)}**. "
            f"The dose that holds f₀ still is c_min = {words.number(limit)}."
        )
        return Scene([gain_plot, spent_plot, ratio_plot], sentence)
