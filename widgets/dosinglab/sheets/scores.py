"""Scores for the design tasks, where 100 is the best that can be done."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from dosinglab import Model, Schedule, long_run_optimum, simulate
from dosinglab.core import checks
from dosinglab.core.floor import floor_of
from dosinglab.core.long_run import best_constant_dose
from dosinglab.core.optimal import solve

HORIZON, STEPS = 1200, 480


def schedule_score(model: Model, schedule: Schedule, most_pieces: int) -> float:
    """Score a schedule from hour 0 to 1200 by its final log size.

    The best long-run constant dose scores 0, and the optimum 100. A schedule of more than `most_pieces`
    stretches of constant dose raises ValueError.

    Examples
    --------
    >>> import dosinglab as dl
    >>> loading = dl.Schedule([0, 100, 1200], [6, 1.5])
    >>> round(schedule_score(dl.preset("linear-II"), loading, most_pieces=2))
    72
    """
    checks.instance("schedule", schedule, Schedule)
    start, end = schedule.times[[0, -1]]
    if start != 0 or abs(end - HORIZON) > 1e-6:
        raise ValueError(f"schedule must run from 0 to {HORIZON}, not from {start:g} to {end:g}")
    pieces = 1 + np.count_nonzero(np.diff(schedule.doses))
    if pieces > most_pieces:
        raise ValueError(f"schedule may have at most {most_pieces} pieces, not {pieces}")
    steady, best = _yardstick(model)
    return float(100 * (steady - simulate(model, schedule).log_size[-1]) / (steady - best))


def price_score(model: Model, fractions: ArrayLike, slopes: ArrayLike) -> float:
    """Score a price by the floor that it proves: 100, less the floor's gap to sigma* in percent.

    As in lesson 13, -p has the three `slopes` at the three `fractions`, which rise from 0 to 1, and 1/p
    is straight between them.

    Examples
    --------
    >>> import dosinglab as dl
    >>> round(price_score(dl.preset("linear-I"), [0, 0.5, 1], [0.92, 1.7, 12]))
    99
    """
    fractions = checks.numbers("fractions", fractions, 0, 1)
    slopes = checks.numbers("slopes", slopes, 1e-6, 1e6)
    if fractions.shape != (3,) or not 0 == fractions[0] < fractions[1] < fractions[2] == 1:
        raise ValueError("fractions must be three: 0, one in between, and 1")
    if slopes.shape != (3,):
        raise ValueError("slopes must be three, one for each fraction")
    nodes = np.union1d(np.sin(np.linspace(0, np.pi / 2, 200)) ** 2, fractions)
    floor = floor_of(model, nodes, -1 / np.interp(nodes, fractions, 1 / slopes))
    best = long_run_optimum(model).growth_rate
    return 100 * (1 - (best - floor) / abs(best))


@lru_cache(maxsize=8)
def _yardstick(model: Model) -> tuple[float, float]:
    """Return the final log sizes under the best long-run constant dose, and under the optimum."""
    steady = simulate(model, Schedule.constant(best_constant_dose(model), HORIZON))
    return steady.log_size[-1], solve(model, HORIZON, None, STEPS).trajectory.log_size[-1]
