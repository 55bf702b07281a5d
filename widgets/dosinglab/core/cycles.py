"""Schedules that repeat: Section S1.6 of the paper.

One cycle multiplies the counts by a matrix. In the long run they grow by its larger eigenvalue in
each cycle, and the fraction runs round the same orbit.
"""

from dataclasses import dataclass

import numpy as np

from dosinglab.core import flow
from dosinglab.core.checks import MAX_TIME, Array
from dosinglab.core.long_run import equilibrium, periodic_growth_rate
from dosinglab.core.model import Model
from dosinglab.core.schedule import Schedule
from dosinglab.core.search import dose_grid, last_where, minimize_dose
from dosinglab.core.simulation import simulate


def cycle_rates(model: Model, doses: Array, durations: Array) -> Array:
    """Return the exact long-run growth rates of many repeating schedules.

    `doses` and `durations` have shape (..., pieces), with one cycle in each row. The result has
    shape (...).
    """
    return _one_cycle(model, doses, durations)[0]


def repeat(model: Model, cycle: Schedule) -> tuple[float, float]:
    """Return the long-run growth rate if `cycle` repeats, and the fraction at each cycle's start.

    That fraction belongs to the leading eigenvector of the cycle's matrix.
    """
    rate, whole = _one_cycle(model, cycle.doses, np.diff(cycle.times))
    # Squaring 60 times runs 2**60 cycles, after which only that eigenvector is left.
    for _ in range(60):
        whole = flow.compose(whole, whole)
        whole -= whole.max()
    counts = flow.apply(whole, np.zeros(2))
    return float(rate), float(np.exp(counts[0] - flow.log_total(counts)))


def _one_cycle(model: Model, doses: Array, durations: Array) -> tuple[Array, Array]:
    """Return the growth rates, (...), and the log matrices, (2, 2, ...), of `cycle_rates`' cycles."""
    exponents, matrices = flow.advance(model.rates(doses), durations)
    # The images of the two unit vectors are the columns of the whole cycle's matrix.
    units = np.add.outer(flow.log(np.eye(2)), np.zeros(doses.shape[:-1]))
    whole = flow.path_through(matrices[:, :, None], units)[..., -1]
    return (exponents.sum(-1) + flow.log_perron_root(whole)) / durations.sum(-1), whole


def best_pulse(model: Model, exposures: Array) -> Array:
    """Return the best dose of fast pulses for each of the `exposures`, which have shape (n,)."""
    column = exposures[:, None]
    grid = dose_grid(model, 60)
    return minimize_dose(lambda doses: equilibrium(model, doses, column).growth_rate, grid)


def longest_cycle(model: Model, dose: float, exposure: float, share: float = 0.95) -> float:
    """Return the cycle length up to which a tumor shrinks at `share` of the rate of fast pulses.

    It is inf if no length loses that much, and NaN if even fast pulses do not shrink it.
    """
    needed = share * equilibrium(model, dose, exposure).growth_rate
    if needed >= 0:
        return np.nan
    longest = last_where(
        lambda cycles: periodic_growth_rate(model, dose, exposure, cycles) <= needed,
        np.geomspace(1e-9, MAX_TIME, 100),
    )[0]
    return float(longest) if longest < MAX_TIME else np.inf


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
    """Cut the periodic orbit at the fraction to which it returns after half a cycle.

    Each part is then the orbit of a cycle half as long, and the whole grows at the mean of their
    rates. So one of them does at least as well: the paper's reason that faster pulses lose nothing.
    """
    pulse = Schedule.pulsed(dose, exposure, cycle, cycle)
    _, f0 = repeat(model, pulse)
    half, on = cycle / 2, exposure * cycle

    def still_above(cuts: Array) -> Array:
        now, later = simulate(model, pulse, f0, np.minimum([cuts, cuts + half], cycle)).f0
        return now > later

    # The cut lies on the way down, and half a cycle later the fraction is on its way up.
    cut = float(last_where(still_above, np.linspace(max(0, on - half), min(on, half), 100))[0])
    upper, lower = np.clip([cut / half, (on - cut) / half], 0, 1).tolist()
    return Halves(f0, cut, float(simulate(model, pulse, f0, cut).f0[0]), (upper, lower))
