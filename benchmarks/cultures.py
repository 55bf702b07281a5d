"""Families of synthetic cultures that break the fit's assumptions, each drawn at random.

The counts come from stepping the equations in time, and share no code with the fit.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

import dosinglab as dl
from dosinglab.fitting import Counts

TOP, SEEDED, STEPS = 10.0, 20_000, 40


@dataclass(frozen=True)
class Culture:
    """A `model` in days, the way it is measured, and the faults that the fit does not know of."""

    model: dl.Model
    mechanism: str | None  # None: no induction, or one that is neither linear nor uniform
    doses: tuple[float, ...] = (0, 0.2, 0.5, 1, 2, 5, 10)
    days: float = 42
    countings: int = 15
    replicates: int = 3
    noise: float = 0.1
    labelled: bool = True
    onset: tuple[str, float] = ("step", 0)  # how the drug's effect sets in, and in how many days
    seeding: float = 0  # the spread between wells: of the starting size
    vigor: float = 0  # and of the rate of growth, per day
    dilution: float = 0  # the error of each dose, which its wells share
    capacity: float = np.inf  # the size of a full well, in seedings
    wild: float = 1  # one count is multiplied by this
    drug_life: float = np.inf
    debris: float = 0  # a background that is counted too, in seedings
    early: tuple[float, float] = (
        1,
        0,
    )  # at first all rates are multiplied by this, for so many days

    @property
    def has_tolerance(self):
        return self.model.mu0 > 0

    def counts(self, rng):
        shape = (self.replicates, len(self.doses))
        given = np.array(self.doses) * rng.lognormal(0, self.dilution, shape[1])
        vigor = rng.normal(0, self.vigor, shape)
        f0 = dl.equilibrium(self.model, 0).f0 if self.has_tolerance else 1
        cells = rng.lognormal(0, self.seeding, shape) * np.array([f0, 1 - f0])[:, None, None]

        @cache
        def rates(share):
            return self.model.rates(np.minimum(share * given, TOP))

        def slope(time, cells):
            on, off = rates(np.exp(-time / self.drug_life)), rates(0)
            lambda0, lambda1, mu, nu = on.mixed(off, self._acting(time))
            crowding = self.model.lambda0 * cells.sum(axis=0) / self.capacity
            flow = mu * cells[0] - nu * cells[1]
            growth = (lambda0 + vigor - crowding) * cells[0], (lambda1 + vigor) * cells[1]
            pace = self.early[0] if time < self.early[1] else 1
            return pace * np.array([growth[0] - flow, growth[1] + flow])

        times = np.linspace(0, self.days, self.countings)
        step, sizes = times[1] / STEPS, [cells.sum(axis=0)]
        for start in times[:-1]:
            for time in start + step * np.arange(STEPS):
                halfway = cells + step / 2 * slope(time, cells)
                cells = cells + step * slope(time + step / 2, halfway)
            sizes.append(cells.sum(axis=0))
        sizes = np.array(sizes) + self.debris
        # A dose is counted until its wells have grown 100-fold, or hold only 20 cells.
        in_range = np.logical_and.accumulate((sizes < 100) & (sizes > 20 / SEEDED)).all(axis=1)
        moment, well, arm = np.nonzero(in_range[:, None] & np.ones(sizes.shape, bool))
        counts = SEEDED * sizes[moment, well, arm] * rng.lognormal(0, self.noise, moment.size)
        counts[rng.integers(counts.size)] *= self.wild
        wells = well if self.labelled else None
        return Counts(times[moment], np.array(self.doses)[arm], counts, wells, "day", "µM")

    def _acting(self, time):
        kind, lag = self.onset
        late = time / max(lag, 1e-9)
        if kind == "step":
            return float(late >= 1)
        return min(late / 2, 1) if kind == "ramp" else 1 - np.exp(-late)


def between(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def tolerant(rng, mechanism=None):
    """Return a cell line with tolerant cells, under the usual design."""
    growth, back = between(rng, 0.3, 0.5), between(rng, 0.05, 0.12)
    kill = dl.Hill(growth * between(rng, 2, 3), between(rng, 0.3, 0.8))
    model = dl.Model(growth, 0.01, between(rng, 0.002, 0.008), back, TOP, kill, time_unit="day")
    if mechanism == "linear":
        blocked = dl.Linear(back * rng.uniform(0, 0.9) / TOP)
        model = replace(model, induction=dl.Linear(between(rng, 0.004, 0.012)), inhibition=blocked)
    if mechanism == "uniform":
        model = replace(model, induction=dl.Uniform(between(rng, 0.02, 0.08)))
    return Culture(model, mechanism, noise=between(rng, 0.05, 0.15))


def any_tolerant(rng):
    return tolerant(rng, [None, "linear", "uniform"][rng.integers(3)])


def one_state(rng, onset="step"):
    growth = between(rng, 0.4, 0.9)
    kill = dl.Hill(growth * between(rng, 1.3, 3), between(rng, 0.5, 4), rng.uniform(1, 4))
    return Culture(
        dl.Model(growth, 0, 0, 0.1, TOP, kill, time_unit="day"),
        None,
        doses=(0, *np.geomspace(between(rng, 0.1, 1), TOP, rng.integers(4, 8))),
        days=between(rng, 4, 14),
        countings=rng.integers(8, 25),
        replicates=rng.integers(1, 5),
        noise=between(rng, 0.03, 0.15),
        onset=(onset, rng.uniform(0, 1)),
    )


def saturating(rng, response=dl.Hill):
    culture, half = tolerant(rng), between(rng, 0.3, 4)
    induction = response(between(rng, 0.03, 0.12), half)
    inhibition = response(culture.model.nu0 * rng.uniform(0, 0.9), half)
    designs = [culture.doses, (0, 0.08, 0.4, 2, 10), (0, 0.3, 1, 3, 10)]
    return replace(
        culture,
        model=replace(culture.model, induction=induction, inhibition=inhibition),
        doses=designs[rng.integers(3)],
    )


def wells_differ(rng):
    spreads = {"seeding": rng.uniform(0.05, 0.3), "vigor": rng.uniform(0, 0.006)}
    return replace(any_tolerant(rng), labelled=rng.random() < 0.7, **spreads)


def steep_and_late(rng):
    culture = any_tolerant(rng)
    kill = replace(culture.model.kill, n=rng.uniform(1, 3))
    model = replace(culture.model, kill=kill)
    return replace(culture, model=model, onset=("step", rng.uniform(0, 2)))


def one_wild_count(rng):
    culture = any_tolerant(rng) if rng.random() < 0.7 else one_state(rng)
    return replace(culture, wild=between(rng, 2, 100) ** rng.choice([-1, 1]))


def no_tolerance_gradual(rng):
    """The drug's effect sets in gradually, its kill is no Hill curve, and wells differ."""
    culture = one_state(rng, ["ramp", "gradual"][rng.integers(2)])
    kill = culture.model.kill
    if rng.random() < 0.5:
        kill = dl.Exponential(kill.effect, kill.ec50)
    spreads = {"seeding": rng.uniform(0, 0.2), "vigor": rng.uniform(0, 0.02)}
    return replace(culture, model=replace(culture.model, kill=kill), **spreads)


