"""The best fit of each form, by least squares on log counts from several starts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dosinglab.core.checks import Array, Values
from dosinglab.core.model import Model
from dosinglab.fitting import forms
from dosinglab.fitting.counts import Counts
from dosinglab.fitting.forms import FORMS, Form
from dosinglab.fitting.least_squares import descend

STARTS = 12
# No count is surer than this, and without a floor rounding would rank fits to exact data.
_LEAST_NOISE = 1e-3


@dataclass(frozen=True, eq=False)
class Fit:
    """One form's best `row` for the `data`."""

    form: Form
    row: Array
    data: Counts

    @cached_property
    def model(self) -> Model:
        return self.form.model(self.row, self.data)

    @property
    def log_n0(self) -> float:
        return float(self.row[forms.LOG_N0])

    @cached_property
    def residuals(self) -> Array:
        """Each log count, less the fit's."""
        return self.data.logs - forms.predict(self.form, self.row, self.data)

    @cached_property
    def squares(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def parameters(self) -> int:
        return len(self.form.free)

    @property
    def noise(self) -> float:
        """The residuals' standard deviation, which is about the relative error of a count."""
        return float(np.sqrt(self.squares / (len(self.data) - self.parameters)))

    @property
    def aic(self) -> float:
        return float(aic(self.squares, len(self.data), self.parameters))


def aic(squares: Values, count: int, parameters: Values) -> Values:
    """Return Akaike's criterion for normal errors, up to a constant that all forms share."""
    return count * np.log(np.maximum(squares / count, _LEAST_NOISE**2)) + 2 * parameters


def fit_forms(data: Counts) -> tuple[Fit, ...]:
    """Return the best fit of each of FORMS."""
    plain = fit_form(FORMS[0], data)
    # The others contain the plain form, so with its fit as a start they cannot do worse.
    return plain, *(fit_form(form, data, plain.row) for form in FORMS[1:])


def fit_form(form: Form, data: Counts, *more_starts: Array) -> Fit:
    targets = data.mean_logs
    rows, costs = descend(form, data, np.vstack([starts(data), *more_starts]), targets, 25, 1e-4)
    rows, costs = descend(form, data, rows[costs.argsort()[:3]], targets, 150, 1e-8)
    return Fit(form, rows[costs.argmin()], data)


def starts(data: Counts) -> Array:
    """Return rows whose growth and kill follow the data's early slopes, and the rest at random."""
    rng, log_n0 = np.random.default_rng(0), data.logs[data.times == data.times.min()].mean()

    def early_slope(dose: float) -> float:
        times, logs = (each[data.doses == dose] for each in (data.times / data.duration, data.logs))
        early = times <= np.unique(times)[:3][-1]
        return float((logs - log_n0)[early] @ times[early] / (times[early] @ times[early] + 1e-12))

    def spread(low: float, high: float) -> Array:
        return rng.permutation(np.geomspace(low, high, STARTS))

    growth = early_slope(data.doses[0])
    kill = max(growth - early_slope(data.top_dose), 0.5)
    nu = spread(0.1, 5)
    columns = {
        "log_n0": log_n0,
        "lambda0": growth,
        "kill": kill * spread(1, 2),
        "log_ec50": np.log(spread(data.lowest_dose / data.top_dose, 1)),
        "lag": np.maximum(growth - nu * spread(0.1, 1), 0.5),
        "mu0": spread(0.003, 0.5),
        "nu": nu,
        "induction": spread(0.03, 3),
        "inhibition": nu * spread(0.01, 2),
    }
    return np.transpose(np.broadcast_arrays(*(columns[name] for name in forms.NAMES)))
