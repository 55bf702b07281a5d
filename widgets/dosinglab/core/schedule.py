"""Piecewise-constant dosing schedules."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core import checks
from dosinglab.core.checks import MAX_DOSE, MAX_TIME, MAX_VALUES, MIN_TIME, Array, Values


@dataclass(frozen=True, eq=False, init=False)
class Schedule:
    """A dose that is constant between given times::

        c(t) = doses[i]   for times[i] <= t < times[i + 1]

    `constant`, `pulsed` and `ramp` make the usual ones.

    Parameters
    ----------
    times : array_like
        Increasing times, one more than there are doses.
    doses : array_like
        ``doses[i]`` is given from ``times[i]`` to ``times[i + 1]``.

    References
    ----------
    The paper, Section 4.6, in which any function c(t) is allowed. Steps come as near as you like.

    Examples
    --------
    >>> import dosinglab as dl
    >>> loading = dl.Schedule([0, 24, 168], [10, 2])
    >>> loading.dose_at(30), loading.total_dose
    (2.0, 528.0)
    """

    times: Array
    doses: Array

    def __init__(self, times: ArrayLike, doses: ArrayLike) -> None:
        times = checks.numbers("times", times, -MAX_TIME, MAX_TIME).copy()
        doses = checks.numbers("doses", doses, 0, MAX_DOSE).copy()
        if doses.ndim != 1 or doses.size == 0:
            raise ValueError("doses must be a flat list of one or more doses")
        if times.shape != (doses.size + 1,):
            raise ValueError(
                f"times must be a flat list one longer than doses: {doses.size + 1} values, "
                f"not {times.size}"
            )
        if (np.diff(times) <= 0).any():
            raise ValueError("times must be strictly increasing")
        for name, array in (("times", times), ("doses", doses)):
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Schedule)
            and np.array_equal(self.times, other.times)
            and np.array_equal(self.doses, other.doses)
        )

    def __hash__(self) -> int:
        return hash((*self.times.tolist(), *self.doses.tolist()))

    @classmethod
    def constant(cls, dose: float, horizon: float) -> "Schedule":
        """Return the schedule that gives one dose throughout.

        Parameters
        ----------
        dose : float
        horizon : float
            When it ends. It starts at time 0.

        Examples
        --------
        >>> Schedule.constant(3, horizon=100).total_dose
        300.0
        """
        return cls(even_times(horizon, 1), [checks.number("dose", dose, 0, MAX_DOSE)])

    @classmethod
    def pulsed(
        cls, dose: float, exposure: float, cycle: float, horizon: float, rest_dose: float = 0.0
    ) -> "Schedule":
        """Return cycles that open on the drug and close with a rest (the paper, Section 4.7).

        Parameters
        ----------
        dose : float
        exposure : float
            The share of each cycle for which `dose` is given.
        cycle : float
            The length of a cycle.
        horizon : float
            When it ends, which may be in the middle of a cycle.
        rest_dose : float
            The dose for the rest of each cycle.

        Examples
        --------
        >>> days = Schedule.pulsed(10, exposure=0.75, cycle=24, horizon=48)
        >>> days.times.tolist(), days.doses.tolist()
        ([0.0, 18.0, 24.0, 42.0, 48.0], [10.0, 0.0, 10.0, 0.0])
        """
        dose = checks.number("dose", dose, 0, MAX_DOSE)
        rest_dose = checks.number("rest_dose", rest_dose, 0, MAX_DOSE)
        exposure = checks.number("exposure", exposure, 0, 1)
        cycle = checks.number("cycle", cycle, MIN_TIME, MAX_TIME)
        horizon = checks.number("horizon", horizon, MIN_TIME, MAX_TIME)
        if exposure in (0, 1):
            return cls.constant(dose if exposure else rest_dose, horizon)
        cycles = int(np.ceil(horizon / cycle))
        most = (MAX_VALUES - 1) // 2
        if cycles > most:
            raise ValueError(f"horizon may hold at most {most:,} cycles: choose a longer cycle")
        # Each cycle's start, and the start of its rest.
        starts = (np.arange(cycles)[:, None] + [0, exposure]).ravel() * cycle
        doses = np.tile([dose, rest_dose], cycles)
        # Rounding can leave a sliver at the horizon, or an empty piece.
        kept = (starts < horizon * (1 - 1e-14)) & (np.diff(starts, append=np.inf) > 0)
        return cls(np.append(starts[kept], horizon), doses[kept])

    @classmethod
    def ramp(cls, start: float, end: float, horizon: float, steps: int = 1000) -> "Schedule":
        """Return a straight line of doses, as stairs with the same mean.

        Parameters
        ----------
        start, end : float
            The line's dose at time 0, and at `horizon`.
        horizon : float
        steps : int
            The number of stairs.

        Examples
        --------
        >>> Schedule.ramp(0, 8, horizon=10, steps=4).doses
        array([1., 3., 5., 7.])
        """
        start = checks.number("start", start, 0, MAX_DOSE)
        end = checks.number("end", end, 0, MAX_DOSE)
        times = even_times(horizon, checks.count("steps", steps, MAX_VALUES - 1))
        return cls(times, start + (end - start) * midpoints(times) / times[-1])

    def repeated(self, count: int) -> "Schedule":
        """Return this schedule `count` times over, from time 0."""
        count = checks.count("count", count, (MAX_VALUES - 1) // self.doses.size)
        durations = np.tile(np.diff(self.times), count)
        return Schedule(np.append(0, durations.cumsum()), np.tile(self.doses, count))

    @property
    def total_dose(self) -> float:
        """The integral of the dose over time."""
        return float(self.doses @ np.diff(self.times))

    def dose_at(self, time: ArrayLike) -> Values:
        """Return the dose at a time, or at an array of times. At a switch, it is the new dose."""
        times = checks.numbers("time", time, self.times[0], self.times[-1])
        return checks.plain(self.doses[np.searchsorted(self.times[1:-1], times, side="right")])


def even_times(horizon: float, steps: int) -> Array:
    """Return the edges of `steps` equal steps from 0 to `horizon`."""
    return np.linspace(0, checks.number("horizon", horizon, MIN_TIME, MAX_TIME), steps + 1)


def midpoints(edges: Array) -> Array:
    """Return the means of neighbouring values along the first axis, which gets one shorter."""
    return (edges[:-1] + edges[1:]) / 2
