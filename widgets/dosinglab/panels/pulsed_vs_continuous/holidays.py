"""What a holiday does to the cells."""

import numpy as np

from dosinglab import Model, Schedule
from dosinglab.kit import Axis, Panel, Plot, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.panels._common import (
    count_lines,
    cycle_slider,
    dose_slider,
    exposure_slider,
    time_axis,
    traced,
)
from dosinglab.panels._dish import CELLS, plain_dish
from dosinglab.panels._optimal import stairs_plot


class Holidays(Panel):
    """An on/off schedule, the two counts under it, and a dish that lives through it."""

    title = "On and off"

    def controls(self, model: Model) -> Controls:
        cycle = cycle_slider(model, self.horizon / 10, self.horizon / 100, self.horizon / 2.5)
        return [dose_slider(model, 0.3), exposure_slider(0.67), cycle]

    def compute(self, model: Model, settings: Settings) -> Scene:
        horizon, unit = self.horizon / 2.5, model.time_unit
        schedule = Schedule.pulsed(settings.dose, settings.exposure, settings.cycle, horizon)
        counts = count_lines(traced(model, schedule), np.log(CELLS))
        sensitive, tolerant = (words.factor(np.asarray(line.y)[-1]) for line in counts)
        log_counts = [line.y for line in counts]
        cells = Axis.around("Number of cells, on average", 0, 7, *log_counts, scale="ln")
        dose_plot = stairs_plot(model, schedule, horizon)
        count_plot = Plot(time_axis(model, horizon), cells, counts)
        sentence = (
            f"Each cycle has {words.duration(settings.exposure * settings.cycle, unit)} on the drug "
            f"and {words.number((1 - settings.exposure) * settings.cycle)} off. After "
            f"{words.duration(horizon, unit)} the average dish holds **{sensitive}** sensitive and "
            f"**{tolerant}** tolerant cells."
        )
        return Scene([dose_plot, count_plot, plain_dish(model, schedule)], sentence)
