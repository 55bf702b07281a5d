"""The residual bootstrap: what other experiments with the same noise might have concluded."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np
from numpy.typing import NDArray

from dosinglab.core.checks import Array
from dosinglab.core.search import minimize_dose
from dosinglab.fitting.fit import Fit, aic
from dosinglab.fitting.forms import predict
from dosinglab.fitting.least_squares import descend
from dosinglab.fitting.rivals import origins
from dosinglab.fitting.wells import shares_by_dose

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
            return self.fits[form].long_run_rates(doses, self.rows[form])
        every = np.array([self.growth_rates(doses, each) for each in range(len(self.fits))])
        return every[self.chosen, np.arange(self.chosen.size)]


def middle(values: Array) -> tuple[float, float]:
    """Return the ends of the middle 90%."""
    low, high = np.quantile(values, [(1 - LEVEL) / 2, (1 + LEVEL) / 2], method="weibull")
    return float(low), float(high)


def resample(fits: Sequence[Fit], count: int, seed: int, progress: Progress | None) -> Bootstrap:
    """Add the best fit's residuals back to its curves at random, and refit all the forms."""
    best, rng = min(fits, key=lambda fit: fit.aic), np.random.default_rng(seed)
    data, groups = best.data, best.data.groups
    curves = cycle([groups.means(predict(fit.form, fit.row, data)) for fit in origins(best)])
    # A fit draws its residuals in, and the first factor undoes that. Errors that counts share
    # move a fit as far as independent ones that are larger by the second.
    shrinkage = data.fitted / max(data.fitted - best.parameters, 1)
    errors = best.errors[data.used] * np.sqrt(shrinkage * data.inflation)
    shares = shares_by_dose(data)
    counted = np.maximum(np.bincount(groups.arm, groups.sizes), 1)

    def draw() -> tuple[Array, float]:
        noise = rng.choice(errors, len(data)) * data.used
        means = groups.means(noise)
        # Undo the levelling, which gives each dose the luck of its wells at seeding.
        luck = np.bincount(groups.arm, groups.sizes * means) / counted
        luck *= shares / (1 - shares)
        scatter = float(noise @ noise - groups.sizes @ means**2)
        return next(curves) + means + luck[groups.arm], scatter

    # Larger batches are quicker, and give the same result.
    batch, report = (_BATCH, progress) if progress else (4 * _BATCH, lambda share: None)
    rows, chosen = [], []
    for done in range(0, count, batch):
        report(done / count)
        drawn = [draw() for _ in range(min(batch, count - done))]
        targets, scatter = (np.array(each) for each in zip(*drawn, strict=True))
        refits, scores = [], []
        for fit in fits:
            starts = np.tile(fit.row, (len(drawn), 1))
            moved, costs = descend(fit.form, data, starts, targets, 30, 1e-4)
            refits.append(moved)
            scores.append(aic(costs + scatter, data.fitted, fit.parameters))
        rows.append(refits)
        chosen.append(np.argmin(scores, axis=0))
    every = np.concatenate(rows, axis=1)
    doses = np.array([_best_doses(fit, each) for fit, each in zip(fits, every, strict=True)])
    report(1)
    return Bootstrap(fits, every, np.concatenate(chosen), doses)


def _best_doses(fit: Fit, rows: Array) -> Array:
    top = fit.data.top_dose
    if fit.form.name != "linear":
        # More drug then costs nothing, so the choice is all or none.
        without, full = fit.long_run_rates(np.array([0, top]), rows).T
        return np.where(full <= without, top, 0.0)
    grid = np.append(0, np.geomspace(fit.data.lowest_dose / 100, top, 80))
    return minimize_dose(lambda doses: fit.long_run_rates(doses, rows), grid)
