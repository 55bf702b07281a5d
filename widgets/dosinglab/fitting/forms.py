"""The models that are fitted, as rows of numbers, and the log counts that they predict.

A row holds the entries of NAMES, with time in units of the experiment's length and dose in units
of its top dose. Many rows go through at once: the starts of a search, or a bootstrap's resamples.
"""

from dataclasses import dataclass

import numpy as np

from dosinglab.core.checks import MAX_DOSE, MIN_DOSE_SCALE, Array
from dosinglab.core.model import Model
from dosinglab.core.rates import Rates
from dosinglab.core.responses import Hill, Linear, Response, Uniform, reaching
from dosinglab.fitting.counts import Counts

# `lag` is lambda0 - lambda1, and `kill` and `induction` are the effects at the top dose. `nu` is
# the rate back at the top dose, and `inhibition` how much higher it is without the drug. Written
# so, every valid model lies in a box, and what counts cannot tell apart lies along straight lines.
NAMES = ("log_n0", "lambda0", "kill", "log_ec50", "lag", "mu0", "nu", "induction", "inhibition")
LOG_N0, LAMBDA0, KILL, LOG_EC50, LAG, MU0, NU, INDUCTION, INHIBITION = range(len(NAMES))
_FASTEST, _SLOWEST = 300.0, 1e-6
_BLOCK = 10_000


@dataclass(frozen=True)
class Form:
    """A family of models: how switching follows the dose, and which rates it moves."""

    name: str
    induces: bool = False
    inhibits: bool = False
    half: float = 1.0  # the half-way dose of a "saturating" form, as a share of the top dose

    @property
    def title(self) -> str:
        """The form in words, such as "no induction"."""
        return f"{self.name.replace('none', 'no')} induction"

    @property
    def free(self) -> list[int]:
        """The entries of a row that are fitted."""
        return [*range(INDUCTION), *[INDUCTION] * self.induces, *[INHIBITION] * self.inhibits]

    def shape(self, top: float) -> Response:
        """Return how switching follows the dose, up to a factor."""
        if self.name == "saturating":
            return Hill(1, self.half * top)
        return Uniform(1) if self.name == "uniform" else Linear(1)

    def bounds(self, data: Counts) -> tuple[Array, Array]:
        """Return the least and the greatest row."""
        least_ec50 = np.log(data.lowest_dose / data.top_dose / 100)
        low = [-np.inf, -_FASTEST, 0, least_ec50, 0, _SLOWEST, _SLOWEST, 0, 0]
        high = [np.inf, _FASTEST, 10 * _FASTEST, np.log(100), *[_FASTEST] * 3]
        return np.array(low), np.array([*high, _FASTEST * self.induces, _FASTEST * self.inhibits])

    def rates(self, rows: Array, doses: Array) -> Rates:
        """Return the rates of each row at each dose, both in the rows' units."""
        _, lambda0, kill, log_ec50, lag, mu0, nu, induction, inhibition = np.moveaxis(
            rows[..., None], -2, 0
        )
        unit_kill, ec50 = Hill(1), np.exp(log_ec50)
        shape = self.shape(1)
        push = shape.at(doses) / shape.at(np.ones(1))
        return Rates(
            lambda0 - kill * unit_kill.at(doses / ec50) / unit_kill.at(1 / ec50),
            lambda0 - lag,
            mu0 + induction * push,
            nu + inhibition * (1 - push),
        )

    def model(self, row: Array, data: Counts) -> Model:
        """Return a row as a model in the data's units, with the highest dose measured as its top."""
        _, lambda0, kill, _, lag, mu0, nu, induction, inhibition = (row / data.duration).tolist()
        top = data.top_dose
        shape = self.shape(top)
        ec50 = min(top * float(np.exp(row[LOG_EC50])), MAX_DOSE)
        return Model(
            lambda0,
            lambda0 - lag,
            mu0,
            nu + inhibition,
            top,
            reaching(Hill(1, max(ec50, MIN_DOSE_SCALE)), kill, top),
            reaching(shape, induction, top) if induction else None,
            reaching(shape, inhibition, top) if inhibition else None,
            data.time_unit,
        )

    def shapes(self, rows: Array, doses: Array) -> Array:
        """Return sigma, gap and feed, which fix the curve at each dose. See `log_growth`."""
        rates = self.rates(rows, doses)
        f0 = self.rates(rows, np.zeros(1)).settled_f0()
        sigma, gap, _, _ = rates.spectrum()
        return np.array([sigma, gap, rates.slow_share(f0) * gap])


# Uniform inhibition is left out because it would add nothing: a constant dose shows the rate back
# on the drug, and hardly the one without it.
FORMS = (Form("none"), Form("linear", True, True), Form("uniform", True))


def log_growth(shapes: Array, times: Array) -> tuple[Array, Array]:
    """Return ln n(t)/n(0) under a constant dose, and its derivatives by the three `shapes`.

    The size is exp(sigma t) (exp(-gap t) + feed w), with w as in core.flow: nothing cancels.
    """
    sigma, gap, feed = shapes
    w = -np.expm1(-gap * times) / gap
    fading = np.exp(-np.minimum(gap * times, 600))
    rest = fading + feed * w
    by_gap = (feed * (times * fading - w) / gap - times * fading) / rest
    return sigma * times + np.log(rest), np.array([times + 0 * rest, by_gap, w / rest])


def predict(form: Form, rows: Array, data: Counts) -> Array:
    """Return the log count that each row predicts for each measurement."""
    groups = data.groups
    shapes = form.shapes(rows, groups.doses / data.top_dose)
    # In blocks, since log_growth holds a dozen arrays as long as the one it is given.
    logs = []
    for start in range(0, len(data), _BLOCK):
        block = slice(start, start + _BLOCK)
        arms, times = groups.arm[groups.of_row[block]], data.times[block] / data.duration
        logs.append(log_growth(shapes[..., arms], times)[0])
    return rows[..., LOG_N0, None] + np.concatenate(logs, axis=-1)
