"""What the panels on the branching process share."""

import numpy as np

from dosinglab import Model, Schedule, simulate
from dosinglab.core.branching import Branching, Runs
from dosinglab.core.checks import Array
from dosinglab.kit import Axis, Line, Plot, Role, Slider
from dosinglab.panels._common import family, time_axis


def branching(model: Model, cytostatic: float = 0) -> Branching:
    """Return illustrative births and deaths: without drug, two births to every death."""
    return Branching(model, abs(model.lambda0), abs(model.lambda1), cytostatic)


def cells_slider(cells: int) -> Slider:
    return Slider("cells", "Cells at the start", "n(0)", "cells", cells, 1, 200, step=1)


def fan(model: Model, schedule: Schedule, times: Array, runs: Runs, heading: str) -> Plot:
    """Return the runs around their mean. One that dies out drops through the floor."""
    mean = runs.log_cells[0, 0] + simulate(model, schedule, 1, times).log_size
    curves = family(((times, np.maximum(run, -3)) for run in runs.log_cells), Role.GUIDE, "runs")
    cells = Axis(heading, np.log(0.3), np.log(10) + runs.log_cells[0, 0], "ln")
    return Plot(time_axis(model, times[-1]), cells, [curves, Line(times, mean, Role.YOURS, "mean")])


def approximation_note(*samples: Runs) -> str:
    large = sum(int(runs.approximated.sum()) for runs in samples)
    if not large:
        return ""
    return f" Runs too large to follow cell by cell ({large} of them) continue along their mean."
