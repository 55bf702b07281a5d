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


def simulate(
    model: Model, schedule: Schedule, f0: float | None = None, times: ArrayLike | None = None
) -> Trajectory:
    """Follow a tumor through a schedule, exactly: there is no step size.

    The sensitive and the tolerant count obey::

        n0' = (lambda0(c) - mu(c)) n0 + nu(c) n1
        n1' = mu(c) n0 + (lambda1 - nu(c)) n1

    While the dose c stays the same this is linear, and a matrix exponential solves it.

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

    References
    ----------
    The paper, Section 4.4.

    Examples
    --------
    A low dose leaves a smaller tumor than the top dose does:

    >>> import numpy as np
    >>> import dosinglab as dl
    >>> model = dl.preset("linear-III")
    >>> for dose in (2, 10):
    ...     path = dl.simulate(model, dl.Schedule.constant(dose, horizon=1200))
    ...     print(f"dose {dose}: {np.exp(path.log_size[-1]):.3f} of the starting size")
    dose 2: 0.013 of the starting size
    dose 10: 0.410 of the starting size
    """
    start = start_fraction(model, f0)
    checks.instance("schedule", schedule, Schedule)
    edges, doses = schedule.times, allowed_doses(model, "doses", schedule.doses)
    if times is not None:
        times = np.array(checks.numbers("times", times, edges[0], edges[-1]), ndmin=1)

    # The log counts at the edges of the pieces, with the dominant exponent kept apart.
    exponent, matrices = flow.advance(model.rates(doses), np.diff(edges))
    exponent = np.append(0, np.cumsum(exponent))
    counts = flow.path_through(matrices, flow.log_counts(start))
    initial = flow.log_total(counts[:, 0])
    if times is not None:
        # Reach each time from the edge before it.
        piece = np.searchsorted(edges[1:-1], times, side="right")
        further, matrices = flow.advance(model.rates(doses[piece]), times - edges[piece])
        edges, exponent = times, exponent[piece] + further
        counts = flow.apply(matrices, counts[:, piece])
    total = flow.log_total(counts)
    return Trajectory(edges, np.exp(counts[0] - total), exponent + (total - initial))


def final_log_sizes(rates: Rates, durations: Array, f0: Array) -> Array:
    """Return ln n(T)/n(0) for many tumors at once.

    The rates and `durations` broadcast to (tumors, pieces). `f0` and the result have shape (tumors,).
    """
    exponents, matrices = flow.advance(rates, durations)
    path = flow.path_through(matrices, flow.log_counts(f0))
    return exponents.sum(-1) + flow.log_total(path[..., -1])
