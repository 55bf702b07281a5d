"""A cytotoxic and a cytostatic drug, with the same mean and different fates."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from dosinglab import Model, Schedule, simulate
from dosinglab.core.branching import extinction, sample, survival, variance
from dosinglab.core.checks import Array
from dosinglab.core.schedule import even_times
from dosinglab.kit import Axis, Line, Panel, Patch, Plot, Role, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.axes import round_up
from dosinglab.panels._common import counts, dose_slider, family, seed_slider, time_axis
from dosinglab.panels.small_tumors._chance import approximation_note, branching, cells_slider

_RUNS, _COUNTINGS = 8, 15
# The share of the kill that is taken from births.
_DRUGS = ((0, "cytotoxic", Role.RIVAL), (1, "cytostatic", Role.OTHER))


class TwoFates(Panel):
    """Runs under a drug that raises deaths, and under one that lowers births as much."""

    title = "Killing, or stopping births"
    default_preset = "linear-I"

    def controls(self, model: Model) -> Controls:
        return [cells_slider(20), dose_slider(model, 0.1), seed_slider()]

    def compute(self, model: Model, settings: Settings) -> Scene:
        horizon, cells = self.horizon / 4, settings.cells
        schedule, times = Schedule.constant(settings.dose, horizon), even_times(horizon, _COUNTINGS)
        time = time_axis(model, horizon)
        means = counts(np.log(cells) + simulate(model, schedule, 1, times).log_size)
        mean = Line(times, means, Role.YOURS, "mean")
        samples = [
            sample(branching(model, share), schedule, cells, times, _RUNS, int(settings.seed))
            for share, _, _ in _DRUGS
        ]
        # One plain axis for both: a logarithmic one would hide how much wider one fan is.
        top = round_up(max(4 * cells, means.max()), (1, 2, 4, 10))
        plots, chances, spreads, cures = [], [], [], []
        for (share, name, role), runs in zip(_DRUGS, samples, strict=True):
            fan = replace(family(((times, run) for run in counts(runs.log_cells)), role), fine=True)
            alive, scatter = _one_cell(model, schedule, share)
            spread, chance = np.sqrt(cells * scatter), extinction(alive, cells)
            edges = np.append(means + spread, np.maximum(means - spread, 0)[::-1])
            band = Patch(np.append(times, times[::-1]), edges, role, "± 1 standard deviation")
            spreads.append(words.number(spread[-1], 2))
            count_axis = Axis(f"Cells, under the {name} drug", 0, top)
            plots.append(Plot(time, count_axis, [band, fan, mean]))
            chances.append(Line(times, chance, role, name))
            cures.append(chance[-1])
        most = round_up(max(0.1, *cures), (1, 2, 4, 10))
        gone = Axis("Chance of having died out", 0, most, "percent")
        toxic, static = map(words.percent, cures)
        sentence = (
            f"The means are the same, and the standard deviations {spreads[0]} and {spreads[1]} cells. "
            "The chance of dying out within "
            f"{words.duration(horizon, model.time_unit)} is **{toxic}** under the cytotoxic "
            f"drug and **{static}** under the cytostatic one.{approximation_note(*samples)}"
        )
        return Scene([*plots, Plot(time, gone, chances)], sentence)


@lru_cache(maxsize=8)
def _one_cell(model: Model, schedule: Schedule, cytostatic: float) -> tuple[Array, Array]:
    """Return the chance that one cell's family is alive, and its variance, at each counting."""
    process, horizon = branching(model, cytostatic), schedule.times[-1]
    scatter = variance(process, schedule.doses[0], even_times(horizon, 10 * _COUNTINGS))[::10]
    return survival(process, schedule, even_times(horizon, _COUNTINGS)), scatter
