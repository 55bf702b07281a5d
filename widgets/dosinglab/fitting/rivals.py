"""Other models that fit the same counts about as well as the best one.

A bootstrap around one fit sees only the noise. These show what else the data leave open.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.fitting.counts import Counts
from dosinglab.fitting.fit import Fit
from dosinglab.fitting.forms import HALF, HANDICAP, INDUCTION, INHIBITION, MU0, NU, SHARPNESS, Form
from dosinglab.fitting.least_squares import descend

# With one parameter held, fits this far behind in AIC span its 90% range (from chi-squared).
_PLAUSIBLE = 2.7


def with_rate_back(
    form: Form, data: Counts, rows: Array, nu: Array, rounds: int = 25
) -> tuple[Array, Array]:
    """Move rows to the rates `nu` along the valley of equal lambda1 - nu, and refit the rest."""
    rows = np.broadcast_to(rows, (max(len(rows), nu.size), rows.shape[1])).copy()
    rows[:, HANDICAP] += rows[:, NU] - nu
    rows[:, NU] = nu
    return descend(form, data, rows, data.mean_logs, rounds, 1e-5, [NU])


def origins(best: Fit) -> list[Fit]:
    """Return the fits to resample around. They differ in what bulk counts pin down least.

    An effect that is truly 0 can only be overestimated, and the rate back is often all but free.
    Resampling around the best fit alone would repeat its error in them, and miss too often.
    """
    form, data = best.form, best.data
    if not (form.induces and form.inhibits):
        return [best]
    fits = [best]
    for fewer in (replace(form, inhibits=False), replace(form, induces=False)):
        rows, _ = descend(fewer, data, best.row[None], data.mean_logs, 30, 1e-6)
        fits += [fit] if (fit := Fit(fewer, rows[0], data)).aic <= best.aic + 2 else []
    rows, _ = with_rate_back(form, data, best.row[None], np.geomspace(0.1, 30, 12))
    along = [fit for row in rows if (fit := Fit(form, row, data)).aic <= best.aic + _PLAUSIBLE]
    return fits + along[:1] + along[1:][-1:]


def saturating(linear: Fit, uniform: Fit) -> list[Fit]:
    """Return fits whose induction saturates, gently or as an S, for a range of half-way doses.

    The range runs from the top dose, where the form is nearly linear, to under the lowest dose,
    where it is nearly uniform.
    """
    data, form = linear.data, replace(linear.form, name="saturating")
    least = data.lowest_dose / data.top_dose / 2
    halves = np.geomspace(least, 1, min(round(-np.log2(least)) + 1, 12))
    shapes = np.array(list(product(halves, (1, 2, 4))))
    # A drug that blocks the way back can mimic one that induces, so that is a start of its own.
    blocking = uniform.row.copy()
    blocking[INHIBITION] = 3 * blocking[NU] + 1
    blocking[MU0], blocking[INDUCTION] = 3 * blocking[MU0], blocking[INDUCTION] / 2
    rows = np.repeat([[linear.row], [uniform.row], [blocking]], len(shapes), axis=1)
    rows[..., [HALF, SHARPNESS]] = shapes
    rows[0][:, [INDUCTION, INHIBITION]] *= np.sqrt(shapes[:, :1])
    rows, costs = descend(form, data, np.concatenate(rows), data.mean_logs, 25, 1e-4, [HALF])
    best_starts = costs.reshape(-1, len(shapes)).argmin(axis=0)
    return [Fit(form, rows[start * len(shapes) + i], data) for i, start in enumerate(best_starts)]
