"""The learner shapes a price, and sees the floor that it proves."""

import numpy as np

from dosinglab import Model, certificate, long_run_optimum
from dosinglab.core.floor import floor_of
from dosinglab.core.pontryagin import hamiltonian
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, Slider, Switch, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.parameters import fastest_rate
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_range, fraction_range, rate_axis

HANDLES = (0, 0.5, 1)
LEAST, MOST = 0.2, 200


class ShapePrice(Panel):
    """A price through three handles, and the least priced growth at each fraction."""

    title = "Shape a price"
    default_preset = "linear-I"

    def controls(self, model: Model) -> Controls:
        return [
            Slider("left", "Slope at f₀ = 0", "", "", 1, LEAST, 2, step=0.002),
            Slider("middle", "Slope at f₀ = 0.5", "", "", 1, LEAST, 4, step=0.01),
            Slider("right", "Slope at f₀ = 1", "", "", 1, LEAST, MOST, log_from=LEAST),
            Switch("answer", "The best price", ("hide", "show"), "hide"),
        ]

    def compute(self, model: Model, settings: Settings) -> Scene:
        f0 = np.union1d(fraction_range(160), HANDLES)
        handles = np.array([settings.left, settings.middle, settings.right])
        # The reciprocal of a good price is nearly straight, so that is what the handles join.
        slopes = 1 / np.interp(f0, HANDLES, 1 / handles)
        floor, goal = floor_of(model, f0, -slopes), long_run_optimum(model).growth_rate
        doses = dose_range(model)
        priced = hamiltonian(model.rates(doses), f0[:, None], -slopes[:, None])
        row, column = np.unravel_index(priced.argmin(), priced.shape)

        shown = f0 if settings.answer == "show" else f0[:0]
        price: list[Mark] = [
            Line(f0, slopes, Role.YOURS, "your price"),
            Line(shown, -certificate(model).price(shown), Role.OPTIMUM, "the best, when shown"),
            Dots(HANDLES, handles, Role.YOURS),
        ]
        least = Line(f0, priced.min(axis=1), Role.YOURS)
        whole: list[Mark] = [
            Rule("y", goal, Role.OPTIMUM, "σ*"),
            Rule("y", floor, Role.RIVAL, "your floor"),
            least,
            Dots(f0[row], floor, Role.RIVAL),
        ]
        fastest = fastest_rate(model)
        depth = max(abs(goal), 0.03 * fastest)
        lowest = min(model.rates(model.c_max).lambda0, goal - 2 * depth)
        afar = rate_axis(model, "Least priced growth", lowest, goal + 0.1 * fastest)
        near = Axis.around("The same, magnified", goal - 0.4 * depth, goal + 0.2 * depth)
        across = Axis("Sensitive fraction f₀", -0.02, 1.02)
        sentence = (
            f"Your price proves the floor **{words.number(floor)}**, "
            f"against σ* = {words.number(goal)}. "
        )
        if goal - floor < 0.01 * abs(goal):
            sentence += "That is **within 1%** of the best that any price can do."
        else:
            more = model.rates(doses[column]).drift(f0[row]) < 0
            sentence += (
                f"Its weakest point is at f₀ = {f0[row]:.2f}, under dose "
                f"{words.number(float(doses[column]), 2)}: the slope there is "
                f"**too {'low' if more else 'high'}**."
            )
        price_plot = Plot(across, Axis("Slope −p, logarithmic", LEAST, MOST, "log"), price)
        floor_plot = Plot(across, afar, whole)
        magnified_plot = Plot(across, near, [Rule("y", goal, Role.OPTIMUM, "σ*"), least])
        return Scene([price_plot, floor_plot, magnified_plot], sentence)
