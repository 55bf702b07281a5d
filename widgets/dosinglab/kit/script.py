"""A panel as a short Python script."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import fields, is_dataclass
from typing import TYPE_CHECKING, Any

from dosinglab.core.model import Model
from dosinglab.kit.drawing.export import to_csv
from dosinglab.kit.values.controls import Button
from dosinglab.kit.values.state import State

if TYPE_CHECKING:
    from dosinglab.kit.panel import Panel

_LONGEST_LINE = 80


def call(function: str, arguments: Iterable[str]) -> str:
    """Return a call on one line, or with a line for each argument if that is too long."""
    arguments = list(arguments)
    line = f"{function}({', '.join(arguments)})"
    if len(line) <= _LONGEST_LINE:
        return line
    return function + "(\n" + "".join(f"    {each},\n" for each in arguments) + ")"


def keywords(**values: Any) -> list[str]:
    """Return keyword arguments with every digit, so that the script gives the very same numbers."""
    return [
        f"{name}={'dl.' if is_dataclass(each) else ''}{each!r}" for name, each in values.items()
    ]


def model_code(model: Model) -> str:
    values = {field.name: getattr(model, field.name) for field in fields(model)}
    return call("model = dl.Model", keywords(**values))


def panel_script(panel: "Panel", before: Sequence[str] = (), arguments: Sequence[str] = ()) -> str:
    """Return the script of a panel that may need further `arguments`, made by the lines `before`."""
    kind, state = type(panel), panel._state
    name, source = kind.__name__, f"from {kind.__module__} import {kind.__name__}"
    if kind.__module__.startswith("dosinglab.panels."):
        name, source = f"panels.{name}", "from dosinglab import panels"
    elif kind.__module__ == "__main__":
        source = f"# First run the lesson's cell that defines {name}."
    main = [each.name for each in state.main if not isinstance(each, Button)]
    settings = {each: state.values[each] for each in main}
    model, remark = state.model, []
    if not _opens_as(state, panel, settings):
        model = panel._opening_model
        moved = [each.name for each in state.folded if each.value != state.values[each.name]]
        settings |= {each: state.values[each] for each in moved}
        if moved:
            remark = ["# This model sets the axes and ranges. The arguments below change its"]
            remark += ["# parameters, and panel.model is the model on show."]
    shown = call(f"panel = {name}", ["model", *arguments, *keywords(**settings)])
    lines = ["import dosinglab as dl", source, *before, "", *remark, model_code(model)]
    return "\n".join([*lines, shown, "panel", ""])


def _opens_as(state: State, panel: "Panel", settings: dict[str, Any]) -> bool:
    """Tell whether a new panel on a state's model would show the same. Its horizon may differ."""
    if panel.uses_model and state.model != panel._opening_model:
        with suppress(ValueError):
            twin = panel.state_at(state.model, **settings)
            return twin.scene.sentence == state.scene.sentence and to_csv(twin) == to_csv(state)
    return False
