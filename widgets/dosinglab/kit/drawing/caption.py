"""The text of a figure, as HTML: its heading and legend, its curves' names, or a whole table."""

import json
from html import escape

from dosinglab.kit import words
from dosinglab.kit.drawing import heat, palette, svg
from dosinglab.kit.drawing.labels import Spot
from dosinglab.kit.values.scene import Diagram, Figure, Heat, Line, Mark, Plot, Role, Table, Tags


def of_figure(figure: Figure, beside: list[int], spots: dict[int, Spot]) -> str:
    """Return a figure's text. A plot's marks `beside` are named at their `spots`, not in its legend."""
    if isinstance(figure, Plot):
        return _of_plot(figure, beside, spots)
    heading = f"<b>{escape(figure.heading)}</b>"
    if isinstance(figure, Table):
        return heading + _of_table(figure)
    return heading + figure.svg if isinstance(figure, Diagram) else heading


def _of_plot(plot: Plot, beside: list[int], spots: dict[int, Spot]) -> str:
    in_legend = [mark for index, mark in enumerate(plot.marks) if index not in beside]
    keys = [_key(mark) for mark in in_legend if mark.label]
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
    assert not isinstance(mark, Heat | Tags)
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
        ramp = f'<i class="dl-ramp" style="background:{heat.RAMP}"></i>'
        low, high = words.number(-mark.limit), words.number(mark.limit)
        return f"<span>{escape(mark.label)} {low}{ramp}+{high}</span>"
    colour = palette.of_tint(mark) or mark.role.color
    frame = 'width="24" height="12" viewBox="0 -6 24 12" overflow="visible" aria-hidden="true"'
    swatch = f'<svg {frame} style="color:{colour}">{svg.swatch(mark)}</svg>'
    return f"<span>{swatch}<span>{_text(mark.label)}</span></span>"
