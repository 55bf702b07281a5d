"""Global search over doses: a grid that follows the responses, then a zoom on its valleys."""

from collections.abc import Callable

import numpy as np

from dosinglab.core.checks import Array, Values
from dosinglab.core.model import Model

# Stands for "as little as possible, but not none", which matters to a uniform response.
TRACE_DOSE = 1e-12
_VALLEYS = 4


def dose_grid(model: Model, size: int) -> Array:
    """Return about `size` doses from 0 to c_max, dense wherever a rate changes fast."""
    responses = [each for each in (model.kill, model.induction, model.inhibition) if each]
    trace = TRACE_DOSE * min(model.c_max, *(getattr(each, "ec50", np.inf) for each in responses))
    fine = np.geomspace(trace, model.c_max, 2000)
    progress = fine / model.c_max + np.linspace(0, 0.5, fine.size)
    for response in responses:
        effect = response(fine)
        progress += effect / (effect[-1] or 1)
    stops = np.linspace(progress[0], progress[-1], size - 1)
    return np.append(0, np.interp(stops, progress, fine))


def minimize_dose(cost: Callable[[Array], Array], grid: Array) -> Array:
    """Return the dose of least cost, for each of a batch of problems.

    `cost` maps doses of shape (problems, m), or (1, m), to costs of shape (problems, m).
    """
    costs = cost(grid[None])
    problems = len(costs)
    walls = np.pad(costs, ((0, 0), (1, 1)), constant_values=np.inf)
    valley = (costs <= walls[:, :-2]) & (costs <= walls[:, 2:])
    index = np.argsort(np.where(valley, costs, np.inf), kind="stable")[:, :_VALLEYS]
    low, high = grid[np.maximum(index - 1, 0)], grid[np.minimum(index + 1, grid.size - 1)]
    best, least = grid[index], np.take_along_axis(costs, index, 1)
    for _ in range(7):
        doses = np.linspace(low, high, 33, axis=-1)
        costs = cost(doses.reshape(problems, -1)).reshape(doses.shape)
        found = np.take_along_axis(doses, costs.argmin(-1)[..., None], -1)[..., 0]
        better = clearly_less(costs.min(-1), least)
        best, least = np.where(better, found, best), np.where(better, costs.min(-1), least)
        step = (high - low) / 32
        low, high = np.maximum(best - step, low), np.minimum(best + step, high)
    return best[np.arange(problems), least.argmin(-1)]


def minimize_pair(cost: Callable[[Array, Array], Array], grid: Array) -> tuple[float, float]:
    """Return the two doses, higher first, of least cost. `cost` is symmetric and broadcasts."""
    costs = cost(grid[:, None], grid)
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(costs, 1, mode="edge"), (3, 3))
    valley = np.tril(costs <= windows.min(axis=(2, 3)), -1)
    deepest = np.argsort(np.where(valley, costs, np.inf), axis=None, kind="stable")[:_VALLEYS]
    places = np.array(np.unravel_index(deepest, costs.shape), dtype=float)
    least, stops = costs.ravel()[deepest], np.arange(grid.size)
    # A slow zoom, in grid positions, lets the window walk along a slanted valley.
    for radius in 2 * 0.4 ** np.arange(15):
        near = places[..., None] + radius * np.linspace(-1, 1, 11)
        first, second = np.interp(near, stops, grid)
        costs = cost(first[:, :, None], second[:, None, :]).reshape(len(least), -1)
        chosen = np.array(np.divmod(costs.argmin(-1), 11))[..., None]
        better = clearly_less(costs.min(-1), least)
        places = np.where(better, np.take_along_axis(near, chosen, -1)[..., 0], places)
        least = np.where(better, costs.min(-1), least)
    low, high = sorted(np.interp(places[:, least.argmin()], stops, grid).tolist())
    return high, low


def clearly_less(new: Array, old: Array) -> Values:
    """Tell where `new` wins by more than rounding, so that noise moves no dose off 0 or c_max."""
    return new + 1e-15 * np.abs(new) < old
