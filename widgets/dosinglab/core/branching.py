"""The branching process whose mean the equations describe: single cells, and chance."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dosinglab.core import checks, flow
from dosinglab.core.checks import MAX_RATE, Array
from dosinglab.core.model import Model
from dosinglab.core.schedule import Schedule

MAX_RUNS, MAX_CELLS, MAX_SLICES = 10_000, 1000, 50_000
MAX_EVENTS = 4_000_000


@dataclass(frozen=True)
class Branching:
    """A model, with what its net rates leave open: how growth splits into births and deaths.

    `death0` and `death1` are the drug-free death rates. The share `cytostatic` of the kill is
    taken from the birth rate, as far as there are births to take, and the rest added to deaths.
    """

    model: Model
    death0: float
    death1: float
    cytostatic: float = 0.0

    def __post_init__(self) -> None:
        checks.store(self, "death0", 0, MAX_RATE)
        checks.store(self, "death1", 0, MAX_RATE)
        checks.store(self, "cytostatic", 0, 1)

    def events(self, dose: float) -> Array:
        """Return the rates of birth, death and switching (rows) of each state (columns)."""
        model, rates = self.model, self.model.rates(dose)
        net = np.array([rates.lambda0, rates.lambda1])
        prevented = self.cytostatic * model.kill(dose)
        births = np.maximum(
            [model.lambda0 + self.death0 - prevented, model.lambda1 + self.death1], 0
        )
        return np.array([births, np.maximum(births - net, 0), [rates.mu, rates.nu]])


@dataclass(frozen=True, eq=False)
class Runs:
    """`log_cells[run, time]`, and which runs were `approximated` by their mean from some time on."""

    log_cells: Array
    approximated: NDArray[np.bool_]


def sample(
    process: Branching, schedule: Schedule, cells: int, times: Array, runs: int, seed: int
) -> Runs:
    """Simulate tumors that start as `cells` sensitive cells, event by event.

    A run that outgrows MAX_CELLS follows its mean from there, and so do all living runs once
    MAX_EVENTS are spent. `times` begin at the schedule's start.
    """
    cells, runs = checks.count("cells", cells, MAX_CELLS), checks.count("runs", runs, MAX_RUNS)
    rng = np.random.default_rng(seed)
    # A cell is the number 2 * run + state.
    living = np.repeat(2 * np.arange(runs), cells)
    means, approximated = np.full((2, runs), -np.inf), np.zeros(runs, dtype=bool)
    record, budget = [np.full(runs, np.log(cells))], MAX_EVENTS
    for dose, events, duration, reported in _slices(process, schedule, times, fineness=0.3):
        if approximated.any():
            exponent, matrix = flow.advance(process.model.rates(dose), duration)
            means = flow.apply(matrix[..., None], means) + exponent
        living, spent = _live_through(living, events, duration, rng)
        budget -= spent
        counts = np.bincount(living, minlength=2 * runs).reshape(runs, 2).T
        large = counts.sum(axis=0) > (MAX_CELLS if budget > 0 else 0)
        if large.any():
            means[:, large], counts[:, large] = flow.log(counts[:, large]), 0
            living = living[~large[living >> 1]]
            approximated |= large
        if reported:
            record.append(np.where(approximated, flow.log_total(means), flow.log(counts.sum(0))))
    return Runs(np.transpose(record), approximated)


def _live_through(
    cells: NDArray[np.intp], events: Array, duration: float, rng: np.random.Generator
) -> tuple[NDArray[np.intp], int]:
    """Return the cells alive after `duration`, and the work done. Each has its own clock."""
    birth, birth_or_death, total = events.cumsum(axis=0)
    mean_wait = 1 / np.maximum(total, 1e-300)
    left, settled, spent = np.full(cells.size, duration), [cells[:0]], 0
    while cells.size:
        spent += cells.size
        left = left - rng.standard_exponential(cells.size) * mean_wait[cells & 1]
        acts = left > 0
        settled.append(cells[~acts])
        cells, left = cells[acts], left[acts]
        state = cells & 1
        draw = rng.random(cells.size) * total[state]
        switches = draw >= birth_or_death[state]
        offspring = 2 * (draw < birth[state]) + switches
        cells, left = (cells ^ switches).repeat(offspring), left.repeat(offspring)
    return np.concatenate(settled), spent


def survival(process: Branching, schedule: Schedule, times: Array) -> Array:
    """Return the chance that one sensitive cell at the start has descendants at each time.

    For each end time, the chances s of the two states obey the backward equations
    -s' = (birth - death) s - birth s**2 + switching (s_other - s), with s = 1 at that time.
    """
    chances, active = np.ones((2, times.size)), times.size

    def slope(s: Array) -> Array:
        return linear @ s - births * s * s

    for _, events, step, reported in reversed(_slices(process, schedule, times, fineness=1.5)):
        births, (mu, nu) = events[0, :, None], events[2]
        linear = np.diag(events[0] - events[1] - events[2]) + np.array([[0, mu], [nu, 0]])
        active -= reported
        s = chances[:, active:]
        # Runge-Kutta, since scipy.integrate would take a kernel past its memory budget.
        k1 = slope(s)
        k2 = slope(s + step / 2 * k1)
        k3 = slope(s + step / 2 * k2)
        s += step / 6 * (k1 + 2 * (k2 + k3) + slope(s + step * k3))
    return np.clip(chances[0], 0, 1)


def extinction(survival: Array, cells: Array | float) -> Array:
    """Return the chance that all of so many independent lines have died out."""
    return (1 - survival) ** cells


def _slices(
    process: Branching, schedule: Schedule, times: Array, fineness: float
) -> list[tuple[float, Array, float, bool]]:
    """Cut time so that a cell has at most 1/fineness events a slice, on average.

    Each slice is its dose, its event rates, its length, and whether it ends at one of `times`.
    """
    edges = np.union1d(times, schedule.times[schedule.times < times[-1]])
    doses = schedule.dose_at(edges[:-1]).tolist()
    events = {dose: process.events(dose) for dose in set(doses)}
    busiest = np.array([events[dose].sum(axis=0).max() for dose in doses])
    parts = np.maximum(np.ceil(np.diff(edges) * busiest * fineness), 1)
    if parts.sum() > MAX_SLICES:
        raise ValueError(
            f"schedule is too long for these rates: it needs over {MAX_SLICES:,} slices"
        )
    pieces = zip(doses, np.diff(edges), parts.astype(int), np.isin(edges[1:], times), strict=True)
    return [
        (dose, events[dose], float(length / count), bool(reported and part == count - 1))
        for dose, length, count, reported in pieces
        for part in range(count)
    ]
