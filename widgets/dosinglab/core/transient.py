"""The best dose on the way to the optimal composition."""

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core import checks
from dosinglab.core.checks import Array, Values
from dosinglab.core.long_run import long_run_optimum
from dosinglab.core.model import Model
from dosinglab.core.search import dose_grid, minimize_dose

MAX_FRACTIONS = 10_000


def transient_dose(model: Model, f0: ArrayLike) -> Values:
    """Find the best dose at a sensitive fraction `f0`, when treatment has long to run.

    A long treatment takes f0 to its long-run optimum, where the tumor grows at sigma*. On the way,
    each step df0 takes the time df0 / f0', and adds (u - sigma*) times that to the log size. So among
    the doses c that move f0 the right way::

        dose = the c with the least (u(c, f0) - sigma*) / |f0'(c, f0)|

    Above the optimum, that is the greatest transient ratio, (sigma* - u) / (-f0'). At the optimum it
    is the long-run dose, and where no dose can move the fraction that way it is the one that slows
    growth most.

    Parameters
    ----------
    model : Model
    f0 : float or array_like
        Up to 10,000 fractions.

    Returns
    -------
    float or ndarray

    References
    ----------
    The paper, Section S1.5, for fractions above the optimum. Those below are our extension.

    Examples
    --------
    >>> import dosinglab as dl
    >>> dl.transient_dose(dl.preset("linear-II"), [0.8, 0.4, 0.1]).round(3)
    array([3.756, 1.748, 0.616])
    """
    fractions = checks.numbers("f0", f0, 0, 1)
    if fractions.size > MAX_FRACTIONS:
        raise ValueError(f"f0 may hold at most {MAX_FRACTIONS:,} values")
    best = long_run_optimum(model)
    if fractions.size == 0:
        return fractions.copy()
    column = fractions.reshape(-1, 1)

    def cost(doses: Array) -> Array:
        rates = model.rates(doses)
        speed = np.sign(best.f0 - column) * rates.drift(column)
        excess = rates.growth(column) - best.growth_rate
        with np.errstate(over="ignore"):
            return np.divide(excess, speed, out=np.full_like(speed, np.inf), where=speed > 0)

    grid = np.union1d(dose_grid(model, 160), [best.dose, best.rest_dose])
    doses = minimize_dose(cost, grid)[:, None]
    least = cost(doses)
    # The long-run dose wins ties, such as at f0 = 0 when the drug leaves nu alone.
    tied = np.isclose(cost(np.array([[best.dose]])), least, rtol=1e-14, atol=0)
    doses = np.where(tied, best.dose, doses)
    # If no dose moves f0 the right way, kill as much as possible.
    doses = np.where(np.isposinf(least) & (column > 0), model.c_max, doses)
    # At the optimum the cost is 0/0, so there the long-run dose is given.
    arrived = np.abs(column - best.f0) <= 1e-8 * best.f0
    movable = model.rates(grid).drift(column).any(axis=1, keepdims=True)
    doses = np.where(arrived & movable, best.dose, doses)
    return checks.plain(doses.reshape(fractions.shape))
