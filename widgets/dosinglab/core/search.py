"""Global search: a grid of doses that follows the responses, then a zoom on what it finds."""

from collections.abc import Callable
from itertools import product

import numpy as np

from dosinglab.core.checks import Array, Values
from dosinglab.core.model import Model

# Stands for "as little as possible, but not none", which matters to a uniform response.
TRACE_DOSE = 1e-12
# A cost can have several valleys, and the one that is lowest on the grid may not be the deepest.
VALLEYS = 4
# For one unknown and for two: the points along a side of the zoom's window, and the radius, in
# cells of the grid, at which it stops. numpy tries 33 points in about the time of one. Rounding
# hides the bottom of a valley beyond 8 digits; two unknowns settle for 6, as they zoom slowly.
_ZOOMS = {1: (33, 1e-8), 2: (11, 2e-6)}


def dose_grid(model: Model, size: int) -> Array:
    """Return `size` rising doses from 0 to c_max, dense wherever a rate changes fast.

    Each dose gets a score, its progress: the sum of how far the dose, its logarithm and each
    response have come toward their values at c_max. The grid is even in that score.
    """
    responses = [each for each in (model.kill, model.induction, model.inhibition) if each]
    trace = TRACE_DOSE * min(model.c_max, *(getattr(each, "ec50", np.inf) for each in responses))
    fine = np.geomspace(trace, model.c_max, 2000)
    progress = fine / model.c_max + np.linspace(0, 0.5, fine.size)
    for response in responses:
        effect = response(fine)
        progress += effect / (effect[-1] or 1)
    stops = np.linspace(progress[0], progress[-1], size - 1)
    return np.append(0, np.interp(stops, progress, fine))


def zoom(cost: Callable[..., Array], grid: Array, places: Values) -> tuple[Values, Array]:
    """Refine the minima that were found on a grid, by ever smaller windows around them.

    Try a window of points around the best place so far, move to the lowest, shrink the window, and
    repeat. This needs no derivative, so a jump or a kink in the cost does no harm.

    `places` has the shape (unknowns, searches), and holds indices into `grid`. `cost` takes an
    array of shape (searches, points) for each unknown, and returns one of that shape. The result
    is the unknowns, shaped like `places`, and the cost that each search has reached.
    """
    unknowns, count = places.shape
    side, smallest = _ZOOMS[unknowns]
    window = np.transpose(list(product(np.linspace(-1, 1, side), repeat=unknowns)))
    indices, searches = np.arange(grid.size), np.arange(count)
    # A single unknown's minimum is within one step of the lowest point. With two unknowns the
    # window keeps two steps, so that it can walk along a slanted valley.
    radius = float(unknowns)
    while radius > smallest:
        trials = np.clip(places[:, :, None] + radius * window[:, None], 0, grid.size - 1)
        costs = cost(*np.interp(trials, indices, grid))
        lowest = costs.argmin(axis=1)
        # The window's middle is the place so far. Rounding alone must move no dose off 0 or c_max.
        middle, new = window.shape[1] // 2, costs[searches, lowest]
        clearly_less = new + 1e-15 * np.abs(new) < costs[:, middle]
        chosen = np.where(clearly_less, lowest, middle)
        places, least = trials[:, searches, chosen], costs[searches, chosen]
        radius *= unknowns * 2 / (side - 1)
    return np.interp(places, indices, grid), least


def minimize_dose(cost: Callable[[Array], Array], grid: Array) -> Array:
    """Return the dose of least cost, for each of a batch of problems.

    `cost` maps doses of shape (problems, m), or (1, m), to costs of shape (problems, m).
    """
    costs = cost(grid[None])
    problems = len(costs)
    walls = np.pad(costs, ((0, 0), (1, 1)), constant_values=np.inf)
    valley = (costs <= walls[:, :-2]) & (costs <= walls[:, 2:])
    deepest = np.argsort(np.where(valley, costs, np.inf), kind="stable")[:, :VALLEYS]

    def cost_by_valley(doses: Array) -> Array:
        return cost(doses.reshape(problems, -1)).reshape(doses.shape)

    doses, least = zoom(cost_by_valley, grid, deepest.reshape(1, -1))
    winners = least.reshape(problems, -1).argmin(axis=1)
    return doses.reshape(problems, -1)[np.arange(problems), winners]


def minimize_pair(cost: Callable[[Array, Array], Array], grid: Array) -> tuple[float, float]:
    """Return the two doses, higher first, of least cost. `cost` is symmetric and broadcasts."""
    costs = cost(grid[:, None], grid)
    neighbours = np.lib.stride_tricks.sliding_window_view(np.pad(costs, 1, mode="edge"), (3, 3))
    # By symmetry, half of the table is enough.
    valley = np.tril(costs <= neighbours.min(axis=(2, 3)), -1)
    deepest = np.argsort(np.where(valley, costs, np.inf), axis=None, kind="stable")[:VALLEYS]
    pairs, least = zoom(cost, grid, np.array(np.unravel_index(deepest, costs.shape)))
    low, high = sorted(pairs[:, least.argmin()].tolist())
    return high, low


def last_where(holds: Callable[[Array], Values], grid: Array) -> Array:
    """Return how far along `grid` a condition holds without a break, for each of some problems.

    `holds` maps values of shape (problems, m), or (1, m), to truths of shape (problems, m). If it
    fails at once, the answer is the grid's start.
    """

    def cost(values: Array) -> Array:
        unbroken = np.logical_and.accumulate(holds(values), axis=1)
        return np.where(unbroken, -values, np.inf)

    return zoom(cost, grid, cost(grid[None]).argmin(axis=1)[None])[0][0]
