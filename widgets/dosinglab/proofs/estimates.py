"""The estimates in the proof of Lemma 3: ours, and the closing one as the paper prints it."""

from dataclasses import dataclass

import numpy as np

from dosinglab.core.model import Model
from dosinglab.core.rates import Rates


@dataclass(frozen=True)
class Constants:
    """What the proof needs to know of a model, over all its doses."""

    selection: float  # a, the largest |lambda0(c) - lambda1|
    steepness: float  # G, a bound on |d f0' / d f0|
    exchange: float  # the least of mu and nu

    @classmethod
    def of(cls, model: Model) -> "Constants":
        """Find the constants. Each rate is monotone in the dose, so its extremes are at the ends."""
        ends = model.rates([0, model.c_max])
        selection = float(np.abs(ends.lambda0 - ends.lambda1).max())
        return cls(selection, selection + ends.mu[1] + ends.nu[0], min(ends.mu[0], ends.nu[1]))

    def residual(self, length: float = 1) -> float:
        """Return the bound on |P(g)| / epsilon. For the shortest length allowed it is C1."""
        return 1 / length + self.steepness

    @property
    def error(self) -> float:
        """D, the bound on |mean growth rate - sigma| / epsilon."""
        return self.selection * (1 + self.residual() / self.exchange) if self.exchange else np.inf


def coefficients(rates: Rates) -> tuple[float, float, float]:
    """Return alpha, beta and nu of P(x) = alpha x**2 + beta x + nu, the paper's form of the drift."""
    alpha = rates.lambda1 - rates.lambda0
    return alpha, -alpha - rates.mu - rates.nu, rates.nu


def level_root(rates: Rates, level: float) -> float:
    """Return the x at which P falls through `level`, by the quadratic formula; NaN if nowhere."""
    alpha, beta, nu = coefficients(rates)
    with np.errstate(all="ignore"):
        root = np.sqrt(np.float64(beta**2 - 4 * alpha * (nu - level)))
        return float(2 * (nu - level) / (root - beta) if beta < 0 else (-beta - root) / (2 * alpha))


def distance_bound(rates: Rates, residual: float) -> float:
    """Return how far from P's root a point of [0, 1] can lie, if |P| is at most `residual` there."""
    exchange = min(rates.mu, rates.nu)
    return residual / exchange if exchange else np.inf


def printed_c1(model: Model) -> float:
    return 1 + 3 * (model.lambda0 + model.lambda1) + model.rates(model.c_max).mu + model.nu0


def printed_c2(model: Model) -> float:
    """Return the epsilon up to which the paper claims |g - f0| <= 2 C1 epsilon."""
    nu_min = model.rates(model.c_max).nu
    return min(
        2 * np.sqrt(model.mu0 * nu_min) / (model.lambda0 + model.lambda1), nu_min
    ) / printed_c1(model)
