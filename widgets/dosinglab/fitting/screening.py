"""Counts that a fit should leave out: those of full wells, and single wild ones."""

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.fitting.counts import FEWEST_ROWS, Counts, Mask
from dosinglab.fitting.fit import Fit, polished

# A wild count lies this many standard deviations off, and at least this far in log count.
_WILD, _LEAST_WILD = 4.5, 0.2
_MOST_WILD = 5
# The median size of a normal error, in standard deviations.
_MEDIAN_ERROR = 0.6745


def crowded(data: Counts) -> Mask:
    """Return the counts of wells that are near the size at which untreated wells level off.

    The model knows no crowding, and would take it for an effect of the drug.
    """
    groups, logs = data.groups, medians(data)
    above = logs > _ceiling(data, logs)
    first_above = np.full(groups.doses.size, np.inf)
    np.minimum.at(first_above, groups.arm[above], groups.times[above])
    full = (groups.times >= first_above[groups.arm])[groups.of_row]
    # With too little left, the counts stay in and the fit is seen to be bad.
    return full & (np.sum(~full) >= FEWEST_ROWS)


def _ceiling(data: Counts, every_log: Array) -> float:
    """Return the log count past which untreated wells are near their plateau, or infinity."""
    groups = data.groups
    control = groups.doses[groups.arm] == 0
    times, logs = groups.times[control], every_log[control]
    if times.size < 3:
        return np.inf
    # Each slope spans a quarter of the counting times, so that noise matters less.
    step = max(times.size // 4, 1)
    spans = times[step:] - times[:-step]
    slopes = (logs[step:] - logs[:-step]) / spans
    errors = roughness(data, every_log) * np.sqrt(2) / spans
    # The usual growth is that half-way up. The fastest may be a burst just after seeding.
    plateau = np.median(logs[-step:])
    usual = np.argmax(logs[step:] + logs[:-step] >= logs[0] + plateau)
    slowing = slopes[usual] - slopes[-1]
    clear = slowing > 3 * np.hypot(errors[usual], errors[-1])
    if not (clear and slopes[usual] > 3 * errors[usual] and slowing > slopes[usual] / 2):
        return np.inf
    slow = (np.arange(slopes.size) > usual) & (slopes < 0.8 * slopes[usual])
    return float(max(logs[slow.argmax() + step // 2], plateau - np.log(2)))


def medians(data: Counts) -> Array:
    """Return the median log count of each group, which one wild count does not move."""
    of_row = data.groups.of_row
    logs, sizes = data.logs[np.lexsort((data.logs, of_row))], np.bincount(of_row)
    starts = np.cumsum(sizes) - sizes
    return (logs[starts + (sizes - 1) // 2] + logs[starts + sizes // 2]) / 2


def roughness(data: Counts, logs: Array) -> float:
    """Return the noise of the groups' `logs`, from how far each lies off its neighbours' line."""
    times, arm = data.groups.times, data.groups.arm
    middle = 1 + np.flatnonzero(arm[2:] == arm[:-2])
    before, after = middle - 1, middle + 1
    share = (times[middle] - times[before]) / (times[after] - times[before])
    off = logs[middle] - (1 - share) * logs[before] - share * logs[after]
    # That distance holds the noise of three counts.
    return float(np.median(np.abs(off)) / _MEDIAN_ERROR / np.sqrt(1.5)) if off.size else np.inf


def wild(fit: Fit) -> Mask:
    """Return the counts that lie far from both the fit and their replicates, as typing errors do.

    One such count drags the fit, and makes others look wild. So they are taken out in turn.
    """
    most, rows, misses = min(_MOST_WILD, 1 + fit.data.fitted // 40), list[int](), list[float]()
    while len(rows) <= most:
        data, groups, residuals = fit.data, fit.data.groups, fit.errors
        sizes = groups.sizes[groups.of_row]
        sums = groups.means(residuals)[groups.of_row] * sizes
        replicates = (sums - residuals) / np.maximum(sizes - 1, 1)
        off = np.minimum(np.abs(residuals), np.abs(residuals - replicates)) * data.used
        noise = np.median(np.abs(residuals[data.used])) / _MEDIAN_ERROR
        if off.max() <= max(_WILD * noise, _LEAST_WILD):
            break
        rows.append(int(off.argmax()))
        misses.append(off.max())
        fit = polished(fit.form, data.without(np.arange(len(data)) == rows[-1]), fit.row[None])
    else:
        # So many are no accident. Only those that stand out even among them are left out.
        rows = [row for row, miss in zip(rows, misses, strict=True) if miss > 2 * misses[-1]]
    return np.isin(np.arange(len(fit.data)), rows)
