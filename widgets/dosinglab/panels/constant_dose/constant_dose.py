"""The two phases of a tumor's response to a constant dose."""

import numpy as np

from dosinglab import Model
from dosinglab.kit import Dots, Line, Panel, Role, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import (
    course,
    dose_range,
    dose_slider,
    rate_plot,
    size_plot,
    within_reason,
    zero_growth,
)


class ConstantDose(Panel):
    """The tumor's size as the sum of two exponentials, beside their two rates."""

    title = "Two phases, two eigenvalues"
    default_preset = "linear-I"

    def controls(self, model: Model) -> Controls:
        return [dose_slider(model, 0.3), "case"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        dose, horizon, unit = settings.dose, self.horizon / 2, model.time_unit
        rates, path, doses = model.rates(dose), course(model, dose, horizon), dose_range(model)
        now, every = rates.spectrum(), model.rates(doses).spectrum()
        slow, ends = float(rates.slow_share(path.f0[0])), np.array([0, horizon])
        # A negative term has no logarithm, and is not drawn.
        slow_term, fast_term = (
            np.log(share) + rate * ends if share > 1e-12 else np.nan * ends
            for share, rate in ((slow, now.sigma), (1 - slow, now.rho))
        )
        sizes: list[Mark] = [
            Line(path.times, path.log_size, Role.YOURS, "tumor"),
            Line(ends, slow_term, Role.RIVAL, "σ term"),
            Line(ends, fast_term, Role.OTHER, "ρ term"),
        ]
        eigenvalues: list[Mark] = [
            zero_growth(),
            Line(doses, every.sigma, Role.RIVAL, "σ"),
            Line(doses, every.rho, Role.OTHER, "ρ"),
            Dots([dose, dose], [now.sigma, now.rho], Role.YOURS, "your dose"),
        ]
        tumor_plot = size_plot(model, horizon, sizes, within_reason(path))
        eigenvalue_plot = rate_plot(model, "Eigenvalues", eigenvalues, every.sigma, every.rho)
        sentence = (
            f"At dose {words.number(dose)} the eigenvalues are ρ = **{words.number(now.rho)}** "
            f"and σ = **{words.number(now.sigma)}**. The σ term starts at {words.percent(slow)} "
            "of the tumor and outlasts the other, so in the end the tumor "
            f"**{words.pace(now.sigma, unit)}**."
        )
        return Scene([tumor_plot, eigenvalue_plot], sentence)
