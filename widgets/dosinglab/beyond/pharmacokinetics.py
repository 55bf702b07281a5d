"""A drug that is given at intervals, and leaves the body with a half-life.

The concentration obeys c' = (dose - c) ln 2 / half_life while the drug is given, and decays at the
same rate otherwise. So `dose` is the level that an endless infusion would reach, and a half-life
of 0 gives the paper's pulses.
"""

from dataclasses import dataclass, replace

import numpy as np

from dosinglab.core.checks import Array, Values
from dosinglab.core.cycles import cycle_rates
from dosinglab.core.model import Model
from dosinglab.core.responses import LN2, Response, Uniform
from dosinglab.core.schedule import midpoints

# After this many half-lives the concentration has settled to six digits.
_SETTLED = 20
_PIECES = 16


@dataclass(frozen=True)
class Threshold(Response):
    """The whole `effect` above the concentration `level`. At level 0 it is the uniform response."""

    effect: float
    level: float

    def at(self, dose: Array) -> Array:
        return np.where(dose > self.level, self.effect, 0.0)

    def derivative(self, dose: Array) -> Array:
        return np.zeros_like(dose)


def with_threshold(model: Model, level: float) -> Model:
    """Return the model with its uniform plasticity acting only above `level`."""

    def raised(response: Response | None) -> Response | None:
        return Threshold(response.effect, level) if isinstance(response, Uniform) else response

    return replace(model, induction=raised(model.induction), inhibition=raised(model.inhibition))


@dataclass(frozen=True)
class Regimen:
    """Repeated infusions, once the concentration has become periodic. Any field may be a column."""

    dose: Values
    exposure: Values
    cycle: Values
    half_life: Values

    @classmethod
    def pills(cls, mean: Values, cycle: Values, half_life: Values) -> "Regimen":
        """Return doses that arrive at once, and give this mean concentration."""
        return cls(mean * 1e9, 1e-9, cycle, half_life)

    @property
    def clearance(self) -> Values:
        return LN2 / np.maximum(self.half_life, 1e-15 * self.cycle)

    @property
    def on(self) -> Values:
        return self.exposure * self.cycle

    @property
    def peak(self) -> Values:
        filled = np.expm1(-self.clearance * self.on) / np.expm1(-self.clearance * self.cycle)
        return self.dose * filled

    @property
    def trough(self) -> Values:
        return self.peak * np.exp(-self.clearance * (self.cycle - self.on))

    def concentration(self, time: Values) -> Values:
        """Return the concentration at times from 0 to `cycle`."""
        rising = self.trough - (self.dose - self.trough) * np.expm1(-self.clearance * time)
        falling = self.peak * np.exp(-self.clearance * np.maximum(time - self.on, 0))
        # An exponential never reaches 0, and a uniform response can tell.
        least = np.finfo(float).tiny * (self.half_life > 0) * (self.peak > 0)
        return np.maximum(np.where(time < self.on, rising, falling), least)

    def crossings(self, level: float) -> tuple[Values, Values]:
        """Return when the concentration rises above `level`, and when it falls below it again."""
        with np.errstate(all="ignore"):
            rise = np.log(np.divide(self.dose - self.trough, self.dose - level)) / self.clearance
            fall = np.log(np.divide(self.peak, level)) / self.clearance
        rise = np.where(level >= self.peak, self.on, np.fmin(np.fmax(rise, 0), self.on))
        fall = np.where(self.half_life > 0, np.fmax(fall, 0), 0)
        return rise, np.fmin(self.on + fall, self.cycle)

    def edges(self, level: float, pieces: int) -> Array:
        """Return times that cut a cycle finely where the concentration moves, and at `level`."""
        shares, reach = np.linspace(0, 1, pieces + 1) ** 1.5, _SETTLED * LN2 / self.clearance
        parts = [
            np.minimum(self.on, reach) * shares,
            self.on + np.minimum(self.cycle - self.on, reach) * shares,
            *(each + 0 * reach + np.zeros(1) for each in (*self.crossings(level), self.cycle)),
        ]
        return np.sort(np.concatenate(parts, axis=-1))


def growth_rate(model: Model, regimen: Regimen, level: float = 0) -> Values:
    """Return the long-run growth rate, if uniform plasticity acts above the concentration `level`.

    Concentrations above the model's top dose act as the top dose.
    """
    model, coarse = with_threshold(model, level), regimen.edges(level, _PIECES)
    fine = np.sort(np.concatenate([coarse, midpoints(coarse.T).T], axis=-1))

    def stepped(edges: Array) -> Values:
        doses = np.minimum(regimen.concentration(midpoints(edges.T).T), model.c_max)
        return cycle_rates(model, doses, np.diff(edges))

    # Halving the steps quarters the error, so this removes most of it (Richardson).
    return (4 * stepped(fine) - stepped(coarse)) / 3
