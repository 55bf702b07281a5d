"""The panel frame: controls → a frozen value → a pure computation → marks."""

import time
from collections import namedtuple
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import ipywidgets as widgets

from dosinglab.core import checks
from dosinglab.core.model import Model
from dosinglab.core.presets import preset
from dosinglab.kit.canvas import Canvas
from dosinglab.kit.controls import Button, Control, Setting, Sketch, Slider, Switch, Text
from dosinglab.kit.frontend import Console, PointerPad, SketchPad
from dosinglab.kit.parameters import Parameters, usual_horizon
from dosinglab.kit.scene import Plot, Scene

# A named tuple with a field for each control.
Settings = Any
Controls = Sequence[Control | str]
# A control whose computation took longer than this, in seconds, waits for release next time.
FRAME_BUDGET = 0.06


@cache
def _settings_type(names: tuple[str, ...]) -> Any:
    return namedtuple("Settings", names)


class Panel(widgets.Box):
    """An interactive figure. A subclass gives a `title`, its `controls` and how to `compute`.

    Parameters
    ----------
    model : Model, optional
        Where the folded parameters start. By default, the panel's `default_preset`.
    **start
        Where named controls start, and return to on reset.

    Attributes
    ----------
    model : Model
        The model as the controls now describe it.
    settings : named tuple
        The value of every control.
    scene : Scene
        What is on show.
    requested : dict
        The values being asked for, for a `controls` in which one range follows another control.
    horizon : float
        A treatment length that suits the starting model: 1200 for the paper's baseline.
    """

    title = ""
    # A preset's name, or a model.
    default_preset: str | Model = "linear-III"
    # False hides the folded parameters, in a panel that does not depend on them.
    uses_model = True
    # The two sliders, along x and y, that follow a drag on the first plot.
    dragged: tuple[str, str] | None = None

    def controls(self, model: Model) -> Controls:
        """Return the controls on show. A string brings up a folded parameter, such as "case"."""
        raise NotImplementedError

    def compute(self, model: Model, settings: Settings) -> Scene:
        """Return what to show. This touches no widget."""
        raise NotImplementedError

    def press(self, button: str, settings: Settings) -> dict[str, Any]:
        """Return the changes to the settings that a button makes."""
        raise NotImplementedError

    def on_show(self, name: str, settings: Settings) -> bool:
        """Tell whether a control is on show. One that is not keeps its value."""
        return True

    def parameters(self, model: Model) -> Parameters:
        """Return the folded controls, which describe the model."""
        return Parameters(model)

    def __init__(self, model: Model | None = None, **start: Any) -> None:
        # One Layout serves all the parts, which kit.css arranges: fewer models, a faster page.
        layout = widgets.Layout()
        super().__init__(layout=layout, _dom_classes=["dl-panel"])
        if model is None:
            usual = self.default_preset
            model = preset(usual) if isinstance(usual, str) else usual
        checks.instance("model", model, Model)
        self.horizon = usual_horizon(model)
        self._parameters = self.parameters(model)
        self._console = Console(title=self.title, layout=layout, _dom_classes=["dl-console"])
        self._canvases: list[Canvas] = []
        self._pad: SketchPad | PointerPad | None = None
        if self.dragged:
            self._pad = PointerPad(layout=layout, _dom_classes=["dl-sketch"])
            self._pad.observe(self._on_drag, "place")
        self._followers: list[Callable[[], None]] = []
        self._slow: set[str] = set()
        self._values: dict[str, Any] = {}
        self._show(self._checked(start))
        self._start = self._values
        plots = [canvas.widget for canvas in self._canvases]
        self.children = [
            self._console,
            widgets.Box(plots, layout=layout, _dom_classes=["dl-plots"]),
        ]
        self._console.observe(self._on_move, ["values", "dragging"])
        self._console.on_request(self._on_message)

    def __repr__(self) -> str:
        # The page template knows a panel by this, and gives it the wide column.
        return f"<Panel: {self.title}>"

    def set(self, **values: Any) -> None:
        """Move controls, by name. A value that is not allowed raises ValueError and moves none."""
        self._show(self._checked(values))

    def reset(self) -> None:
        """Put every control back where it started."""
        self._show(self._start)

    def on_settled(self, callback: Callable[[], None]) -> None:
        """Call `callback` after each redraw that is not in the middle of a drag."""
        self._followers.append(callback)

    def progress(self, share: float) -> None:
        """Show how much of a long computation is done. At 1 the bar goes away."""
        self._console.progress = share

    def close(self) -> None:
        """Release the panel's widgets, in the kernel and the browser."""
        parts = _parts(self)
        super().close()
        for part in parts:
            part.close()

    def parameter(self, name: str) -> Slider:
        """Return the slider of a folded parameter, for its range."""
        slider = next(each for each in self._parameters.controls() if each.name == name)
        assert isinstance(slider, Slider)
        return slider

    def model_at(self, settings: Settings, **changes: Any) -> Model:
        """Return the model that `settings` describe, with some parameters changed."""
        return self._parameters.model(settings._asdict() | changes)

    def _arrange(self, values: dict[str, Any]) -> tuple[Model, list[Control], list[Setting]]:
        """Return the model, the controls on show and the folded ones, for these values."""
        self.requested = values
        folded = {each.name: each for each in self._parameters.controls(values.get("case"))}
        model = self._parameters.model(_settled(list(folded.values()), values))
        main = [
            folded.pop(each) if isinstance(each, str) else each for each in self.controls(model)
        ]
        return model, main, list(folded.values())

    def _checked(self, changes: dict[str, Any]) -> dict[str, Any]:
        # Parameters go first, since they set the ranges of the other controls.
        known = {each.name: each for each in self._parameters.controls()}
        values = self._values | {n: known[n].checked(v) for n, v in changes.items() if n in known}
        known |= {each.name: each for each in _settings(self._arrange(values)[1])}
        if unknown := changes.keys() - known.keys():
            raise ValueError(f"no control is named {min(unknown)!r}; there are {', '.join(known)}")
        return values | {name: known[name].checked(value) for name, value in changes.items()}

    def _show(self, values: dict[str, Any]) -> None:
        model, main, folded = self._arrange(values)
        values = _settled([*main, *folded], values)
        settings = _settings_type(tuple(values))(**values)
        began = time.process_time()
        scene = self.compute(model, settings)
        slow = time.process_time() - began > FRAME_BUDGET
        moved = _differences(self._values, values)
        if len(moved) == 1:
            self._slow = self._slow | moved if slow else self._slow - moved
        self.model, self.settings, self.scene, self._values = model, settings, scene, values

        for sketch in (each for each in main if isinstance(each, Sketch)):
            self._show_sketch(sketch, self.on_show(sketch.name, settings))
        console = self._console
        for canvas, plot in zip(self._canvases, scene.plots, strict=bool(self._canvases)):
            canvas.show(plot, hold_axes=console.dragging)
        if not self._canvases:
            first, *others = scene.plots
            self._canvases = [Canvas(first, self.layout, self._pad)]
            self._canvases += [Canvas(plot, self.layout) for plot in others]
        main = [each for each in main if self.on_show(each.name, settings)]
        folded = [each for each in folded if self.uses_model and self.on_show(each.name, settings)]
        with console.hold_sync():
            console.main = [
                each.spec() for each in main if isinstance(each, Slider | Switch | Text | Button)
            ]
            console.folded = [each.spec() for each in folded if isinstance(each, Slider | Switch)]
            console.values = {n: v for n, v in values.items() if not isinstance(v, tuple)}
            console.sentence = scene.sentence
            self._answer("")
        for follower in () if console.dragging else self._followers:
            follower()

    def _show_sketch(self, sketch: Sketch, shown: bool) -> None:
        if not isinstance(self._pad, SketchPad):
            self._pad = SketchPad(layout=self.layout, _dom_classes=["dl-sketch"])
            self._pad.observe(
                lambda change: self._respond({sketch.name: tuple(change.new)}), "doses"
            )
        self._pad.spec = {**sketch.spec(), "shown": shown}
        self._pad.doses = list(self._values[sketch.name])

    def _answer(self, notice: str) -> None:
        with self._console.hold_sync():
            self._console.notice = notice
            self._console.answers += 1

    def _respond(self, changes: dict[str, Any], released: bool = False) -> None:
        """Follow the browser."""
        moved = _differences(self._values, changes)
        if not (moved or released) or (self._console.dragging and moved & self._slow):
            return
        try:
            self._show(self._values | changes)
        except Exception as error:
            self._answer(f"This could not be drawn ({error}). The plots show the last setting.")
            raise

    def _on_move(self, change: Any) -> None:
        console = self._console
        # Release frees the axes, so it needs a redraw even if no value moved.
        released = change.name == "dragging" and not console.dragging
        self._respond(console.values, released)

    def _on_drag(self, change: Any) -> None:
        plot = self.scene.plots[0]
        assert self.dragged and isinstance(plot, Plot)
        moves = zip(self.dragged, (plot.x, plot.y), change.new, strict=False)
        self._respond({name: float(f"{axis.value_at(share):.3g}") for name, axis, share in moves})

    def _on_message(self, console: Console, message: dict[str, Any], buffers: object) -> None:
        if message.get("reset"):
            self.reset()
            return
        if "press" in message:
            self._respond(self.press(message["press"], self.settings), released=True)
            return
        _, main, folded = self._arrange(self._values)
        box = next(each for each in (*main, *folded) if each.name == message["name"])
        assert isinstance(box, Slider | Text)
        try:
            value = box.read(message["text"])
        except ValueError as error:
            self._answer(str(error))
        else:
            self._respond({box.name: value}, released=True)


def _parts(widget: widgets.Widget) -> set[widgets.Widget]:
    """Return all the widgets that this one holds, however deep."""
    found: set[widgets.Widget] = set()
    for value in (getattr(widget, name) for name in widget.keys):
        values = value.values() if isinstance(value, dict) else value
        for each in values if isinstance(value, dict | list | tuple) else [value]:
            if isinstance(each, widgets.Widget):
                found |= {each, *_parts(each)}
    return found


def _settings(controls: Sequence[Control]) -> list[Setting]:
    return [each for each in controls if not isinstance(each, Button)]


def _settled(controls: Sequence[Control], values: dict[str, Any]) -> dict[str, Any]:
    return {
        each.name: each.nearest(values.get(each.name, each.value)) for each in _settings(controls)
    }


def _differences(old: dict[str, Any], new: dict[str, Any]) -> set[str]:
    return {name for name, value in new.items() if old.get(name) != value}
