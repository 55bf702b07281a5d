"""A plot's area as SVG: its grid, ticks and marks. `poster` sets such areas out as a picture.

Text and dots are placed in percentages, and lines keep their width when they are stretched. So a
page can give the area any size, and restyle it by its classes and roles.
"""

import base64
import math
from functools import lru_cache
from html import escape

import numpy as np
from numpy.typing import NDArray

from dosinglab.core.checks import Array, Values
from dosinglab.kit.drawing import heat, palette, shapes
from dosinglab.kit.drawing.labels import HEIGHT
from dosinglab.kit.drawing.palette import COLOURS
from dosinglab.kit.values.axes import Axis
from dosinglab.kit.values.scene import Band, Cloud, Dots, Heat, Line, Mark, Patch, Plot, Rule, Tags

# A line keeps a point whenever it has turned by this angle, or has run for this many pixels.
# So it strays from the points that it drops by less than their product.
_TURN, _RUN = 0.015, 10
# The corners of each marker of area 1, in the proportions that bqplot draws.
_MARKERS = {
    "square": [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)],
    "diamond": [(0, -0.931), (0.537, 0), (0, 0.931), (-0.537, 0)],
    "triangle-up": [(0, -0.877), (0.76, 0.439), (-0.76, 0.439)],
    "cross": [
        (0.224 * across, 0.224 * up)
        for across, up in zip(
            (-3, -1, -1, 1, 1, 3, 3, 1, 1, -1, -1, -3),
            (-1, -1, -3, -3, -1, -1, 1, 1, 3, 3, 1, 1),
            strict=True,
        )
    ],
}


def area(plot: Plot, left: float, top: float, width: int) -> str:
    """Return the plot area, with its upper left corner at `left` and `top`."""
    marks = "".join(_mark(mark, plot, width) for mark in plot.marks)
    return (
        f'<svg class="dl-area" x="{left:g}" y="{top:g}" width="{width}" height="{HEIGHT}" '
        f'overflow="visible">{_axes(plot.x, plot.y)}<g class="dl-marks">{marks}</g></svg>'
    )


def marker(dots: Dots) -> str:
    """Return one of the dots, centred on the origin."""
    size = math.sqrt(shapes.marker_area(dots))
    if dots.role.marker == "circle":
        return f'<circle r="{size / math.sqrt(math.pi):.1f}"/>'
    corners = (f"{size * x:.1f},{size * y:.1f}" for x, y in _MARKERS[dots.role.marker])
    return f'<polygon points="{" ".join(corners)}"/>'


def swatch(mark: Mark) -> str:
    """Return a mark's sign in a legend: 24 pixels wide, around y = 0, and in the current colour."""
    assert not isinstance(mark, Heat | Tags)
    if isinstance(mark, Band | Patch):
        return block("currentColor", shapes.shade(mark))
    if isinstance(mark, Dots | Cloud):
        shape = marker(mark) if isinstance(mark, Dots) else '<circle r="4.5"/>'
        return f'<g transform="translate(12) scale(.8)" fill="currentColor">{shape}</g>'
    return f'<path d="M0 0H24" {line_paint(mark)}/>'


def block(colour: str, opacity: float) -> str:
    return f'<rect y="-6" width="24" height="12" fill="{colour}" opacity="{opacity}"/>'


def line_paint(mark: Line | Rule) -> str:
    """Return the attributes that draw a path in a mark's style."""
    style, width = shapes.stroke(mark)
    ends = "round" if style == "solid" else "butt"
    return (
        f'fill="none" stroke="currentColor" stroke-width="{width:g}" stroke-linejoin="round" '
        f'stroke-linecap="{ends}" stroke-dasharray="{shapes.DASHES[style]}"'
    )


def _axes(x: Axis, y: Axis) -> str:
    lines, texts = [], []
    for place, label in x.ticks().items():
        at = f"{_share(x, place):.2%}"
        lines.append(f'<line x1="{at}" x2="{at}" y2="100%"/>')
        texts.append(f'<text x="{at}" y="100%" dy="17" text-anchor="middle">{label}</text>')
    for place, label in y.ticks().items():
        at = f"{1 - _share(y, place):.2%}"
        lines.append(f'<line y1="{at}" y2="{at}" x2="100%"/>')
        texts.append(f'<text x="-6" y="{at}" dy="4" text-anchor="end">{label}</text>')
    return (
        f'<g class="dl-grid" stroke="{COLOURS["grid"]}">{"".join(lines)}</g>'
        '<rect class="dl-frame" width="100%" height="100%" fill="none"/>'
        f'<g class="dl-edges" stroke="{COLOURS["border"]}"><line y2="100%"/>'
        '<line y1="100%" x2="100%" y2="100%"/></g>'
        f'<g class="dl-ticks" font-size="12" fill="{COLOURS["muted"]}">{"".join(texts)}'
        f'<text x="50%" y="100%" dy="37" text-anchor="middle" font-size="12.5">{escape(x.label)}</text></g>'
    )


