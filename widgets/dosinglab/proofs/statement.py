"""A statement, the outcome of checking it, and instances as JSON."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from typing import Any

import numpy as np

from dosinglab.core import checks
from dosinglab.core.model import Model
from dosinglab.core.responses import Exponential, Hill, Linear, Uniform
from dosinglab.core.schedule import Schedule

Instance = dict[str, Any]
Random = np.random.Generator
_TYPES = {each.__name__: each for each in (Model, Schedule, Linear, Uniform, Hill, Exponential)}


@dataclass(frozen=True)
class Statement:
    """A claim that can be tried.

    Parameters
    ----------
    id, claim : str
    hypotheses : tuple of str
    generate : callable
        Makes an instance that meets the hypotheses, from a numpy random generator.
    margin : callable
        Takes an instance as keyword arguments. It is negative where the claim fails. It has no
        unit, and includes an allowance for numerical error.
    should_hold : bool
        False for a claim that is known to be wrong.
    """

    id: str
    claim: str
    hypotheses: tuple[str, ...]
    generate: Callable[[Random], Instance]
    margin: Callable[..., float]
    should_hold: bool = True

    def check(self, seed: int = 0, trials: int = 200) -> "Outcome":
        """Try so many instances, and return the worst."""
        trials = checks.count("trials", trials, 100_000)
        checks.number("seed", seed, 0, 2**63)
        rng = np.random.default_rng([int(seed), zlib.crc32(self.id.encode())])
        worst: tuple[float, Instance] = (np.inf, {})
        for _ in range(trials):
            instance = self.generate(rng)
            # A margin that cannot be computed is a failure, never a pass.
            margin = float(np.nan_to_num(self.margin(**instance), nan=-1e300))
            if margin < worst[0]:
                worst = (margin, instance)
        return Outcome(self, trials, *worst)


@dataclass(frozen=True)
class Outcome:
    """The `worst_margin` in so many `trials`, and the `instance` that gave it."""

    statement: Statement
    trials: int
    worst_margin: float
    instance: Instance

    @property
    def holds(self) -> bool:
        """Whether no trial refuted the statement."""
        return self.worst_margin >= 0

    def as_json(self) -> dict[str, Any]:
        """Return the outcome as plain data, with the instance if it is a counterexample."""
        return {
            "id": self.statement.id,
            "claim": self.statement.claim,
            "hypotheses": list(self.statement.hypotheses),
            "should_hold": self.statement.should_hold,
            "holds": self.holds,
            "trials": self.trials,
            "worst_margin": self.worst_margin,
            "instance": None if self.holds else encode(self.instance),
        }


def least(*margins: Any) -> float:
    """Return the smallest of some margins. Unlike `min`, this lets no NaN slip past."""
    return float(np.min(margins))


def encode(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: encode(each) for name, each in value.items()}
    if is_dataclass(value):
        parts = {field.name: getattr(value, field.name) for field in fields(value)}
        return {"type": type(value).__name__, **encode(parts)}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def decode(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    parts = {name: decode(each) for name, each in value.items() if name != "type"}
    return _TYPES[value["type"]](**parts) if "type" in value else parts
