"""Virtual experiments: synthetic counts from a known model."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core import checks
from dosinglab.core.checks import MAX_TIME, MAX_VALUES, MIN_TIME
from dosinglab.core.model import Model, allowed_doses
from dosinglab.core.responses import Hill, Linear, Uniform
from dosinglab.core.schedule import Schedule
from dosinglab.core.simulation import simulate
from dosinglab.fitting.counts import Counts

SEEDED = 20_000
# A well that has grown this many times over is full, and is counted no further.
OVERGROWN = 100

# Made-up cell lines, in days and µM.
_PLAIN = Model(0.4, 0.01, 0.004, 0.08, 10, Hill(1.0, 0.5), time_unit="day")
TRUTHS = {
    "none": _PLAIN,
    "linear": replace(_PLAIN, induction=Linear(0.008), inhibition=Linear(0.006)),
    "uniform": replace(_PLAIN, induction=Uniform(0.04)),
}
DOSES = (0, 0.2, 0.5, 1, 2, 5, 10)
DURATION, COUNTINGS, REPLICATES, NOISE = 42, 15, 3, 0.1


def virtual_counts(
    model: Model,
    doses: ArrayLike,
    times: ArrayLike,
    replicates: int = REPLICATES,
    noise: float = NOISE,
    seed: int = 0,
    dose_unit: str = "",
) -> Counts:
    """Return synthetic counts of wells that start with 20,000 cells at the drug-free equilibrium.

    A well is counted until it has grown 100-fold, and at least three times.

    Parameters
    ----------
    model : Model
    doses, times : array_like
        Every dose is counted at every time.
    replicates : int
    noise : float
        The standard deviation of a log count.
    seed : int
    dose_unit : str

    Returns
    -------
    Counts
    """
    doses = np.unique(allowed_doses(model, "doses", doses))
    times = np.unique(checks.numbers("times", times, 0, MAX_TIME))
    replicates = checks.count("replicates", replicates, 1000)
    if not 0 < doses.size * times.size * replicates <= MAX_VALUES:
        raise ValueError(f"doses, times and replicates must make 1 to {MAX_VALUES:,} counts")
    horizon = max(times[-1], MIN_TIME)
    paths = [simulate(model, Schedule.constant(dose, horizon), times=times) for dose in doses]
    sizes = np.array([path.log_size for path in paths])
    counted = (np.maximum.accumulate(sizes, axis=1) <= np.log(OVERGROWN)) | (times <= times[:3][-1])
    # Drawn for every well, so that a dose keeps its luck when the design changes a little.
    rng = np.random.default_rng(seed)
    errors = rng.normal(0, checks.number("noise", noise, 0, 3), (replicates, *sizes.shape))
    well, arm, moment = np.nonzero(np.broadcast_to(counted, errors.shape))
    logs = np.clip((sizes + errors)[well, arm, moment], -200, 200)
    cells = SEEDED * np.exp(logs)
    return Counts(times[moment], doses[arm], cells, well, model.time_unit, dose_unit)


def example(form: str = "linear", seed: int = 0) -> Counts:
    """Return the lesson's usual experiment on one of TRUTHS."""
    times = np.linspace(0, DURATION, COUNTINGS)
    return virtual_counts(TRUTHS[form], DOSES, times, seed=seed, dose_unit="µM")
