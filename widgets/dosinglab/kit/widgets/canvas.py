"""Drawing a scene's plots. Widgets are made once; afterwards only what changed is sent."""

from dataclasses import asdict
from typing import Any

import bqplot as bq
import ipywidgets as widgets
import numpy as np

from dosinglab.kit.drawing import heat, palette, shapes
from dosinglab.kit.drawing.frames import SteadyFigure
from dosinglab.kit.values.axes import Axis
from dosinglab.kit.values.scene import (
    Band,
    Cloud,
    Dish,
    Dots,
    Figure,
    Heat,
    Line,
    Mark,
    Patch,
    Plot,
    Rule,
    Tags,
)
from dosinglab.kit.widgets.frontend import DishView


class Canvas:
    """One figure under its heading and legend."""

    def __init__(
        self, plot: Figure, layout: widgets.Layout, overlay: widgets.Widget | None = None
    ) -> None:
        self._caption = widgets.HTML(layout=layout, _dom_classes=["dl-caption"])
        self._steady = SteadyFigure(plot, has_pad=bool(overlay))
        children = [self._caption]
        if isinstance(plot, Plot):
            children.append(self._make_figure(plot, layout))
        elif isinstance(plot, Dish):
            self._dish = DishView(layout=layout, _dom_classes=["dl-dish"], spec=asdict(plot))
            children.append(self._dish)
        if overlay:
            children.append(overlay)
        self.widget = widgets.Box(children, layout=layout, _dom_classes=["dl-plot"])
        self.show(plot, hold_axes=True)

    def _make_figure(self, plot: Plot, layout: widgets.Layout) -> bq.Figure:
        x, y = (bq.LinearScale(allow_padding=False, **_limits(axis)) for axis in (plot.x, plot.y))
        self._axes = (
            bq.Axis(scale=x, label=plot.x.label, label_offset="36px", **_ticks(plot.x)),
            bq.Axis(scale=y, side="left", **_ticks(plot.y)),
        )
        self._marks = [_make_mark(mark, plot, {"x": x, "y": y}, layout) for mark in plot.marks]
        return bq.Figure(
            marks=self._marks,
            axes=list(self._axes),
            scale_x=x,
            scale_y=y,
            fig_margin=shapes.MARGIN,
            padding_y=0,
            display_toolbar=False,
            layout=layout,
        )

    def show(self, plot: Figure, hold_axes: bool) -> None:
        """Bring the widgets up to date. With `hold_axes`, the old limits stay."""
        caption = self._steady.show(plot, hold_axes)
        if isinstance(plot, Dish):
            self._dish.spec = asdict(plot)
        elif isinstance(self._steady.shown, Plot):
            self._show_plot(self._steady.shown, hold_axes)
        self._caption.value = caption

    def _show_plot(self, plot: Plot, hold_axes: bool) -> None:
        if not hold_axes:
            for drawn, axis in zip(self._axes, (plot.x, plot.y), strict=True):
                ticks = _ticks(axis)
                # Labels go first and alone: bqplot repaints new ticks a frame late, with
                # whichever labels it had when they came.
                drawn.tick_labels = ticks["tick_labels"]
                _mutate(drawn, ticks)
                _mutate(drawn.scale, _limits(axis))
            self._axes[0].label = plot.x.label
        for drawn, mark in zip(self._marks, plot.marks, strict=True):
            _mutate(drawn, _state(mark, plot))
            if isinstance(mark, Heat):
                _repaint(drawn, heat.picture(mark))


def _make_mark(
    mark: Mark, plot: Plot, scales: dict[str, bq.Scale], layout: widgets.Layout
) -> bq.Mark:
    state = _state(mark, plot)
    if isinstance(mark, Heat):
        image = widgets.Image(value=heat.picture(mark), layout=layout)
        return bq.Image(scales=scales, image=image, pixelated=False, **state)
    if isinstance(mark, Tags):
        return bq.Label(
            scales=scales,
            colors=["var(--dl-ink)"],
            default_size=12,
            font_weight="normal",
            align="middle" if mark.centered else "start",
            x_offset=0 if mark.centered else 5,
            apply_clip=False,
            **state,
        )
    if isinstance(mark, Dots):
        state.update(stroke_width=0, marker_size=shapes.marker_area(mark), apply_clip=False)
    if isinstance(mark, Cloud):
        width, opacity = shapes.point_weight(mark)
        state.update(stroke_width=width, opacities=[opacity])
    if isinstance(mark, Band | Patch):
        state.update(fill="inside", fill_opacities=[shapes.shade(mark)])
    return bq.Lines(scales=scales, **state)


def _state(mark: Mark, plot: Plot) -> dict[str, Any]:
    across, up = shapes.places(mark, plot.x, plot.y)
    if isinstance(mark, Heat):
        return {"x": across, "y": up}
    if isinstance(mark, Tags):
        return {"x": across, "y": up, "text": shapes.texts(mark, plot.x, plot.y)}
    state: dict[str, Any] = {"colors": [palette.of_tint(mark) or mark.role.color]}
    if isinstance(mark, Line | Rule):
        state["line_style"], state["stroke_width"] = shapes.stroke(mark)
    if isinstance(mark, Band | Patch):
        state |= {"fill_colors": state["colors"], "stroke_width": 0}
    if isinstance(mark, Dots):
        state["marker"] = mark.role.marker
    if isinstance(mark, Cloud):
        # One path of strokes with no length, whose round ends show as points.
        across, up = (
            np.outer(each, np.array([1, 1, np.nan], np.float32)).ravel() for each in (across, up)
        )
    # bqplot cannot draw a line that ends in a gap.
    known = np.flatnonzero(np.isfinite(across + up))
    end = known[-1] + 1 if known.size else 0
    return {**state, "x": across[:end], "y": up[:end]}


def _repaint(drawn: bq.Image, picture: bytes) -> None:
    """Give a map its picture in a new widget, since bqplot does not notice a change in the old."""
    old = drawn.image
    if old.value != picture:
        drawn.image = widgets.Image(value=picture, layout=old.layout)
        old.close()


def _limits(axis: Axis) -> dict[str, Any]:
    return dict(zip(("min", "max"), axis.ends, strict=True))


def _ticks(axis: Axis) -> dict[str, Any]:
    ticks = axis.ticks()
    # bqplot looks a label up by the number as JavaScript prints it.
    labels = {_as_javascript(place): label for place, label in ticks.items()}
    return {"tick_values": np.array(list(ticks), dtype=float), "tick_labels": labels}


def _as_javascript(value: float) -> str:
    if value == 0 or 1e-6 <= abs(value) < 1e21:
        return np.format_float_positional(value + 0.0, trim="-")
    return np.format_float_scientific(value, trim="-", exp_digits=1)


def _mutate(widget: widgets.Widget, state: dict[str, Any]) -> None:
    with widget.hold_sync():
        for name, new in state.items():
            old = getattr(widget, name)
            if not isinstance(new, np.ndarray) or not np.array_equal(
                old, new, equal_nan=new.dtype.kind == "f"
            ):
                setattr(widget, name, new)
