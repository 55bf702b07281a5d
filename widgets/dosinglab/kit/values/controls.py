"""A panel's controls, as plain values. Each knows which settings it allows."""

import reprlib
from dataclasses import dataclass, replace
from typing import Any

from dosinglab.core import checks
from dosinglab.kit import words
from dosinglab.kit.typed import readings
from dosinglab.kit.values.axes import round_up


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high`, set by a slider or typed.

    Parameters
    ----------
    name : str
        Its name among the panel's values.
    word, symbol, unit : str
        The label.
    value, low, high : float
    log_from : float, optional
        Makes the scale logarithmic from this value up. If `low` is less, it is the first stop.
    step : float, optional
        Allows only multiples of this. By default any typed value is kept.
    enabled : bool
    play : float
        Above 0, gives the slider a button that runs it from end to end in so many seconds.
    track : (float, float), optional
        The ends of the handle's way, where that is less than all that may be typed.
    """

    name: str
    word: str
    symbol: str
    unit: str
    value: float
    low: float
    high: float
    log_from: float | None = None
    step: float | None = None
    enabled: bool = True
    play: float = 0
    track: tuple[float, float] | None = None

    def checked(self, value: Any) -> float:
        """Return `value`, or raise a ValueError if it is not allowed."""
        return self.nearest(checks.number(self.name, value, self.low, self.high))

    def nearest(self, value: float) -> float:
        """Return the allowed setting nearest to one that was allowed before."""
        value = round(value / self.step) * self.step if self.step else value
        return float(min(max(value, self.low), self.high))

    def read(self, text: str) -> float:
        """Return the setting that the learner typed."""
        try:
            meant = readings(text, self.unit)
        except ValueError as error:
            raise ValueError(f"{self.word}: {error}") from None
        allowed = [value for value in meant if self.low <= value <= self.high]
        if not allowed:
            limits = f"{words.number(self.low, 4)} to {words.number(self.high, 4)}"
            raise ValueError(f"{self.word} must be from {limits}, not {text.strip()}.")
        if self.track:
            # Of the two readings of "1,200", one on the track is the one that was meant.
            on_track = [each for each in allowed if self.track[0] <= each <= self.track[1]]
            allowed = on_track or allowed
        if len(allowed) > 1:
            either = f"{allowed[0]:g} or {allowed[1]:g}"
            raise ValueError(f"{self.word}: type {either}, without a comma.")
        return self.nearest(allowed[0])

    def spec(self) -> dict[str, Any]:
        """Describe the control to the browser."""
        low, high = self.track or (self.low, self.high)
        step = self.step or round_up((high - low) / 250)
        return {**vars(self), "kind": "slider", "step": step}


@dataclass(frozen=True)
class Switch:
    """One of a few named `options`."""

    name: str
    word: str
    options: tuple[str, ...]
    value: str

    def checked(self, value: Any) -> str:
        """Return `value`, or raise a ValueError if it is not allowed."""
        if value not in self.options:
            options = ", ".join(self.options)
            raise ValueError(f"{self.name} must be one of {options}, not {reprlib.repr(value)}")
        return str(value)

    def nearest(self, value: str) -> str:
        """Return the allowed setting nearest to one that was allowed before."""
        return value if value in self.options else self.value

    def spec(self) -> dict[str, Any]:
        """Describe the control to the browser."""
        return {**vars(self), "kind": "switch"}


@dataclass(frozen=True)
class Sketch:
    """Doses on equal blocks of time, drawn on the panel's first plot.

    That plot's axes must run from 0 to `horizon` and from 0 to `high`.
    """

    name: str
    value: tuple[float, ...]
    high: float
    horizon: float
    time_unit: str

    def checked(self, value: Any) -> tuple[float, ...]:
        """Return `value`, or raise a ValueError if it is not allowed."""
        doses = checks.numbers(self.name, value, 0, self.high)
        if doses.shape != (len(self.value),):
            raise ValueError(f"{self.name} must hold {len(self.value)} doses")
        return tuple(doses.tolist())

    def nearest(self, value: tuple[float, ...]) -> tuple[float, ...]:
        """Return the allowed setting nearest to one that was allowed before."""
        return tuple(min(max(dose, 0), self.high) for dose in value)

    def spec(self) -> dict[str, Any]:
        """Describe the control to the browser."""
        return {**vars(self), "kind": "sketch", "step": round_up(self.high / 100)}


@dataclass(frozen=True)
class Text:
    """A short line of the learner's own, such as a name."""

    name: str
    word: str
    value: str
    longest: int = 24

    def checked(self, value: Any) -> str:
        """Return `value`, or raise a ValueError if it is not allowed."""
        text = " ".join(value.split()) if isinstance(value, str) else ""
        if not text.isprintable() or not 0 < len(text) <= self.longest:
            raise ValueError(
                f"{self.name} must be text of 1 to {self.longest} printable characters"
            )
        return text

    def nearest(self, value: str) -> str:
        """Return the allowed setting nearest to one that was allowed before."""
        return "".join(filter(str.isprintable, " ".join(value.split())))[: self.longest]

    def read(self, text: str) -> str:
        """Return the setting that the learner typed."""
        return replace(self, name=self.word).checked(text)

    def spec(self) -> dict[str, Any]:
        """Describe the control to the browser."""
        return {**vars(self), "kind": "text"}


@dataclass(frozen=True)
class Button:
    """A button, which calls the panel's `press` with its name."""

    name: str
    word: str

    def spec(self) -> dict[str, Any]:
        """Describe the control to the browser."""
        return {**vars(self), "kind": "button"}


@dataclass(frozen=True)
class History:
    """Numbers from 0 to `high` that buttons collect. It has no face of its own."""

    name: str
    high: float
    value: tuple[float, ...] = ()

    def checked(self, value: Any) -> tuple[float, ...]:
        """Return `value`, or raise a ValueError if it is not allowed."""
        return tuple(checks.numbers(self.name, value, 0, self.high).ravel().tolist())

    def nearest(self, value: tuple[float, ...]) -> tuple[float, ...]:
        """Return the allowed setting nearest to one that was allowed before."""
        return tuple(min(each, self.high) for each in value)


Setting = Slider | Switch | Text | Sketch | History
Control = Setting | Button
