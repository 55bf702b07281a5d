"""Moving the sensitive fraction: Section S1.5 of the paper.

A schedule's *lead* is sigma* t - ln n(t)/n(0): how far it is ahead of a tumor that has grown at the
best long-run rate from the start. Steering f0 to its optimum is what earns a lead.
"""

import numpy as np

from dosinglab.core import checks
from dosinglab.core.checks import Array, Values
from dosinglab.core.long_run import long_run_optimum
from dosinglab.core.model import Model
from dosinglab.core.rates import Rates
from dosinglab.core.schedule import Schedule, midpoints
from dosinglab.core.search import dose_grid, last_where
from dosinglab.core.transient import transient_dose


def holding_dose(model: Model, f0: Values) -> Values:
    """Return c_min(f0), shaped like `f0`: doses above it lower the fraction, and others do not.

    The drift falls with the dose, so there is one crossing. Without one, this is 0 or c_max.
    """
    column = np.reshape(f0, (-1, 1))
    doses = last_where(lambda c: model.rates(c).drift(column) >= 0, dose_grid(model, 40))
    return doses.reshape(np.shape(f0))


@np.errstate(all="ignore")
def time_to_reach(rates: Rates, start: Values, target: Values) -> Values:
    """Return how long f0 takes from `start` to `target` under fixed rates; inf if it never does.

    Scale aside, the counts move along a straight line in w = (1 - exp(-gap t)) / gap, as `flow`
    shows. So we solve a linear equation for w, and then that one for t. The arguments broadcast.
    """
    sigma, gap, _, _ = rates.spectrum()
    w = (target - start) / (rates.drift(start) + (rates.growth(start) - sigma) * (start - target))
    time = np.where(gap > 0, -np.log1p(-gap * w) / gap, w)
    # w only runs from 0 to 1 / gap.
    time = np.where((w >= 0) & (gap * w < 1 - 1e-12), time, np.inf)
    return checks.plain(np.where(start == target, 0, time))


def ratio(model: Model, dose: Values, f0: Values) -> Values:
    """Return the transient ratio (sigma* - u) / (-f0'), or NaN where f0 stands still.

    It is the lead gained for each unit of f0 that is spent. `dose` and `f0` broadcast.
    """
    rates = model.rates(dose)
    gain = long_run_optimum(model).growth_rate - rates.growth(f0)
    spent = -rates.drift(f0)
    return gain / np.where(np.abs(spent) > 1e-100, spent, np.nan)


def best_lead(model: Model, fractions: Array) -> Array:
    """Return the integral of the best ratio from each of the rising `fractions` to the last.

    It has their shape, (n,). Its differences are the most lead that any schedule earns between two
    mixes.
    """
    widths = np.diff(fractions)
    # Gauss's rule, with two points in each stretch.
    nodes = midpoints(fractions) + np.array([[-1], [1]]) * widths / np.sqrt(12)
    ratios = np.nan_to_num(ratio(model, transient_dose(model, nodes), nodes))
    earned = ratios.mean(axis=0) * widths
    return np.append(np.cumsum(earned[::-1])[::-1], 0)


def follow_feedback(model: Model, f0: float, stages: int = 120) -> tuple[Array, Array]:
    """Return times and doses along the feedback law, from `f0` until it all but arrives.

    The law gives `transient_dose` at whatever the fraction is. Time is then the integral of df0 / f0',
    and no costate and no horizon enter. Both arrays have at most `stages` + 1 values.
    """
    target = long_run_optimum(model).f0
    # The fraction crawls at both ends, so the stages are short there.
    gone = 1 / (1 + np.exp(-np.linspace(-9, 9, stages)))
    fractions = f0 + (target - f0) * np.append(0, gone)
    points = np.append(fractions, midpoints(fractions))
    doses = transient_dose(model, points)
    with np.errstate(divide="ignore", invalid="ignore"):
        slowness = 1 / model.rates(doses).drift(points)
        edges, middle = slowness[: stages + 1], slowness[stages + 1 :]
        durations = np.diff(fractions) * (midpoints(edges) + 2 * middle) / 3  # Simpson's rule
    times = np.append(0, np.cumsum(np.where(durations > 0, durations, np.inf)))
    reached = np.isfinite(times)
    return times[reached], doses[: stages + 1][reached]


def steer_then_hold(
    model: Model, opening: float, f0: float, horizon: float, cycle: float
) -> tuple[Schedule, float]:
    """Give `opening` until f0 is optimal, then the long-run dosing. Return also when that is.

    Pulses have the length `cycle`, and begin half-way through a rest, to straddle the optimum.
    """
    best = long_run_optimum(model)
    arrival = time_to_reach(model.rates(opening), f0, best.f0)
    if arrival >= horizon:
        return Schedule.constant(opening, horizon), arrival
    hold = Schedule.pulsed(best.dose, best.exposure, cycle, horizon, best.rest_dose)
    starts = np.append([0, arrival], arrival + (1 - best.exposure) * cycle / 2 + hold.times[:-1])
    doses = np.append([opening, best.rest_dose], hold.doses)
    kept = (starts < horizon) & (np.diff(starts, append=np.inf) > 0)
    return Schedule(np.append(starts[kept], horizon), doses[kept]), arrival
