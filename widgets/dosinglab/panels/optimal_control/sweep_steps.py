"""The forward-backward sweep, one round at a time."""

from dataclasses import replace

import numpy as np

from dosinglab import Model
from dosinglab.core.checks import Array
from dosinglab.core.schedule import even_times, midpoints
from dosinglab.core.sweep import ANDERSON_DEPTH
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Scene, Switch, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.panels._common import padded_dose_axis, time_axis
from dosinglab.panels._optimal import (
    ROUNDS,
    SWEEP_STEPS,
    dose_curve,
    optimum,
    sweep_rounds,
    sweep_sliders,
)

# Of the top dose: a mismatch too small to see, and the floor of the plot.
_SETTLED, _FLOOR = 1e-4, 1e-7


class SweepSteps(Panel):
    """A guess and its best response, how the guesses move, and whether they ever meet."""

    title = "The sweep, round by round"
    default_preset = "linear-I"

    def controls(self, model: Model) -> Controls:
        mixing = Switch("mixing", "Anderson mixing", ("off", "on"), "off")
        return [*sweep_sliders(0, 0), "case", mixing]

    def compute(self, model: Model, settings: Settings) -> Scene:
        depth = ANDERSON_DEPTH if settings.mixing == "on" else 0
        rounds = sweep_rounds(model, self.horizon, settings.damping, depth)
        index = int(settings.round)
        this = rounds[index]
        times = even_times(self.horizon, SWEEP_STEPS)
        time = time_axis(model, self.horizon)
        doses = [
            Line(*dose_curve(optimum(model, self.horizon).schedule), Role.OPTIMUM, "optimum"),
            Line(midpoints(times), this.doses, Role.YOURS, "guess"),
            Line(midpoints(times), this.proposal, Role.OTHER, "best response"),
        ]
        middle = np.array([each.doses[SWEEP_STEPS // 2] for each in rounds])
        least = _FLOOR * model.c_max
        mismatches = np.maximum([each.mismatch for each in rounds], least)
        dose = padded_dose_axis(model)
        gap = Axis("Largest gap, guess to response", least / 2, 3 * model.c_max, "log")
        # The digits of a smaller gap are rounding errors.
        bound = "up to" if this.mismatch >= least else "less than"
        amount = f"{bound} **{words.number(max(this.mismatch, least))}**"
        dose_plot = Plot(time, dose, doses)
        half_time_plot = _by_round(replace(dose, label="The guess at half time"), middle, index)
        gap_plot = _by_round(gap, mismatches, index, "this round")
        sentence = (
            f"In round {index} the guess leaves the tumor at {words.size(this.passes.log_size)}, "
            f"and differs from its best response by {amount}. {_outlook(mismatches / model.c_max)}"
        )
        return Scene([dose_plot, half_time_plot, gap_plot], sentence)


def _by_round(axis: Axis, values: Array, index: int, label: str = "") -> Plot:
    line = Line(np.arange(ROUNDS + 1), values, Role.YOURS, fine=True)
    dot = Dots(index, values[index], Role.YOURS, label)
    return Plot(Axis("Round", 0, ROUNDS), axis, [line, dot])


def _outlook(mismatches: Array) -> str:
    settled = np.flatnonzero(mismatches <= _SETTLED)
    if settled.size:
        return f"The sweep **settles in round {settled[0]}**."
    if mismatches[-10:].max() < 0.8 * mismatches[-20:-10].max():
        return f"The sweep is **closing in**, but has not settled by round {ROUNDS}."
    return f"The sweep **does not settle** in {ROUNDS} rounds."
