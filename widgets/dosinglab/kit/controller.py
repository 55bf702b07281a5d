"""What a message from the browser does to a panel. A kernel and a page's worker both run this."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Protocol

from dosinglab.kit.drawing import export
from dosinglab.kit.values.controls import Slider, Text
from dosinglab.kit.values.links import linked, restored
from dosinglab.kit.values.scene import Plot
from dosinglab.kit.values.state import State

if TYPE_CHECKING:
    from dosinglab.kit.panel import Panel

Message = dict[str, Any]


class View(Protocol):
    """What a controller needs from its host; see host.py."""

    # A control whose computation took longer than this, in seconds, waits for release next time.
    frame_budget: float

    def listen(self, receive: Callable[[Message], None]) -> None: ...

    def show(self, state: State, hold_axes: bool) -> None: ...

    def show_notice(self, notice: str) -> None: ...

    def show_progress(self, share: float) -> None: ...

    def send(self, content: Message) -> None: ...


class Controller:
    """Takes a panel from its `start` to the next state, message by message, and shows it in `view`.

    `on_drawn` is called with each later state. The `panel` itself resets, and writes its script.
    """

    def __init__(
        self, start: State, view: View, on_drawn: Callable[[State], None], panel: "Panel"
    ) -> None:
        self._start = self.state = start
        self.view, self._on_drawn, self._panel = view, on_drawn, panel
        self.dragging = False
        self._slow: set[str] = set()
        # The controls' values in the browser. During a slow drag they are ahead of the state.
        self._asked: dict[str, Any] = {}
        view.listen(self.receive)

    def show(self, state: State) -> None:
        self.state = state
        self.view.show(state, hold_axes=self.dragging)
        self._asked = {}
        self._on_drawn(state)

    def receive(self, message: Message) -> None:
        state = self.state
        if "set" in message:
            self._follow(message["set"])
        elif message.get("reset"):
            self._panel.reset()
        elif "link" in message:
            self._follow_link(message["link"])
        elif "restore" in message:
            self.show(restored(state, message["restore"]))
        elif message.get("file") == "py":
            self.view.send({"purpose": "python", "text": self._panel.to_python()})
        elif "file" in message:
            write = {"svg": export.to_svg, "csv": export.to_csv}[message["file"]]
            self.view.send({"purpose": message["purpose"], "text": write(state)})
        elif "press" in message:
            self._move(state.recipe.press(message["press"], state.settings), released=True)
        else:
            self._read_box(message["name"], message["text"])

    def _follow(self, moved: Message) -> None:
        """Follow the drawing, the dragged point, or the sliders and switches."""
        if "doses" in moved:
            assert self.state.sketch
            self._move({self.state.sketch.name: tuple(moved["doses"])})
        elif "place" in moved:
            plot, dragged = self.state.scene.plots[0], self.state.recipe.dragged
            assert dragged and isinstance(plot, Plot)
            moves = zip(dragged, (plot.x, plot.y), moved["place"], strict=False)
            self._move({name: float(f"{axis.value_at(share):.3g}") for name, axis, share in moves})
        else:
            was_dragging, self.dragging = self.dragging, moved.get("dragging", self.dragging)
            self._asked = moved.get("values", self._asked)
            # Release frees the axes, so it needs a redraw even if no value moved.
            self._move(self._asked, released=was_dragging and not self.dragging)

    def _follow_link(self, query: str) -> None:
        try:
            target = linked(self._start, self.state, query)
        except ValueError as error:
            self.view.show_notice(f"That link cannot be used: {error}")
        else:
            self.show(target)

    def _read_box(self, name: str, text: str) -> None:
        box = next(each for each in self.state.main + self.state.folded if each.name == name)
        assert isinstance(box, Slider | Text)
        try:
            value = box.read(text)
        except ValueError as error:
            self.view.show_notice(str(error))
        else:
            self._move({name: value}, released=True)

    def _move(self, changes: dict[str, Any], released: bool = False) -> None:
        values = self.state.values
        moved = {name for name, value in changes.items() if values.get(name) != value}
        if not (moved or released) or (self.dragging and moved & self._slow):
            return
        try:
            began = time.process_time()
            state = State(self.state.recipe, values | changes)
            slow = time.process_time() - began > self.view.frame_budget
            if len(moved) == 1:
                self._slow = self._slow | moved if slow else self._slow - moved
            self.show(state)
        except Exception as error:
            notice = f"This could not be drawn ({error}). The plots show the last setting."
            self.view.show_notice(notice)
            raise
