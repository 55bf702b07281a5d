import numpy as np
import pytest

from dosinglab import panels
from dosinglab.kit import Axis, Line, Panel, Plot, Role, Rule
from dosinglab.kit.drawing import labels
from tests import scenes

UNIT = Axis("", 0, 1)


@pytest.mark.parametrize(
    "name", [n for n in panels.__all__ if issubclass(getattr(panels, n), Panel)]
)
def test_a_name_touches_its_own_curve_and_covers_none(name):
    size = np.array([[labels.WIDTH], [labels.HEIGHT]])
    for plot in getattr(panels, name).state_at().scene.plots:
        beside = labels.nameable(plot) if isinstance(plot, Plot) else []
        for index, spot in labels.spots(plot, beside, {}).items():
            # The least that the text can take, at 12.5 px.
            half = np.array([[2.5 * len(plot.marks[index].label)], [5]])
            anchor = np.array([[spot.across], [spot.up]]) * size
            middle = anchor + np.array([[spot.right], [spot.above]]) * (half + np.array([[4], [6]]))
            for number, mark in enumerate(plot.marks):
                if isinstance(mark, Line) and np.size(mark.x) > 1:
                    points = scenes.points(mark, plot) * size
                    steps = np.linspace(0, points.shape[1] - 1, 20_000)
                    dense = np.array([np.interp(steps, np.arange(row.size), row) for row in points])
                    assert not (np.abs(dense - middle) < half).all(axis=0).any(), plot.marks[
                        index
                    ].label
                    assert number != index or np.nanmin(np.hypot(*(dense - anchor))) < 2


def test_a_plot_with_no_room_keeps_its_legend():
    scribble = Line(np.linspace(0, 1, 80), np.arange(80) % 2, Role.YOURS, "busy")
    assert labels.nameable(Plot(UNIT, UNIT, [scribble])) == []
    assert labels.nameable(Plot(UNIT, UNIT, [Rule("y", 0.5, label="calm")])) == [0]


def test_a_curve_out_of_view_has_no_name():
    assert labels.spots(Plot(UNIT, UNIT, [Line([0, 1], [2, 3], Role.YOURS, "gone")]), [0], {}) == {}
