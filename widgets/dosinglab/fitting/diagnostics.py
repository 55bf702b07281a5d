"""What the residuals say about a fit: whether it misses, and whether its rates make sense."""

import numpy as np

from dosinglab.fitting.fit import Fit
from dosinglab.fitting.forms import DELAY, log_growth
from dosinglab.fitting.wells import CLEAR, exceeds
from dosinglab.text import words


def misfit(fit: Fit) -> tuple[float, float]:
    """Return how far the curves miss the data beyond chance, and the noise that is left.

    Both are standard deviations of a log count. The first is 0 unless the miss is clear. The noise
    is the scatter between replicates or, without enough of them, between neighbouring times.
    """
    data, groups, used = fit.data, fit.data.groups, fit.data.used
    errors = fit.errors
    means, residuals = groups.means(errors), errors[used]
    filled = int(np.count_nonzero(groups.sizes))
    spare, free = data.fitted - filled, filled - fit.parameters
    if spare >= 8 and free > 0:
        scatter = ((residuals - means[groups.of_row[used]]) ** 2).sum() / spare
        between = float(groups.sizes @ means**2 / free)
        clear = exceeds(between, free, scatter, spare)
        excess = (between - scatter) * free / data.fitted
    else:
        steps = np.diff(residuals)[np.diff(data.doses[used]) == 0]
        scatter = steps @ steps / max(2 * steps.size, 1)
        excess = (total := fit.squares / data.fitted) - scatter
        # This is Durbin and Watson's test, with the normal approximation.
        clear = steps.size >= 8 and excess * np.sqrt(steps.size) > CLEAR * total
    return (float(np.sqrt(excess)) if clear else 0.0), float(np.sqrt(scatter))


def inflation(fit: Fit) -> float:
    """Return how many counts are worth one that is independent.

    A well that grows fast lies above its curve again and again. So do all
    the wells of a dose that was badly diluted. We add up the residuals of each well, and of each
    dose, once evenly and once weighted by time. With independent errors such a sum has the variance
    of one residual, if the weights have length 1. The largest clear excess is the answer.
    """
    data, used = fit.data, fit.data.used
    residuals, times = fit.errors[used], data.times[used]
    variance = fit.squares / max(data.fitted - fit.parameters, 1)
    arms = data.groups.arm[data.groups.of_row]
    factors = [1.0]
    for cultures in (arms, arms if data.wells is None else data.wells):
        for weights in (np.ones(times.size), times):
            lengths = np.bincount(cultures[used], weights**2)
            sums = np.bincount(cultures[used], weights * residuals)
            squares = sums[lengths > 0] ** 2 / lengths[lengths > 0]
            # The curves bend towards the cultures, which hides the errors of about half the doses.
            freedom = max(squares.size - data.groups.doses.size / 2, 1)
            spread = squares.sum() / freedom
            if exceeds(spread, squares.size, variance, data.fitted, errors=2):
                factors.append(float(spread / variance))
    return max(factors)


def nonsense(fit: Fit) -> str:
    """Say why a fit's second state cannot be read as drug tolerance. Return "" if it can."""
    data, model = fit.data, fit.model
    rates, per = model.rates(data.groups.doses), f"per {data.time_unit}"
    untreated = model.rates(0)
    growth = float(untreated.spectrum().sigma)
    switching = float(np.max(np.maximum(rates.mu, rates.nu)))
    interval = float(np.diff(np.unique(data.groups.times)).min(initial=data.duration))
    if model.lambda1 < np.min(rates.lambda0):
        return "its “tolerant” cells die faster than its sensitive ones, even at the top dose"
    if untreated.lambda0 > 2 * abs(growth) + 1 / data.duration:
        return (
            f"its sensitive cells grow at {words.number(model.lambda0, 2)} {per}, and switching "
            f"must cancel that to give the {words.number(growth, 2)} without the drug"
        )
    # At this rate, 19 cells in 20 switch between one count and the next.
    if switching * interval > 3:
        return (
            f"its cells switch after {words.duration(1 / switching, data.time_unit)} on average, "
            f"which counts {words.duration(interval, data.time_unit)} apart cannot show"
        )
    return ""


def second_phase_seen(fit: Fit) -> bool:
    """Tell whether the curve at the top dose bends, and runs straight for its last quarter."""
    data = fit.data
    counted = data.times[(data.doses == data.top_dose) & data.used]
    end = counted.max(initial=0) / data.duration - fit.row[DELAY]
    times = fit.row[DELAY] + end * np.array([0, 1e-3, 0.75, 0.751])
    shapes = fit.form.shapes(fit.row, np.ones(1))
    first, late = np.diff(log_growth(shapes, times)[0])[::2] / max(1e-3 * end, 1e-300)
    bend = shapes[0, 0] - first
    return bool(end > 0 and bend * end > 1 and late - first > 0.9 * bend)
