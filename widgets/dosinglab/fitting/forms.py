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

# Written in these terms, every valid model lies in a box, and what counts cannot tell apart lies
# along straight lines.
NAMES = (
    "log_n0",
    "lambda0",
    "kill",  # at the top dose
    "log_ec50",
    "log_steepness",  # of the kill: Hill's n
    "delay",  # until then, a culture grows as if untreated
    "handicap",  # lambda0 - lambda1
    "mu0",
    "nu",  # the rate back at the top dose
    "induction",  # at the top dose
    "inhibition",  # how much higher the rate back is without the drug
    "half",  # the half-way dose of induction that saturates
    "sharpness",  # and its steepness
)
LOG_N0, LAMBDA0, KILL, LOG_EC50, LOG_STEEPNESS, DELAY = range(6)
HANDICAP, MU0, NU, INDUCTION, INHIBITION, HALF, SHARPNESS = range(6, len(NAMES))
_FASTEST, _SLOWEST = 300.0, 1e-6
_BLOCK = 10_000


@dataclass(frozen=True)
class Form:
    """A family of models: how switching follows the dose, and which rates it moves.

    A `steep` form fits the steepness of the kill, and a `delayed` one when the drug begins to act.
    """

    name: str
    induces: bool = False
    inhibits: bool = False
    steep: bool = False
    delayed: bool = False

    @property
    def title(self) -> str:
        """The form in words, such as "no induction"."""
        return f"{self.name.replace('none', 'no')} induction" if self.has_tolerance else self.name

    @property
    def extras(self) -> str:
        """What the form adds to the paper's model, in words."""
        added = (("a steep kill", self.steep), ("a delay", self.delayed))
        return " and ".join(name for name, has in added if has)

    @property
    def has_tolerance(self) -> bool:
        return self.name != "one state"

    @property
    def free(self) -> list[int]:
        """The entries of a row that are fitted."""
        free = [LOG_N0, LAMBDA0, KILL, LOG_EC50]
        for entries, wanted in (
            ([LOG_STEEPNESS], self.steep),
            ([DELAY], self.delayed),
            ([HANDICAP, MU0, NU], self.has_tolerance),
            ([INDUCTION], self.induces),
            ([INHIBITION], self.inhibits),
            ([HALF], self.name == "saturating"),
        ):
            if wanted:
                free += entries
        return free

    def bounds(self, data: Counts) -> tuple[Array, Array]:
        """Return the least and the greatest row."""
        # Far below its EC50 a steep kill is all but nothing, and no model could scale that up.
        ec50 = data.lowest_dose / data.top_dose / 100, 3 if self.steep else 100
        ranges = {
            "log_n0": (-np.inf, np.inf),
            "lambda0": (-_FASTEST, _FASTEST),
            "kill": (0, 10 * _FASTEST),
            "log_ec50": np.log(ec50),
            "log_steepness": np.log((0.3, 8) if self.steep else (1, 1)),
            "delay": (0, 0.5 if self.delayed else 0),
            "handicap": (0, _FASTEST),
            "mu0": (_SLOWEST, _FASTEST),
            "nu": (_SLOWEST, _FASTEST),
            "induction": (0, _FASTEST if self.induces else 0),
            "inhibition": (0, _FASTEST if self.inhibits else 0),
            "half": (0, np.inf),
            "sharpness": (0, np.inf),
        }
        low, high = np.transpose([ranges[name] for name in NAMES])
        return low, high

    def rates(self, rows: Array, doses: Array) -> Rates:
        """Return the rates of each row at each dose, both in the rows' units."""
        entry = np.moveaxis(rows[..., None], -2, 0)
        killed = _hill_share(doses, np.exp(entry[LOG_EC50]), np.exp(entry[LOG_STEEPNESS]))
        if self.name == "saturating":
            push = _hill_share(doses, entry[HALF], entry[SHARPNESS])
        else:
            push = np.sign(doses) if self.name == "uniform" else doses
        return Rates(
            entry[LAMBDA0] - entry[KILL] * killed,
            entry[LAMBDA0] - entry[HANDICAP],
            entry[MU0] + entry[INDUCTION] * push,
            entry[NU] + entry[INHIBITION] * (1 - push),
        )

    def model(self, row: Array, data: Counts) -> Model:
        """Return a row as a model in the data's units, with the highest dose measured as its top.

        A model has no delay, and none is needed for the long run.
        """
        rate, top = (row / data.duration).tolist(), data.top_dose
        ec50 = float(np.clip(top * np.exp(row[LOG_EC50]), MIN_DOSE_SCALE, MAX_DOSE))
        kill = Hill(1, ec50, float(np.exp(row[LOG_STEEPNESS])))
        shape: Response = Uniform(1) if self.name == "uniform" else Linear(1)
        if self.name == "saturating":
            shape = Hill(1, row[HALF] * top, row[SHARPNESS])
        return Model(
            rate[LAMBDA0],
            rate[LAMBDA0] - rate[HANDICAP],
            rate[MU0],
            rate[NU] + rate[INHIBITION],
            top,
            reaching(kill, rate[KILL], top),
            reaching(shape, rate[INDUCTION], top) if rate[INDUCTION] else None,
            reaching(shape, rate[INHIBITION], top) if rate[INHIBITION] else None,
            data.time_unit,
        )

    def readable(self, rows: Array, data: Counts) -> dict[str, Array]:
        """Return the parameters of the rows by name, in the data's units."""
        # Each rate without the drug, and at the top dose.
        lambda0, lambda1, mu, nu = (
            np.broadcast_to(each, (len(rows), 2)).T for each in self.rates(rows, np.array([0.0, 1]))
        )

        def rate(values: Array) -> Array:
            # A rate that stands at the floor of the search is no rate at all.
            return np.where(np.abs(values) > 10 * _SLOWEST, values / data.duration, 0)

        every = (
            ("λ₀", rate(lambda0[0]), True),
            ("kill at top dose", rate(lambda0[0] - lambda0[1]), True),
            ("EC₅₀", data.top_dose * np.exp(rows[:, LOG_EC50]), True),
            ("steepness of the kill", np.exp(rows[:, LOG_STEEPNESS]), self.steep),
            ("delay", data.duration * rows[:, DELAY], self.delayed),
            ("λ₁", rate(lambda1[0]), self.has_tolerance),
            ("μ₀", rate(mu[0]), self.has_tolerance),
            ("ν₀", rate(nu[0]), self.has_tolerance),
            ("μ at top dose", rate(mu[1]), self.induces),
            ("ν at top dose", rate(nu[1]), self.inhibits),
            ("λ₁ − ν at top dose", rate(lambda1[1] - nu[1]), self.has_tolerance),
        )
        return {name: values for name, values, fitted in every if fitted}

    def shapes(self, rows: Array, doses: Array) -> Array:
        """Return the five numbers that fix the curve at each dose. See `log_growth`."""
        rates, untreated = self.rates(rows, doses), self.rates(rows, np.zeros(1))
        if self.has_tolerance:
            sigma, gap, _, _ = rates.spectrum()
            feed = rates.slow_share(untreated.settled_f0()) * gap
            before = untreated.spectrum().sigma
        else:
            # With feed equal to gap, the curve is a plain exponential.
            sigma, gap, feed, before = rates.lambda0, 1.0, 1.0, untreated.lambda0
        return np.array(np.broadcast_arrays(sigma, gap, feed, before, rows[..., DELAY, None]))