def _share(axis: Axis, place: Values) -> Values:
    low, high = axis.ends
    return (place - low) / (high - low)


def _mark(mark: Mark, plot: Plot, width: int) -> str:
    """Return a mark as one group, even if it is empty: readout.js finds a curve by its turn."""
    x, y = shapes.places(mark, plot.x, plot.y)
    across, down = _share(plot.x, x.astype(float)), 1 - _share(plot.y, y.astype(float))
    if isinstance(mark, Tags):
        side = 'text-anchor="middle"' if mark.centered else 'dx="5"'
        words = (
            f'<text x="{a:.2%}" y="{d:.2%}" dy="4" {side}>{escape(text)}</text>'
            for a, d, text in zip(across, down, shapes.texts(mark, plot.x, plot.y), strict=True)
        )
        return f'<g class="dl-tags" font-size="12" fill="{COLOURS["ink"]}">{"".join(words)}</g>'
    if isinstance(mark, Heat):
        return f"<g>{_clipped(_image(mark, width * across, HEIGHT * down), width)}</g>"
    if isinstance(mark, Dots):
        dots = (
            f'<svg x="{a:.2%}" y="{d:.2%}" overflow="visible">{marker(mark)}</svg>'
            for a, d in zip(across, down, strict=True)
        )
        body = f'<g class="dl-dots" fill="currentColor" stroke="{COLOURS["surface"]}">{"".join(dots)}</g>'
    else:
        body = _clipped(_path(mark, np.column_stack([width * across, HEIGHT * down])), width)
    if tint := palette.of_tint(mark):
        return f'<g color="{tint}">{body}</g>'
    role = mark.role
    return f'<g data-role="{role.name.lower()}" color="{palette.of_role(role)}">{body}</g>'


def _clipped(content: str, width: int) -> str:
    # resvg clips only if the size is written out.
    return (
        f'<svg width="100%" height="100%" viewBox="0 0 {width} {HEIGHT}" '
        f'preserveAspectRatio="none">{content}</svg>'
    )


def _image(mark: Heat, across: Array, down: Array) -> str:
    data = base64.b64encode(heat.picture(mark)).decode()
    return (
        f'<image x="{across[0]:.1f}" y="{down[1]:.1f}" width="{across[1] - across[0]:.1f}" '
        f'height="{down[0] - down[1]:.1f}" preserveAspectRatio="none" '
        f'href="data:image/png;base64,{data}"/>'
    )


def _path(mark: Line | Rule | Cloud | Band | Patch, points: Array) -> str:
    if isinstance(mark, Cloud):
        width, opacity = shapes.point_weight(mark)
        # Strokes with no length, whose round ends show as points.
        known = points[np.isfinite(points).all(axis=1)]
        steps = "M%.1f,%.1fh0" * len(known) % tuple(known.ravel().tolist())
        paint = f'stroke="currentColor" stroke-width="{width}" stroke-linecap="round" opacity="{opacity}"'
    else:
        steps = _line_steps(points.tobytes())
        if isinstance(mark, Band | Patch):
            paint = f'fill="currentColor" fill-opacity="{shapes.shade(mark)}"'
        else:
            paint = line_paint(mark)
    return f'<path d="{steps}" {paint} vector-effect="non-scaling-stroke"/>'


@lru_cache(maxsize=64)
def _line_steps(pairs: bytes) -> str:
    """Return a path through some points, with a gap wherever one is not finite.

    Most lines stay where they are during a move. So the points come as bytes, which can be looked up.
    """
    points = np.frombuffer(pairs).reshape(-1, 2)
    is_known = np.isfinite(points).all(axis=1)
    follows_gap = ~np.append(False, is_known)[:-1][is_known]
    known = points[is_known]
    is_kept = follows_gap | np.append(follows_gap, True)[1:]
    is_kept[1:-1] |= _is_needed(known)
    # One format for all the numbers is several times quicker than one for each.
    steps = ["M%.1f,%.1f" if starts else "L%.1f,%.1f" for starts in follows_gap[is_kept].tolist()]
    return "".join(steps) % tuple(known[is_kept].ravel().tolist())


def _is_needed(points: Array) -> NDArray[np.bool_]:
    """Tell of each point but the first and the last whether the line's shape needs it."""
    across, down = (points[1:] - points[:-1]).T
    headings = np.arctan2(down, across)
    turned = np.floor(np.append(0, np.abs(headings[1:] - headings[:-1]).cumsum()) / _TURN)
    run = np.floor(np.hypot(across, down).cumsum() / _RUN)
    return (turned[1:] > turned[:-1]) | (run[1:] > run[:-1])
