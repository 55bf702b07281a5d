"""What a panel shows, as files: a picture, and the numbers behind it."""

import math
import re
from dataclasses import replace
from itertools import zip_longest

import numpy as np
from numpy.typing import ArrayLike

from dosinglab.kit.drawing.poster import poster
from dosinglab.kit.values.axes import Axis
from dosinglab.kit.values.controls import Sketch
from dosinglab.kit.values.scene import Band, Heat, Line, Mark, Plot, Role, Rule, Scene, Table, Tags
from dosinglab.kit.values.state import State
from dosinglab.text.sheets import as_text

Column = list[str]


def to_svg(state: State) -> str:
    return poster(state.recipe.title, _with_drawing(state))


def to_csv(state: State) -> str:
    rows = zip_longest(*columns(state), fillvalue="")
    # With this mark, Excel reads UTF-8.
    return "\ufeff" + "".join(",".join(row) + "\r\n" for row in rows)


def columns(state: State) -> list[Column]:
    """Return the columns of the CSV, each under its heading. docs/pages.md describes them."""
    found: list[Column] = []
    for figure in _with_drawing(state).plots:
        if isinstance(figure, Table):
            rows = figure.exported or figure.rows
            found += [list(map(_table_cell, column)) for column in zip(*rows, strict=True)]
        elif isinstance(figure, Plot):
            for number, mark in enumerate(figure.marks, 1):
                name = mark.label or f"{type(mark).__name__.lower()} {number}"
                for quantity, cells in _columns_of(mark, _quantity(figure.x), _quantity(figure.y)):
                    if cells:
                        found.append([_quoted(f"{name}: {quantity}"), *cells])
    return found


def _with_drawing(state: State) -> Scene:
    """Return the scene with the learner's drawing, which on a page is no mark but a control."""
    first, *others = state.scene.plots
    for control in state.main:
        shown = state.recipe.on_show(control.name, state.settings)
        if isinstance(control, Sketch) and isinstance(first, Plot) and shown:
            doses = state.values[control.name]
            edges = np.linspace(0, control.horizon, len(doses) + 1)
            steps = Line(np.repeat(edges, 2)[1:-1], np.repeat(doses, 2), Role.YOURS, "as drawn")
            first = replace(first, marks=[*first.marks, steps])
    return Scene([first, *others], state.scene.sentence)


def _quantity(axis: Axis) -> str:
    return f"ln of {axis.label}" if axis.scale == "ln" else axis.label


def _columns_of(mark: Mark, x: str, y: str) -> list[tuple[str, Column]]:
    match mark:
        case Rule(axis, at):
            return [(x if axis == "x" else y, _numbers(at))]
        case Band(start, end):
            return [(x, _numbers([start, end]))]
        case Heat():
            across, up = np.meshgrid(np.asarray(mark.x), np.asarray(mark.y))
            return [(x, _numbers(across)), (y, _numbers(up)), ("value", _numbers(mark.z))]
        case Tags():
            texts = [_quoted(text) for text in mark.texts]
            return [(x, _numbers(mark.x)), (y, _numbers(mark.y)), ("text", texts)]
        case _:
            return [(x, _numbers(mark.x)), (y, _numbers(mark.y))]


def _table_cell(value: str | float | None) -> str:
    if not isinstance(value, str):
        return "" if value is None else f"{value:.6g}"
    # To a spreadsheet, a number with a true minus sign is text.
    is_number = re.fullmatch(r"−?(0|[1-9][0-9]*)(\.[0-9]+)?", value)
    return value.replace("−", "-") if is_number else _quoted(value)


def _numbers(values: ArrayLike) -> Column:
    """A gap in a curve is an empty cell."""
    return ["" if math.isnan(each) else f"{each:.6g}" for each in np.ravel(values).tolist()]


def _quoted(text: str) -> str:
    return '"' + as_text(" ".join(text.split())).replace('"', '""') + '"'
