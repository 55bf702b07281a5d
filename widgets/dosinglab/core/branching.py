"""The branching process whose mean the equations describe: single cells, and chance."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dosinglab.core import checks, flow
from dosinglab.core.checks import MAX_RATE, Array
from dosinglab.core.model import Model
from dosinglab.core.schedule import Schedule
from dosinglab.core.simulation import simulate

MAX_RUNS, MAX_CELLS, MAX_SLICES = 10_000, 1000, 50_000
MAX_EVENTS = 4_000_000
Indices = NDArray[np.intp]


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
        """Return the rates of birth, death and switching (rows) of each state (columns): (3, 2)."""
        model, rates = self.model, self.model.rates(dose)
        net = np.array([rates.lambda0, rates.lambda1])
        prevented = self.cytostatic * model.kill(dose)
        wanted = [model.lambda0 + self.death0 - prevented, model.lambda1 + self.death1]
        births = np.maximum(wanted, 0)
        return np.array([births, np.maximum(births - net, 0), [rates.mu, rates.nu]])


@dataclass(frozen=True, eq=False)
class Runs:
    """`log_cells[run, time]`, and which runs were `approximated` by their mean from some time on."""

    log_cells: Array
    approximated: NDArray[np.bool_]


def sample(
    process: Branching, schedule: Schedule, cells: int, times: Array, runs: int, seed: int
) -> Runs:
    """Simulate `runs` tumors that start as `cells` sensitive cells, event by event.

    They are counted at `times`, which begin at the schedule's start. A run that outgrows MAX_CELLS
    follows its mean from there, and so do all living runs once MAX_EVENTS are spent.
    """
    cells, runs = checks.count("cells", cells, MAX_CELLS), checks.count("runs", runs, MAX_RUNS)
    rng = np.random.default_rng(seed)
    # Every living cell of every run: the run that it belongs to, and its state, 0 or 1.
    run = np.repeat(np.arange(runs), cells)
    state = np.zeros_like(run)
    # The log counts of the runs that follow their mean.
    means = np.full((2, runs), -np.inf)
    approximated = np.zeros(runs, dtype=bool)
    record, budget = [np.full(runs, np.log(cells))], MAX_EVENTS
    for dose, events, duration, reported in _slices(process, schedule, times, fineness=0.2):
        if approximated.any():
            exponent, matrix = flow.advance(process.model.rates(dose), duration)
            means = flow.apply(matrix[..., None], means) + exponent
        run, state, spent = _live_through(run, state, events, duration, rng)
        budget -= spent
        counts = np.bincount(run, minlength=runs)
        large = counts > (MAX_CELLS if budget > 0 else 0)
        if large.any():
            tolerant = np.bincount(run, state, minlength=runs)
            means[:, large] = flow.log([counts - tolerant, tolerant])[:, large]
            approximated |= large
            run, state = run[~large[run]], state[~large[run]]
        if reported:
            record.append(np.where(approximated, flow.log_total(means), flow.log(counts)))
    return Runs(np.transpose(record), approximated)


def _live_through(
    run: Indices, state: Indices, events: Array, duration: float, rng: np.random.Generator
) -> tuple[Indices, Indices, int]:
    """Return the run and the state of each cell alive after `duration`, and the work done.

    Each cell waits a random time. If that ends within the slice, the cell divides, dies or
    switches, with chances in proportion to those rates, and whatever is left of it waits again.
    """
    birth, birth_or_death, total = events.cumsum(axis=0)
    mean_wait = 1 / np.maximum(total, 1e-300)
    time_left = np.full(run.size, duration)
    runs_done, states_done, spent = [run[:0]], [state[:0]], 0
    while run.size:
        spent += run.size
        time_left -= rng.standard_exponential(run.size) * mean_wait[state]
        done, acting = np.flatnonzero(time_left <= 0), np.flatnonzero(time_left > 0)
        runs_done.append(run[done])
        states_done.append(state[done])

        state = state[acting]
        draw = rng.random(state.size) * total[state]
        divides = draw < birth[state]
        switches = draw >= birth_or_death[state]
        # A division leaves two cells, a switch one of the other state, and a death none.
        offspring = 2 * divides + switches
        state = np.where(switches, 1 - state, state).repeat(offspring)
        parents = acting.repeat(offspring)
        run, time_left = run[parents], time_left[parents]
    return np.concatenate(runs_done), np.concatenate(states_done), spent


def survival(process: Branching, schedule: Schedule, times: Array) -> Array:
    """Return the chance that one sensitive cell at the start has descendants at each of `times`.

    Those begin at the schedule's start. This solves the equations of `survival_chance` for all the
    end times at once, in an array of shape (2, times).
    """
    chances, first = np.ones((2, times.size)), times.size

    def slope(s: Array) -> Array:
        return linear @ s - births[:, None] * s * s

    for _, events, step, reported in reversed(_slices(process, schedule, times, fineness=1.5)):
        births, deaths, (mu, nu) = events
        linear = np.diag(births - deaths) + np.array([[-mu, mu], [nu, -nu]])
        # Going backward, each end time joins in when we reach it.
        first -= reported
        s = chances[:, first:]
        # Runge-Kutta, since scipy.integrate would take a kernel past its memory budget.
        k1 = slope(s)
        k2 = slope(s + step / 2 * k1)
        k3 = slope(s + step / 2 * k2)
        k4 = slope(s + step * k3)
        s += step / 6 * (k1 + 2 * (k2 + k3) + k4)
    return np.clip(chances[0], 0, 1)


def survival_chance(model: Model, schedule: Schedule, death0: float, death1: float) -> float:
    """Compute the chance that one sensitive cell still has descendants when a schedule ends.

    Cells divide, die and switch at random, and the model's counts are the mean of that. The model
    gives only births minus deaths, so the death rates are needed too. The drug's kill adds to the
    deaths. For a cell of either state, the chance s obeys, backward from s = 1 at the end::

        -s' = (birth - death) s - birth s**2 + switching (s of the other state - s)

    A tumor of N sensitive cells dies out with the chance (1 - s)**N.

    Parameters
    ----------
    model : Model
    schedule : Schedule
    death0, death1 : float
        The death rates of sensitive and of tolerant cells, without the drug.

    Returns
    -------
    float

    References
    ----------
    The paper, Section 4.1, describes this process. It goes on with the mean, and the chance is our
    extension.

    Examples
    --------
    >>> import dosinglab as dl
    >>> untreated = dl.Schedule.constant(0, horizon=600)
    >>> round(dl.survival_chance(dl.preset("linear-I"), untreated, death0=0.04, death1=0.001), 2)
    0.5
    """
    checks.instance("model", model, Model)
    checks.instance("schedule", schedule, Schedule)
    return float(survival(Branching(model, death0, death1), schedule, schedule.times[[0, -1]])[-1])


def variance(process: Branching, dose: float, times: Array) -> Array:
    """Return the variance of one sensitive cell's family at even `times` from 0, under a steady dose.

    Each event changes the expected final count: a birth or a death by that cell's own expected
    family, and a switch by the difference between the two states'. The variance adds up the
    squares of those changes, each at the rate at which it happens.
    """
    steady = Schedule.constant(dose, times[-1])
    from_sensitive, from_tolerant = (simulate(process.model, steady, f0, times) for f0 in (1, 0))
    # Beyond this, a square would overflow.
    family0, family1 = np.exp(np.minimum([from_sensitive.log_size, from_tolerant.log_size], 200))
    counts = family0 * from_sensitive.f0, family0 * (1 - from_sensitive.f0)
    total = np.zeros(times.size)
    by_state = zip(counts, (family0, family1), process.events(dose).T, strict=True)
    for count, family, (birth, death, switch) in by_state:
        squares = (birth + death) * family**2 + switch * (family0 - family1) ** 2
        # The integral of count(s) squares(t - s), by the trapezoid rule.
        end_points = count[0] * squares + count * squares[0]
        total += np.convolve(count, squares)[: times.size] - end_points / 2
    return total * times[1]


def extinction(survival: Array, cells: Array | float) -> Array:
    """Return the chance that so many independent lines have all died out. The arguments broadcast."""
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
