"""Cell counts over time at constant doses, and the same grouped by dose and time."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dosinglab.core import checks
from dosinglab.core.checks import MAX_DOSE, MAX_TIME, MIN_DOSE_SCALE, Array
from dosinglab.text import words

MOST_DOSES = 60
FEWEST_ROWS = 12
# Past this many pairs of dose and time, neighbouring times are pooled to keep a fit quick.
MOST_GROUPS = 600
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Groups:
    """Rows of equal dose and time, which a fit needs only through their number and mean."""

    doses: Array  # the distinct doses
    arm: NDArray[np.intp]  # each group's index among them
    times: Array
    sizes: Array  # how many of each group's rows are used
    of_row: NDArray[np.intp]
    used: Mask

    def means(self, values: Array) -> Array:
        """Return the mean of each group, from a value for each row."""
        return np.bincount(self.of_row, values * self.used) / np.maximum(self.sizes, 1)


class Counts:
    """Measurements of cultures that were each held at one dose from time 0.

    Parameters
    ----------
    times, doses, counts : array_like
        One value for each measurement. A count is anything in proportion to the number of
        cells, and must be above 0.
    wells : array_like, optional
        A replicate's label. Rows with the same label and dose are taken as one culture.
    time_unit, dose_unit, measure : str
        Words for labels, such as "day", "µM" and "luminescence".
    undetected : array_like, optional
        The time and the dose of each measurement that gave 0 or less. These are not fitted.
    """

    def __init__(
        self,
        times: ArrayLike,
        doses: ArrayLike,
        counts: ArrayLike,
        wells: ArrayLike | None = None,
        time_unit: str = "time unit",
        dose_unit: str = "",
        measure: str = "count",
        undetected: ArrayLike = (),
    ) -> None:
        times = checks.numbers("times", times, 0, MAX_TIME)
        doses = checks.numbers("doses", doses, 0, MAX_DOSE)
        counts = checks.numbers("counts", counts, 1e-100, 1e100)
        labels = np.zeros(times.shape, int) if wells is None else np.asarray(wells)
        if times.ndim != 1 or not times.shape == doses.shape == counts.shape == labels.shape:
            raise ValueError("times, doses, counts and wells must be flat lists of one length")
        _check_enough(times, doses)
        # Sorted, so that the order of a file's rows cannot change a result.
        order = np.lexsort((counts, times, doses))
        self.times, self.doses, self.counts = times[order], doses[order], counts[order]
        self.logs = np.log(self.counts)
        names = np.unique(labels.astype(str)[order], return_inverse=True)[1]
        cultures = np.unique(self.doses, return_inverse=True)[1] * (names.max() + 1) + names
        _, first, culture = np.unique(cultures, return_index=True, return_inverse=True)
        # Numbered by first appearance, so that their labels cannot change a result either.
        self.wells = None if wells is None else first.argsort().argsort()[culture]
        self.time_unit, self.dose_unit, self.measure = time_unit, dose_unit, measure
        self.undetected = checks.numbers("undetected", undetected, 0, MAX_DOSE).reshape(-1, 2)
        # An analysis revises these four, on a copy.
        self.used: Mask = np.ones(len(self), bool)  # the rows that are fitted
        self.seeding = 0.0  # the variance of the wells' log starting sizes, over that of the noise
        self.offsets: Array | float = 0.0  # how far each row's well lies above its replicates
        self.inflation = 1.0  # how many counts are worth one that is independent

    def __len__(self) -> int:
        return int(self.times.size)

    def revised(self, **changes: Mask | Array | float) -> "Counts":
        """Return the same counts, with other values of what an analysis revises."""
        other = copy(self)
        vars(other).update(changes)
        vars(other).pop("mean_logs", None)
        if "used" in changes:
            vars(other).pop("groups", None)
        return other

    def without(self, rows: Mask) -> "Counts":
        return self.revised(used=self.used & ~rows) if rows.any() else self

    def amount(self, dose: float) -> str:
        """Return a dose with its unit."""
        return f"{words.number(dose)} {self.dose_unit}".strip()

    @property
    def fitted(self) -> int:
        """How many rows are used."""
        return int(self.used.sum())

    @property
    def duration(self) -> float:
        return float(self.times.max())

    @property
    def top_dose(self) -> float:
        return float(self.doses[-1])

    @property
    def lowest_dose(self) -> float:
        """The lowest dose above 0."""
        return float(self.doses[self.doses > 0][0])

    @cached_property
    def mean_logs(self) -> Array:
        """The mean log count of each of the `groups`, which is what a fit aims at."""
        return self.groups.means(self.logs - self.offsets)

    @cached_property
    def groups(self) -> Groups:
        doses, arm = np.unique(self.doses, return_inverse=True)
        slot = np.unique(self.times, return_inverse=True)[1]
        if np.unique(arm * len(self) + slot).size > MOST_GROUPS:
            slot = slot * (MOST_GROUPS // doses.size) // (slot.max() + 1)
        keys, of_row, sizes = np.unique(
            arm * len(self) + slot, return_inverse=True, return_counts=True
        )
        times = np.bincount(of_row, self.times) / sizes
        used = np.bincount(of_row, self.used).astype(float)
        return Groups(doses, keys // len(self), times, used, of_row, self.used)


def _check_enough(times: Array, doses: Array) -> None:
    levels, moments = np.unique(doses), np.unique(times)
    if times.size < FEWEST_ROWS:
        raise ValueError(f"a fit needs {FEWEST_ROWS} usable counts, and there are {times.size}")
    if levels.size < 2:
        raise ValueError(f"every count is at dose {levels[0]:g}, and a fit needs several doses")
    if levels.size > MOST_DOSES:
        raise ValueError(
            f"there are {levels.size:,} different doses, and the limit is {MOST_DOSES}"
        )
    if moments.size < 3:
        raise ValueError(f"a fit needs counts at 3 different times, and there are {moments.size}")
    if moments[-1] < 1e-3:
        raise ValueError(f"the last time is {moments[-1]:g}: give the times in a smaller unit")
    if levels[levels > 0][0] < 100 * MIN_DOSE_SCALE:
        raise ValueError(f"a dose of {levels[levels > 0][0]:g} is too small: use a smaller unit")
