"""A cytotoxic and a cytostatic drug, with the same mean and different fates."""

from functools import lru_cache

import numpy as np

from dosinglab import Model, Schedule
from dosinglab.core.branching import extinction, sample, survival
from dosinglab.core.checks import Array
from dosinglab.core.schedule import even_times
from dosinglab.kit import Panel, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.panels._common import dose_slider, seed_slider
from dosinglab.panels.small_tumors._chance import approximation_note, branching, cells_slider, fan

_RUNS = 20


class TwoFates(Panel):
    """Runs under a drug that raises deaths, and under one that lowers births as much."""

    title = "The same mean, two fates"
    default_preset = "linear-I"

    def controls(self, model: Model) -> Controls:
        return [cells_slider(20), dose_slider(model, 0.1), seed_slider()]

    def compute(self, model: Model, settings: Settings) -> Scene:
        horizon, cells = self.horizon / 4, settings.cells
        schedule, times = Schedule.constant(settings.dose, horizon), even_times(horizon, 20)
        plots, samples, chances = [], [], []
        for share, name in (
            (0, "Cytotoxic: more deaths"),
            (1, "Cytostatic: fewer births"),
        ):
            samples.append(
                sample(branching(model, share), schedule, cells, times, _RUNS, int(settings.seed))
            )
            gone = np.isinf(samples[-1].log_cells[:, -1]).sum()
            plots.append(
                fan(model, schedule, times, samples[-1], f"{name} ({gone} of {_RUNS} runs die out)")
            )
            chances.append(
                words.percent(float(extinction(_survival(model, schedule, share), cells)))
            )
        return Scene(
            plots,
            "The means are the same. The chance of dying out within "
            f"{words.duration(horizon, model.time_unit)} is **{chances[0]}** under the cytotoxic "
            f"drug and **{chances[1]}** under the cytostatic one.{approximation_note(*samples)}",
        )


@lru_cache(maxsize=8)
def _survival(model: Model, schedule: Schedule, cytostatic: float) -> Array:
    return survival(branching(model, cytostatic), schedule, schedule.times)[-1]
