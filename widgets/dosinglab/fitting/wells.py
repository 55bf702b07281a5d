"""Wells that were seeded with different numbers of cells.

Such a well lies above or below its curve throughout, so its counts share one error. Taking the right
share of its mean residual off each of them leaves errors that are independent again.
"""

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.fitting.counts import Counts

# How many standard errors make a pattern in the residuals more than chance.
CLEAR = 3.0


def with_seeding(data: Counts) -> Counts:
    """Return the counts with their `seeding` and `offsets`, if labelled wells clearly differ so.

    Only replicates are compared, so that no model has a say.
    """
    if data.wells is None:
        return data
    off = (data.logs - data.groups.means(data.logs)[data.groups.of_row]) * data.used
    sizes, means = _sizes(data), _means(data, off)
    wells = np.unique(data.wells[data.used]).size
    contrasts, spare = wells - data.groups.doses.size, data.fitted - wells
    if contrasts < 2 or spare < wells:
        return data
    within = max(float(np.sum((off - means)[data.used] ** 2)) / spare, 1e-12)
    if not exceeds(float(np.sum(means[data.used] ** 2)) / wells, contrasts, within, spare):
        return data
    # Seeding, unlike faster growth, shows in a well's first count as much as in its later ones.
    first = np.unique(data.wells, return_index=True)[1]
    later = (sizes * means - off)[first] / np.maximum(sizes[first] - 1, 1)
    seeding = np.clip(np.mean(off[first] * later) / within, 0, 1e4)
    return data.revised(seeding=float(seeding), offsets=means) if seeding else data


def levelled(data: Counts, residuals: Array) -> Array:
    """Return residuals without what each well owes to its seeding."""
    return residuals - _shares(data) * _means(data, residuals) if data.seeding else residuals


def shares_by_dose(data: Counts) -> Array:
    """Return the share of each dose's mean residual that `levelled` takes away."""
    if not data.seeding:
        return np.zeros(data.groups.doses.size)
    arms = data.groups.arm[data.groups.of_row]
    return np.bincount(arms, _shares(data)) / np.bincount(arms)


def exceeds(
    large: float, large_freedom: int, small: float, small_freedom: int, errors: float = CLEAR
) -> bool:
    """The F test for two variances, by Fisher's normal approximation to their log ratio."""
    error = np.sqrt(2 / large_freedom + 2 / small_freedom)
    return bool(large > small * np.exp(errors * error))


def _shares(data: Counts) -> Array:
    # The mean of a well's m counts varies 1 + m * seeding times as much as noise alone would make it.
    return 1 - 1 / np.sqrt(1 + _sizes(data) * data.seeding)


def _sizes(data: Counts) -> Array:
    """Return, for each row, how many counts of its well are used."""
    assert data.wells is not None
    return np.bincount(data.wells, data.used)[data.wells].astype(float)


def _means(data: Counts, values: Array) -> Array:
    """Return, for each row, the mean of the values of its well."""
    assert data.wells is not None
    return np.bincount(data.wells, values * data.used)[data.wells] / np.maximum(_sizes(data), 1)
