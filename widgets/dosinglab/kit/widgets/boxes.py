"""The boxes that a panel and a stack are, in a kernel."""

import ipywidgets as widgets

from dosinglab.kit.values.state import State
from dosinglab.kit.widgets import notebook
from dosinglab.kit.widgets.frontend import Library
from dosinglab.kit.widgets.view import WidgetView


class _Box(widgets.Box):
    """A box whose first child is a `Frontend`. A subclass gives its `_snapshot`."""

    def _ipython_display_(self) -> None:
        notebook.show(self, self.children[0].token, self._snapshot)

    def close(self) -> None:
        """Release all its widgets, in the kernel and the browser."""
        # ipywidgets leaves a box's parts open. One that was never opened, as in `state_at`, has none.
        parts = _parts(self) if self.comm else ()
        super().close()
        for part in parts:
            part.close()


class PanelBox(_Box):
    def __init__(self, start: State) -> None:
        # One Layout serves all the parts, which kit.css arranges: fewer models, a faster page.
        layout = widgets.Layout()
        view = self._view = WidgetView(start, layout)
        super().__init__([view.console, view.plots], layout=layout, _dom_classes=["dl-panel"])


class Stack(_Box):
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
