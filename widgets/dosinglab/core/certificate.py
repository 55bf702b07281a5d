"""A floor under every schedule at once: the verification argument of optimal control.

Put any continuous price p(f0) on the composition, and let Phi be its integral. If u + p f0' is
never below some floor, the *waste* u + p f0' - floor is never negative. By the chain rule,

    ln n(T)/n(0) = floor T + Phi(f0(0)) - Phi(f0(T)) + the integral of the waste

for every schedule. Phi is bounded, so nothing shrinks faster than the floor in the long run.

This module looks for the price with the highest floor. The search needs no trust, since `floor_of`
works out the floor anew from the price alone. The argument is standard, and is not the paper's.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core import checks
from dosinglab.core.checks import MAX_TIME, Array, Values
from dosinglab.core.floor import dose_table, floor_of, piece_floors
from dosinglab.core.long_run import long_run_optimum
from dosinglab.core.model import Model, start_fraction
from dosinglab.core.rates import Rates
from dosinglab.core.schedule import Schedule, midpoints
from dosinglab.core.simulation import simulate

# A piece of the price is halved while its floor falls short by this share of the model's rates.
SHORTFALL = 2e-6
MOST_NODES, MOST_HALVINGS = 4000, 25


class Certificate:
    """A price that is straight between `nodes` from 0 to 1, and the floor that it proves.

    Its `growth_rate` is that floor: no schedule does better in the long run, from any start.
    """

    def __init__(self, model: Model, nodes: Array, prices: Array) -> None:
        self._model, self._nodes, self._prices = model, nodes, prices
        self._growth_rate = floor_of(model, nodes, prices)

    def __repr__(self) -> str:
        return f"<Certificate: growth_rate={self.growth_rate:.6g}>"

    @property
    def growth_rate(self) -> float:
        """The floor."""
        return self._growth_rate

    def price(self, f0: ArrayLike) -> Values:
        """Return the price p at a sensitive fraction, or at an array of them."""
        return checks.plain(np.interp(checks.numbers("f0", f0, 0, 1), self._nodes, self._prices))

    def least_log_size(self, horizon: ArrayLike, f0: float | None = None) -> Values:
        """Return a value that no schedule's ln n(T)/n(0) is below, at one horizon T or at many.

        It is that of a schedule which wastes nothing, and ends where Phi is largest.
        """
        horizon = checks.numbers("horizon", horizon, 0, MAX_TIME)
        start = start_fraction(self._model, f0)
        # Phi is largest at a node, or where the price falls through 0.
        before, after = self._prices[:-1], self._prices[1:]
        falls = (before > 0) & (after < 0)
        shares = before[falls] / (before - after)[falls]
        peaks = self._nodes[:-1][falls] + shares * np.diff(self._nodes)[falls]
        largest = self._value(np.append(self._nodes, peaks)).max()
        return checks.plain(self.growth_rate * horizon + self._value(start) - largest)

    def waste(self, schedule: Schedule, f0: float | None = None) -> Array:
        """Return a schedule's waste in log size, summed up to each of its times. It never falls."""
        path = simulate(self._model, schedule, f0)
        values = self._value(path.f0)
        elapsed = path.times - path.times[0]
        return path.log_size - self.growth_rate * elapsed + (values - values[0])

    def _value(self, f0: Values) -> Array:
        """Return Phi, the integral of the price from 0. On straight pieces trapezoids are exact."""
        nodes, prices = self._nodes, self._prices
        at_nodes = np.append(0, np.cumsum(midpoints(prices) * np.diff(nodes)))
        piece = np.searchsorted(nodes[1:-1], f0, side="right")
        mean_price = (prices[piece] + np.interp(f0, nodes, prices)) / 2
        return at_nodes[piece] + mean_price * (f0 - nodes[piece])


