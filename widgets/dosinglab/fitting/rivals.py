"""Other models that fit the same counts about as well as the best one.

A bootstrap around one fit sees only the noise. These show what else the data leave open.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.core.long_run import best_constant_dose, equilibrium
from dosinglab.fitting.counts import Counts
from dosinglab.fitting.fit import Fit
from dosinglab.fitting.forms import INDUCTION, INHIBITION, LAG, NU, Form
from dosinglab.fitting.least_squares import descend

# With one parameter held, fits this far behind in AIC span its 90% range (from chi-squared).
_PLAUSIBLE = 2.7


def with_rate_back(
    form: Form, data: Counts, rows: Array, nu: Array, rounds: int = 25
) -> tuple[Array, Array]:
    """Move rows to the rates `nu` along the valley of equal lambda1 - nu, and refit the rest."""
    rows = np.broadcast_to(rows, (max(len(rows), nu.size), rows.shape[1])).copy()
    rows[:, LAG] += rows[:, NU] - nu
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


class Rival(NamedTuple):
    """How far a model is `behind` in AIC, its best `dose`, and the `loss` if ours is given instead."""

    behind: float
    dose: float
    loss: float


def saturating(linear: Fit, best: Fit, lead: float) -> list[Rival]:
    """Return fits with induction that saturates, best first, if they are within `lead` of `best`."""
    data, found, ours = linear.data, [], best_constant_dose(best.model)
    starts = np.array([linear.row, linear.row])
    starts[1, [INDUCTION, INHIBITION]] /= 2
    for half in np.geomspace(data.lowest_dose / data.top_dose, 1, 5).tolist():
        form = replace(linear.form, name="saturating", half=half)
        rows, costs = descend(form, data, starts, data.mean_logs, 25, 1e-4)
        fit = Fit(form, rows[costs.argmin()], data)
        # The half-way dose is one more parameter.
        if (behind := fit.aic + 2 - best.aic) < lead:
            dose = best_constant_dose(fit.model)
            rate, least = equilibrium(fit.model, [ours, dose]).growth_rate
            found.append(Rival(behind, dose, (rate - least) / max(abs(least), 1e-300)))
    return sorted(found)
