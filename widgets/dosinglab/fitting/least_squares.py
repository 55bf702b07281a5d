"""Levenberg-Marquardt within a box, for many problems at once.

scipy solves one problem at a time, which is too slow for a bootstrap under the learner's eye, and
importing it would take a kernel past 150 MB. The tests hold this against it.
"""

from collections.abc import Sequence

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.fitting.counts import Counts
from dosinglab.fitting.forms import LOG_N0, Form, log_growth
from dosinglab.fitting.wells import shares_by_dose


def descend(
    form: Form,
    data: Counts,
    rows: Array,
    targets: Array,
    rounds: int,
    tolerance: float,
    held: Sequence[int] = (),
) -> tuple[Array, Array]:
    """Return the rows moved downhill, and their sums of squares against the groups' `targets`.

    A row rests once a step gains less than the share `tolerance`. Entries in `held` do not move.
    """
    groups, free = data.groups, [each for each in form.free if each not in held]
    doses, times = groups.doses / data.top_dose, groups.times / data.duration
    weights, (low, high) = np.sqrt(groups.sizes), form.bounds(data)
    rows, targets = np.clip(rows, low, high), np.broadcast_to(targets, (len(rows), times.size))
    nudges = np.vstack([np.zeros(low.size), np.eye(low.size)[free]])
    arms = np.flatnonzero(np.diff(groups.arm, prepend=-1, append=-1))
    shares = shares_by_dose(data)

    def levelled(values: Array) -> Array:
        """Do to the groups' weighted `values` what `wells.levelled` does to residuals."""
        sizes = np.maximum(np.add.reduceat(groups.sizes, arms[:-1]), 1)
        means = np.add.reduceat(weights * values, arms[:-1], axis=-1) / sizes
        return values - weights * (shares * means)[..., groups.arm]

    def linearise(rows: Array, targets: Array) -> tuple[Array, Array, Array]:
        """Return the sum of squares, and the two sides of the normal equations."""
        # The curve depends on a row through five numbers a dose, and only those are differenced.
        steps = 1e-7 * (np.abs(rows) + 1e-2)
        shapes = form.shapes(rows[:, None] + nudges * steps[:, None], doses)
        differences = shapes[:, :, 1:] - shapes[:, :, :1]
        slopes = (differences / steps[:, free, None]).transpose(3, 1, 2, 0)
        growth, by_shape = log_growth(shapes[:, :, 0, groups.arm], times)
        by_shape = (by_shape * weights).swapaxes(0, 1)
        by_dose = [slopes[i] @ by_shape[..., arms[i] : arms[i + 1]] for i in range(doses.size)]
        jacobian = np.concatenate(by_dose, axis=-1)
        jacobian[:, free.index(LOG_N0)] = weights
        misses = weights * (targets - rows[:, LOG_N0, None] - growth)
        if data.seeding:
            misses, jacobian = levelled(misses), levelled(jacobian)
        curvature = jacobian @ jacobian.swapaxes(1, 2)
        downhill = (jacobian @ misses[..., None])[..., 0]
        return (misses * misses).sum(-1), curvature, downhill

    costs, curvature, downhill = linearise(rows, targets)
    damping, busy = np.full(len(rows), 1e-3), np.arange(len(rows))
    for _ in range(rounds):
        trial = rows[busy]
        room = low[free] - trial[:, free], high[free] - trial[:, free]
        trial[:, free] += _step(curvature[busy], downhill[busy], damping[busy], *room)
        trial = np.clip(trial, low, high)
        new = linearise(trial, targets[busy])
        gain = costs[busy] - new[0]
        better = gain > 0
        moved = busy[better]
        rows[moved] = trial[better]
        costs[moved], curvature[moved], downhill[moved] = (each[better] for each in new)
        # A small gain means rest only if it was not the damping that kept the step short.
        done = (np.abs(gain) <= tolerance * costs[busy]) & (damping[busy] < 1e-4)
        damping[busy] = np.maximum(damping[busy] * np.where(better, 0.2, 6), 1e-12)
        busy = busy[~done & (damping[busy] < 1e6)]
        if not busy.size:
            break
    return rows, costs


def _step(curvature: Array, downhill: Array, damping: Array, low: Array, high: Array) -> Array:
    """Return damped steps from `low` to `high`. An entry that would leave stops at its wall."""
    identity = np.eye(downhill.shape[1])
    scale = np.sqrt(np.diagonal(curvature, axis1=1, axis2=2))
    scale = np.maximum(scale, 1e-9 * scale.max(axis=1, keepdims=True))
    matrix = curvature / (scale[:, None] * scale[..., None]) + damping[:, None, None] * identity
    stuck = ((low >= 0) & (downhill < 0)) | ((high <= 0) & (downhill > 0))
    step = np.zeros_like(downhill)
    for _ in range(2):
        system = np.where(stuck[..., None], identity, matrix)
        wanted = np.where(stuck, step * scale, downhill / scale)
        proposal = np.linalg.solve(system, wanted[..., None])[..., 0] / scale
        step = np.clip(proposal, low, high)
        stuck |= step != proposal
    return step
