"""Settings from outside a panel: links such as [dose 3](#BestDose?dose=3&case=II), and a page's memory."""

from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl

from dosinglab.kit.typed import readings
from dosinglab.kit.values.controls import Button, Control, History, Sketch, Slider, Switch
from dosinglab.kit.values.state import State


def linked(start: State, now: State, query: str) -> State:
    """Return the state that a link's query names. A value that is not allowed raises ValueError.

    Controls that it leaves out go back to the `start`, so that the text's numbers hold. What the
    learner has drawn or collected stays as it is `now`. After "keep&", as in the steps of a
    task, everything stays that the link does not name.
    """
    if query.startswith("keep&"):
        start = now
    controls = {each.name: each for each in start.main + start.folded}
    kept = {c.name: now.values[c.name] for c in now.main if isinstance(c, Sketch | History)}
    changes = {name: _value(controls.get(name), text) for name, text in parse_qsl(query)}
    return State(start.recipe, start.values | kept, **changes)


def restored(now: State, remembered: dict[str, Any]) -> State:
    """Return the state with settings that a page has kept. Any that makes no sense is left out."""
    usable = {}
    for control in now.main + now.folded:
        if control.name in remembered and not isinstance(control, Button):
            value = remembered[control.name]
            # Out of range is no fault yet, since another setting may widen the range.
            with suppress(AttributeError, OverflowError, TypeError, ValueError):
                control.checked(value if isinstance(control, Switch) else control.nearest(value))
                usable[control.name] = value
    return State(now.recipe, now.values | usable)


def _value(control: Control | None, text: str) -> Any:
    if isinstance(control, Slider):
        return readings(text)[0]
    if not isinstance(control, Sketch | History):
        return text
    numbers = [readings(part)[0] for part in text.split("_")]
    if isinstance(control, Sketch) and len(numbers) == 1:
        return numbers * len(control.value)
    return numbers
