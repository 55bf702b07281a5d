"""Why pulses lose under linear induction: a chord above a convex curve."""

from dataclasses import replace

from dosinglab import Model
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import (
    dose_axis,
    dose_range,
    dose_slider,
    exposure_slider,
    switching_plot,
)


class Chord(Panel):
    """Pulses against a constant dose with the same mean, on each rate's curve."""

    title = "The same amount of drug, spread two ways"

    def controls(self, model: Model) -> Controls:
        return [replace(dose_slider(model, 0.8), word="Pulse dose"), exposure_slider(0.5)]

    def compute(self, model: Model, settings: Settings) -> Scene:
        dose, exposure, unit = settings.dose, settings.exposure, model.time_unit
        doses, mean = dose_range(model), settings.dose * settings.exposure
        curves, ends, steady = model.rates(doses), model.rates([0, dose]), model.rates(mean)
        pulsed = model.rates(dose).mixed(model.rates(0), exposure)
        growth: list[Mark] = [
            Rule("y", 0),
            Line(doses, curves.lambda0, Role.SENSITIVE, "λ₀(c)"),
            Line([0, dose], ends.lambda0, Role.GUIDE, "chord"),
            Dots(mean, steady.lambda0, Role.DOSE, "constant", large=True),
            Dots(mean, pulsed.lambda0, Role.YOURS, "pulsed"),
        ]
        switching = (
            Dots([mean, mean], [steady.mu, steady.nu], Role.DOSE, "constant", large=True),
            Dots([mean, mean], [pulsed.mu, pulsed.nu], Role.YOURS, "pulsed"),
        )
        return Scene(
            [
                Plot(
                    dose_axis(model),
                    Axis.around(f"Sensitive growth (per {unit})", 0, curves.lambda0),
                    growth,
                ),
                switching_plot(model, *switching),
            ],
            f"Both give a mean dose of {words.number(mean)}. Sensitive cells grow at "
            f"**{words.number(pulsed.lambda0)}** under pulses and at "
            f"**{words.number(steady.lambda0)}** under the constant dose, so σ is "
            f"{words.number(pulsed.spectrum().sigma)} against "
            f"{words.number(steady.spectrum().sigma)}.",
        )
