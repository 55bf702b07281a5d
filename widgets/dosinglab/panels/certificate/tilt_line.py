"""One price at one fraction, as a line under the curve of drift and growth."""

import numpy as np

from dosinglab import Model, long_run_optimum
from dosinglab.core.checks import Array
from dosinglab.core.floor import dose_table
from dosinglab.core.pontryagin import hamiltonian
from dosinglab.kit import Dots, Line, Panel, Patch, Plot, Role, Rule, Scene, Slider, Tags, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.parameters import fastest_rate
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_range, padded_dose_axis, rate_axis

# A gap below this share of the model's fastest rate counts as touching.
TOUCH = 1.7e-4


class TiltLine(Panel):
    """Every dose as a point of drift and growth, and a line through (0, sigma*) to tilt under them."""

    title = "Tilt a line under the curve"
    default_preset = "linear-II"
    hull_label = ""

    def controls(self, model: Model) -> Controls:
        return [
            Slider("slope", "Slope", "", "−p", 1.8, 0, 4, step=0.005),
            Slider("f0", "Sensitive fraction", "f₀", "", 0.6, 0.05, 0.75),
            "case",
        ]

    def compute(self, model: Model, settings: Settings) -> Scene:
        f0, slope = settings.f0, settings.slope
        level, doses = long_run_optimum(model).growth_rate, dose_range(model)
        rates, fine = model.rates(doses), dose_table(model)[0]
        drift, growth = rates.drift(f0), rates.growth(f0)
        gaps = hamiltonian(rates, f0, -slope) - level
        # The nearest dose is sought among many more doses than are drawn.
        fine_gaps = hamiltonian(model.rates(fine), f0, -slope) - level
        least, nearest = fine_gaps.min(), fine[[fine_gaps.argmin()]]
        allowance = TOUCH * fastest_rate(model)
        # A line that touches at both ends, and not half way, rests on their chord.
        if max(abs(fine_gaps[0]), abs(fine_gaps[-1]), -least) < allowance < np.median(fine_gaps):
            nearest = fine[[0, -1]]
        touch = model.rates(nearest)

        # The axes cover every fraction, so that they hold still.
        ends, every = model.rates([[0.0], [model.c_max]]), np.linspace(0.05, 0.75, 15)
        across = rate_axis(model, "Drift f₀′", 0, 1.2 * ends.drift(every))
        up = rate_axis(model, "Growth u", level, 1.1 * ends.growth(every))
        span = np.linspace(*across.ends, 20)
        named = model.c_max * np.array([0, 0.2, 1])
        at_named = model.rates(named)
        tag_drifts = at_named.drift(f0) - 0.05 * np.ptp(span)
        tag_growths = at_named.growth(f0) + 0.06 * np.ptp(up.ends)
        tag_texts = [f"c = {words.number(dose)}" for dose in named]
        picture: list[Mark] = [
            Rule("x", 0),
            Patch(drift, growth, Role.DOSE, self.hull_label),
            # Dose 0 stands apart, since a response may jump there.
            Line(drift[1:], growth[1:], Role.DOSE, "steady doses"),
            Line(span, level + slope * span, Role.YOURS, "your line", fine=True),
            Dots(at_named.drift(f0), at_named.growth(f0), Role.DOSE),
            Tags(tag_drifts, tag_growths, tag_texts, centered=True),
            Dots(0, level, Role.OPTIMUM, "pivot (0, σ*)"),
            Dots(touch.drift(f0), touch.growth(f0), Role.YOURS),
        ]
        depth = 0.05 * fastest_rate(model)
        in_view = slice(None if least > -depth else 0)
        heights: list[Mark] = [
            Rule("y", 0, Role.YOURS, "your line"),
            Line(doses[1:], gaps[1:], Role.DOSE),
            Dots(0, gaps[0], Role.DOSE) if abs(gaps[0]) < 0.8 * depth else Dots([], [], Role.DOSE),
            Dots(nearest[in_view], np.full_like(nearest, least)[in_view], Role.YOURS, "lowest"),
        ]
        magnified = rate_axis(model, "Height above your line", -depth, 0.8 * depth)
        height_plot = Plot(padded_dose_axis(model, 0.02), magnified, heights)
        sentence = _verdict(model, f0, slope, least, nearest)
        return Scene([Plot(across, up, picture), height_plot], sentence)


class TiltUnderPulses(TiltLine):
    """The same picture under uniform induction, where the line rests on two doses at once."""

    title = "The same picture, under uniform induction"
    default_preset = "uniform-II"
    hull_label = "mixtures"


def _verdict(model: Model, f0: float, slope: float, least: float, nearest: Array) -> str:
    start = f"At slope **{words.number(slope, 4)}** the line"
    dose = " and dose ".join(map(words.number, nearest))
    allowance = TOUCH * fastest_rate(model)
    if least < -allowance:
        hint = "flatter" if model.rates(nearest[0]).drift(f0) > 0 else "steeper"
        return (
            f"{start} **cuts the curve**: dose {dose} lies {words.number(-least)} below it. "
            f"Make it {hint}."
        )
    if least > allowance:
        return f"{start} **passes under the curve**, with {words.number(least)} to spare."
    return f"{start} **touches the curve**, at **dose {dose}**."
