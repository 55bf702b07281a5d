"""The panel: a recipe, the `State` that it is in, and the `View` that shows that."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from dosinglab.core import checks
from dosinglab.core.model import Model
from dosinglab.core.presets import preset
from dosinglab.kit.drawing import export
from dosinglab.kit.values.state import Controls, Recipe, Settings, State
from dosinglab.kit.widgets import snapshot
from dosinglab.kit.widgets.frontend import Library
from dosinglab.kit.widgets.view import View

__all__ = ["Controls", "Panel", "Settings"]


class _ClosingBox(widgets.Box):
    """A box that closes its parts with itself. ipywidgets' own leaves them open."""

    def close(self) -> None:
        """Release all its widgets, in the kernel and the browser."""
        # A box that was never opened, as in `Panel.state_at`, has no parts.
        parts = _parts(self) if self.comm else ()
        super().close()
        for part in parts:
            part.close()


class Panel(Recipe, _ClosingBox):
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
    horizon : float
        A treatment length that suits the starting model: 1200 for the paper's baseline.
    """

    _wants_widgets = True
    _view: View | None = None

    def __init__(self, model: Model | None = None, **start: Any) -> None:
        if model is None:
            usual = self.default_preset
            model = preset(usual) if isinstance(usual, str) else usual
        checks.instance("model", model, Model)
        self._start_on(model)
        self._followers: list[Callable[[], None]] = []
        self._start = State(self, {}, **start)
        self._keep(self._start)
        if self._wants_widgets:
            # One Layout serves all the parts, which kit.css arranges: fewer models, a faster page.
            layout = widgets.Layout()
            view = self._view = View(self._start, layout, self._keep, self.reset)
            super().__init__([view.console, view.plots], layout=layout, _dom_classes=["dl-panel"])

    @classmethod
    def state_at(cls, *arguments: Any, **start: Any) -> State:
        """Return the state that ``cls(*arguments, **start)`` would open in, and open no widget.

        It has `.scene`, `.model` and `.settings`, and ``.changed(**values)`` gives another.

        Examples
        --------
        >>> from dosinglab import panels
        >>> state = panels.BestDose.state_at(dose=3)
        >>> state.changed(dose=0).scene.sentence[:49]
        'At dose 0 the tumor **doubles every 17.5 hours**.'
        """
        # What calling the class does, with one step between.
        panel = cls.__new__(cls)
        panel._wants_widgets = False
        cls.__init__(panel, *arguments, **start)
        return panel._state

    def __repr__(self) -> str:
        return f"<Panel {type(self).__name__}: {self.title}>"

    def _ipython_display_(self) -> None:
        assert self._view
        snapshot.show(self, self._view.console.token, self._snapshot)

    def _snapshot(self) -> dict[str, str]:
        text = f"{self.title} – {self.scene.sentence.replace('**', '')}"
        return snapshot.of_picture(self.to_svg(), text)

    def to_svg(self) -> str:
        """Return what is on show as one SVG picture that stands alone, in the light theme."""
        return export.to_svg(self._state)

    def set(self, **values: Any) -> None:
        """Move controls, by name. A value that is not allowed raises ValueError and moves none."""
        self._show(self._state.changed(**values))

    def reset(self) -> None:
        """Put every control back where it started."""
        self._show(State(self, self._start.values))

    def on_settled(self, callback: Callable[[], None]) -> None:
        """Call `callback` after each redraw that is not in the middle of a drag."""
        self._followers.append(callback)

    def progress(self, share: float) -> None:
        """Show how much of a long computation is done. At 1 the bar goes away."""
        if self._view:
            self._view.console.progress = share

    def _show(self, state: State) -> None:
        if self._view:
            self._view.show(state)
        else:
            self._keep(state)

    def _keep(self, state: State) -> None:
        self._state = state
        self.model, self.settings, self.scene = state.model, state.settings, state.scene
        if self._view and not self._view.console.dragging:
            for follower in self._followers:
                follower()


class Stack(_ClosingBox):
    """A toolbar and the panels that belong to it, one above the other."""

    def __init__(self) -> None:
        super().__init__(_dom_classes=["dl-stack"])


def _parts(widget: widgets.Widget) -> set[widgets.Widget]:
    """Return all the widgets that this one holds, however deep."""
    found: set[widgets.Widget] = set()
    for value in (getattr(widget, name) for name in widget.keys):
        values = value.values() if isinstance(value, dict) else value
        for each in values if isinstance(value, dict | list | tuple) else [value]:
            # The library is shared with all other panels.
            if isinstance(each, widgets.Widget) and not isinstance(each, Library):
                found |= {each, *_parts(each)}
    return found
