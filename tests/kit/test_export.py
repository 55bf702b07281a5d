"""A panel as SVG and as CSV. test_every_lesson.py holds the SVG to what bqplot draws."""

import csv
import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dosinglab as dl
from dosinglab import panels
from dosinglab.kit import Axis, Dots, Heat, Line, Panel, Plot, Role, Scene, Table
from dosinglab.kit.drawing import export
from dosinglab.kit.drawing.poster import poster

SVG = "{http://www.w3.org/2000/svg}"
NAMES = [name for name in panels.__all__ if issubclass(getattr(panels, name), Panel)]


def area_of(*marks):
    plot = Plot(Axis("x", 0, 10), Axis("y", 0, np.log(100), "ln"), marks)
    picture = ElementTree.fromstring(poster("", Scene([plot], "")))
    return picture.find(f".//{SVG}svg[@class='dl-area']")


def corners(path):
    return np.array(re.findall(r"([-\d.]+),([-\d.]+)", path.get("d")), float)


def table(state):
    return list(csv.DictReader(io.StringIO(export.to_csv(state).lstrip("\ufeff"))))


@pytest.mark.parametrize("name", NAMES)
def test_every_panel_makes_a_picture_that_stands_alone(name):
    state = getattr(panels, name).state_at()
    svg = export.to_svg(state)
    words = "".join("".join(ElementTree.fromstring(svg).itertext()).split())
    # Once for a screen reader, and once in sight.
    assert words.count("".join(state.scene.sentence.replace("**", "").split())) == 2
    for plot in state.scene.plots:
        for mark in getattr(plot, "marks", ()):
            assert "".join(mark.label.split()) in words
    assert not re.search(r"var\(|\bnan\b|\binf\b", re.sub('href="[^"]*"', "", svg))


def test_marks_lie_where_the_axes_put_them():
    line = Line([0, 5, np.nan, 5, 10], np.log([1, 10, 1, 100, 10]), Role.TOLERANT)
    area = area_of(line, Dots([2.5, 11], np.log([10, 10]), Role.YOURS))
    width, (curve, dots) = float(area.get("width")), area.find(f"{SVG}g[@class='dl-marks']")
    path = curve.find(f".//{SVG}path")
    assert corners(path).tolist() == [[0, 210], [width / 2, 105], [width / 2, 0], [width, 105]]
    assert (path.get("d").count("M"), curve.get("color")) == (2, "#d55e00")
    assert [(dot.get("x"), dot.get("y")) for dot in dots.iter(f"{SVG}svg")] == [
        ("25.00%", "50.00%")
    ]


def test_a_map_reaches_half_a_pixel_past_its_outer_values():
    area = area_of(Heat([2.5, 7.5], np.log([10**0.5, 10**1.5]), np.eye(2), 1))
    image = area.find(f".//{SVG}image")
    box = [float(image.get(name)) for name in ("x", "y", "width", "height")]
    assert box == [0, 0, float(area.get("width")), 210]


@given(st.lists(st.floats(-0.3, 0.3), min_size=2, max_size=80))
def test_leaving_points_out_moves_a_curve_by_no_visible_amount(steps):
    x, y = np.linspace(0, 10, len(steps)), 2 + np.cumsum(steps) / 20
    area = area_of(Line(x, y, Role.YOURS))
    drawn = corners(area.find(f".//{SVG}path"))
    heights = np.interp(x / 10 * float(area.get("width")), *drawn.T)
    assert heights == pytest.approx(210 * (1 - y / np.log(100)), abs=0.12)


def test_to_svg_follows_the_controls_and_has_the_drawing():
    panel = panels.DrawSchedule()
    before = panel.to_svg()
    panel.set(doses=[2] * 24)
    assert "0.446%" in panel.to_svg() and "0.446%" not in before
    assert "as drawn" in before


def test_the_csv_holds_the_curves():
    rows = table(panels.Surprise.state_at(dose=2))
    time, size = (
        f"your dose: {axis}" for axis in ("Time (hours)", "ln of Tumor size, relative to the start")
    )
    row = [row for row in rows if row[size]][100]
    path = dl.simulate(dl.preset("linear-III"), dl.Schedule.constant(2, float(row[time])))
    assert float(row[size]) == pytest.approx(path.log_size[-1], rel=1e-5)


def test_a_learners_text_stays_text():
    name = '=1,"<b>&**x**'

    class Named(Panel):
        def controls(self, model):
            return []

        def compute(self, model, settings):
            plot = Plot(Axis("x", 0, 1), Axis("y", 0, 1), [Line([0, 1], [0, 1], Role.YOURS, name)])
            return Scene([plot, Table("t", [("who",), (name,)])], "")

    assert name in "".join(ElementTree.fromstring(Named().to_svg()).itertext())
    first, _ = table(Named.state_at())
    assert first == {f"'{name}: x": "0", f"'{name}: y": "0", "who": f"'{name}"}