def saturating_otherwise(rng):
    """Induction saturates exponentially or as an S, in an experiment of any size."""
    n = rng.uniform(1.5, 3)
    shapes = [dl.Exponential, lambda effect, half: dl.Hill(effect, half, n)]
    culture = saturating(rng, shapes[rng.integers(2)])
    return replace(culture, days=between(rng, 21, 56), replicates=rng.integers(1, 5))


def saturating_apart(rng):
    """Induction and inhibition have curves of their own, and there are four to eight doses above 0."""
    culture = tolerant(rng)
    induction, inhibition = (
        dl.Hill(effect, between(rng, 0.3, 4), between(rng, 0.8, 3))
        for effect in (between(rng, 0.02, 0.15), culture.model.nu0 * rng.uniform(0, 0.9))
    )
    return replace(
        culture,
        model=replace(culture.model, induction=induction, inhibition=inhibition),
        doses=(0, *np.geomspace(between(rng, 0.1, 0.4), TOP, rng.integers(4, 9))),
        days=between(rng, 21, 56),
        replicates=rng.integers(2, 5),
    )


def wells_differ_otherwise(rng):
    """Each dose is diluted with an error, and there may be a single well of it."""
    return replace(wells_differ(rng), dilution=rng.uniform(0, 0.1), replicates=rng.integers(1, 5))


