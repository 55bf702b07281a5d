"""What the residuals say about a fit: whether it misses, and whether it shows anything at all."""

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.fitting.fit import Fit, aic
from dosinglab.fitting.forms import log_growth

# How many standard errors make a pattern in the residuals more than chance.
_CLEAR = 3.0


def misfit(fit: Fit) -> tuple[float, float]:
    """Return how far the curves miss the data beyond chance, and the noise that is left.

    Both are standard deviations of a log count. The first is 0 unless the miss is clear. The noise
    is the scatter between replicates or, without enough of them, between neighbouring times.
    """
    data, groups, residuals = fit.data, fit.data.groups, fit.residuals
    means, spare = groups.means(residuals), len(data) - groups.sizes.size
    free = groups.sizes.size - fit.parameters
    if spare >= 8 and free > 0:
        scatter = ((residuals - means[groups.of_row]) ** 2).sum() / spare
        between = float(groups.sizes @ means**2 / free)
        clear = _exceeds(between, free, scatter, spare)
        excess = (between - scatter) * free / len(data)
    else:
        steps = np.diff(residuals)[np.diff(data.doses) == 0]
        scatter = steps @ steps / max(2 * steps.size, 1)
        excess = (total := fit.squares / len(data)) - scatter
        # This is Durbin and Watson's test, with the normal approximation.
        clear = steps.size >= 8 and excess * np.sqrt(steps.size) > _CLEAR * total
    return (float(np.sqrt(excess)) if clear else 0.0), float(np.sqrt(scatter))


def well_offsets(fit: Fit) -> Array | None:
    """Return how far each well lies above the curves throughout, if wells clearly differ so."""
    wells = fit.data.wells
    if wells is None:
        return None
    sizes = np.bincount(wells)
    means, spare = np.bincount(wells, fit.residuals) / sizes, wells.size - sizes.size
    if spare < sizes.size or sizes.size <= fit.data.groups.doses.size:
        return None
    scatter = ((fit.residuals - means[wells]) ** 2).sum() / spare
    between = (sizes * means**2).mean()
    if not _exceeds(between, sizes.size, scatter, spare):
        return None
    # The curves take up a part of the offsets: at most their mean at each dose.
    unspent = 1 - fit.data.groups.doses.size / sizes.size
    return np.asarray(means * np.sqrt((1 - scatter / between) / unspent))


def outlier(fit: Fit) -> int | None:
    """Return the row that the fit misses most, if that stands far out, as a typing error does."""
    misses = np.abs(fit.residuals)
    return int(misses.argmax()) if misses.max() > max(7 * np.quantile(misses, 0.68), 0.5) else None


def dose_matters(fit: Fit) -> bool:
    """Tell whether the fit clearly beats one curve, a cubic in time, that is shared by all doses."""
    data = fit.data
    powers = np.vander(data.times / data.duration, 4)
    misses = data.logs - powers @ np.linalg.lstsq(powers, data.logs)[0]
    return bool(fit.aic < aic(misses @ misses, len(data), 4) - 4)


def second_phase_seen(fit: Fit) -> bool:
    """Tell whether the curve at the top dose bends, and runs straight for its last quarter."""
    data = fit.data
    end = data.times[data.doses == data.top_dose].max() / data.duration
    times = end * np.array([0, 1e-3, 0.75, 0.751])
    shapes = fit.form.shapes(fit.row, np.ones(1))
    first, late = np.diff(log_growth(shapes, times)[0])[::2] / max(1e-3 * end, 1e-300)
    bend = shapes[0, 0] - first
    return bool(bend * end > 1 and late - first > 0.9 * bend)


def _exceeds(large: float, large_freedom: int, small: float, small_freedom: int) -> bool:
    """The F test for two variances, by Fisher's normal approximation to their log ratio."""
    error = np.sqrt(2 / large_freedom + 2 / small_freedom)
    return bool(large > small * np.exp(_CLEAR * error))
