"""Dynamic programming on a grid of compositions: slower than the sweep, but global.

Let V(k, f0) be the least final size that a tumor of size 1 and fraction f0 can reach from step k.
At the horizon it is 1, and before that, by Bellman's principle,

    V(k, f0) = the least, over doses, of (growth in one step) V(k + 1, the fraction after it).

A table of ln V is filled backward from the horizon, at some fractions called nodes. The schedule
is then read off going forward. This method is ours: the paper uses the sweep.
"""

import numpy as np
from numpy.typing import NDArray

from dosinglab.core import flow
from dosinglab.core.checks import Array
from dosinglab.core.long_run import long_run_optimum
from dosinglab.core.model import Model, has_uniform_switching
from dosinglab.core.search import dose_grid

# The table compares all doses at least this often: in the model's own time (see `_stride`), and
# as a share of the horizon.
REVIEW_STRIDE, REVIEW_SHARE = 0.2, 0.005


def candidate_doses(model: Model, size: int) -> Array:
    """Return about `size` rising doses that are worth trying, or the two that can be of use."""
    if has_uniform_switching(model):
        return np.array([0, model.c_max])
    # A long treatment spends most of its time at the long-run doses, so they must be exact.
    best = long_run_optimum(model)
    return np.union1d(dose_grid(model, size), [best.dose, best.rest_dose])


def solve_on_grid(
    model: Model, choices: Array, steps: int, step: float, f0: float, states: int
) -> tuple[Array, float]:
    """Return the best of the doses in `choices` for each step, and an estimate of the final log size.

    There are `steps` steps of length `step`, and `states` nodes between the two pure tumors. The
    least final size is concave in f0, so interpolating it errs low: the estimate rises, as the
    grid grows, to about what these choices can reach.
    """
    grid = _log_odds_grid(model, choices, steps, step, f0, states)
    values = value_table(model, choices, steps, step, grid)
    matrices, nodes = _step_matrices(model, choices, step), _nodes(grid)

    # Forward, from the true composition and not the nearest node, so that no error builds up.
    counts = flow.log_counts(f0)
    estimate = float(_final_size(values[0], *_between_nodes(counts[:, None], grid, nodes))[0])
    chosen = []
    for value in values[1:]:
        after = flow.apply(matrices, counts[:, None])
        best = _final_size(value, *_between_nodes(after, grid, nodes)).argmin()
        chosen.append(best)
        counts = after[:, best] - after[:, best].max()
    return choices[chosen], estimate


def value_table(model: Model, choices: Array, steps: int, step: float, grid: Array) -> Array:
    """Return ln V, of shape (steps + 1, nodes). `grid` has the nodes' ln(n0/n1), from -inf to inf."""
    matrices, nodes = _step_matrices(model, choices, step), _nodes(grid)
    # Where each dose takes each node is the same in every step: (choices, nodes).
    below, amounts = _between_nodes(flow.apply(matrices[..., None], nodes[:, None]), grid, nodes)
    values = np.zeros((steps + 1, grid.size))
    # Over a few short steps a node's best dose hardly changes, so it is kept until the next review.
    review = _steps_per_review(model, choices, steps, step)
    every_node = np.arange(grid.size)
    for end in range(steps, 0, -review):
        sizes = _final_size(values[end], below, amounts)
        values[end - 1] = sizes.min(axis=0)
        if review > 1:
            best = sizes.argmin(axis=0)
            kept = below[best, every_node], amounts[:, best, every_node]
            for k in reversed(range(max(end - review, 0), end - 1)):
                values[k] = _final_size(values[k + 1], *kept)
    return values


def _stride(model: Model, choices: Array, step: float) -> float:
    """Return a step's length in the model's own time, in which the mix settles like exp(-t)."""
    return float(step * model.rates(choices).spectrum().gap.max())


def _steps_per_review(model: Model, choices: Array, steps: int, step: float) -> int:
    """Return how many steps may pass between two comparisons of all the doses."""
    reviews = max(steps * _stride(model, choices, step) / REVIEW_STRIDE, 1 / REVIEW_SHARE)
    return max(int(steps / reviews), 1)


def _step_matrices(model: Model, choices: Array, step: float) -> Array:
    """Return the log matrix of one step at each dose: (2, 2, choices)."""
    exponents, matrices = flow.advance(model.rates(choices), step)
    return matrices + exponents


def _nodes(grid: Array) -> Array:
    """Return the log counts of a tumor of size 1 at each node: (2, nodes)."""
    return np.array([-np.logaddexp(0, -grid), -np.logaddexp(0, grid)])


def _between_nodes(counts: Array, grid: Array, nodes: Array) -> tuple[NDArray[np.intp], Array]:
    """Write each tumor as a sum of two: so much of the node below it, and so much of the one above.

    That is two linear equations, one for each kind of cell. For log `counts` of shape (2, ...), it
    returns the index of the node below, (...), and the logs of the two amounts, (2, ...).
    """
    odds = np.minimum(np.maximum(counts[0] - counts[1], -1e300), 1e300)
    below = grid[1:-1].searchsorted(odds, side="right")
    low, high = grid[below], grid[below + 1]
    width = flow.log(-np.expm1(low - high))
    lower = counts[1] - nodes[1, below] + flow.log(-np.expm1(odds - high))
    upper = counts[0] - nodes[0, below + 1] + flow.log(-np.expm1(low - odds))
    return below, np.array([lower, upper]) - width


def _final_size(value: Array, below: NDArray[np.intp], amounts: Array) -> Array:
    """Return the final log size of tumors that lie between nodes: the sum of their two parts'."""
    lower = amounts[0] + value.take(below)
    upper = amounts[1] + value[1:].take(below)
    # This is logaddexp, which numpy does not vectorise.
    larger = np.maximum(lower, upper)
    return larger + np.log(1 + np.exp(np.maximum(-np.abs(lower - upper), -40)))


def _log_odds_grid(
    model: Model, choices: Array, steps: int, step: float, f0: float, states: int
) -> Array:
    """Return nodes in ln(n0/n1): over what constant doses reach, then the pure tumors."""
    durations = steps * step * np.geomspace(1e-4, 1, 5)
    _, matrices = flow.advance(model.rates(choices[:, None]), durations)
    start = flow.log_counts(f0)
    later = flow.apply(matrices, start)
    reached = np.append(later[0] - later[1], start[0] - start[1])
    reached = reached[np.isfinite(reached)]
    low, high = (reached.min() - 0.1, reached.max() + 0.1) if reached.size else (-1, 1)
    # Nodes are even within `width` of the `middle`, and thin out beyond it, however huge the range.
    middle, width = 0.0, 4.0
    best = long_run_optimum(model)
    if best.exposure < 1 and 0.01 < best.f0 < 0.99:
        # Pulses zigzag around one mix, and every step there adds an error of interpolation. So the
        # nodes crowd around it, the more closely the shorter the steps. Near a pure tumor they
        # would be too far from everything else.
        middle = np.log(best.f0 / (1 - best.f0))
        width = min(0.1 + 5 * _stride(model, choices, step), width)
    first, last = np.arcsinh((low - middle) / width), np.arcsinh((high - middle) / width)
    inner = middle + width * np.sinh(np.linspace(first, last, states))
    return np.concatenate([[-np.inf], inner, [np.inf]])
