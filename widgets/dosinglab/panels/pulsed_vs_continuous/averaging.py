"""From a real on/off schedule to averaged rates."""

import numpy as np

from dosinglab import Model, Schedule, equilibrium, periodic_growth_rate
from dosinglab.kit import Line, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import (
    FRACTION,
    averaged,
    cycle_slider,
    dose_axis,
    dose_slider,
    exposure_slider,
    size_axis,
    time_axis,
    traced,
)
from dosinglab.panels._optimal import stairs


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
        time = time_axis(model, horizon)
        unit = model.time_unit

        def both(name: str) -> list[Mark]:
            return [
                Line(real.times, getattr(real, name), Role.YOURS, "real pulses", fine=True),
                Line(mean.times, getattr(mean, name), Role.RIVAL, "averaged rates"),
            ]

        return Scene(
            [
                Plot(
                    time, dose_axis(model, 1.03), [Line(*stairs(schedule), Role.YOURS, fine=True)]
                ),
                Plot(time, FRACTION, both("f0")),
                Plot(
                    time,
                    size_axis(model, horizon, 2, real.log_size),
                    [Rule("y", 0), *both("log_size")],
                ),
            ],
            f"With {words.duration(exposure * cycle, unit)} on and "
            f"{words.number((1 - exposure) * cycle)} off, the long-run growth rate is "
            f"**{words.number(periodic_growth_rate(model, dose, exposure, cycle))}**. The "
            "averaged rates give "
            f"**{words.number(equilibrium(model, dose, exposure).growth_rate)}**.",
        )
