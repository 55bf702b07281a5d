"""Lemma 3: a steady segment grows like its mean rates."""

from functools import lru_cache

import numpy as np

from dosinglab import Model, Schedule
from dosinglab.core.checks import Array
from dosinglab.core.cycles import repeat
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import cycle_slider, dose_slider, family
from dosinglab.panels._proof import steps_table
from dosinglab.proofs import estimates, segments


class LemmaThree(Panel):
    """A real segment of pulses: its quadratic, the band around zero, and the error against its swing."""

    title = "Lemma 3: a steady segment acts like its average"
    default_preset = "linear-I"

    def controls(self, model: Model) -> Controls:
        cycle = cycle_slider(model, self.horizon / 100, self.horizon / 4000, self.horizon / 10)
        return [cycle, dose_slider(model, 0.5)]

    def compute(self, model: Model, settings: Settings) -> Scene:
        span = self.horizon / 10
        segment = _segment(model, settings.dose, settings.cycle, span)
        constants = estimates.Constants.of(model)
        rates, epsilon, g = segment.mean_rates(model), segment.swing, segment.fractions[0, 0]
        band, settled = constants.residual(segment.length) * epsilon, float(rates.settled_f0())
        residual, error = abs(rates.drift(g)), _error(model, segment)
        x = np.linspace(0, 1, 80)
        band_edges = [([0, 1], [side, side]) for side in (band, -band)]
        quadratic: list[Mark] = [
            Rule("y", 0),
            family(band_edges, Role.RIVAL, "bound on |P(g)|"),
            Line(x, rates.drift(x), Role.SENSITIVE, "P"),
            Dots(settled, 0, Role.DOSE, "f̄₀"),
            Dots(g, rates.drift(g), Role.YOURS, "g"),
        ]
        swings, errors = _errors(model, settings.dose, span)
        shrinking: list[Mark] = [
            Line(swings, min(constants.error, 1e30) * swings, Role.RIVAL, "bound Dε"),
            Line(swings, errors, Role.YOURS, "error"),
            Dots(epsilon, error, Role.YOURS),
        ]
        quadratic_axis = Axis.around("The quadratic P(x)", rates.drift(x), -rates.nu)
        quadratic_plot = Plot(Axis("Fraction x", 0, 1), quadratic_axis, quadratic)
        error_axis = Axis("Error |ū(I) − σ̄|", 1e-10, 100, "log")
        error_plot = Plot(Axis("Swing ε, logarithmic", 1e-4, 1, "log"), error_axis, shrinking)
        distance = abs(g - settled)
        distance_bound = estimates.distance_bound(rates, residual)
        table = steps_table(
            "The proof, in numbers",
            ("1. |P(g)| ≤ (1/|I| + G) ε", residual, band),
            ("2. |g − f̄₀| ≤ |P(g)| / min(μ̄, ν̄)", distance, distance_bound),
            ("3. error ≤ a (ε + |g − f̄₀|)", error, constants.selection * (epsilon + distance)),
            ("So error ≤ Dε", error, constants.error * (epsilon or 1e-300)),
            digits=2,
        )
        sentence = (
            f"The fraction swings by ε = **{words.number(epsilon, 2)}**. The segment grows at "
            f"{words.number(segment.growth_rate, 4)}, and its mean rates at "
            f"{words.number(rates.spectrum().sigma, 4)}: an error of **{words.number(error, 2)}**."
        )
        return Scene([quadratic_plot, error_plot, table], sentence)


def _segment(model: Model, dose: float, cycle: float, span: float) -> segments.Segment:
    """Return pulses of exposure 0.8 on their orbit. They stop half-way down, so they are no loop."""
    f0 = repeat(model, Schedule.pulsed(dose, 0.8, cycle, cycle))[1]
    pulses = Schedule.pulsed(dose, 0.8, cycle, cycle * (np.ceil(max(span, 1) / cycle) + 0.4))
    return segments.slice_into_bands(model, pulses, f0, epsilon=1)[0]


def _error(model: Model, segment: segments.Segment) -> float:
    return abs(segment.growth_rate - segment.mean_rates(model).spectrum().sigma)


@lru_cache(maxsize=8)
def _errors(model: Model, dose: float, span: float) -> Array:
    tried = [_segment(model, dose, cycle, span) for cycle in np.geomspace(span / 400, span, 8)]
    return np.transpose([(each.swing, _error(model, each)) for each in tried])
