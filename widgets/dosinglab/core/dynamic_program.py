"""Dynamic programming on a grid of compositions: slower than the sweep, but global."""

import numpy as np
from numpy.typing import NDArray

from dosinglab.core import flow
from dosinglab.core.checks import Array
from dosinglab.core.long_run import long_run_optimum
from dosinglab.core.model import Model, has_uniform_switching
from dosinglab.core.search import dose_grid


def candidate_doses(model: Model, size: int) -> Array:
    """Return the doses worth trying."""
    if has_uniform_switching(model):
        return np.array([0, model.c_max])
    # A long treatment spends most of its time at the long-run doses, so they must be exact.
    best = long_run_optimum(model)
    return np.union1d(dose_grid(model, size), [best.dose, best.rest_dose])


def solve_on_grid(
    model: Model, choices: Array, steps: int, step: float, f0: float, states: int
) -> tuple[Array, float]:
    """Return the best doses among `choices`, and the grid's estimate of the final log size.

    The least final size is concave in f0, so interpolating it errs low: the estimate is below
    what these choices can reach, and rises to it as the grid grows.
    """
    exponents, matrices = flow.advance(model.rates(choices), step)
    matrices = matrices + exponents
    grid = _log_odds_grid(model, choices, steps * step, f0, states)
    nodes = np.array([-np.logaddexp(0, -grid), -np.logaddexp(0, grid)])

    def landing(counts: Array) -> tuple[NDArray[np.intp], Array]:
        """Write tumors as sums of the two neighbouring nodes: the lower one, and log amounts."""
        odds = np.clip(counts[0] - counts[1], -1e300, 1e300)
        below = np.searchsorted(grid[1:-1], odds, side="right")
        low, high = grid[below], grid[below + 1]
        width = flow.log(-np.expm1(low - high))
        lower = counts[1] - nodes[1, below] + flow.log(-np.expm1(odds - high))
        upper = counts[0] - nodes[0, below + 1] + flow.log(-np.expm1(low - odds))
        return below, np.array([lower, upper]) - width

    def outlook(value: Array, below: NDArray[np.intp], amounts: Array) -> Array:
        lower, upper = amounts[0] + value.take(below), amounts[1] + value[1:].take(below)
        # This is logaddexp, which numpy does not vectorise.
        larger = np.maximum(lower, upper)
        return larger + np.log(1 + np.exp(np.maximum(-np.abs(lower - upper), -40)))

    moves = landing(flow.apply(matrices[..., None], nodes[:, None]))
    values = np.zeros((steps + 1, grid.size))
    for k in reversed(range(steps)):
        values[k] = outlook(values[k + 1], *moves).min(axis=0)

    # Going forward from the true composition, not the nearest node, lets no error build up.
    counts, chosen = flow.log_counts(f0), []
    estimate = float(outlook(values[0], *landing(counts[:, None]))[0])
    for value in values[1:]:
        after = flow.apply(matrices, counts[:, None])
        chosen.append(outlook(value, *landing(after)).argmin())
        counts = after[:, chosen[-1]] - after[:, chosen[-1]].max()
    return choices[chosen], estimate


def _log_odds_grid(model: Model, choices: Array, horizon: float, f0: float, states: int) -> Array:
    """Return nodes in ln(n0/n1): even over what constant doses reach, then the pure tumors."""
    _, matrices = flow.advance(model.rates(choices[:, None]), horizon * np.geomspace(1e-4, 1, 5))
    start = flow.log_counts(f0)
    reached = np.append(np.subtract(*flow.apply(matrices, start)), start[0] - start[1])
    reached = reached[np.isfinite(reached)]
    low, high = (reached.min() - 0.1, reached.max() + 0.1) if reached.size else (-1, 1)
    # Far from equal shares the nodes thin out, so a huge range leaves enough in the middle.
    inner = 4 * np.sinh(np.linspace(np.arcsinh(low / 4), np.arcsinh(high / 4), states))
    return np.concatenate([[-np.inf], inner, [np.inf]])
