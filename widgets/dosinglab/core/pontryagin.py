"""Pontryagin's principle for a schedule of equal steps: Section S1.2 of the paper.

A dose acts twice: on the growth rate u now, and on the sensitive fraction f0, which matters
later. The costate gamma = d ln n(T) / d f0 is the price of that, and the principle says that the
best schedule minimises, at every moment, the Hamiltonian

    H = u + gamma f0'.

We find gamma from the cells' *weights*. A cell's weight is the number of its descendants at the
horizon. The weights p obey the counts' equation backwards, with A transposed, and

    gamma = (p0 - p1) / (p0 f0 + p1 (1 - f0)),   H = p·A n / p·n.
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
    """Return H: growth now, plus the change in f0 at its price. The arguments broadcast."""
    return rates.growth(f0) + costate * rates.drift(f0)


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """A forward and a backward pass through one schedule.

    Averaged over a step, the Hamiltonian is linear in the rates. `per_lambda0`, `per_mu` and
    `per_nu` are its coefficients. They are exact, so the doses that minimise it are stationary
    for the steps as given, however long those are.
    """

    log_size: float
    shares: Array  # (2, steps + 1): the counts at the edges of the steps, scaled to sum to 1
    weights: Array  # likewise
    per_lambda0: Array  # (steps,), as are the next two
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
            p0, p1 = self.weights
            return (p0 - p1) / (self.weights * self.shares).sum(axis=0)


@np.errstate(all="ignore")
def sensitivity(model: Model, doses: Array, step: float, f0: float) -> Sensitivity:
    """Run the counts forward and the weights backward through `doses`, of shape (steps,).

    Each step lasts `step`, and the tumor starts at the fraction `f0`. Written out, p·A n is
    lambda0 p0 n0 + mu (p1 - p0) n0 + nu (p0 - p1) n1 + lambda1 p1 n1, which gives the coefficients.

    For speed this works on shares, not logarithms. If one state is cut off from the other and
    falls below 1e-308 of it, the result can be NaN, and callers fall back on other methods.
    """
    rates = model.rates(doses)
    exponents, logs = flow.advance(rates, step)
    matrices = np.exp(logs)
    # One call runs both passes: the weights go through the transposed matrices, last step first.
    # At the horizon both kinds of cell weigh the same.
    transposed = matrices.swapaxes(0, 1)
    both_ways = np.stack([matrices, transposed[..., ::-1]], axis=2)
    paths = flow.path_through(both_ways, np.array([[f0, 0.5], [1 - f0, 0.5]]), _apply, _compose)
    paths /= paths[0] + paths[1]
    shares = paths[:, 0]
    weights = paths[:, 1, ::-1].copy()

    # The counts n and weights p at both ends of each step, on that step's own scale.
    n_start, p_end = shares[:, :-1], weights[:, 1:]
    n_end, p_start = _apply(matrices, n_start), _apply(transposed, p_end)
    # product[i, j] is to be the mean of p_i n_j over a step. For a short step, either end would do.
    # Within a longer one, counts move from one end's value to the other's in proportion to
    # r(t) = 1 - exp(-gap t), scaled to end at 1, and weights do so in reverse. So we need the
    # `mean` of r(t), and the `overlap`, that of r(t) r(step - t). The floor keeps their digits.
    x = np.maximum(rates.spectrum().gap * step, 1e-4)
    rise = -np.expm1(-x)
    mean = 1 / rise - 1 / x
    overlap = (2 - rise - 2 * rise / x) / rise**2
    with_start = (mean - overlap) * n_start + overlap * n_end
    with_end = (1 - 2 * mean + overlap) * n_start + (mean - overlap) * n_end
    product = p_start[:, None] * with_start + p_end[:, None] * with_end
    product /= p_end[0] * n_end[0] + p_end[1] * n_end[1]
    per_lambda0 = product[0, 0]
    per_mu = product[1, 0] - product[0, 0]
    per_nu = product[0, 1] - product[1, 1]
    log_size = float((exponents + np.log(n_end[0] + n_end[1])).sum())
    return Sensitivity(log_size, shares, weights, per_lambda0, per_mu, per_nu)


def dose_slope(model: Model, passes: Sensitivity, doses: Array) -> Array:
    """Return dH/dc for each step, by the chain rule, at `doses` above 0 of shape (steps,).

    Times the step's length, it is the gradient of the final log size.
    """
    slope = -passes.per_lambda0 * model.kill.derivative(doses)
    if model.induction:
        slope += passes.per_mu * model.induction.derivative(doses)
    if model.inhibition:
        slope -= passes.per_nu * model.inhibition.derivative(doses)
    return slope


@np.errstate(all="ignore")
def best_response(model: Model, passes: Sensitivity, dose_price: float = 0) -> Array:
    """Return, for each step, the dose c that minimises H + `dose_price` c.

    The paper has no `dose_price`. Lesson 11 uses it to charge for the drug itself.

    In the paper's linear setting a unit of dose has a fixed `price`, for the tolerance that it causes,
    and buys less and less kill. With x = c / ec50, the last unit is worth

        worth / (1 + x)**2    for a Michaelis-Menten kill,
        worth ln 2 / 2**x     for an exponential one.

    The best dose is where that has fallen to the price. Other models try a grid of doses.
    """
    if not has_linear_switching(model):
        grid = candidate_doses(model, 100)
        lambda0, _, mu, nu = model.rates(grid[:, None])
        costs = lambda0 * passes.per_lambda0 + mu * passes.per_mu + nu * passes.per_nu
        return grid[(costs + dose_price * grid[:, None]).argmin(axis=0)]
    price = np.full_like(passes.per_mu, dose_price)
    if isinstance(model.induction, Linear):
        price += model.induction.slope * passes.per_mu
    if isinstance(model.inhibition, Linear):
        price -= model.inhibition.slope * passes.per_nu
    kill = model.kill
    assert isinstance(kill, Hill | Exponential)
    worth = passes.per_lambda0 * (kill.effect / kill.ec50)
    # A dose that costs nothing is given in full.
    worth_per_price = np.where(price > 0, worth / price, np.inf)
    x = np.sqrt(worth_per_price) - 1 if isinstance(kill, Hill) else np.log2(LN2 * worth_per_price)
    return np.fmin(np.fmax(kill.ec50 * x, 0), model.c_max)


def _apply(matrix: Array, vector: Array) -> Array:
    return np.einsum("ij...,j...->i...", matrix, vector)


def _compose(later: Array, earlier: Array) -> Array:
    # Only directions matter, so long products are scaled back before they can overflow.
    product = np.einsum("ij...,jk...->ik...", later, earlier)
    return product / product.sum(axis=(0, 1))
