"""Treatment segments, cut from a real trajectory as in the proof of Lemma 4."""

from dataclasses import dataclass

import numpy as np

from dosinglab.core.checks import Array, Values
from dosinglab.core.model import Model
from dosinglab.core.rates import Rates
from dosinglab.core.schedule import Schedule, midpoints
from dosinglab.core.simulation import simulate
from dosinglab.core.steering import time_to_reach


@dataclass(frozen=True, eq=False)
class Segment:
    """Pieces of one treatment, in order. Each has one dose, so its fraction is monotone."""

    band: tuple[float, float]
    times: Array  # starts and ends, in two rows
    fractions: Array  # likewise
    doses: Array
    log_growth: Array

    @property
    def durations(self) -> Array:
        return self.times[1] - self.times[0]

    @property
    def length(self) -> float:
        """|I|, the total time."""
        return float(self.durations.sum())

    @property
    def swing(self) -> float:
        """The least epsilon for which the segment is epsilon-stable."""
        return float(np.ptp(self.fractions))

    @property
    def mismatch(self) -> float:
        """The largest jump in the fraction from one piece to the next."""
        return float(np.abs(self.fractions[0, 1:] - self.fractions[1, :-1]).max(initial=0))

    @property
    def growth_rate(self) -> float:
        """The mean of u, from the exact trajectory."""
        return float(self.log_growth.sum()) / self.length

    def mean(self, values: Values) -> float:
        """Return the time average of something that has one value on each piece."""
        return float((values * self.durations).sum()) / self.length

    def mean_rates(self, model: Model) -> Rates:
        return Rates(*map(self.mean, model.rates(self.doses)))


def slice_into_bands(model: Model, schedule: Schedule, f0: float, epsilon: float) -> list[Segment]:
    """Return a segment for each band of fractions, at most `epsilon` wide, that is visited."""
    edges = np.linspace(0, 1, int(np.ceil(1 / epsilon - 1e-9)) + 1)
    corners = simulate(model, schedule, f0).f0
    waits = time_to_reach(model.rates(schedule.doses[:, None]), corners[:-1, None], edges)
    crossings = (schedule.times[:-1, None] + waits)[waits < np.diff(schedule.times)[:, None]]
    path = simulate(model, schedule, f0, np.union1d(schedule.times, crossings))
    times, fractions = (np.array([each[:-1], each[1:]]) for each in (path.times, path.f0))
    doses, growth = schedule.dose_at(path.times[:-1]), np.diff(path.log_size)
    bands = np.searchsorted(edges[1:-1], midpoints(path.f0))
    segments = []
    for k in np.unique(bands):
        band = (edges[k], edges[k + 1])
        inside = bands == k
        pieces = (times[:, inside], fractions[:, inside], doses[inside], growth[inside])
        segments.append(Segment(band, *pieces))
    return segments


def winner(segments: list[Segment], shortest: float = 1) -> Segment:
    """Return the slowest-growing segment among those that are long enough, or else the longest."""
    long = [each for each in segments if each.length >= shortest]
    candidates = long or [max(segments, key=lambda each: each.length)]
    return min(candidates, key=lambda each: each.growth_rate)
