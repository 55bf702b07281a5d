"""What the panels on the proofs share."""

from functools import lru_cache

import numpy as np

from dosinglab import Model, Schedule
from dosinglab.core.cycles import repeat
from dosinglab.kit import Slider, Table, words
from dosinglab.proofs import instances


def band_slider() -> Slider:
    return Slider("epsilon", "Band width", "ε", "of f₀", 0.1, 0.01, 0.5, log_from=0.01)


def steps_table(heading: str, *steps: tuple[str, float, float], digits: int = 3) -> Table:
    """Return a row for each step of a proof: what it claims, and its two sides."""
    rows = [(claim, words.number(a, digits), words.number(b, digits)) for claim, a, b in steps]
    return Table(heading, [("Step", "Left side", "Right side"), *rows])


@lru_cache(maxsize=8)
def wild_orbit(model: Model, length: float, seed: float) -> tuple[Schedule, float, float]:
    """Return a wild cycle, its long-run growth rate, and the fraction at which its orbit starts."""
    cycle = instances.wild_cycle(np.random.default_rng(int(seed)), model, length)
    return cycle, *repeat(model, cycle)
