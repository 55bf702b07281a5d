"""Names beside their curves, where they cover nothing. A plot that has no room keeps its legend.

Places are in pixels of the smallest plot area that a page shows, from its lower left corner. On a
wider plot the curves spread out and the text does not, so what is clear here is clear there too.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dosinglab.core.checks import Array
from dosinglab.kit.values.scene import Band, Dots, Line, Plot, Rule

WIDTH, HEIGHT = 240, 210
_LETTER, _LINE, _AIR = 6.8, 15, 4
_MOST_NAMES, _LONGEST_NAME = 4, 22
# Where along a curve its name is tried, and on which side: right or left, and above or below.
_ALONG = np.array([0.97, 0.85, 0.72, 0.6, 0.48, 0.36, 0.24, 0.12, 0.03])
_SIDES = np.array([(-1, 1), (1, 1), (-1, -1), (1, -1), (0, 1), (0, -1)])
# Points on the top and the foot of a name, from which later names keep away.
_OUTLINE = np.array([np.linspace(-1, 1, 20), [1, -1] * 10])


class Spot(NamedTuple):
    """A point of a curve, as shares of the plot area, and the side on which its name stands."""

    across: float
    up: float
    right: int
    above: int
    clear: bool
    alone: bool
    choice: int


def nameable(plot: Plot) -> list[int]:
    """Return the indices of the marks that can have their names beside them."""
    if not all(isinstance(mark, Line | Rule | Dots | Band) for mark in plot.marks):
        return []
    named = [i for i, mark in enumerate(plot.marks) if isinstance(mark, Line | Rule) and mark.label]
    if len(named) > _MOST_NAMES:
        return []
    # A name would point at only one curve of a family.
    single = [i for i in named if not np.isnan(getattr(plot.marks[i], "x", 0)).any()]
    short = [index for index in single if len(plot.marks[index].label) <= _LONGEST_NAME]
    return [index for index, spot in spots(plot, short, {}).items() if spot.clear]


def spots(plot: Plot, indices: list[int], last: dict[int, Spot]) -> dict[int, Spot]:
    """Return the best spot for each of these marks that is in view."""
    if not indices:
        return {}
    traces = {
        i: _trace(m, plot) for i, m in enumerate(plot.marks) if isinstance(m, Line | Rule | Dots)
    }
    found, names = {}, np.empty((2, 0))
    for index in (each for each in indices if traces[each].size):
        own = traces[index]
        others = np.hstack([names, *(trace for i, trace in traces.items() if i != index)])
        half = np.array([[_LETTER * len(plot.marks[index].label)], [_LINE]]) / 2
        # A name stays where it was while no curve comes near, which is calmer and quicker.
        spot = _best(own, others, half, np.array([last[index].choice])) if index in last else None
        if not (spot and spot.clear and spot.alone):
            spot = _best(own, others, half, np.arange(_ALONG.size * len(_SIDES)))
        found[index] = spot
        anchor = np.array([[spot.across * WIDTH], [spot.up * HEIGHT]])
        middle = anchor + (half + _AIR) * [[spot.right], [spot.above]]
        names = np.hstack([names, middle + half * _OUTLINE])
    return found


def _best(own: Array, others: Array, half: Array, choices: NDArray[np.intp]) -> Spot:
    """Return the best of some `choices` of place and side, for a name of twice the size `half`."""
    places, sides = np.divmod(choices, len(_SIDES))
    anchors = own[:, (_ALONG[places] * (own.shape[1] - 1)).astype(int)]
    middles = anchors + _SIDES[sides].T * (half + _AIR)
    outside = ((middles < half) | (middles + half > [[WIDTH], [HEIGHT]])).any(axis=0)
    covered = _count(np.hstack([own, others]), middles, half + 1)
    # Near another curve, a name could be taken for that one's.
    crowded = np.minimum(_count(others, middles, half + 10), 50)
    best = np.argmin(1e5 * outside + 100 * covered + crowded)
    across, up = anchors[:, best] / (WIDTH, HEIGHT)
    right, above = _SIDES[sides[best]].tolist()
    clear = not (outside[best] or covered[best])
    return Spot(across, up, right, above, clear, not crowded[best], int(choices[best]))


def _count(points: Array, middles: Array, half: Array) -> Array:
    """Return how many of the points lie in each box."""
    across = np.abs(points[0] - middles[0, :, None]) < half[0]
    return (across & (np.abs(points[1] - middles[1, :, None]) < half[1])).sum(axis=1)


def _trace(mark: Line | Rule | Dots, plot: Plot) -> Array:
    """Return points, a few pixels apart, on as much of a mark as is in view: (2, points)."""
    if not isinstance(mark, Rule):
        x, y = mark.x, mark.y
    elif mark.axis == "x":
        x, y = [mark.at, mark.at], [plot.y.low, plot.y.high]
    else:
        x, y = [plot.x.low, plot.x.high], [mark.at, mark.at]
    shares = np.array([plot.x.shares(x), plot.y.shares(y)])
    return _points_along(shares.tobytes(), isinstance(mark, Dots))


@lru_cache(maxsize=64)
def _points_along(shares: bytes, are_dots: bool) -> Array:
    """Most marks stay where they are during a move. So they come as bytes, which can be looked up."""
    size = np.array([[WIDTH], [HEIGHT]])
    points = np.frombuffer(shares).reshape(2, -1).clip(-20, 21) * size
    if are_dots:
        points = np.hstack([points + corner for corner in ([[-4], [-4]], [[4], [4]])])
    elif points.size:
        # Walk along the line. A step across a gap comes out as NaN, and is dropped below.
        steps = np.hypot(*(points[:, 1:] - points[:, :-1]))
        walked = np.append(0, np.where(np.isnan(steps), 1, steps).cumsum())
        stops = np.linspace(0, walked[-1], min(int(walked[-1] / 6) + 2, 1000) if walked[-1] else 0)
        points = np.array([np.interp(stops, walked, each) for each in points])
    return points[:, ((points > -1) & (points < size + 1)).all(axis=0)]
