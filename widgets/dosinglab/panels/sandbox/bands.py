"""Pulses too fast to tell apart, as a band between their doses with a line at their mean."""

from typing import NamedTuple

import numpy as np

from dosinglab import Schedule
from dosinglab.kit import Line, Patch, Role
from dosinglab.panels._optimal import dose_curve, stairs

# Cycles are fast if more than so many would fit across the plot, and a few come in a row.
_ACROSS, _IN_A_ROW = 16, 3


class Burst(NamedTuple):
    """Fast pulses from edge `first` of a schedule to edge `last`."""

    first: int
    last: int
    low: float
    high: float
    mean: float
    exposure: float


def bursts(schedule: Schedule) -> list[Burst]:
    times, doses = schedule.times, schedule.doses
    brief = times[-1] / _ACROSS
    # The edges at which the dose turns round. A solver's ripples do not count.
    steps = np.diff(doses)
    jumps = np.flatnonzero(np.abs(steps) > 0.02 * doses.max())
    turns = 1 + jumps[np.diff(np.sign(steps[jumps]), append=0) != 0]
    fast = times[turns[2:]] - times[turns[:-2]] < brief
    found: list[Burst] = []
    for start, end in np.flatnonzero(np.diff(fast, prepend=False, append=False)).reshape(-1, 2):
        cycles = (end + 1 - start) // 2
        if cycles < _IN_A_ROW:
            continue
        # Measured over whole cycles, so that the exposure is the one that was asked for.
        whole = slice(turns[start], turns[start + 2 * cycles])
        given, durations = doses[whole], np.diff(times)[whole]
        low, high = given.min(), given.max()
        mean = np.average(given, weights=durations)
        exposure = np.average(given > (low + high) / 2, weights=durations)
        first, last = turns[start], turns[end + 1]
        if found:
            first = max(first, found[-1].last)
        # Part of a cycle at either end of the plot belongs to the band.
        cycle = durations.sum() / cycles
        if times[first] < cycle and low <= doses[:first].min() <= doses[:first].max() <= high:
            first = 0
        time_left = times[-1] - times[last]
        if time_left < cycle and low <= doses[last:].min() <= doses[last:].max() <= high:
            last = doses.size
        found.append(Burst(first, last, low, high, mean, exposure))
    return found


def dose_marks(schedule: Schedule, role: Role, name: str) -> tuple[Patch, Line]:
    """Return a schedule's bands, and its line, whose label gives their exposure."""
    found, doses, outlines = bursts(schedule), schedule.doses.copy(), np.empty((2, 0))
    for first, last, low, high, mean, _ in found:
        doses[first:last] = mean
        start, end = schedule.times[[first, last]]
        outline = [[start, start, end, end, np.nan], [low, high, high, low, np.nan]]
        outlines = np.hstack([outlines, outline])
    if found:
        exposures = [each.exposure for each in found]
        ends = dict.fromkeys(f"{100 * each:.3g}" for each in (min(exposures), max(exposures)))
        name += f", {'–'.join(ends)}% on"
    changed = np.diff(doses, prepend=-1) != 0
    drawn = Schedule(np.append(schedule.times[:-1][changed], schedule.times[-1]), doses[changed])
    jumpy = np.abs(np.diff(drawn.doses)).sum() > 5 * doses.max()
    # Stairs too small to see would only blur a dashed line.
    smooth = drawn.doses.size > 50 and np.abs(np.diff(drawn.doses)).max() < 0.02 * doses.max()
    line = Line(*(dose_curve if smooth else stairs)(drawn), role, name, fine=bool(jumpy))
    return Patch(outlines[0], outlines[1], role, faint=True), line
