"""The best fit of each form, by least squares on log counts from several starts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dosinglab.core.checks import Array, Values
from dosinglab.core.model import Model
from dosinglab.fitting import forms, wells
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
        return self._misses()

    def _misses(self) -> Array:
        # Dozens of rivals are scored, and with a large file they cannot each keep such an array.
        return self.data.logs - forms.predict(self.form, self.row, self.data)

    @property
    def errors(self) -> Array:
        """The residuals, less what wells owe to their seeding. They are 0 where a count is left out."""
        return wells.levelled(self.data, self._misses()) * self.data.used

    @cached_property
    def squares(self) -> float:
        return float(np.sum(self.errors**2))

    @property
    def parameters(self) -> int:
        return len(self.form.free)

    @cached_property
    def noise(self) -> float:
        """The residuals' standard deviation, which is about the relative error of a count."""
        squares = np.sum(self._misses()[self.data.used] ** 2)
        return float(np.sqrt(squares / max(self.data.fitted - self.parameters, 1)))

    @property
    def aic(self) -> float:
        return float(aic(self.squares, self.data.fitted, self.parameters, self.data.inflation))

    def curves(self, doses: Array, times: Array) -> Array:
        """Return the fit's log counts, with a row of `times` for each dose."""
        shapes = self.form.shapes(self.row, doses / self.data.top_dose)
        return self.log_n0 + forms.log_growth(shapes[..., None], times / self.data.duration)[0]

    def long_run_rates(self, doses: Array, rows: Array | None = None) -> Array:
        """Return sigma at each dose, in the data's units: for this fit, or for other `rows`."""
        shapes = self.form.shapes(self.row if rows is None else rows, doses / self.data.top_dose)
        return shapes[0] / self.data.duration


def aic(squares: Values, count: int, parameters: Values, inflation: float = 1) -> Values:
    """Return Akaike's criterion for normal errors, up to a constant that all forms share.

    Counts that share their errors are worth fewer, by the factor `inflation`.
    """
    variance = np.maximum(squares / count, _LEAST_NOISE**2)
    return count / inflation * np.log(variance) + 2 * parameters


def fit_forms(data: Counts) -> tuple[Fit, ...]:
    """Return the best fit of each of FORMS."""
    plain = fit_form(FORMS[0], data)
    # The others contain the plain form, so with its fit as a start they cannot do worse.
    return plain, *(fit_form(form, data, plain.row) for form in FORMS[1:])


def fit_form(form: Form, data: Counts, *more_starts: Array) -> Fit:
    """Return a form's best fit: a short descent from every start, and a long one from the best."""
    rows = np.vstack([starts(data), *more_starts])
    rows, costs = descend(form, data, rows, data.mean_logs, 25, 1e-4)
    return polished(form, data, rows[costs.argsort()[:3]])


def polished(form: Form, data: Counts, rows: Array) -> Fit:
    """Return the best fit that lies downhill from any of the rows."""
    # The extra parameters open long, flat valleys, where the last digits take hundreds of rounds.
    rounds, tolerance = (50, 1e-5) if form.steep or form.delayed else (150, 1e-8)
    rows, costs = descend(form, data, rows, data.mean_logs, rounds, tolerance)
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
        "handicap": np.maximum(growth - nu * spread(0.1, 1), 0.5),
        "mu0": spread(0.003, 0.5),
        "nu": nu,
        "induction": spread(0.03, 3),
        "inhibition": nu * spread(0.01, 2),
        "log_steepness": np.log(spread(0.8, 3)),
        "delay": spread(0.005, 0.3),
        "half": 1,
        "sharpness": 1,
    }
    return np.transpose(np.broadcast_arrays(*(columns[name] for name in forms.NAMES)))
