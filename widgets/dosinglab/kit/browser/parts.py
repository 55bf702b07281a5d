"""Panels, stacks, tools and questions in a worker. Each tells the page what has changed in it."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from dosinglab.kit.controller import Message
from dosinglab.kit.drawing.frames import Frames
from dosinglab.kit.values.state import State

Listener = Callable[[Any, Message, list[bytes]], None]


class Part:
    """Something that a page can show. Its `Session` then gives it a `_post` to that page."""

    _post: Callable[[Message], None] | None = None

    def _tell(self, **news: Any) -> None:
        if self._post:
            self._post(news)

    def _receive(self, message: Message, buffers: list[bytes]) -> None:
        raise NotImplementedError

    def close(self) -> None:
        self._post = None


class Frontend(Part):
    """The `traits` that a view in static/ shows, as attributes."""

    _trait_names: tuple[str, ...] = ()

    def __init__(self, **traits: Any) -> None:
        self._listeners: list[Listener] = []
        for name, value in traits.items():
            setattr(self, name, value)
        self._trait_names = tuple(traits)

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if name in self._trait_names:
            self._tell(traits={name: value})

    def shown_traits(self) -> Message:
        return {name: getattr(self, name) for name in self._trait_names}

    def on_request(self, listener: Listener) -> None:
        self._listeners.append(listener)

    def send(self, content: Message) -> None:
        self._tell(reply=content)

    def _receive(self, message: Message, buffers: list[bytes]) -> None:
        for listener in self._listeners:
            listener(self, message, buffers)


class Card(Frontend):
    view_name = "question"


class Toolbar(Frontend):
    view_name = "toolbar"


class Loader(Frontend):
    view_name = "loader"


class FrameView:
    """Shows a panel by sending its frames to the page."""

    # A kernel's, doubled: WebAssembly computes more slowly, but a page paints SVG more quickly.
    frame_budget = 0.12

    def __init__(self, start: State, panel: Part) -> None:
        self._start, self._panel = start, panel

    @cached_property
    def _frames(self) -> Frames:
        return Frames(self._start)

    def listen(self, receive: Callable[[Message], None]) -> None:
        self.receive = receive

    def show(self, state: State, hold_axes: bool) -> None:
        self._panel._tell(frame=self._frames.of(state, hold_axes), notice="")

    def show_notice(self, notice: str) -> None:
        self._panel._tell(notice=notice)

    def show_progress(self, share: float) -> None:
        self._panel._tell(traits={"progress": share})

    def send(self, content: Message) -> None:
        self._panel._tell(reply=content)


class PanelBox(Part):
    def __init__(self, start: State) -> None:
        self._view = FrameView(start, self)

    def _receive(self, message: Message, buffers: list[bytes]) -> None:
        self._view.receive(message)


class Stack(Part):
    _children: Sequence[Part] = ()

    @property
    def children(self) -> Sequence[Part]:
        return self._children

    @children.setter
    def children(self, children: Sequence[Part]) -> None:
        self._children = tuple(children)
        self._tell(has_new_parts=True)


def start_at_top() -> None:
    """Do nothing, since a page opens at its top."""
