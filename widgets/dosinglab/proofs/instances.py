"""Random models and schedules that meet the paper's standing assumptions."""

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.core.cycles import cycle_rates
from dosinglab.core.model import Model
from dosinglab.core.responses import Exponential, Hill, Linear, Response, Uniform
from dosinglab.core.schedule import Schedule
from dosinglab.proofs.statement import Random

PIECES = 8


def spread(rng: Random, low: float, high: float) -> float:
    """Return a number that is equally likely in each decade from `low` to `high`."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def model(rng: Random, form: str | None = None) -> Model:
    """Return a model with switching rates above 0: "linear", "uniform", "hill", or any of them."""
    form = form or str(rng.choice(["linear", "uniform", "hill"]))
    c_max, nu0 = spread(rng, 2, 30), spread(rng, 1e-3, 3e-2)

    def switching(effect: float) -> Response:
        if form == "hill":
            return Hill(effect, spread(rng, 0.05, 5), spread(rng, 0.5, 4))
        return Linear(effect / c_max) if form == "linear" else Uniform(effect)

    case = rng.integers(3)
    return Model(
        lambda0=spread(rng, 0.01, 0.08),
        lambda1=rng.uniform(-0.003, 0.008),
        mu0=spread(rng, 1e-4, 3e-3),
        nu0=nu0,
        c_max=c_max,
        kill=(Hill if rng.random() < 0.7 else Exponential)(spread(rng, 0.03, 0.3)),
        induction=switching(spread(rng, 1e-3, 5e-2)) if case != 1 else None,
        inhibition=switching(nu0 * rng.uniform(0.1, 0.98)) if case != 0 else None,
    )


def cycles(rng: Random, model: Model, count: int, longest: float) -> tuple[Array, Array]:
    """Return the doses and durations of random cycles, from nearly constant to wild."""
    level, wildness, pause = rng.random((3, count, 1))
    shares = level**1.5 * np.exp(1.5 * wildness * rng.standard_normal((count, PIECES)))
    doses = model.c_max * np.minimum(shares, 1) * (rng.random((count, PIECES)) > pause**3 / 2)
    lengths = longest * 0.01 ** rng.random((count, 1))
    return doses, lengths * rng.dirichlet(np.full(PIECES, 2), count)


def as_schedule(doses: Array, durations: Array) -> Schedule:
    return Schedule(np.append(0, durations.cumsum()), doses)


def wild_cycle(rng: Random, model: Model, length: float, pieces: int = 14) -> Schedule:
    """Return a cycle that jumps all over the range of doses, with some pauses."""
    doses = model.c_max * rng.uniform(0.3, 1, pieces) ** 2
    doses[rng.permutation(pieces)[: pieces // 4]] = 0
    return as_schedule(doses, length * rng.dirichlet(np.full(pieces, 5)))


def pushed_cycle(rng: Random, model: Model) -> Schedule:
    """Return a cycle of four pieces that an optimiser has pushed to grow as slowly as it can."""
    # Imported late: the lessons' kernels never need it.
    from scipy.optimize import differential_evolution

    def pieces(genes: Array) -> tuple[Array, Array]:
        # Genes past the ends give pauses and top doses a fair chance.
        return model.c_max * np.clip(genes[:4].T, 0, 1) ** 2, np.exp(genes[4:].T)

    found = differential_evolution(
        lambda genes: cycle_rates(model, *pieces(genes)),
        [(-0.3, 1.3)] * 4 + [(-1, 5)] * 4,
        maxiter=40, popsize=4, tol=0, polish=False, vectorized=True, updating="deferred", seed=rng,
    )  # fmt: skip
    return as_schedule(*pieces(found.x))
