"""Looking at a scene as a reader would: which of its marks can be seen?"""

import numpy as np

from dosinglab.kit import Band, Heat, Plot, Rule, Slider, Switch


def points(mark, plot):
    """Return a mark's points, as shares of the plot's width and height."""
    x, y = plot.x, plot.y
    middle = {"x": x.value_at(0.5), "y": y.value_at(0.5)}
    if isinstance(mark, Rule):
        across, up = (middle | {mark.axis: mark.at}).values()
    elif isinstance(mark, Band):
        across, up = np.linspace(mark.start, mark.end, 50), np.full(50, middle["y"])
    elif isinstance(mark, Heat):
        across, up = np.meshgrid(mark.x, mark.y)
        up = np.where(np.isfinite(mark.z), up, np.nan)
    else:
        across, up = mark.x, mark.y
    return np.array([x.shares(across), y.shares(up)])


def share_in_view(mark, plot):
    """Return the share of a mark's points that lie in the frame; 0 if it has none that are numbers."""
    shares = points(mark, plot)
    known = shares[:, ~np.isnan(shares).any(axis=0)]
    return float((np.abs(known - 0.5) <= 0.501).all(axis=0).mean()) if known.size else 0.0


def marks(scene):
    """Yield each mark that has any data, with its plot and a name such as "2 Line: yours"."""
    for number, plot in enumerate(scene.plots, 1):
        for mark in plot.marks if isinstance(plot, Plot) else ():
            if points(mark, plot).size:
                name = mark.label or getattr(getattr(mark, "role", None), "name", "")
                yield f"{number} {type(mark).__name__}: {name}", mark, plot


def unseen(scene):
    """Return the names of the marks that have data, and no point in the frame."""
    return {name for name, mark, plot in marks(scene) if not share_in_view(mark, plot)}


def seeded_changes(start, rng):
    """Return settings that move each main control and two folded ones, within their ranges."""
    state, changes = start, {}
    folded = rng.sample(start.folded, min(2, len(start.folded)))
    for name in [each.name for each in folded + start.main]:
        control = next(each for each in state.main + state.folded if each.name == name)
        if isinstance(control, Switch):
            changes[name] = rng.choice(control.options)
        elif isinstance(control, Slider):
            low, high = control.track or (control.low, control.high)
            changes[name] = control.nearest(float(f"{rng.uniform(low, high):.4g}"))
        else:
            continue
        state = state.changed(**{name: changes[name]})
    # A later control may have moved an earlier one.
    return {name: state.values[name] for name in changes}
