"""Lemma 1: sigma rises with lambda0, above a floor."""

import numpy as np

from dosinglab import Model
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, Slider, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.scene import Mark
from dosinglab.panels._common import zero_growth
from dosinglab.panels._proof import steps_table


class LemmaOne(Panel):
    """The long-run growth rate against the sensitive cells' growth rate."""

    title = "Lemma 1: more kill helps, down to a floor"
    default_preset = "linear-I"

    def controls(self, model: Model) -> Controls:
        reach, unit = self._reach(), f"per {model.time_unit}"
        return [
            Slider("growth", "Growth under the drug", "λ₀", unit, 0, -reach, reach / 4),
            "mu0",
            "nu0",
        ]

    def _reach(self) -> float:
        return 0.4 * self.parameter("lambda0").high

    def compute(self, model: Model, settings: Settings) -> Scene:
        growths = np.linspace(-1, 0.25, 200) * self._reach()
        rates = model.rates(0)._replace(lambda0=settings.growth)
        curve, now = rates._replace(lambda0=growths).spectrum().sigma, rates.spectrum()
        r0, floor = rates.diagonal()
        marks: list[Mark] = [
            zero_growth(),
            Rule("y", floor, Role.TOLERANT, "floor λ₁ − ν"),
            Line(growths, curve, Role.YOURS, "σ"),
            Dots(settings.growth, now.sigma, Role.YOURS),
        ]
        slope = float(now.lag1 / now.gap) if now.gap else np.nan
        x = Axis(f"Growth under the drug λ₀ (per {model.time_unit})", growths[0], growths[-1])
        return Scene(
            [
                Plot(x, Axis.around("Long-run growth rate σ", 0, floor, curve), marks),
                steps_table(
                    "The proof, in numbers",
                    ("1. s > |r₀ − r₁|", now.gap, abs(r0 - floor)),
                    ("2. slope of σ > 0", slope, 0),
                    ("3. σ > λ₁ − ν", now.sigma, floor),
                    digits=4,
                ),
            ],
            f"At λ₀ = {words.number(settings.growth)}, σ has slope **{words.number(slope)}** and "
            f"lies **{words.number(float(now.lag1))}** above its floor.",
        )
