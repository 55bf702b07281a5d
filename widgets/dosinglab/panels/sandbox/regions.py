"""From scores on a coarse grid to the regions in which each is least.

Scores have the shape (contestants, rows, columns). Places are shares of the map's width and height.
"""

import numpy as np
from numpy.typing import NDArray

from dosinglab.core.checks import Array
from dosinglab.kit import Heat
from dosinglab.kit.drawing.heat import zero_contour

Region = NDArray[np.bool_]


def refined(scores: Array, rows: int, columns: int) -> Array:
    """Interpolate to a finer grid. Scores vary smoothly, where the winner jumps."""

    def weights(fine: int, coarse: int) -> Array:
        distances = np.linspace(0, coarse - 1, fine)[:, None] - np.arange(coarse)
        return np.maximum(1 - np.abs(distances), 0)

    return weights(rows, scores.shape[1]) @ scores @ weights(columns, scores.shape[2]).T


def outline(region: Region) -> tuple[Array, Array]:
    """Return a rectangle for each stretch of a row that is in the region, with NaN between them."""
    rows, columns = region.shape
    row, column = np.nonzero(np.diff(region, prepend=False, append=False))
    left, right, bottom = column[::2] / columns, column[1::2] / columns, row[::2] / rows
    top, gap = bottom + 1 / rows, np.full(bottom.size, np.nan)
    across, up = [left, left, right, right, gap], [bottom, top, top, bottom, gap]
    return np.ravel(across, "F"), np.ravel(up, "F")


def borders(scores: Array) -> tuple[Array, Array]:
    """Return the lines along which the winner changes."""
    up, across = (np.linspace(0, 1, count) for count in scores.shape[1:])
    lines = np.empty((2, 0))
    for index in np.unique(scores.argmin(axis=0))[:-1]:
        lead = scores[index] - np.delete(scores, index, axis=0).min(axis=0, initial=np.inf)
        # A tie counts as a win, as it does for the first of two equal schedules.
        lines = np.hstack([lines, zero_contour(Heat(across, up, lead - 1e-12, 1))])
    return lines[0], lines[1]


def middle(region: Region) -> tuple[float, float] | None:
    """Return a place deep inside a region, or None if it has no room for a name."""
    core, depth = region, 0
    while True:
        # Peel off a layer. A name is wide, so the sides go faster.
        edged = np.pad(core, ((1, 1), (2, 2)))
        inner = core & edged[:-2, 2:-2] & edged[2:, 2:-2] & edged[1:-1, :-4] & edged[1:-1, 4:]
        if not inner.any():
            break
        core, depth = inner, depth + 1
    if depth < region.shape[0] / 25:
        return None
    places = np.argwhere(core)
    central = np.abs(places - places.mean(axis=0)).sum(axis=1).argmin()
    up, across = (places[central] + 0.5) / region.shape
    return across, up
