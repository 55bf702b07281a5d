"""The forward-backward sweep: guess a schedule, price it, take the best response, repeat."""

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
    toll: float = 0,
) -> Iterator[Sweep]:
    """Yield round after round, from the guess `doses`.

    The next guess keeps the share `damping` of the last. With a `depth`, Anderson mixing then
    combines that many earlier rounds so that their mismatches cancel as far as they can.
    A `toll` is a price on each unit of dose and time.
    """
    residual_changes, target_changes = np.zeros((2, depth, doses.size))
    last = None
    for turn in count():
        passes = sensitivity(model, doses, step, f0)
        proposal = best_response(model, passes, toll)
        yield Sweep(doses, passes, proposal)
        residual = proposal - doses
        doses = target = doses + (1 - damping) * residual
        if depth and last:
            residual_changes[turn % depth] = residual - last[0]
            target_changes[turn % depth] = target - last[1]
            # Least squares by the normal equations; the ridge covers empty and repeated rows.
            gram = residual_changes @ residual_changes.T
            gram += np.diag(1e-10 * gram.diagonal() + np.finfo(float).tiny)
            doses = target - np.linalg.solve(gram, residual_changes @ residual) @ target_changes
        last = residual, target
        doses = np.clip(doses, 0, model.c_max)