def false_second_phase(rng):
    """There is no tolerance, but the decline slows: the drug decays, or debris is counted."""
    culture = one_state(rng)
    if rng.random() < 0.5:
        return replace(culture, drug_life=between(rng, 3, 20))
    return replace(culture, debris=between(rng, 0.01, 0.2))


def short_assay(rng):
    """A drug that mostly stalls growth, watched closely for a few days in one to three wells."""
    culture = one_state(rng)
    growth = culture.model.lambda0
    kill = replace(culture.model.kill, effect=growth * between(rng, 0.7, 1.5))
    return replace(
        culture,
        model=replace(culture.model, kill=kill),
        days=between(rng, 3, 6),
        countings=rng.integers(12, 40),
        replicates=rng.integers(1, 4),
        noise=between(rng, 0.02, 0.08),
    )


def either_length(rng):
    return any_tolerant(rng) if rng.random() < 0.4 else short_assay(rng)


def controls_lag(rng):
    """Nothing grows or dies for up to 40% of a short assay, or a few days of a long one."""
    culture = either_length(rng)
    return replace(culture, early=(0, min(culture.days, 10) * rng.uniform(0.1, 0.4)))


def controls_slow_early(rng):
    """Growth is faster at first, as while cells spread after seeding. Later the wells may fill up."""
    culture = either_length(rng)
    early = between(rng, 2, 4), min(culture.days, 10) * rng.uniform(0.05, 0.2)
    return replace(culture, early=early, capacity=between(rng, 8, 200))


def lag_and_full_wells(rng):
    """A lag, an early plateau, a gradual onset and wells that differ, all in one short assay."""
    culture = short_assay(rng)
    return replace(
        culture,
        days=between(rng, 5, 10),
        early=(rng.uniform(0, 0.5), rng.uniform(0.3, 2)),
        capacity=between(rng, 3, 15),
        onset=("gradual", rng.uniform(0.2, 1.5)),
        seeding=rng.uniform(0, 0.2),
        labelled=rng.random() < 0.5,
    )


def no_effect(rng):
    """The drug does nothing, and wells differ."""
    culture = short_assay(rng)
    spreads = {"seeding": rng.uniform(0, 0.2), "vigor": rng.uniform(0, 0.02)}
    return replace(culture, model=replace(culture.model, kill=dl.Hill(0)), **spreads)


# The rules of the verdict were developed on these.
FAMILIES = {
    "No faults": any_tolerant,
    "No tolerance, a steep kill and a delay": one_state,
    "Saturating induction": saturating,
    "Induction saturates in other shapes": saturating_otherwise,
    "Wells differ in seeding and growth": wells_differ,
    "Tolerance, a steep kill and a delay": steep_and_late,
    "One wild count": one_wild_count,
    "Wells fill up": lambda rng: replace(any_tolerant(rng), capacity=between(rng, 8, 50)),
    "Controls lag": controls_lag,
    "Controls slow early": controls_slow_early,
    "The drug does nothing": no_effect,
}
# And these were written afterwards.
UNSEEN = {
    "No tolerance, a gradual onset, wells differ": no_tolerance_gradual,
    "Saturating induction and inhibition, each its own": saturating_apart,
    "Wells differ, doses are inexact, 1 to 4 wells": wells_differ_otherwise,
    "No tolerance, but the drug decays or debris counts": false_second_phase,
    "A lag, full wells and a gradual onset": lag_and_full_wells,
}
