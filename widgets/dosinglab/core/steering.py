"""Moving the sensitive fraction: which doses can, how long it takes, and what it earns."""

import numpy as np

from dosinglab.core import checks
from dosinglab.core.checks import Array, Values
from dosinglab.core.long_run import long_run_optimum
from dosinglab.core.model import Model
from dosinglab.core.rates import Rates
from dosinglab.core.schedule import Schedule, midpoints
from dosinglab.core.search import dose_grid
from dosinglab.core.transient import transient_dose


def holding_dose(model: Model, f0: Values) -> Values:
    """Return c_min(f0): doses above it lower the fraction, and doses below it do not.

    The drift falls with the dose, so there is one crossing. Without one, this is 0 or c_max.
    """
    grid, column = dose_grid(model, 40), np.asarray(f0)[..., None]
    for _ in range(7):
        grid = np.broadcast_to(grid, (*column.shape[:-1], grid.shape[-1]))
        holding = (model.rates(grid).drift(column) >= 0).sum(axis=-1, keepdims=True)
        bracket = np.clip(holding + np.array([-1, 0]), 0, grid.shape[-1] - 1)
        low, high = np.moveaxis(np.take_along_axis(grid, bracket, -1), -1, 0)
        grid = np.linspace(low, high, 40, axis=-1)
    return low


@np.errstate(all="ignore")
def time_to_reach(rates: Rates, start: Values, target: Values) -> Values:
    """Return how long f0 takes from `start` to `target` under fixed rates; inf if it never does."""
    sigma, gap, _, _ = rates.spectrum()
    # The counts move along a straight line in w = (1 - exp(-gap t)) / gap; see flow.advance.
    w = (target - start) / (rates.drift(start) + (rates.growth(start) - sigma) * (start - target))
    time = np.where(gap > 0, -np.log1p(-gap * w) / gap, w)
    time = np.where((w >= 0) & (gap * w < 1 - 1e-12), time, np.inf)
    return checks.plain(np.where(start == target, 0, time))


def ratio(model: Model, dose: Values, f0: Values) -> Values:
    """Return the transient ratio (sigma* - u) / (-f0'), or NaN where f0 stands still."""
    rates = model.rates(dose)
    gain, spent = long_run_optimum(model).growth_rate - rates.growth(f0), -rates.drift(f0)
    return gain / np.where(np.abs(spent) > 1e-100, spent, np.nan)


def best_lead(model: Model, fractions: Array) -> Array:
    """Return the integral of the best ratio from each of the rising `fractions` to the last.

    Its differences are the most lead, sigma* t - ln n, that any schedule earns between two mixes.
    """
    widths = np.diff(fractions)
    nodes = midpoints(fractions) + np.array([[-1], [1]]) * widths / np.sqrt(12)  # Gauss's two
    earned = np.nan_to_num(ratio(model, transient_dose(model, nodes), nodes)).mean(axis=0) * widths
    return np.append(np.cumsum(earned[::-1])[::-1], 0)


def follow_feedback(model: Model, f0: float, stages: int = 120) -> tuple[Array, Array]:
    """Return times and doses along the feedback law, from `f0` until it all but arrives.

    Time is the integral of df0 / f0'. No costate and no horizon enter.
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
    return times[np.isfinite(times)], doses[: stages + 1][np.isfinite(times)]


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
