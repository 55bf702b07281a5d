"""Long-run growth under constant and pulsed dosing, and the best that any schedule can do."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core import checks, flow
from dosinglab.core.checks import MAX_TIME, MIN_TIME, Array, Values
from dosinglab.core.model import Model, allowed_doses, has_linear_switching, has_uniform_switching
from dosinglab.core.rates import Rates
from dosinglab.core.search import dose_grid, minimize_dose, minimize_pair


@dataclass(frozen=True)
class Equilibrium:
    """The long-run `growth_rate` and sensitive fraction `f0`."""

    growth_rate: Values
    f0: Values


@dataclass(frozen=True)
class LongRunOptimum:
    """`dose` for the share `exposure` of the time, else `rest_dose`, and where that leads."""

    dose: float
    exposure: float
    rest_dose: float
    growth_rate: float
    f0: float


def equilibrium(model: Model, dose: ArrayLike, exposure: ArrayLike = 1.0) -> Equilibrium:
    """Find where a constant dose, or very fast pulses of it, take the tumor in the long run.

    Parameters
    ----------
    model : Model
    dose : float or array_like
    exposure : float or array_like
        The share of the time on the drug. It broadcasts with `dose`.

    Returns
    -------
    Equilibrium
        With `growth_rate` (sigma) and `f0`, the sensitive fraction.
    """
    dose, exposure = allowed_doses(model, "dose", dose), checks.numbers("exposure", exposure, 0, 1)
    checks.broadcastable(dose=dose, exposure=exposure)
    rates = model.rates(dose).mixed(model.rates(0), exposure)
    return Equilibrium(checks.plain(rates.spectrum().sigma), checks.plain(rates.settled_f0()))


def periodic_growth_rate(
    model: Model, dose: ArrayLike, exposure: ArrayLike, cycle: ArrayLike
) -> Values:
    """Compute the exact long-run growth rate under on/off cycles of a given length.

    Parameters
    ----------
    model : Model
    dose : float or array_like
    exposure : float or array_like
        The share of each cycle on the drug.
    cycle : float or array_like
        The length of a cycle. All three broadcast.

    Returns
    -------
    float or ndarray
    """
    dose, exposure = allowed_doses(model, "dose", dose), checks.numbers("exposure", exposure, 0, 1)
    cycle = checks.numbers("cycle", cycle, MIN_TIME, MAX_TIME)
    checks.broadcastable(dose=dose, exposure=exposure, cycle=cycle)
    dose, exposure, cycle = np.broadcast_arrays(dose, exposure, cycle)
    on_exponent, on = flow.advance(model.rates(dose), exposure * cycle)
    off_exponent, off = flow.advance(model.rates(0), (1 - exposure) * cycle)
    root = flow.log_perron_root(flow.compose(off, on))
    return checks.plain((on_exponent + off_exponent + root) / cycle)


def long_run_optimum(model: Model) -> LongRunOptimum:
    """Find the dosing with the lowest long-run growth rate, over all schedules.

    Holding one fraction still takes at most two doses, so the optimum is a constant dose or a
    fast alternation of two. Of equally good answers the constant one is returned.

    Parameters
    ----------
    model : Model

    Returns
    -------
    LongRunOptimum
        Give `dose` for the share `exposure` of the time and the lower `rest_dose` otherwise;
        the tumor then has `growth_rate` and sensitive fraction `f0`. A constant dose has
        exposure 1 and rest dose 0.
    """
    checks.instance("model", model, Model)
    return _optimum(model)


@lru_cache(maxsize=256)
def best_constant_dose(model: Model) -> float:
    """Return the constant dose with the lowest long-run growth rate."""
    grid = dose_grid(model, 160)
    return float(minimize_dose(lambda doses: model.rates(doses).spectrum().sigma, grid)[0])


@lru_cache(maxsize=256)
def _optimum(model: Model) -> LongRunOptimum:
    constant = alternation(model, best_constant_dose(model), 1.0, 0.0)
    # Here the mean of two doses switches cells as their alternation does, and kills more.
    if has_linear_switching(model):
        return constant

    def pair_rate(first: Array, second: Array) -> Array:
        one, other = model.rates(first), model.rates(second)
        return one.mixed(other, best_share(one, other)).spectrum().sigma

    if has_uniform_switching(model):
        dose, rest = model.c_max, 0.0
    else:
        dose, rest = minimize_pair(pair_rate, np.union1d(dose_grid(model, 120), constant.dose))
    exposure = float(best_share(model.rates(dose), model.rates(rest)))
    pulsed = alternation(model, dose, exposure, rest)
    noise = 1e-13 * max(map(abs, model.rates(constant.dose)))
    wins = 0 < exposure < 1 and pulsed.growth_rate < constant.growth_rate - noise
    return pulsed if wins else constant


def alternation(model: Model, dose: float, exposure: float, rest_dose: float) -> LongRunOptimum:
    """Return where a fast alternation of two doses leads."""
    rates = model.rates(dose).mixed(model.rates(rest_dose), exposure)
    sigma, f0 = float(rates.spectrum().sigma), float(rates.settled_f0())
    return LongRunOptimum(dose, exposure, rest_dose, sigma, f0)


def best_share(one: Rates, other: Rates) -> Array:
    """Return the share x of `one` that minimises sigma in a mixture with `other`.

    2 sigma = trace(x) + sqrt(a x**2 + 2 b x + c), an arc of a hyperbola. It has one
    stationary minimum, or else is least at an end.
    """
    change = Rates(*(new - old for new, old in zip(one, other, strict=True)))
    lead, lead_slope = np.subtract(*other.diagonal()), np.subtract(*change.diagonal())
    trace_slope = np.add(*change.diagonal())
    a = lead_slope**2 + 4 * change.mu * change.nu
    b = lead * lead_slope + 2 * (other.mu * change.nu + other.nu * change.mu)
    c = other.spectrum().gap ** 2
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        offset = trace_slope * np.sqrt(np.maximum(a * c - b * b, 0) / (a - trace_slope**2))
        inside = np.clip(np.nan_to_num(-(b + offset) / a), 0, 1)
    end = 1.0 * (one.spectrum().sigma <= other.spectrum().sigma)
    inside_rate, end_rate = (one.mixed(other, x).spectrum().sigma for x in (inside, end))
    return np.where(inside_rate < end_rate, inside, end)
