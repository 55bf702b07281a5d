"""The two-state model: its parameters, and the rates at a dose."""

import reprlib
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core import checks
from dosinglab.core.checks import MAX_DOSE, MAX_RATE, MIN_DOSE_SCALE, ROUNDING, Array
from dosinglab.core.rates import Rates
from dosinglab.core.responses import Exponential, Hill, Linear, Response, Uniform


@dataclass(frozen=True)
class Model:
    """A tumor of sensitive (type 0) and tolerant (type 1) cells, and what a drug does to it.

    Each state grows at its own net rate, and cells switch between them. At the dose c::

        lambda0(c) = lambda0 - kill(c)      growth of sensitive cells
        mu(c) = mu0 + induction(c)          sensitive to tolerant
        nu(c) = nu0 - inhibition(c)         tolerant to sensitive

    Tolerant cells grow at `lambda1` under any dose. Induction alone is the paper's Case I,
    inhibition alone its Case II, and both its Case III.

    Parameters
    ----------
    lambda0, lambda1 : float
        Net growth rates of sensitive and of tolerant cells, without the drug.
    mu0 : float
        The rate at which a sensitive cell turns tolerant, without the drug.
    nu0 : float
        The rate at which a tolerant cell turns sensitive, without the drug.
    c_max : float
        The highest dose allowed.
    kill : Linear, Uniform, Hill or Exponential
        Taken from `lambda0`.
    induction : Linear, Uniform, Hill, Exponential or None
        Added to `mu0`.
    inhibition : Linear, Uniform, Hill, Exponential or None
        Taken from `nu0`, which it may not exceed.
    time_unit : str
        The unit that the rates are per, in the singular. It only labels plots.

    References
    ----------
    The paper, Sections 4.1 to 4.3.

    Examples
    --------
    >>> import dosinglab as dl
    >>> model = dl.Model(0.04, 0.001, 0.0004, 0.004, 10, dl.Hill(0.08), dl.Linear(0.0004))
    >>> rates = model.rates(3)
    >>> round(rates.lambda0, 6), round(rates.mu, 6), round(rates.nu, 6)
    (-0.02, 0.0016, 0.004)
    """

    lambda0: float
    lambda1: float
    mu0: float
    nu0: float
    c_max: float
    kill: Response
    induction: Response | None = None
    inhibition: Response | None = None
    time_unit: str = field(default="hour", compare=False)

    def __post_init__(self) -> None:
        checks.store(self, "lambda0", -MAX_RATE, MAX_RATE)
        checks.store(self, "lambda1", -MAX_RATE, MAX_RATE)
        checks.store(self, "mu0", 0, MAX_RATE)
        checks.store(self, "nu0", 0, MAX_RATE)
        checks.store(self, "c_max", MIN_DOSE_SCALE, MAX_DOSE)
        for name in ("kill", "induction", "inhibition"):
            response = getattr(self, name)
            if response is None and name != "kill":
                continue
            if not isinstance(response, Response):
                raise ValueError(
                    f"{name} must be a Linear, Uniform, Hill or Exponential response, "
                    f"not {reprlib.repr(response)}"
                )
            checks.number(f"{name} at c_max", response(self.c_max), 0, MAX_RATE)
        if self.inhibition and self.inhibition(self.c_max) > self.nu0 * (1 + ROUNDING):
            raise ValueError(
                f"inhibition at c_max is {self.inhibition(self.c_max):g}, but may be at most "
                f"nu0 = {self.nu0:g}: a switching rate cannot be negative"
            )
        if not isinstance(self.time_unit, str) or not 0 < len(self.time_unit) <= 20:
            raise ValueError("time_unit must be a word of 1 to 20 characters, such as 'day'")

    def rates(self, dose: ArrayLike) -> Rates:
        """Return the rates `lambda0`, `lambda1`, `mu` and `nu` at a dose, or at an array of them.

        Each has the shape of `dose`, but for `lambda1`, which is one number. The result's
        ``growth(f0)`` and ``drift(f0)`` are n'/n and f0' at the sensitive fraction `f0`.
        """
        c = allowed_doses(self, "dose", dose)
        mu = self.mu0 + (self.induction.at(c) if self.induction else 0 * c)
        nu = self.nu0 - (self.inhibition.at(c) if self.inhibition else 0 * c)
        # An inhibition that just cancels nu0 can round to either side of 0.
        nu = np.where(nu > 4 * np.finfo(float).eps * self.nu0, nu, 0.0)
        lambda0 = self.lambda0 - self.kill.at(c)
        return Rates(checks.plain(lambda0), self.lambda1, checks.plain(mu), checks.plain(nu))


def allowed_doses(model: Model, name: str, doses: ArrayLike) -> Array:
    """Return `doses` as an array, if `model` is a Model and allows them."""
    checks.instance("model", model, Model)
    try:
        return checks.numbers(name, doses, 0, model.c_max * (1 + ROUNDING))
    except ValueError as error:
        raise ValueError(f"{error} (the model's c_max is {model.c_max:g})") from None


def start_fraction(model: Model, f0: float | None) -> float:
    """Return `f0`, checked, or for None the drug-free equilibrium."""
    checks.instance("model", model, Model)
    return float(model.rates(0).settled_f0()) if f0 is None else checks.number("f0", f0, 0, 1)


def uniform_twin(model: Model) -> Model:
    """Return the tumor whose switching is, at every dose above 0, what this one's is at the top dose.

    Examples
    --------
    >>> import dosinglab as dl
    >>> uniform_twin(dl.preset("linear-I")).induction
    Uniform(effect=0.004)
    """
    switching = (model.induction, model.inhibition)
    induction, inhibition = (each and Uniform(each(model.c_max)) for each in switching)
    return replace(model, induction=induction, inhibition=inhibition)


def has_linear_switching(model: Model) -> bool:
    """Tell whether this is the paper's linear setting: linear mu and nu, and a saturating kill."""
    kill = model.kill
    saturating = isinstance(kill, Exponential) or (isinstance(kill, Hill) and kill.n == 1)
    switching = (model.induction, model.inhibition)
    return saturating and all(each is None or isinstance(each, Linear) for each in switching)


def has_uniform_switching(model: Model) -> bool:
    """Tell whether all doses above 0 switch cells alike, so that only 0 and c_max are of use."""
    switching = (model.induction, model.inhibition)
    return all(each is None or isinstance(each, Uniform) for each in switching)
