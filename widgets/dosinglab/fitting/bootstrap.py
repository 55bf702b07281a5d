"""The residual bootstrap: what other experiments with the same noise might have concluded."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np
from numpy.typing import NDArray

from dosinglab.core.checks import Array
from dosinglab.core.search import minimize_dose
from dosinglab.fitting.diagnostics import well_offsets
from dosinglab.fitting.fit import Fit, aic
from dosinglab.fitting.least_squares import descend
from dosinglab.fitting.rivals import origins

RESAMPLES, MOST_RESAMPLES = 200, 5000
LEVEL = 0.9
_BATCH = 50
Progress = Callable[[float], None]


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """Every form refitted to every resample. Arrays have the forms first, then the resamples."""

    fits: Sequence[Fit]
    rows: Array
    chosen: NDArray[np.intp]  # the form with the lowest AIC in each resample
    best_doses: Array

    @property
    def shares(self) -> Array:
        """How often each form was chosen."""
        return np.bincount(self.chosen, minlength=len(self.fits)) / self.chosen.size

    @property
    def doses(self) -> Array:
        """Each resample's best constant dose, under the form that it chose."""
        return self.best_doses[self.chosen, np.arange(self.chosen.size)]

    @property
    def interval(self) -> tuple[float, float]:
        return middle(self.doses)

    def growth_rates(self, doses: Array, form: int | None = None) -> Array:
        """Return each resample's long-run growth at `doses`, under one form or its own choice."""
        if form is not None:
            return long_run_rates(self.fits[form], self.rows[form], doses)
        every = np.array([self.growth_rates(doses, each) for each in range(len(self.fits))])
        return every[self.chosen, np.arange(self.chosen.size)]


def middle(values: Array) -> tuple[float, float]:
    """Return the ends of the middle 90%."""
    low, high = np.quantile(values, [(1 - LEVEL) / 2, (1 + LEVEL) / 2], method="weibull")
    return float(low), float(high)


def long_run_rates(fit: Fit, rows: Array, doses: Array) -> Array:
    """Return sigma for each row and dose, in the data's units."""
    rates = fit.form.rates(rows, doses / fit.data.top_dose)
    return np.asarray(rates.spectrum().sigma / fit.data.duration)


def resample(fits: Sequence[Fit], count: int, seed: int, progress: Progress | None) -> Bootstrap:
    """Add the best fit's residuals back to its curves at random, and refit all the forms."""
    best, rng = min(fits, key=lambda fit: fit.aic), np.random.default_rng(seed)
    data, groups = best.data, best.data.groups
    curves = cycle([groups.means(data.logs - fit.residuals) for fit in origins(best)])
    errors = best.residuals
    # Counts of one well share its luck at seeding, so that is drawn once for each well.
    offsets = well_offsets(best)
    if offsets is not None and data.wells is not None:
        errors = errors - (np.bincount(data.wells, errors) / np.bincount(data.wells))[data.wells]
    spent = best.parameters + (0 if offsets is None else offsets.size)
    # A fit draws its residuals in, and this undoes that.
    errors = errors * np.sqrt(len(data) / max(len(data) - spent, 1))

    def draw() -> tuple[Array, float]:
        noise = rng.choice(errors, len(data))
        if offsets is not None:
            noise += rng.choice(np.append(offsets, -offsets), offsets.size)[data.wells]
        means = groups.means(noise)
        return next(curves) + means, float(noise @ noise - groups.sizes @ means**2)

    # Larger batches are quicker, and give the same result.
    batch, report = (_BATCH, progress) if progress else (4 * _BATCH, lambda share: None)
    rows, chosen = [], []
    for done in range(0, count, batch):
        report(done / count)
        drawn = [draw() for _ in range(min(batch, count - done))]
        targets, scatter = (np.array(each) for each in zip(*drawn, strict=True))
        refits = [
            descend(fit.form, data, np.tile(fit.row, (len(drawn), 1)), targets, 30, 1e-4)
            for fit in fits
        ]
        scores = [
            aic(costs + scatter, len(data), fit.parameters)
            for fit, (_, costs) in zip(fits, refits, strict=True)
        ]
        rows.append([moved for moved, _ in refits])
        chosen.append(np.argmin(scores, axis=0))
    every = np.concatenate(rows, axis=1)
    doses = np.array([_best_doses(fit, each) for fit, each in zip(fits, every, strict=True)])
    report(1)
    return Bootstrap(fits, every, np.concatenate(chosen), doses)


def _best_doses(fit: Fit, rows: Array) -> Array:
    top = fit.data.top_dose
    if fit.form.name != "linear":
        # More drug then costs nothing, so the choice is all or none.
        without, full = long_run_rates(fit, rows, np.array([0, top])).T
        return np.where(full <= without, top, 0.0)
    grid = np.append(0, np.geomspace(fit.data.lowest_dose / 100, top, 80))
    return minimize_dose(lambda doses: long_run_rates(fit, rows, doses), grid)