# Uniform inhibition is left out because it would add nothing: a constant dose shows the rate back
# on the drug, and hardly the one without it.
FORMS = (Form("none"), Form("linear", True, True), Form("uniform", True))
# The rival without tolerant cells.
ONE_STATE = Form("one state", steep=True, delayed=True)


def _hill_share(doses: Array, half: Array, steepness: Array) -> Array:
    """Return a Hill curve that is scaled to 1 at the top dose."""
    dosed, halfway = doses**steepness, half**steepness
    return dosed * (1 + halfway) / (dosed + halfway)


def log_growth(shapes: Array, times: Array) -> tuple[Array, Array]:
    """Return ln n(t)/n(0) under a constant dose, and its derivatives by the five `shapes`.

    Until `delay` the culture grows at the rate `before`. In a further time t its size is multiplied
    by exp(sigma t) (exp(-gap t) + feed w), with w as in core.flow: nothing cancels.
    """
    sigma, gap, feed, before, delay = shapes
    waited = np.minimum(times, delay)
    t = times - waited
    w = -np.expm1(-gap * t) / gap
    fading = np.exp(-np.minimum(gap * t, 600))
    rest = fading + feed * w
    by_gap = (feed * (t * fading - w) / gap - t * fading) / rest
    slope = sigma + (feed - gap) * fading / rest
    by_delay = np.where(t > 0, before - slope, 0)
    size = before * waited + sigma * t + np.log(rest)
    return size, np.array([t, by_gap, w / rest, waited, by_delay])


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
