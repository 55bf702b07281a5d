"""From a real on/off schedule to averaged rates."""

from dosinglab import Model, Schedule, equilibrium, periodic_growth_rate
from dosinglab.kit import Line, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.scene import Mark
from dosinglab.panels._common import (
    FRACTION,
    averaged,
    cycle_slider,
    dose_slider,
    exposure_slider,
    size_axis,
    time_axis,
    traced,
)


class Averaging(Panel):
    """Real pulses against the tumor that feels only their average."""

    title = "Fast pulses blur into an average"

    def controls(self, model: Model) -> Controls:
        cycle = cycle_slider(model, self.horizon / 5, self.horizon / 300, self.horizon / 2)
        return [cycle, dose_slider(model, 0.4), exposure_slider(0.7)]

    def compute(self, model: Model, settings: Settings) -> Scene:
        dose = settings.dose
        exposure = settings.exposure
        cycle = settings.cycle
        horizon = self.horizon
        real = traced(model, Schedule.pulsed(dose, exposure, cycle, horizon))
        mean = averaged(model, dose, exposure, horizon)
        time = time_axis(model, horizon)
        unit = model.time_unit

        def both(name: str) -> list[Mark]:
            return [
                Line(real.times, getattr(real, name), Role.YOURS, "real pulses"),
                Line(mean.times, getattr(mean, name), Role.RIVAL, "averaged rates"),
            ]

        return Scene(
            [
                Plot(time, FRACTION, both("f0")),
                Plot(time, size_axis(model, horizon, 2), [Rule("y", 0), *both("log_size")]),
            ],
            f"With {words.duration(exposure * cycle, unit)} on and "
            f"{words.number((1 - exposure) * cycle)} off, the long-run growth rate is "
            f"**{words.number(periodic_growth_rate(model, dose, exposure, cycle))}**. The "
            "averaged rates give "
            f"**{words.number(equilibrium(model, dose, exposure).growth_rate)}**.",
        )
