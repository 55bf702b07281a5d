"""The widgets that show a panel's `State`, and take the learner's moves to the next one."""

import time
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from dosinglab.kit.drawing import export
from dosinglab.kit.values.controls import Button, Sketch, Slider, Switch, Text
from dosinglab.kit.values.links import linked, restored
from dosinglab.kit.values.scene import Plot
from dosinglab.kit.values.state import State
from dosinglab.kit.widgets.canvas import Canvas
from dosinglab.kit.widgets.frontend import Console, PointerPad, SketchPad

# A control whose computation took longer than this, in seconds, waits for release next time.
FRAME_BUDGET = 0.06


def console_traits(state: State, start: State) -> dict[str, Any]:
    """Return what a `Console` shows of a state."""
    recipe = state.recipe
    main = [each for each in state.main if recipe.on_show(each.name, state.settings)]
    folded = [each for each in state.folded if recipe.on_show(each.name, state.settings)]
    if not recipe.uses_model:
        folded = []
    return {
        "main": [c.spec() for c in main if isinstance(c, Slider | Switch | Text | Button)],
        "folded": [c.spec() for c in folded if isinstance(c, Slider | Switch)],
        "values": {name: v for name, v in state.values.items() if not isinstance(v, tuple)},
        "changes": state.changes_from(start),
        "sentence": state.scene.sentence,
    }


def sketch_traits(state: State) -> dict[str, Any]:
    """Return what a `SketchPad` shows of a state, or nothing if it has no drawing."""
    for control in state.main:
        if isinstance(control, Sketch):
            shown = state.recipe.on_show(control.name, state.settings)
            doses = list(state.values[control.name])
            return {"spec": {**control.spec(), "shown": shown}, "doses": doses}
    return {}


class View:
    """A console of controls, a canvas for each plot, and a pad on the first if it takes drags.

    They are made once, for the state at the `start`. `on_drawn` is called with each later
    state, and `reset` when that button is pressed.
    """

    def __init__(
        self,
        start: State,
        layout: widgets.Layout,
        on_drawn: Callable[[State], None],
        reset: Callable[[], None],
    ) -> None:
        self._start = start
        self.state, self._on_drawn, self._reset = start, on_drawn, reset
        self._slow: set[str] = set()
        self.console = Console(
            name=type(start.recipe).__name__,
            title=start.recipe.title,
            layout=layout,
            _dom_classes=["dl-console"],
        )
        self._pad: SketchPad | PointerPad | None = None
        if any(isinstance(each, Sketch) for each in start.main):
            self._pad = SketchPad(layout=layout, _dom_classes=["dl-sketch"])
            self._pad.observe(self._on_sketch, "doses")
        elif start.recipe.dragged:
            self._pad = PointerPad(layout=layout, _dom_classes=["dl-sketch"])
            self._pad.observe(self._on_drag, "place")
        first, *others = start.scene.plots
        self._canvases = [Canvas(first, layout, self._pad)]
        self._canvases += [Canvas(plot, layout) for plot in others]
        plots = [canvas.widget for canvas in self._canvases]
        self.plots = widgets.Box(plots, layout=layout, _dom_classes=["dl-plots"])
        self._show_controls()
        self.console.observe(self._on_move, ["values", "dragging"])
        self.console.on_request(self._on_message)

    def show(self, state: State) -> None:
        """Bring the widgets up to date."""
        self.state = state
        for canvas, plot in zip(self._canvases, state.scene.plots, strict=True):
            canvas.show(plot, hold_axes=self.console.dragging)
        self._show_controls()
        self._on_drawn(state)

    def _show_controls(self) -> None:
        if isinstance(self._pad, SketchPad):
            for name, value in sketch_traits(self.state).items():
                setattr(self._pad, name, value)
        with self.console.hold_sync():
            for name, value in console_traits(self.state, self._start).items():
                setattr(self.console, name, value)
            self._answer("")

    def _answer(self, notice: str) -> None:
        with self.console.hold_sync():
            self.console.notice = notice
            self.console.answers += 1

    def _respond(self, changes: dict[str, Any], released: bool = False) -> None:
        """Follow the browser."""
        values = self.state.values
        moved = {name for name, value in changes.items() if values.get(name) != value}
        if not (moved or released) or (self.console.dragging and moved & self._slow):
            return
        try:
            began = time.process_time()
            state = State(self.state.recipe, values | changes)
            slow = time.process_time() - began > FRAME_BUDGET
            if len(moved) == 1:
                self._slow = self._slow | moved if slow else self._slow - moved
            self.show(state)
        except Exception as error:
            self._answer(f"This could not be drawn ({error}). The plots show the last setting.")
            raise

    def _on_move(self, change: Any) -> None:
        # Release frees the axes, so it needs a redraw even if no value moved.
        released = change.name == "dragging" and not change.new
        self._respond(self.console.values, released)

    def _on_sketch(self, change: Any) -> None:
        self._respond({change.owner.spec["name"]: tuple(change.new)})

    def _on_drag(self, change: Any) -> None:
        plot, dragged = self.state.scene.plots[0], self.state.recipe.dragged
        assert dragged and isinstance(plot, Plot)
        moves = zip(dragged, (plot.x, plot.y), change.new, strict=False)
        self._respond({name: float(f"{axis.value_at(share):.3g}") for name, axis, share in moves})

    def _on_message(self, console: Console, message: dict[str, Any], buffers: object) -> None:
        state = self.state
        if message.get("reset"):
            self._reset()
        elif "link" in message:
            try:
                target = linked(self._start, state, message["link"])
            except ValueError as error:
                self._answer(f"That link cannot be used: {error}")
            else:
                self.show(target)
        elif "restore" in message:
            self.show(restored(state, message["restore"]))
        elif "file" in message:
            write = {"svg": export.to_svg, "csv": export.to_csv}[message["file"]]
            console.send({"purpose": message["purpose"], "text": write(state)})
        elif "press" in message:
            self._respond(state.recipe.press(message["press"], state.settings), released=True)
        else:
            box = next(each for each in state.main + state.folded if each.name == message["name"])
            assert isinstance(box, Slider | Text)
            try:
                value = box.read(message["text"])
            except ValueError as error:
                self._answer(str(error))
            else:
                self._respond({box.name: value}, released=True)
