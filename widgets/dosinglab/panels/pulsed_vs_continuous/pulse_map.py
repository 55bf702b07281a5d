"""The growth rate of every fast on/off schedule: the paper's Figures 3a and 4b."""

from functools import lru_cache

import numpy as np

from dosinglab import Model, equilibrium, long_run_optimum
from dosinglab.core.cycles import best_pulse
from dosinglab.kit import Axis, Dots, Heat, Line, Panel, Plot, Role, Scene, words
from dosinglab.kit.drawing.heat import zero_contour
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.axes import round_up
from dosinglab.kit.values.parameters import fastest_rate
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import (
    averaged,
    dose_axis,
    dose_slider,
    exposure_slider,
    size_plot,
    within_reason,
)


class PulseMap(Panel):
    """A map over dose and exposure, with a point to drag and the tumor's course beside it."""

    title = "Every fast schedule, on one map"
    dragged = ("dose", "exposure")

    def controls(self, model: Model) -> Controls:
        return [dose_slider(model, 0.7), exposure_slider(0.8), "case"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        survey, best_dose, best_exposure = _survey(model)
        dose, exposure, unit = settings.dose, settings.exposure, model.time_unit
        marks = [*survey, Dots(dose, exposure, Role.YOURS, "drag me")]
        # The best pulses start slowly, and take long to overtake.
        horizon = self.horizon * (1 if best_exposure == 1 else 7.5)
        yours = averaged(model, dose, exposure, horizon)
        best = averaged(model, best_dose, best_exposure, horizon)
        courses = [
            Line(best.times, best.log_size, Role.OPTIMUM, "best in the long run"),
            Line(yours.times, yours.log_size, Role.YOURS, "yours"),
        ]
        rate, least = equilibrium(model, [dose, best_dose], [exposure, best_exposure]).growth_rate
        map_plot = Plot(dose_axis(model, 1.01), Axis("Exposure φ", 0, 1), marks)
        tumor_plot = size_plot(model, horizon, courses, best.log_size, within_reason(yours))
        sentence = (
            f"With dose {words.number(dose)} for {words.percent(exposure)} of the time, the tumor "
            f"**{words.pace(rate, unit)}**. The best on the map is dose "
            f"**{words.number(best_dose)}** for **{words.percent(best_exposure)}** of the time, "
            f"under which it {words.pace(least, unit)}."
        )
        return Scene([map_plot, tumor_plot], sentence)


@lru_cache(maxsize=8)
def _survey(model: Model) -> tuple[list[Mark], float, float]:
    """Return the map, and the dose and the exposure of its best point."""
    doses, exposures = np.linspace(0, model.c_max, 101), np.linspace(0, 1, 81)
    rates = equilibrium(model, doses, exposures[:, None]).growth_rate
    ridge = best_pulse(model, exposures[1:])
    best = long_run_optimum(model)
    point = (best.dose, best.exposure)
    if best.rest_dose:  # The overall optimum rests on a low dose, which is not on this map.
        index = equilibrium(model, ridge, exposures[1:]).growth_rate.argmin()
        point = (ridge[index], exposures[1:][index])
    limit = round_up(max(abs(rates.min()), 0.01 * fastest_rate(model)), (1, 2, 3, 5, 10))
    heat = Heat(doses, exposures, rates, limit, "σ:")
    marks: list[Mark] = [
        heat,
        Line(*zero_contour(heat), Role.GUIDE, "zero growth"),
        Line(ridge, exposures[1:], Role.OPTIMUM, "best c"),
        Dots(*point, Role.OPTIMUM),
    ]
    return marks, *point
