"""Schedules that repeat: their orbits, the best pulse, and what the cycle's length costs."""

from dataclasses import dataclass

import numpy as np

from dosinglab.core import flow
from dosinglab.core.checks import MAX_TIME, Array
from dosinglab.core.long_run import equilibrium, periodic_growth_rate
from dosinglab.core.model import Model
from dosinglab.core.schedule import Schedule
from dosinglab.core.search import dose_grid, minimize_dose
from dosinglab.core.simulation import simulate


def _one_cycle(model: Model, doses: Array, durations: Array) -> tuple[Array, Array]:
    """Return the growth rate and the log matrix of cycles, whose pieces run along the last axis."""
    exponents, matrices = flow.advance(model.rates(doses), durations)
    # Marching both unit vectors gives the columns of the whole cycle's matrix.
    units = np.add.outer(flow.log(np.eye(2)), np.zeros(doses.shape[:-1]))
    whole = flow.march(matrices[:, :, None], units)[..., -1]
    return (exponents.sum(-1) + flow.log_perron_root(whole)) / durations.sum(-1), whole


def cycle_rates(model: Model, doses: Array, durations: Array) -> Array:
    """Return the exact long-run growth rates of many repeating schedules, one in each row."""
    return _one_cycle(model, doses, durations)[0]


def repeat(model: Model, cycle: Schedule) -> tuple[float, float]:
    """Return the long-run growth rate if `cycle` repeats, and the fraction at each cycle's start."""
    rate, whole = _one_cycle(model, cycle.doses, np.diff(cycle.times))
    for _ in range(60):  # Squaring leaves only the leading eigenvector.
        whole = flow.compose(whole, whole)
        whole -= whole.max()
    counts = flow.apply(whole, np.zeros(2))
    return float(rate), float(np.exp(counts[0] - flow.log_total(counts)))


def best_pulse(model: Model, exposures: Array) -> Array:
    """Return the best dose of fast pulses, for each exposure."""
    return minimize_dose(
        lambda doses: equilibrium(model, doses, exposures[:, None]).growth_rate,
        dose_grid(model, 60),
    )


def longest_cycle(model: Model, dose: float, exposure: float, share: float = 0.95) -> float:
    """Return the cycle length up to which a tumor shrinks at `share` of the rate of fast pulses.

    It is inf if no length loses that much, and NaN if even fast pulses do not shrink it.
    """
    needed = share * equilibrium(model, dose, exposure).growth_rate
    if needed >= 0:
        return np.nan
    low, high = 1e-9, MAX_TIME
    for _ in range(4):
        cycles = np.geomspace(low, high, 100)
        failing = np.flatnonzero(periodic_growth_rate(model, dose, exposure, cycles) > needed)
        if failing.size == 0:
            return np.inf
        low, high = cycles[max(failing[0] - 1, 0)], cycles[failing[0]]
    return float(low)


@dataclass(frozen=True)
class Halves:
    """An on/off orbit cut at `level` into two loops, each half a cycle long.

    The lower loop begins at time `cut`. The exposures are the upper loop's, then the lower's.
    """

    f0: float
    cut: float
    level: float
    exposures: tuple[float, float]


def halve(model: Model, dose: float, exposure: float, cycle: float) -> Halves:
    """Cut the periodic orbit at the fraction to which it returns after half a cycle."""
    pulse = Schedule.pulsed(dose, exposure, cycle, cycle)
    f0, half, on = repeat(model, pulse)[1], cycle / 2, exposure * cycle
    low, high = max(0, on - half), min(on, half)
    for _ in range(4):
        cuts = np.linspace(low, high, 200)
        down, up = simulate(model, pulse, f0, np.minimum([cuts, cuts + half], cycle)).f0
        crossing = int(np.clip((down > up).sum(), 1, 199))
        low, high = cuts[crossing - 1], cuts[crossing]
    upper, lower = np.clip([high / half, (on - high) / half], 0, 1).tolist()
    return Halves(f0, float(high), float(down[crossing]), (upper, lower))
