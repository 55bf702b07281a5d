"""The text of a figure, as HTML: its heading and legend, its curves' names, or a whole table."""

import json
from html import escape

from dosinglab.kit import words
from dosinglab.kit.drawing import heat, palette, shapes
from dosinglab.kit.drawing.labels import Spot
from dosinglab.kit.values.scene import (
    Band,
    Cloud,
    Diagram,
    Dots,
    Figure,
    Heat,
    Line,
    Mark,
    Patch,
    Plot,
    Role,
    Rule,
    Table,
    Tags,
)

_SWATCHES = {
    "circle": '<circle cx="12" cy="6" r="4.5" stroke="none"/>',
    "diamond": '<path d="M12 0l4.5 6L12 12L7.5 6z" stroke="none"/>',
    "triangle-up": '<path d="M12 1l5.5 10h-11z" stroke="none"/>',
    "cross": '<path d="M12 1v10M7 6h10" stroke-width="3"/>',
    "square": '<path d="M8 2h8v8H8z" stroke="none"/>',
}


def of_figure(figure: Figure, beside: list[int], spots: dict[int, Spot]) -> str:
    """Return a figure's text. A plot's marks `beside` are named at their `spots`, not in its legend."""
    if isinstance(figure, Plot):
        return _of_plot(figure, beside, spots)
    heading = f"<b>{escape(figure.heading)}</b>"
    if isinstance(figure, Table):
        return heading + _of_table(figure)
    return heading + figure.svg if isinstance(figure, Diagram) else heading


def _of_plot(plot: Plot, beside: list[int], spots: dict[int, Spot]) -> str:
    keys = [
        _key(mark) for index, mark in enumerate(plot.marks) if mark.label and index not in beside
    ]
    names = [_name(plot.marks[index], spot) for index, spot in spots.items()]
    return (
        f'<b data-facts="{escape(_facts(plot))}">{escape(plot.y.label)}</b>'
        f'<span class="dl-legend">{"".join(keys)}</span><span class="dl-names">{"".join(names)}</span>'
    )


def _facts(plot: Plot) -> str:
    """Return what readout.js needs to turn a place on the plot into values."""
    x, y = ({"label": a.label, "ends": a.ends, "scale": a.scale} for a in (plot.x, plot.y))
    curves = [
        {"index": index, "label": mark.label, "role": mark.role.name.lower()}
        for index, mark in enumerate(plot.marks)
        if isinstance(mark, Line) and (mark.label or mark.role is not Role.GUIDE)
    ]
    return json.dumps({"x": x, "y": y, "curves": curves})


def _name(mark: Mark, spot: Spot) -> str:
    assert isinstance(mark, Line | Rule)
    place = f"left:{spot.across:.1%};bottom:{spot.up:.1%};--right:{spot.right};--above:{spot.above}"
    return f'<span data-role="{mark.role.name.lower()}" style="{place}">{_text(mark.label)}</span>'


def _text(label: str) -> str:
    return escape(label).replace("c_min", "c<sub>min</sub>")


def _of_table(table: Table) -> str:
    # A number such as 2 × 10⁶ stays on one line.
    head, *rows = (
        [escape(text).replace(" × 10", "&nbsp;×&nbsp;10") for text in row] for row in table.rows
    )
    lines = ["".join(f'<th scope="col">{text}</th>' for text in head)]
    lines += [
        f'<th scope="row">{name}</th><td>{"</td><td>".join(rest)}</td>' for name, *rest in rows
    ]
    return f"<table><tr>{'</tr><tr>'.join(lines)}</tr></table>"


def _key(mark: Mark) -> str:
    """Return a legend entry."""
    assert not isinstance(mark, Tags)
    if isinstance(mark, Heat):
        ramp = f"background:{heat.RAMP}"
        low, high = words.number(-mark.limit), words.number(mark.limit)
        return (
            f'<span>{escape(mark.label)} {low}<i class="dl-ramp" style="{ramp}"></i>+{high}</span>'
        )
    if isinstance(mark, Dots | Cloud):
        shape = _SWATCHES["circle" if isinstance(mark, Cloud) else mark.role.marker]
    elif isinstance(mark, Band | Patch):
        shape = '<rect width="24" height="12" stroke="none" opacity=".25"/>'
    else:
        style, width = shapes.stroke(mark)
        shape = (
            f'<path d="M0 6H24" stroke-width="{width}" stroke-dasharray="{shapes.DASHES[style]}"/>'
        )
    colour = palette.of_tint(mark) or mark.role.color
    paint = f"stroke:{colour};fill:{colour}"
    swatch = f'<svg width="24" height="12" aria-hidden="true" style="{paint}">{shape}</svg>'
    return f"<span>{swatch}<span>{_text(mark.label)}</span></span>"
