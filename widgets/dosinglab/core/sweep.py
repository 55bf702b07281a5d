"""The forward-backward sweep: Section S1.2 of the paper.

Guess a schedule. Run the counts forward through it, and the weights backward. Those give each
step's Hamiltonian, and the doses that minimise it are the best response. Move the guess toward
that response, and repeat until the two agree.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.core.model import Model
from dosinglab.core.pontryagin import Sensitivity, best_response, sensitivity

# What `optimize` uses.
DAMPING, ANDERSON_DEPTH = 0.4, 6


@dataclass(frozen=True, eq=False)
class Sweep:
    """One round: the `doses` tried, the two `passes` through them, and the best response."""

    doses: Array
    passes: Sensitivity
    proposal: Array

    @property
    def mismatch(self) -> float:
        """The largest difference between a dose and its best response. It is 0 at an optimum."""
        return float(np.abs(self.proposal - self.doses).max())


def sweeps(
    model: Model,
    doses: Array,
    step: float,
    f0: float,
    damping: float = 0,
    depth: int = 0,
    dose_price: float = 0,
) -> Iterator[Sweep]:
    """Yield round after round, from the guess `doses`, which has one for each step of length `step`.

    The next guess keeps the share `damping` of the last. With a `depth`, Anderson mixing then
    combines that many earlier rounds so that their mismatches cancel as far as they can.
    `dose_price` is as in `best_response`.
    """
    # A row for each remembered round: how the mismatch, and the damped guess, changed in it.
    residual_changes, target_changes = np.zeros((2, depth, doses.size))
    last_residual = last_target = doses
    for turn in count():
        passes = sensitivity(model, doses, step, f0)
        proposal = best_response(model, passes, dose_price)
        yield Sweep(doses, passes, proposal)
        residual = proposal - doses
        doses = target = doses + (1 - damping) * residual
        if depth and turn:
            residual_changes[turn % depth] = residual - last_residual
            target_changes[turn % depth] = target - last_target
            # Find the mixture of those changes that is nearest the mismatch, and take it away.
            # This is least squares by the normal equations; the ridge covers empty and equal rows.
            gram = residual_changes @ residual_changes.T
            gram += np.diag(1e-10 * gram.diagonal() + np.finfo(float).tiny)
            mixture = np.linalg.solve(gram, residual_changes @ residual)
            doses = target - mixture @ target_changes
        last_residual, last_target = residual, target
        doses = np.clip(doses, 0, model.c_max)
