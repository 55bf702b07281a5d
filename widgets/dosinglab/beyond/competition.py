"""Cells that compete for room, and a third, stably resistant state that tolerant cells feed.

With sizes relative to the start, and room = 1 - crowding * (n0 + n1 + n2):

    n0' = (lambda0 room - kill(c) - mu) n0 + nu n1
    n1' = (lambda1 room - nu - escape) n1 + mu n0
    n2' = lambda2 room n2 + escape n1

Crowding slows growth only, so a state that shrinks without the drug is not affected by it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.core.model import Model, start_fraction
from dosinglab.core.schedule import Schedule

# The size, relative to the start, that counts as progression.
PROGRESSION = 1.2
# The longest step, in units of the fastest rate.
_STEP = 0.4
Counts = tuple[float, float, float]
Slope = Callable[[float, float, float], Counts]


@dataclass(frozen=True)
class Ecology:
    """A `model` whose tumor starts at the share `crowding` of its carrying capacity.

    Tolerant cells turn resistant at the rate `escape`, and those grow at `lambda2` under any dose.
    """

    model: Model
    crowding: float
    escape: float
    lambda2: float

    def slopes(self, doses: Array) -> list[tuple[Slope, float]]:
        """Return the equations at each dose, and the longest step that suits them."""
        crowding, escape, lambda2, model = self.crowding, self.escape, self.lambda2, self.model
        grow0, grow1 = max(model.lambda0, 0), max(model.lambda1, 0)

        def at(lambda0: float, lambda1: float, mu: float, nu: float) -> tuple[Slope, float]:
            stay0, stay1 = lambda0 - mu, lambda1 - nu - escape

            def slope(n0: float, n1: float, n2: float) -> Counts:
                taken = crowding * (n0 + n1 + n2)
                return (
                    (stay0 - grow0 * taken) * n0 + nu * n1,
                    (stay1 - grow1 * taken) * n1 + mu * n0,
                    lambda2 * (1 - taken) * n2 + escape * n1,
                )

            fastest = max(abs(lambda0) + grow0 + mu, abs(lambda1) + nu + escape, lambda2, 1e-30)
            return slope, _STEP / fastest

        rates_by_dose = np.transpose(np.broadcast_arrays(*model.rates(doses))).tolist()
        return [at(*rates) for rates in rates_by_dose]


@dataclass(frozen=True, eq=False)
class Course:
    """The three `counts` at `times`, up to the time of `progression` (inf if it has not come)."""

    times: Array
    counts: Array
    progression: float
    total_dose: float


class _Run:
    """Runge-Kutta steps on plain floats. scipy's solvers would take a kernel past 150 MB."""

    def __init__(self, model: Model) -> None:
        f0 = start_fraction(model, None)
        self.times, self.path = [0.0], [(f0, 1 - f0, 0.0)]
        self.total_dose, self.progression = 0.0, math.inf

    def advance(
        self, dose: float, slope: Slope, longest: float, until: float, low: float, high: float
    ) -> None:
        """Go on at one dose until the time `until`, or until the size is `low` or `high`."""
        began = time = self.times[-1]
        counts, steps = self.path[-1], max(math.ceil((until - time) / longest), 1)
        for index in range(1, steps + 1):
            step = (until - began) / steps
            after = _runge_kutta(slope, counts, step)
            size = sum(after)
            if crossed := not low < size < high:
                level = high if size >= high else low
                step, after = _reach(slope, counts, step, level)
                self.progression = time + step if level == PROGRESSION else math.inf
            time, counts = until if index == steps and not crossed else time + step, after
            self.times.append(time)
            self.path.append(counts)
            if crossed:
                break
        self.total_dose += dose * (time - began)

    def course(self) -> Course:
        counts = np.array(self.path).T
        return Course(np.array(self.times), counts, self.progression, self.total_dose)


def under_schedule(ecology: Ecology, schedule: Schedule) -> Course:
    """Follow the tumor through a schedule that starts at time 0."""
    run = _Run(ecology.model)
    pieces = (schedule.doses.tolist(), ecology.slopes(schedule.doses), schedule.times[1:].tolist())
    for dose, equations, until in zip(*pieces, strict=True):
        run.advance(dose, *equations, until, -1, PROGRESSION)
        if run.progression < math.inf:
            break
    return run.course()


def under_adaptive_rule(ecology: Ecology, pause_at: float, horizon: float) -> Course:
    """Give the top dose until the size is `pause_at`, below 1, and none until it is 1 again."""
    run, top = _Run(ecology.model), ecology.model.c_max
    on, off = ecology.slopes(np.array([top, 0]))
    while run.times[-1] < horizon and run.progression == math.inf:
        run.advance(top, *on, horizon, pause_at, PROGRESSION)
        if run.times[-1] < horizon and run.progression == math.inf:
            run.advance(0, *off, horizon, -1, 1)
    return run.course()


def _runge_kutta(slope: Slope, counts: Counts, step: float) -> Counts:
    (x, y, z), half, sixth = counts, step / 2, step / 6
    a0, a1, a2 = slope(x, y, z)
    b0, b1, b2 = slope(x + half * a0, y + half * a1, z + half * a2)
    c0, c1, c2 = slope(x + half * b0, y + half * b1, z + half * b2)
    d0, d1, d2 = slope(x + step * c0, y + step * c1, z + step * c2)
    return (
        x + sixth * (a0 + 2 * (b0 + c0) + d0),
        y + sixth * (a1 + 2 * (b1 + c1) + d1),
        z + sixth * (a2 + 2 * (b2 + c2) + d2),
    )


def _reach(slope: Slope, counts: Counts, step: float, level: float) -> tuple[float, Counts]:
    """Return the part of a step after which the size is `level`, by Newton's method, and the counts."""
    part, after = step, _runge_kutta(slope, counts, step)
    for _ in range(3):
        part = min(max(part - (sum(after) - level) / (sum(slope(*after)) or math.inf), 0), step)
        after = _runge_kutta(slope, counts, part)
    return part, after
