"""The schedule that leaves the smallest tumor at a given time."""

import warnings
from dataclasses import dataclass
from itertools import islice

import numpy as np

from dosinglab.core import checks
from dosinglab.core.checks import MAX_STEPS, Array
from dosinglab.core.dynamic_program import candidate_doses, solve_on_grid
from dosinglab.core.model import Model, has_linear_switching, start_fraction
from dosinglab.core.pontryagin import dose_slope, sensitivity
from dosinglab.core.schedule import Schedule, even_times
from dosinglab.core.simulation import Trajectory, simulate
from dosinglab.core.sweep import ANDERSON_DEPTH, DAMPING, sweeps

MAX_SWEEPS = 80
DOSE_TOLERANCE = 1e-4  # of the EC50, for the sweep
GRID_TOLERANCE = 2e-3  # in log size, for dynamic programming
GRID_STATES = (100, 200, 400, 800, 1600)


@dataclass(frozen=True, eq=False)
class Solution:
    """The best `schedule`, its exact `trajectory`, and how the search went."""

    schedule: Schedule
    trajectory: Trajectory
    converged: bool
    method: str


def optimize(model: Model, horizon: float, f0: float | None = None, steps: int = 1200) -> Solution:
    """Find the schedule that minimises the tumor's size at time `horizon`.

    With u the growth rate n'/n, and T the horizon, it is the c(t) from 0 to c_max with the least::

        ln n(T)/n(0) = integral of u(c(t), f0(t)) dt from 0 to T

    The paper's linear setting is solved by its forward-backward sweep, with Anderson mixing.
    Other responses, and any problem on which the sweep stalls, go to dynamic programming.

    Parameters
    ----------
    model : Model
    horizon : float
    f0 : float, optional
        The sensitive fraction at the start. By default, the drug-free equilibrium.
    steps : int
        The number of equal steps of constant dose, at most 20,000.

    Returns
    -------
    Solution
        With `schedule`, its exact `trajectory`, `converged`, and the `method` that found it:
        "sweep" or "dynamic programming".

    Warns
    -----
    RuntimeWarning
        If the search has not converged. The best schedule found is still returned.

    References
    ----------
    The paper, Section 4.6, and Section S1.2 for the sweep. Dynamic programming is our addition.

    Examples
    --------
    >>> import dosinglab as dl
    >>> best = dl.optimize(dl.preset("linear-II"), horizon=1200)
    >>> best.schedule.dose_at([0, 600, 1200]).round(1)  # steer, hold, and a last burst
    array([10. ,  1.5, 10. ])
    >>> round(float(best.trajectory.log_size[-1]), 4)
    -6.0047
    """
    solution = solve(model, horizon, f0, steps)
    if not solution.converged:
        message = "optimize did not converge: the schedule is valid, but a better one may exist"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return solution


def solve(
    model: Model, horizon: float, f0: float | None, steps: int, polish: bool = True
) -> Solution:
    """Do the work of `optimize`, for callers who report `converged` themselves.

    Without `polish`, dynamic programming keeps to its grid of doses, and scipy is not loaded.
    """
    start = start_fraction(model, f0)
    steps = checks.count("steps", steps, MAX_STEPS)
    times = even_times(horizon, steps)
    doses = by_sweep(model, times, start) if has_linear_switching(model) else None
    method, converged = "sweep", True
    if doses is None:
        method = "dynamic programming"
        doses, converged = _by_dynamic_programming(model, times, start, polish)
    schedule = Schedule(times, doses)
    return Solution(schedule, simulate(model, schedule, start), converged, method)


def by_sweep(model: Model, times: Array, f0: float, dose_price: float = 0) -> Array | None:
    """Return the doses on which the sweep settles, or None if it does not.

    `times` are the edges of equal steps, and there is a dose for each step. With a `dose_price`, what
    is minimised is the final log size plus that price times the total dose.
    """
    steps, step = times.size - 1, times[1]
    # A rough c* starts the sweep as well as the exact one, at a tenth of the cost.
    rough = model.c_max * np.linspace(0, 1, 100) ** 3
    costs = model.rates(rough).spectrum().sigma + dose_price * rough
    guess = np.full(steps, rough[costs.argmin()])
    tolerance = DOSE_TOLERANCE * min(model.c_max, getattr(model.kill, "ec50", np.inf))
    rounds = sweeps(model, guess, step, f0, DAMPING, ANDERSON_DEPTH, dose_price)
    for sweep in islice(rounds, MAX_SWEEPS):
        if not np.isfinite(sweep.passes.log_size + sweep.passes.per_lambda0.sum()):
            break
        if sweep.mismatch <= tolerance:
            return sweep.proposal
    return None


def _by_dynamic_programming(
    model: Model, times: Array, f0: float, polish: bool
) -> tuple[Array, bool]:
    """Return the doses from ever finer grids of compositions, and whether the result has settled."""
    steps, step = times.size - 1, times[1]
    choices = candidate_doses(model, 48)

    def final_size(doses: Array) -> float:
        return float(simulate(model, Schedule(times, doses), f0).log_size[-1])

    # Each step adds an error of about 1 / states**2, so for many steps the coarse grids are a waste.
    # The last two always stay, to be compared.
    fewest = min(7 * np.sqrt(steps), GRID_STATES[-1] / 2)
    grids = [states for states in GRID_STATES if states >= fewest]

    best, least, converged = np.zeros(steps), np.inf, False
    for states in grids:
        doses, estimate = solve_on_grid(model, choices, steps, step, f0, states)
        size = final_size(doses)
        # Done when the schedule meets the grid's low estimate, or a finer grid changes nothing.
        converged = min(size - estimate, abs(size - least)) <= GRID_TOLERANCE
        if size < least:
            best, least = doses, size
        if converged:
            break
    if polish and choices.size > 2:
        best = min(best, _polish(model, best, step, f0, trace=choices[1]), key=final_size)
    return best, converged


@np.errstate(all="ignore")
def _polish(model: Model, doses: Array, step: float, f0: float, trace: float) -> Array:
    """Free the doses from their grid, by descent along the exact gradient."""
    # Imported late: it takes 40 MB and half a second, and the paper's models never need it.
    from scipy.optimize import Bounds, minimize

    # A uniform response jumps at 0, so a pause stays a pause.
    given = doses > 0
    # Each dose is measured in a unit of about its own size, which evens out the curvatures.
    unit = np.maximum(doses, 1e-3 * model.c_max)

    def cost(scaled: Array) -> tuple[float, Array]:
        trial = np.minimum(scaled * unit, model.c_max)
        passes = sensitivity(model, trial, step, f0)
        slope = step * unit * dose_slope(model, passes, np.maximum(trial, trace))
        usable = np.isfinite(passes.log_size + slope.sum())
        return (passes.log_size, slope) if usable else (np.inf, np.zeros_like(slope))

    bounds = Bounds(given * trace / unit, given * model.c_max / unit)
    options = {"maxiter": 300, "ftol": 1e-13, "gtol": 1e-10}
    start = doses / unit
    found = minimize(cost, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    return np.asarray(np.minimum(found.x * unit, model.c_max))
