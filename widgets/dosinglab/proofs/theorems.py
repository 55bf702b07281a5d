"""Theorems 1 and 2.

They speak of the long run, which a finite treatment can beat by its start and its end. So they
are tried on repeating schedules, whose growth rate is exact.
"""

import numpy as np

from dosinglab.core.cycles import repeat
from dosinglab.core.long_run import best_constant_dose, equilibrium
from dosinglab.core.model import Model
from dosinglab.core.schedule import Schedule
from dosinglab.core.search import minimize_dose
from dosinglab.proofs import instances
from dosinglab.proofs.estimates import Constants
from dosinglab.proofs.statement import Instance, Random, Statement

PUSHED_SHARE = 0.15


def challenger(rng: Random, model: Model) -> Instance:
    """Return the model with a random cycle, or sometimes with one that an optimiser has pushed."""
    if rng.random() < PUSHED_SHARE:
        return {"model": model, "cycle": instances.pushed_cycle(rng, model)}
    doses, durations = instances.cycles(rng, model, 1, longest=2000)
    return {"model": model, "cycle": instances.as_schedule(doses[0], durations[0])}


def best_fast_pulses(model: Model) -> float:
    """Return the least sigma(c_max, exposure), by a search over the exposure."""
    exposures = np.linspace(0, 1, 40)
    best = minimize_dose(lambda x: equilibrium(model, model.c_max, x).growth_rate, exposures)
    return equilibrium(model, model.c_max, best[0]).growth_rate


def _above(bound: float, model: Model, cycle: Schedule) -> float:
    return (repeat(model, cycle)[0] - bound) / Constants.of(model).steepness + 1e-10


def theorem_1(model: Model, cycle: Schedule) -> float:
    return _above(equilibrium(model, best_constant_dose(model)).growth_rate, model, cycle)


def theorem_2(model: Model, cycle: Schedule) -> float:
    return _above(best_fast_pulses(model), model, cycle)


STATEMENTS = (
    Statement(
        "theorem-1",
        "no schedule beats the best constant dose in the long run",
        ("mu and nu are linear in the dose", "lambda0 is convex in the dose"),
        lambda rng: challenger(rng, instances.model(rng, "linear")),
        theorem_1,
    ),
    Statement(
        "theorem-2",
        "no schedule beats the best fast pulses of the top dose in the long run",
        ("mu and nu are the same at every dose above 0", "lambda0 falls with the dose"),
        lambda rng: challenger(rng, instances.model(rng, "uniform")),
        theorem_2,
    ),
)
