"""From a real on/off schedule to averaged rates."""

import numpy as np

from dosinglab import Model, Schedule, equilibrium, periodic_growth_rate
from dosinglab.kit import Line, Panel, Plot, Role, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import (
    FRACTION,
    averaged,
    cycle_slider,
    dose_slider,
    exposure_slider,
    size_plot,
    time_axis,
    traced,
)
from dosinglab.panels._optimal import stairs_plot


class Averaging(Panel):
    """Real pulses against the tumor that feels only their average."""

    title = "Slow pulses and fast ones"

    def controls(self, model: Model) -> Controls:
        cycle = cycle_slider(model, self.horizon / 5, self.horizon / 300, self.horizon / 2)
        return [cycle, dose_slider(model, 0.4), exposure_slider(0.7)]

    def compute(self, model: Model, settings: Settings) -> Scene:
        dose = settings.dose
        exposure = settings.exposure
        cycle = settings.cycle
        horizon = self.horizon
        # Starting half-way through a pulse gives the pulses no head start on their average.
        early = exposure * cycle / 2
        pulses = Schedule.pulsed(dose, exposure, cycle, horizon + early)
        schedule = Schedule(np.maximum(pulses.times - early, 0), pulses.doses)
        real = traced(model, schedule)
        mean = averaged(model, dose, exposure, horizon)
        unit = model.time_unit

        def both(name: str) -> list[Mark]:
            return [
                Line(real.times, getattr(real, name), Role.YOURS, "real pulses", fine=True),
                Line(mean.times, getattr(mean, name), Role.RIVAL, "averaged rates"),
            ]

        dose_plot = stairs_plot(model, schedule, horizon)
        fraction_plot = Plot(time_axis(model, horizon), FRACTION, both("f0"))
        tumor_plot = size_plot(model, horizon, both("log_size"), 2, real.log_size)
        sentence = (
            f"With {words.duration(exposure * cycle, unit)} on and "
            f"{words.number((1 - exposure) * cycle)} off, the long-run growth rate is "
            f"**{words.number(periodic_growth_rate(model, dose, exposure, cycle))}**. The "
            "averaged rates give "
            f"**{words.number(equilibrium(model, dose, exposure).growth_rate)}**."
        )
        return Scene([dose_plot, fraction_plot, tumor_plot], sentence)
