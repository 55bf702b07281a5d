"""Piecewise-constant dosing schedules."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core import checks
from dosinglab.core.checks import MAX_DOSE, MAX_TIME, MAX_VALUES, MIN_TIME, Array, Values


@dataclass(frozen=True, eq=False, init=False)
class Schedule:
    """A dose that is constant between given times.

    Parameters
    ----------
    times : array_like
        Increasing times, one more than there are doses.
    doses : array_like
        ``doses[i]`` is given from ``times[i]`` to ``times[i + 1]``.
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
        """Return the schedule that gives `dose` from time 0 to `horizon`."""
        return cls(even_times(horizon, 1), [checks.number("dose", dose, 0, MAX_DOSE)])

    @classmethod
    def pulsed(
        cls, dose: float, exposure: float, cycle: float, horizon: float, rest_dose: float = 0.0
    ) -> "Schedule":
        """Return cycles that open with `dose` for the share `exposure`, then give `rest_dose`."""
        dose = checks.number("dose", dose, 0, MAX_DOSE)
        rest_dose = checks.number("rest_dose", rest_dose, 0, MAX_DOSE)
        exposure = checks.number("exposure", exposure, 0, 1)
        cycle = checks.number("cycle", cycle, MIN_TIME, MAX_TIME)
        horizon = checks.number("horizon", horizon, MIN_TIME, MAX_TIME)
        if exposure in (0, 1):
            return cls.constant(dose if exposure else rest_dose, horizon)
        cycles, most = int(np.ceil(horizon / cycle)), (MAX_VALUES - 1) // 2
        if cycles > most:
            raise ValueError(f"horizon may hold at most {most:,} cycles: choose a longer cycle")
        starts = (np.arange(cycles)[:, None] + [0, exposure]).ravel() * cycle
        doses = np.tile([dose, rest_dose], cycles)
        # Rounding can leave a sliver at the horizon, or an empty piece.
        kept = (starts < horizon * (1 - 1e-14)) & (np.diff(starts, append=np.inf) > 0)
        return cls(np.append(starts[kept], horizon), doses[kept])

    @classmethod
    def ramp(cls, start: float, end: float, horizon: float, steps: int = 1000) -> "Schedule":
        """Return a line from dose `start` to dose `end`, as `steps` stairs with the same mean."""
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
    """Return the means of neighbouring values."""
    return (edges[:-1] + edges[1:]) / 2
