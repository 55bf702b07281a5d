"""Pontryagin's principle for a schedule of equal steps: costates, and what a dose costs.

A cell's *weight* at a time is the number of its descendants at the horizon. The weights p obey
the counts' equation backwards, with A transposed. The paper's multiplier is
gamma = (p0 - p1) / (p0 f0 + p1 (1 - f0)), and the Hamiltonian is u + gamma f0'.
"""

from dataclasses import dataclass

import numpy as np

from dosinglab.core import flow
from dosinglab.core.checks import Array, Values
from dosinglab.core.dynamic_program import candidate_doses
from dosinglab.core.model import Model, has_linear_switching
from dosinglab.core.rates import Rates
from dosinglab.core.responses import LN2, Exponential, Hill, Linear


def hamiltonian(rates: Rates, f0: Values, costate: Values) -> Values:
    """Return growth now, plus the change in f0 at its price."""
    return rates.growth(f0) + costate * rates.drift(f0)


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """A forward and a backward pass through one schedule.

    Averaged over a step, the Hamiltonian is linear in the rates. `per_lambda0`, `per_mu` and
    `per_nu` are its coefficients. They are exact, so the doses that minimise it are stationary
    for the steps as given, however long those are.
    """

    log_size: float
    shares: Array  # the counts at the edges of the steps, scaled to sum to 1
    weights: Array  # likewise
    per_lambda0: Array
    per_mu: Array
    per_nu: Array

    @property
    def f0(self) -> Array:
        """The sensitive fraction at the edges of the steps."""
        return self.shares[0]

    @property
    def costate(self) -> Array:
        """The multiplier gamma at the edges of the steps: d ln n(T) / d f0."""
        with np.errstate(all="ignore"):
            return np.subtract(*self.weights) / (self.weights * self.shares).sum(0)


@np.errstate(all="ignore")
def sensitivity(model: Model, doses: Array, step: float, f0: float) -> Sensitivity:
    """Run the counts forward and the weights backward through `doses`.

    For speed this works on shares, not logarithms. If one state is cut off from the other and
    falls below 1e-308 of it, the result can be NaN, and callers fall back on other methods.
    """
    rates = model.rates(doses)
    exponents, logs = flow.advance(rates, step)
    matrices = np.exp(logs)
    both_ways = np.stack([matrices, matrices.swapaxes(0, 1)[..., ::-1]], axis=2)
    paths = flow.march(both_ways, np.array([[f0, 0.5], [1 - f0, 0.5]]), _apply, _compose)
    paths /= paths[0] + paths[1]
    shares, weights = paths[:, 0], paths[:, 1, ::-1].copy()
    n_start, p_end = shares[:, :-1], weights[:, 1:]
    n_end, p_start = _apply(matrices, n_start), _apply(matrices.swapaxes(0, 1), p_end)

    # Within a step, counts move from one edge's value to the other's in proportion to
    # r(t) = 1 - exp(-gap t), scaled to end at 1, and weights do so in reverse. The mean of their
    # product needs the means of r(t) and r(t) r(step - t). The floor keeps these from cancelling.
    x = np.maximum(rates.spectrum().gap * step, 1e-4)
    rise = -np.expm1(-x)
    mean, overlap = 1 / rise - 1 / x, (2 - rise - 2 * rise / x) / rise**2
    with_start = (mean - overlap) * n_start + overlap * n_end
    with_end = (1 - 2 * mean + overlap) * n_start + (mean - overlap) * n_end
    product = p_start[:, None] * with_start + p_end[:, None] * with_end
    product /= p_end[0] * n_end[0] + p_end[1] * n_end[1]
    return Sensitivity(
        log_size=float((exponents + np.log(n_end[0] + n_end[1])).sum()),
        shares=shares,
        weights=weights,
        per_lambda0=product[0, 0],
        per_mu=product[1, 0] - product[0, 0],
        per_nu=product[0, 1] - product[1, 1],
    )


def dose_slope(model: Model, passes: Sensitivity, doses: Array) -> Array:
    """Return the slope of each step's mean Hamiltonian against its dose, at doses above 0."""
    slope = -passes.per_lambda0 * model.kill.derivative(doses)
    if model.induction:
        slope += passes.per_mu * model.induction.derivative(doses)
    if model.inhibition:
        slope -= passes.per_nu * model.inhibition.derivative(doses)
    return slope


@np.errstate(all="ignore")
def best_response(model: Model, passes: Sensitivity, toll: float = 0) -> Array:
    """Return the doses that minimise each step's Hamiltonian, plus `toll` times the dose.

    In the paper's linear setting a unit of dose has a fixed price in tolerance, and buys less and
    less kill. The best dose is where the two meet. Other models try a grid of doses.
    """
    if not has_linear_switching(model):
        grid = candidate_doses(model, 100)
        lambda0, _, mu, nu = model.rates(grid[:, None])
        costs = lambda0 * passes.per_lambda0 + mu * passes.per_mu + nu * passes.per_nu
        return grid[(costs + toll * grid[:, None]).argmin(axis=0)]
    k, m = (r.slope if isinstance(r, Linear) else 0 for r in (model.induction, model.inhibition))
    price = k * passes.per_mu - m * passes.per_nu + toll
    kill = model.kill
    assert isinstance(kill, Hill | Exponential)
    worth = passes.per_lambda0 * (kill.effect / kill.ec50)
    bargain = np.divide(worth, price, out=np.full_like(price, np.inf), where=price > 0)
    doses = np.sqrt(bargain) - 1 if isinstance(kill, Hill) else np.log2(LN2 * bargain)
    return np.fmin(np.fmax(kill.ec50 * doses, 0), model.c_max)


def _apply(matrix: Array, vector: Array) -> Array:
    return np.einsum("ij...,j...->i...", matrix, vector)


def _compose(later: Array, earlier: Array) -> Array:
    # Only directions matter, so long products are scaled back before they can overflow.
    product = np.einsum("ij...,jk...->ik...", later, earlier)
    return product / product.sum(axis=(0, 1))
