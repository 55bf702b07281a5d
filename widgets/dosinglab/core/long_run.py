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

    The size comes to grow like exp(sigma t), where sigma is the larger eigenvalue of the model's
    matrix, and the mix settles on its eigenvector. With r0 = lambda0 - mu and r1 = lambda1 - nu::

        sigma = (r0 + r1 + sqrt((r0 - r1)**2 + 4 mu nu)) / 2
        f0 = nu / (sigma - r0 + nu)

    Under fast pulses each rate is its mean over the time on and off the drug.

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

    References
    ----------
    The paper, Section 4.5, and Section 4.7 for pulses.

    Examples
    --------
    >>> import dosinglab as dl
    >>> settled = dl.equilibrium(dl.preset("linear-I"), dose=[0, 3, 10])
    >>> settled.growth_rate.round(4)
    array([ 0.0396, -0.0027, -0.0025])
    >>> settled.f0.round(2)
    array([0.99, 0.17, 0.1 ])
    """
    dose, exposure = allowed_doses(model, "dose", dose), checks.numbers("exposure", exposure, 0, 1)
    checks.broadcastable(dose=dose, exposure=exposure)
    rates = model.rates(dose).mixed(model.rates(0), exposure)
    return Equilibrium(checks.plain(rates.spectrum().sigma), checks.plain(rates.settled_f0()))


def periodic_growth_rate(
    model: Model, dose: ArrayLike, exposure: ArrayLike, cycle: ArrayLike
) -> Values:
    """Compute the exact long-run growth rate under on/off cycles of a given length.

    One cycle multiplies the counts by a matrix, and many cycles by its power. With A(c) the model's
    matrix at the dose c::

        M = exp(A(0) (1 - exposure) cycle) exp(A(dose) exposure cycle)
        rate = ln(the larger eigenvalue of M) / cycle

    As the cycle shortens, this tends to the rate that `equilibrium` gives.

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

    References
    ----------
    The paper, Section S1.6.

    Examples
    --------
    >>> import dosinglab as dl
    >>> rates = dl.periodic_growth_rate(dl.preset("uniform-II"), 10, 0.623, cycle=[24, 168, 672])
    >>> rates.round(4)  # cycles of four weeks let the tumor grow
    array([-0.0009, -0.0008,  0.0061])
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
    fast alternation of two. With sigma as in `equilibrium`::

        growth_rate = least sigma(exposure rates(dose) + (1 - exposure) rates(rest_dose))

    over all three. Of equally good answers the constant one is returned.

    Parameters
    ----------
    model : Model

    Returns
    -------
    LongRunOptimum
        Give `dose` for the share `exposure` of the time and the lower `rest_dose` otherwise;
        the tumor then has `growth_rate` and sensitive fraction `f0`. A constant dose has
        exposure 1 and rest dose 0.

    References
    ----------
    The paper, Section S1.3. Theorem 1 says that a constant dose is best under linear induction, and
    Theorem 2 that pulses of the top dose are under uniform induction. The rest dose is our extension.

    Examples
    --------
    >>> import dosinglab as dl
    >>> for name in ("linear-II", "uniform-II"):
    ...     best = dl.long_run_optimum(dl.preset(name))
    ...     print(f"{name}: dose {best.dose:.3f} for {best.exposure:.0%} of the time")
    linear-II: dose 1.537 for 100% of the time
    uniform-II: dose 10.000 for 62% of the time
    """
    checks.instance("model", model, Model)
    return _optimum(model)


@lru_cache(maxsize=256)
def best_constant_dose(model: Model) -> float:
    """Return c*, the constant dose with the lowest long-run growth rate sigma(c)."""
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
    # Pulses must win by more than rounding.
    noise = 1e-13 * max(map(abs, model.rates(constant.dose)))
    wins = 0 < exposure < 1 and pulsed.growth_rate < constant.growth_rate - noise
    return pulsed if wins else constant


def alternation(model: Model, dose: float, exposure: float, rest_dose: float) -> LongRunOptimum:
    """Return where a fast alternation of two doses leads: the equilibrium of their mean rates."""
    rates = model.rates(dose).mixed(model.rates(rest_dose), exposure)
    sigma, f0 = float(rates.spectrum().sigma), float(rates.settled_f0())
    return LongRunOptimum(dose, exposure, rest_dose, sigma, f0)


def best_share(one: Rates, other: Rates) -> Array:
    """Return the share x of `one` that minimises sigma in a mixture with `other`.

    The mixed rates are linear in x. So by the formula in `Rates.spectrum`,

        2 sigma = trace(x) + sqrt(a x**2 + 2 b x + c),

    an arc of a hyperbola. It has one stationary minimum, or else is least at an end. The two sets of
    rates broadcast, and the result has their shape.
    """
    change = Rates(*(new - old for new, old in zip(one, other, strict=True)))
    stay0, stay1 = other.diagonal()
    slope0, slope1 = change.diagonal()
    lead_slope, trace_slope = slope0 - slope1, slope0 + slope1
    a = lead_slope**2 + 4 * change.mu * change.nu
    b = (stay0 - stay1) * lead_slope + 2 * (other.mu * change.nu + other.nu * change.mu)
    c = other.spectrum().gap ** 2
    # Where the slope in x is 0. If there is no such place, the ends decide below.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        offset = trace_slope * np.sqrt(np.maximum(a * c - b * b, 0) / (a - trace_slope**2))
        inside = np.clip(np.nan_to_num(-(b + offset) / a), 0, 1)
    end = np.where(one.spectrum().sigma <= other.spectrum().sigma, 1.0, 0.0)
    inside_rate, end_rate = (one.mixed(other, x).spectrum().sigma for x in (inside, end))
    return np.where(inside_rate < end_rate, inside, end)
