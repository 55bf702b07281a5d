"""What the panels about data share: their synthetic experiment, and the plot of counts."""

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.core.model import Model
from dosinglab.core.schedule import Schedule
from dosinglab.core.simulation import simulate
from dosinglab.fitting import Analysis, Counts, analyse, experiment, virtual_counts
from dosinglab.kit import (
    Axis,
    Cloud,
    Panel,
    Plot,
    Role,
    Tags,
    words,
)
from dosinglab.kit.parameters import dose_unit, usual_horizon
from dosinglab.kit.scene import Mark
from dosinglab.panels._common import (
    family,
)

_MOST_POINTS = 3000


class Fitted(Panel):
    """A panel about an `analysis`: by default, that of a synthetic experiment on the model."""

    default_preset = experiment.TRUTHS["linear"]
    uses_model = False

    def __init__(
        self, model: Model | None = None, analysis: Analysis | None = None, **start: Any
    ) -> None:
        self._analysis = analysis
        super().__init__(model, **start)

    def analysis_of(self, model: Model) -> Analysis:
        return self._analysis or _usual_analysis(model)


def usual_duration(model: Model) -> float:
    """Return the length of an experiment that suits the model: 42 for the lesson's cell lines."""
    return experiment.DURATION * usual_horizon(model) / 100


def unit_of_dose(model: Model) -> str:
    return "µM" if model.kill == experiment.TRUTHS["none"].kill else dose_unit(model)


@lru_cache(maxsize=4)
def _usual_analysis(model: Model) -> Analysis:
    doses = np.array(experiment.DOSES) / max(experiment.DOSES) * model.c_max
    times = np.linspace(0, usual_duration(model), experiment.COUNTINGS)
    return analyse(virtual_counts(model, doses, times, dose_unit=unit_of_dose(model)))


def some_rows(data: Counts) -> slice:
    """Return as many rows as a browser draws quickly, spread over all."""
    return slice(None, None, len(data) // _MOST_POINTS + 1)


def curves(model: Model, log_n0: float, data: Counts) -> list[tuple[Array, Array]]:
    """Return the model's log count at each of the data's doses, for as long as that was counted."""
    found = []
    for dose in data.groups.doses:
        times = np.linspace(0, data.times[data.doses == dose].max(), 40)
        path = simulate(model, Schedule.constant(dose, data.duration), times=times)
        found.append((times, log_n0 + path.log_size))
    return found


def counts_plot(data: Counts, lines: list[tuple[Array, Array]], name: str, *more: Mark) -> Plot:
    """Return the counts under a curve for each dose, which is named at its end."""
    shown, unit = some_rows(data), f" in {data.dose_unit}" * bool(data.dose_unit)
    up = Axis.around(f"{data.measure.capitalize()}, by dose{unit}", data.logs, scale="ln")
    ends = np.array([(times[-1], logs[-1]) for times, logs in lines])
    heights = np.clip(ends[:, 1], up.low, up.high)
    # Names that would overlap are moved apart, or with too many doses left out.
    gap, named = 0.055 * (up.high - up.low), np.arange(0, len(lines), len(lines) // 12 + 1)
    order = named[heights[named].argsort()]
    for below, above in pairwise(order):
        if abs(ends[above, 0] - ends[below, 0]) < 0.1 * data.duration:
            heights[above] = max(heights[above], heights[below] + gap)
    pushed = heights - np.clip(ends[:, 1], up.low, up.high)
    last = ends[:, 0] > 0.9 * data.duration
    # A stack of names is centered on its curves, as far as the frame allows.
    near = last & (np.abs(heights - heights[pushed.argmax()]) < 5 * gap)
    heights[near] -= min(pushed.max() / 2, heights[near].min(initial=up.high) - up.low)
    heights = np.minimum(heights, up.high)
    marks: list[Mark] = [
        Cloud(data.times[shown], data.logs[shown], Role.GUIDE, "counted", bold=True),
        *more,
        replace(family(lines, Role.YOURS, name), fine=True),
        Tags(
            ends[named, 0],
            heights[named],
            [words.number(dose) for dose in data.groups.doses[named]],
        ),
    ]
    return Plot(Axis(f"Time ({data.time_unit}s)", 0, 1.1 * data.duration), up, marks)
