"""Widgets as plain data, from which a page shows them without a kernel; see app/pages.

A panel's *frames* are its states that are computed beforehand: one for each stop of its leading
control, and one for each link in the text.
"""

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import Any

import ipywidgets as widgets
import numpy as np

from dosinglab.kit.drawing import caption, export, labels
from dosinglab.kit.panel import Panel
from dosinglab.kit.questions.kinds import Question
from dosinglab.kit.values.controls import Slider, Switch
from dosinglab.kit.values.links import linked, named_in
from dosinglab.kit.values.scene import Dish, Plot
from dosinglab.kit.values.state import State
from dosinglab.kit.widgets.frontend import Frontend
from dosinglab.kit.widgets.view import console_traits, sketch_traits

Data = dict[str, Any]
# The most steps from one end of a leading slider to the other, if it has no step of its own.
STEPS = 20
_MOST_OWN_STEPS = 40


def describe(widget: object) -> Data | None:
    """Return what a page needs to show one of our widgets, or None for any other."""
    if isinstance(widget, Panel):
        start, name = widget._start, type(widget).__name__
        return {
            "kind": "panel",
            "id": _fingerprint(name, start.values),
            "name": name,
            "title": widget.title,
            "dragged": bool(widget.dragged),
            "start": start.values,
            "frame": _frame(widget._state, start, _named_beside(start)),
        }
    if isinstance(widget, Question):
        spec = widget.spec
        return {
            "kind": "question",
            "id": _fingerprint(spec["kind"], [spec["prompt"], spec.get("options")]),
            "spec": spec,
            # A subclass may judge in a way of its own, which only the kernel knows.
            "ours": type(widget).__module__ == Question.__module__,
        }
    if isinstance(widget, Frontend) and widget.tool:
        names = [name for name in widget.keys if name[0] != "_" and not hasattr(Frontend, name)]
        traits = {name: getattr(widget, name) for name in names}
        return {"kind": "tool", "name": widget.tool, "traits": traits}
    if isinstance(widget, widgets.Box) and "dl-stack" in widget._dom_classes:
        parts = [describe(child) for child in widget.children]
        return {"kind": "stack", "parts": parts} if all(parts) else None
    return None


def panels_in(widget: object) -> Iterator[Panel]:
    """Yield the panels of a widget that `describe` knows, in their order."""
    if isinstance(widget, Panel):
        yield widget
    else:
        for child in getattr(widget, "children", ()):
            yield from panels_in(child)


def frames(panel: Panel, queries: Sequence[str], warn: Callable[[str], None]) -> Data:
    """Return a panel's frames, for these links in the order of the text. `warn` hears of bad ones."""
    start = panel._start
    lead, stops = _lead(start)
    states = [State(start.recipe, start.values | {lead: stop}) for stop in stops]
    # Another control may have narrowed the range.
    stops = sorted({state.values[lead] for state in [start, *states]}) if lead else []
    links, now = {}, start
    for query in queries:
        try:
            now = linked(start, now, query)
        except ValueError as error:
            # The page then says of this link what it says of any that it lacks.
            link = f"#{type(panel).__name__}?{query.removeprefix('keep&')}"
            warn(f"The link {link} cannot be used: {error}")
            continue
        states.append(now)
        named = {name: now.values[name] for name in named_in(query)}
        links[query] = {"sets": named, "changes": now.changes_from(start)}
    distinct = {state.settings: state for state in [start, panel._state, *states]}
    # Frames share most of their CSV's columns, which are therefore kept once, by number.
    columns: dict[str, int] = {}
    found, beside = [], _named_beside(start)
    for state in distinct.values():
        texts = ["\n".join(column) for column in export.columns(state)]
        numbers = [columns.setdefault(text, len(columns)) for text in texts]
        found.append(_frame(state, start, beside) | {"columns": numbers})
    return {"lead": lead, "stops": stops, "links": links, "frames": found, "columns": list(columns)}


def _lead(state: State) -> tuple[str, list[Any]]:
    """Return the name and the stops of the first slider, or failing that the first switch."""
    shown = [each for each in state.main if state.recipe.on_show(each.name, state.settings)]
    for control in shown:
        if isinstance(control, Slider) and control.enabled:
            return control.name, _stops(control)
    for control in shown:
        if isinstance(control, Switch):
            return control.name, list(control.options)
    return "", []


def _stops(slider: Slider) -> list[float]:
    low, high = slider.low, slider.high
    if slider.step and (high - low) / slider.step <= _MOST_OWN_STEPS:
        inner = np.arange(low, high, slider.step)
    elif slider.log_from:
        inner = np.geomspace(slider.log_from, high, STEPS + 1)
    else:
        inner = np.linspace(low, high, STEPS + 1)
    return [low, high, *(float(f"{each:.3g}") for each in inner)]


def _named_beside(start: State) -> list[list[int]]:
    """Return each figure's marks that have their names beside them, as the live canvas decides."""
    named = [labels.nameable(each) if isinstance(each, Plot) else [] for each in start.scene.plots]
    if start.recipe.dragged or sketch_traits(start):
        named[0] = []
    return named


def _frame(state: State, start: State, named: list[list[int]]) -> Data:
    captions, dishes = [], {}
    for index, (figure, beside) in enumerate(zip(state.scene.plots, named, strict=True)):
        spots = labels.spots(figure, beside, {}) if isinstance(figure, Plot) else {}
        captions.append(caption.of_figure(figure, beside, spots))
        if isinstance(figure, Dish):
            dishes[index] = asdict(figure)
    return {
        "console": console_traits(state, start),
        "sketch": sketch_traits(state),
        "captions": captions,
        "dishes": dishes,
        "svg": export.to_svg(state),
    }


def _fingerprint(kind: str, content: Any) -> str:
    """Return a name under which a page remembers a widget. An edit gives it another."""
    # Rounded, so that the last bits of another machine's arithmetic do not count as an edit.
    plain = json.loads(json.dumps(content), parse_float=lambda text: f"{float(text):.6g}")
    return f"{kind}-{hashlib.sha256(json.dumps(plain).encode()).hexdigest()[:8]}"
