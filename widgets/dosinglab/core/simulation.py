"""The course of a tumor under a schedule."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core import checks, flow
from dosinglab.core.checks import Array
from dosinglab.core.model import Model, allowed_doses, start_fraction
from dosinglab.core.rates import Rates
from dosinglab.core.schedule import Schedule


@dataclass(frozen=True, eq=False)
class Trajectory:
    """The sensitive fraction `f0` and ``log_size`` = ln n(t)/n(0), at each of `times`."""

    times: Array
    f0: Array
    log_size: Array


def final_log_sizes(rates: Rates, durations: Array, f0: Array) -> Array:
    """Return ln n(T)/n(0) for many tumors at once: rates have a row for each, and a column a piece."""
    exponents, matrices = flow.advance(rates, durations)
    return exponents.sum(-1) + flow.log_total(flow.march(matrices, flow.log_counts(f0))[..., -1])


def simulate(
    model: Model, schedule: Schedule, f0: float | None = None, times: ArrayLike | None = None
) -> Trajectory:
    """Follow a tumor through a schedule, exactly: there is no step size.

    Parameters
    ----------
    model : Model
    schedule : Schedule
    f0 : float, optional
        The sensitive fraction at the start. By default, the drug-free equilibrium.
    times : array_like, optional
        When to report, within the schedule. By default, at the schedule's own times.

    Returns
    -------
    Trajectory
        With the arrays `times`, `f0` and `log_size`, which is ln n(t)/n(0).
    """
    start = start_fraction(model, f0)
    checks.instance("schedule", schedule, Schedule)
    edges, doses = schedule.times, allowed_doses(model, "doses", schedule.doses)
    if times is not None:
        times = np.array(checks.numbers("times", times, edges[0], edges[-1]), ndmin=1)

    exponent, matrices = flow.advance(model.rates(doses), np.diff(edges))
    exponent = np.append(0, np.cumsum(exponent))
    counts = flow.march(matrices, flow.log_counts(start))
    initial = flow.log_total(counts[:, 0])
    if times is not None:
        piece = np.searchsorted(edges[1:-1], times, side="right")
        further, matrices = flow.advance(model.rates(doses[piece]), times - edges[piece])
        edges, exponent = times, exponent[piece] + further
        counts = flow.apply(matrices, counts[:, piece])
    total = flow.log_total(counts)
    return Trajectory(edges, np.exp(counts[0] - total), exponent + (total - initial))