def certificate(model: Model) -> Certificate:
    """Prove a floor under the growth of every schedule, by a price on the tumor's composition.

    With u the growth rate n'/n, and a price p that is minus the best transient ratio::

        growth_rate = the least u(c, f0) + p(f0) f0'(c, f0), over all doses c and fractions f0

    It is bounded from below, so it holds between grid points too, but for floating-point rounding. It
    lies just under the rate of `long_run_optimum`. It is lower only if some dose can hold a pure
    tumor pure, and that tumor then does better: it must cover that start too.

    Parameters
    ----------
    model : Model

    Returns
    -------
    Certificate
        With `growth_rate`, ``price(f0)``, ``least_log_size(horizon, f0=None)`` and
        ``waste(schedule, f0=None)``.

    References
    ----------
    The paper, Section S1.3, has two theorems that follow from this, as lesson 13 shows. The argument
    is the verification argument of optimal control, and is not the paper's.

    Examples
    --------
    >>> import dosinglab as dl
    >>> proof = dl.certificate(dl.preset("linear-II"))
    >>> round(proof.growth_rate, 5), round(proof.least_log_size(1200), 2)
    (-0.00218, -6.17)
    >>> proof.waste(dl.Schedule.constant(1.537, horizon=1200)).round(2)
    array([0.  , 0.88])
    """
    checks.instance("model", model, Model)
    return _certificate(model)


@lru_cache(maxsize=64)
def _certificate(model: Model) -> Certificate:
    rates = model.rates(dose_table(model)[0])
    scale = max(np.abs(each).max() for each in rates)
    level = highest_floor(model) - 1e-9 * scale
    # Even in log odds, since the price is steep where one kind of cell is rare.
    nodes = np.concatenate([[0], 1 / (1 + np.exp(np.linspace(7, -9, 500))), [1]])
    prices = best_prices(model, nodes, level)
    doubtful = np.arange(nodes.size - 1)
    for _ in range(MOST_HALVINGS):
        ends = np.array([doubtful, doubtful + 1])
        loose = piece_floors(model, nodes[ends], prices[ends]) < level - SHORTFALL * scale
        if not loose.any() or nodes.size + loose.sum() > MOST_NODES:
            break
        middles, places = midpoints(nodes)[doubtful[loose]], doubtful[loose] + 1
        nodes = np.insert(nodes, places, middles)
        prices = np.insert(prices, places, best_prices(model, middles, level))
        added = nodes.searchsorted(middles)
        doubtful = np.union1d(added - 1, added)
    return Certificate(model, nodes, prices)


def highest_floor(model: Model) -> float:
    """Return the best rate at which any fraction can be held: sigma*, or that of a pure tumor."""
    rates = model.rates(dose_table(model)[0])
    pure_sensitive = np.where(rates.mu == 0, rates.lambda0, np.inf).min()
    pure_tolerant = np.where(rates.nu == 0, rates.lambda1, np.inf).min()
    return float(min(long_run_optimum(model).growth_rate, pure_sensitive, pure_tolerant))


def price_limits(rates: Rates, f0: Array, level: float) -> tuple[Array, Array]:
    """Return the lowest and the highest price that keep u + p f0' above `level`, at each fraction.

    `rates` holds an array of doses. Those that raise f0 set one limit, and those that lower it the other.
    """
    drift = rates.drift(f0[:, None])
    with np.errstate(all="ignore"):
        limits = (level - rates.growth(f0[:, None])) / drift
    lowest = limits.max(axis=1, where=drift > 0, initial=-np.inf)
    return lowest, limits.min(axis=1, where=drift < 0, initial=np.inf)


def best_prices(model: Model, f0: Array, level: float) -> Array:
    """Return, of the prices that keep the floor at `level`, those nearest the long-run dosing's own.

    On either side of the optimal fraction that is a limit, and so minus the best transient ratio.
    """
    best = long_run_optimum(model)
    held = model.rates(best.dose).mixed(model.rates(best.rest_dose), best.exposure)
    # Under that dosing the size tends to slow_share(f0) exp(sigma* t), and the price is the slope of
    # the logarithm of that share. If a pure tumor sets the floor, no price is preferred.
    lasting = held.slow_share(f0) * held.spectrum().gap
    usable = (lasting > 0) & (highest_floor(model) == best.growth_rate)
    own = np.divide(held.lambda0 - held.lambda1, lasting, out=np.zeros_like(f0), where=usable)
    return np.clip(own, *price_limits(model.rates(dose_table(model)[0]), f0, level))
