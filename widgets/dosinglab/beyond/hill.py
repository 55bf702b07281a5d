"""Plasticity that follows a Hill curve, and which kind of long-run strategy it calls for."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dosinglab.core.checks import MAX_DOSE, MIN_DOSE_SCALE, Array
from dosinglab.core.long_run import (
    LongRunOptimum,
    alternation,
    best_constant_dose,
    best_share,
    long_run_optimum,
)
from dosinglab.core.model import Model
from dosinglab.core.rates import Rates
from dosinglab.core.responses import Hill, Response, reaching
from dosinglab.core.search import dose_grid, minimize_dose

# From the simplest up. Each contains the ones before it.
STRATEGIES = ("constant", "on and off", "two doses")
# A strategy this close to the best rate, relatively, wins if it is simpler.
TIE = 0.02
_MAP_DOSES = 48


def reshaped(model: Model, ec50: float, n: float) -> Model:
    """Return the model with Hill curves for its plasticity, which end where the old ones did.

    A tiny `ec50` gives the paper's uniform form, and a huge one with n = 1 its linear form.
    """
    shape = Hill(1, min(max(ec50, MIN_DOSE_SCALE), MAX_DOSE), n)

    def bent(response: Response | None) -> Response | None:
        return response and reaching(shape, response(model.c_max), model.c_max)

    return replace(model, induction=bent(model.induction), inhibition=bent(model.inhibition))


def best_of_each(model: Model) -> list[LongRunOptimum]:
    """Return the best strategy of each kind in STRATEGIES."""
    rest = model.rates(0)
    dose = minimize_dose(lambda c: _least_rate(model.rates(c), rest), dose_grid(model, 60))[0]
    on_off = alternation(model, float(dose), float(best_share(model.rates(dose), rest)), 0)
    constant = alternation(model, best_constant_dose(model), 1, 0)
    return [constant, min(constant, on_off, key=lambda x: x.growth_rate), long_run_optimum(model)]


def winner(rates: Array) -> Array:
    """Return the index of the simplest strategy that ties with the best. They run along axis 0."""
    best = rates.min(axis=0)
    return np.asarray(np.argmax(rates <= best + TIE * np.abs(best), axis=0))


def steepest_chords(push: Array, kill: Array) -> NDArray[np.intp]:
    """Return, for each point of a rising curve but the last, the later one on its steepest chord.

    The edges of the curve's upper convex hull are among these chords. Curves run along axis -1.
    """
    across, up = (each[..., None, :] - each[..., :-1, None] for each in (push, kill))
    later = np.triu(np.ones(across.shape[-2:], dtype=bool), 1)
    with np.errstate(over="ignore"):
        return np.where(later, up / np.maximum(across, 1e-30), -1).argmax(axis=-1)


def upper_hull(push: Array, kill: Array) -> list[int]:
    """Return the indices of the corners of a rising curve's upper convex hull."""
    steps, corners = steepest_chords(push, kill), [0]
    while corners[-1] < push.size - 1:
        corners.append(int(steps[corners[-1]]))
    return corners


def survey(model: Model, ec50s: Array, steepnesses: Array) -> Array:
    """Return the best rate of each strategy, with shape (3, steepnesses, ec50s).

    Switching depends on the dose through one number, the push, and more kill at the same push is
    always better. So only the hull's edges need a trial, which is what makes a whole map quick.
    """
    top, rest, full = model.c_max, model.rates(0), model.rates(model.c_max)
    lowest = min(ec50s.min() / 8, top / 100)
    doses = np.append(0, np.geomspace(lowest, top, _MAP_DOSES))
    lambda0, rows = model.rates(doses).lambda0, []
    for n in steepnesses:
        push = Hill(1, 1, n).at(doses / ec50s[:, None])
        push /= push[:, -1:]
        table = np.array(np.broadcast_arrays(*full.mixed(rest, push)._replace(lambda0=lambda0)))
        starts = table[..., :-1]
        hull = np.take_along_axis(table, steepest_chords(push, -lambda0)[None], axis=-1)
        # Mixing neighbours stands for the constant doses between them.
        pairs = np.stack([table[..., 1:], table[..., 1:], hull], axis=1)
        others = np.stack(np.broadcast_arrays(starts, table[..., :1], starts), axis=1)
        rows.append(_least_rate(Rates(*pairs), Rates(*others)).min(axis=-1))
    return np.minimum.accumulate(np.stack(rows, axis=1))


def _least_rate(one: Rates, other: Rates) -> Array:
    return np.asarray(one.mixed(other, best_share(one, other)).spectrum().sigma)
