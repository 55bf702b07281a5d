"""Dose responses: how much a dose changes a rate. Each is 0 at dose 0 and never falls."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core import checks
from dosinglab.core.checks import MAX_DOSE, MAX_RATE, MIN_DOSE_SCALE, Array, Values

LN2 = float(np.log(2))


class Response(ABC):
    """A dose response. Call it with a dose, or an array of doses, to get the effect."""

    def __call__(self, dose: ArrayLike) -> Values:
        return checks.plain(self.at(checks.numbers("dose", dose, 0, np.finfo(float).max)))

    @abstractmethod
    def at(self, dose: Array) -> Array:
        """Return the effect of doses that are already checked."""

    @abstractmethod
    def derivative(self, dose: Array) -> Array:
        """Return the slope of the response at doses above 0."""


@dataclass(frozen=True)
class Linear(Response):
    """An effect in proportion to the dose c::

        response(c) = slope * c

    Parameters
    ----------
    slope : float
        The effect of one unit of dose.

    References
    ----------
    The paper, Section 4.3: linear induction, whose slopes it calls k and m.

    Examples
    --------
    >>> import dosinglab as dl
    >>> dl.Linear(0.5)([0, 1, 4])
    array([0. , 0.5, 2. ])
    """

    slope: float

    def __post_init__(self) -> None:
        checks.store(self, "slope", 0, MAX_RATE / MIN_DOSE_SCALE)

    def at(self, dose: Array) -> Array:
        return self.slope * dose

    def derivative(self, dose: Array) -> Array:
        return np.full_like(dose, self.slope)


@dataclass(frozen=True)
class Uniform(Response):
    """The whole effect at any dose c above 0::

        response(c) = effect if c > 0 else 0

    Parameters
    ----------
    effect : float
        The change in the rate while the drug is present.

    References
    ----------
    The paper, Section 4.3: uniform induction.

    Examples
    --------
    >>> import dosinglab as dl
    >>> dl.Uniform(0.5)([0, 0.001, 4])
    array([0. , 0.5, 0.5])
    """

    effect: float

    def __post_init__(self) -> None:
        checks.store(self, "effect", 0, MAX_RATE)

    def at(self, dose: Array) -> Array:
        return np.where(dose > 0, self.effect, 0.0)

    def derivative(self, dose: Array) -> Array:
        return np.zeros_like(dose)


@dataclass(frozen=True)
class Hill(Response):
    """An effect that saturates as the dose c grows::

        response(c) = effect * c**n / (c**n + ec50**n)

    Parameters
    ----------
    effect : float
        The effect of an unlimited dose.
    ec50 : float
        The dose that gives half of it.
    n : float
        The steepness, from 0.1 to 100. With 1 this is the Michaelis-Menten curve.

    References
    ----------
    The paper, Section 4.2, whose kill has n = 1. Other steepnesses are our extension.

    Examples
    --------
    >>> import dosinglab as dl
    >>> dl.Hill(0.08)([0, 1, 3])
    array([0.  , 0.04, 0.06])
    """

    effect: float
    ec50: float = 1.0
    n: float = 1.0

    def __post_init__(self) -> None:
        checks.store(self, "effect", 0, MAX_RATE)
        checks.store(self, "ec50", MIN_DOSE_SCALE, MAX_DOSE)
        checks.store(self, "n", 0.1, 100)

    def _saturation(self, dose: Array) -> Array:
        # This is c**n / (c**n + ec50**n), whose powers could both overflow. Here an infinite
        # power gives the right limit, 0.
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / (1 + (self.ec50 / np.abs(dose)) ** self.n)

    def at(self, dose: Array) -> Array:
        return self.effect * self._saturation(dose)

    def derivative(self, dose: Array) -> Array:
        saturation = self._saturation(dose)
        return self.effect * self.n * saturation * (1 - saturation) / dose


@dataclass(frozen=True)
class Exponential(Response):
    """An effect whose remainder halves with every `ec50` of the dose c::

        response(c) = effect * (1 - 2**(-c / ec50))

    Parameters
    ----------
    effect : float
        The effect of an unlimited dose.
    ec50 : float
        The dose that gives half of it.

    References
    ----------
    The paper, Section S1.7: the kill of WiDr cells.

    Examples
    --------
    >>> import dosinglab as dl
    >>> dl.Exponential(1)([1, 2, 3])
    array([0.5  , 0.75 , 0.875])
    """

    effect: float
    ec50: float = 1.0

    def __post_init__(self) -> None:
        checks.store(self, "effect", 0, MAX_RATE)
        checks.store(self, "ec50", MIN_DOSE_SCALE, MAX_DOSE)

    def at(self, dose: Array) -> Array:
        return -self.effect * np.expm1(-LN2 * dose / self.ec50)

    def derivative(self, dose: Array) -> Array:
        return self.effect * LN2 / self.ec50 * np.exp2(-dose / self.ec50)


def strength_of(response: Response) -> float:
    """Return the slope of a linear response, or the greatest effect of another."""
    assert isinstance(response, Linear | Uniform | Hill | Exponential)
    return response.slope if isinstance(response, Linear) else response.effect


def with_strength(response: Response, strength: float) -> Response:
    """Return a response of the same shape with this slope or greatest effect."""
    assert isinstance(response, Linear | Uniform | Hill | Exponential)
    return Linear(strength) if isinstance(response, Linear) else replace(response, effect=strength)


def reaching(response: Response, effect: float, dose: float) -> Response:
    """Return a response of the same shape that has this effect at this dose, or the most it can."""
    strength = effect / max(with_strength(response, 1)(dose), 1e-300)
    if not isinstance(response, Linear):
        strength = min(strength, MAX_RATE)
    return with_strength(response, strength)
