"""Axes: their limits, their ticks, and where a value falls on them."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.core.checks import Array, Values
from dosinglab.kit import words

Scale = Literal["linear", "percent", "log", "ln"]
_LN10 = math.log(10)


def round_up(value: float, stops: tuple[float, ...] = (1, 2, 5, 10)) -> float:
    """Return the first round number that is at least `value`, which is above 0."""
    exponent = math.floor(math.log10(value))
    rounded = (float(f"{stop}e{exponent}") for stop in stops)
    return next(each for each in rounded if each >= value * (1 - 1e-9))


@dataclass(frozen=True)
class Axis:
    """An axis from `low` to `high`.

    Parameters
    ----------
    label : str
    low, high : float
    scale : {"linear", "percent", "log", "ln"}
        "percent" shows shares as percentages. "ln" looks like "log", but its limits and data
        are natural logarithms already, as a trajectory's `log_size` is.
    """

    label: str
    low: float
    high: float
    scale: Scale = "linear"

    @classmethod
    def around(cls, label: str, *data: ArrayLike, scale: Scale = "linear") -> "Axis":
        """Return an axis that holds all the data, with a little air. On "log", all that is above 0."""
        values = np.concatenate([np.ravel(each) for each in data])
        if scale == "log":
            decades = cls.around(label, np.log10(values[values > 0]), scale="ln")
            return cls(label, 10**decades.low, 10**decades.high, scale)
        values = values[np.abs(values) < 1e30]  # The browser gets 32-bit floats.
        low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
        span = high - low
        flat = span <= 1e-5 * abs(high) + (1e-5 if scale == "ln" else 1e-30)
        notch = round_up((max(abs(high), 1e-3) if flat else span) / 25)
        # Round limits stay put under small changes, which is calmer and saves a repaint.
        low, high = math.floor(low / notch - 0.3) * notch, math.ceil(high / notch + 0.3) * notch
        return cls(label, low, high, scale)

    def place(self, values: ArrayLike) -> Array:
        """Return the positions of `values`, in decades on a logarithmic axis."""
        array = np.asarray(values, dtype=float)
        if self.scale == "log":
            return np.log10(np.maximum(array, 1e-300))
        return array / _LN10 if self.scale == "ln" else array

    def shares(self, values: ArrayLike) -> Array:
        """Return how far along the axis `values` lie, from 0 at `low` to 1 at `high`, in one row."""
        low, high = self.ends
        return (self.place(values).ravel() - low) / (high - low)

    def value_at(self, share: Values) -> Values:
        """Return the value at this share of the way along the axis."""
        if self.scale == "log":
            return self.low * (self.high / self.low) ** share
        return self.low + share * (self.high - self.low)

    @cached_property
    def ends(self) -> tuple[float, float]:
        """The positions of `low` and `high`."""
        low, high = self.place([self.low, self.high])
        return float(low), float(high)

    def ticks(self) -> dict[float, str]:
        """Return round positions and their labels."""
        return dict(_ticks(self.scale, *self.ends))


@lru_cache(maxsize=256)
def _ticks(scale: Scale, low: float, high: float) -> dict[float, str]:
    if scale in ("linear", "percent"):
        times, sign = (100, "%") if scale == "percent" else (1, "")
        return {at: words.number(times * at, 9) + sign for at in _round_values(low, high)}
    if high - low < 3:
        stops = (1, 2, 5) if high - low < 2 else (1, 3)
        values = [m * 10.0**e for e in range(math.floor(low), math.ceil(high)) for m in stops]
        if high - low < 0.9:
            values = [value for value in _round_values(10**low, 10**high) if value > 0]
        places = {math.log10(value): words.number(value, 9) for value in values}
        return {place: label for place, label in places.items() if low <= place <= high}
    return {
        power: words.number(10**power) if abs(power) <= 3 else words.power_of_ten(int(power))
        for power in _round_values(low, high, least_step=1)
    }


def _round_values(low: float, high: float, least_step: float = 0) -> list[float]:
    step = max(round_up((high - low) / 6.01), least_step)
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [float(f"{index * step:.12g}") for index in range(first, last + 1)]
