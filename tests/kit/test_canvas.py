"""What bqplot is given for each kind of mark, against values worked out by hand."""

import struct
import zlib

import ipywidgets as widgets
import numpy as np
import pytest
from pytest import approx

from dosinglab.kit import Axis, Band, Dots, Heat, Line, Plot, Role, Rule, Tags
from dosinglab.kit.drawing import heat
from dosinglab.kit.widgets.canvas import Canvas


def drawn(mark):
    plot = Plot(Axis("x", 0, 10), Axis("y", 0, np.log(1000), "ln"), [mark])
    return Canvas(plot, widgets.Layout()).widget.children[1].marks[0]


@pytest.mark.parametrize(
    ("mark", "x", "y"),
    [
        (Line([1, 2, 3], np.log([10, 100, np.nan]), Role.TOLERANT), [1, 2], [1, 2]),
        (Dots([1, 11], np.log([10, 10]), Role.TOLERANT), [1], [1]),
        (Rule("x", 4, Role.TOLERANT), [4, 4], [0, 3]),
        (Rule("y", np.log(100), Role.TOLERANT), [0, 10], [2, 2]),
        (Band(2, 5, Role.TOLERANT), [2, 2, 5, 5], [0, 3, 3, 0]),
    ],
)
def test_a_mark_has_its_place_and_its_roles_colour(mark, x, y):
    shown = drawn(mark)
    assert (shown.x.tolist(), shown.y.tolist()) == (approx(x), approx(y))
    assert shown.colors == ["var(--dl-tolerant)"]


def test_tags_outside_the_frame_are_dropped_with_their_texts():
    assert drawn(Tags([-1, 2], [1, 1], ["out", "in"])).text.tolist() == ["in"]


def test_a_map_has_its_first_row_at_the_bottom_and_shrinking_in_teal():
    picture = heat.picture(Heat([0, 1], [0, 1], np.array([[-1, 0], [0, 2]]), 1))
    start = picture.index(b"IDAT")
    (length,) = struct.unpack(">I", picture[start - 4 : start])
    rows = np.frombuffer(zlib.decompress(picture[start + 4 :][:length]), np.uint8).reshape(2, 9)
    (top_left, top_right), (bottom_left, _) = rows[:, 1:].reshape(2, 2, 4).tolist()
    assert top_left[3] == 0
    assert top_right[0] > top_right[1] > top_right[2] and top_right[3] > 200
    assert bottom_left[0] < min(bottom_left[1:3]) and bottom_left[3] > 200


@pytest.mark.parametrize(
    ("axis", "ticks"),
    [
        (Axis("", -0.01, 0.01), {-0.01: "−0.01", 0: "0", 0.005: "0.005"}),
        (Axis("", 0, 1, "percent"), {0: "0%", 0.4: "40%", 1: "100%"}),
        (Axis("", 1, 50, "log"), {0: "1", np.log10(20).item(): "20"}),
        (Axis("", np.log(1e-6), 0, "ln"), {-5: "10⁻⁵", -3: "0.001", 0: "1"}),
    ],
)
def test_ticks_say_where_they_are(axis, ticks):
    found = {round(place, 9): label for place, label in axis.ticks().items()}
    assert {place: found.get(round(place, 9)) for place in ticks} == ticks
