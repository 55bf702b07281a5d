"""The paper's other claims: on the transient phase, and on cycles."""

from dataclasses import replace

import numpy as np

from dosinglab.core import cycles, steering
from dosinglab.core.long_run import equilibrium, long_run_optimum, periodic_growth_rate
from dosinglab.core.model import Model
from dosinglab.core.optimal import solve
from dosinglab.core.responses import Hill
from dosinglab.core.schedule import Schedule
from dosinglab.core.simulation import simulate
from dosinglab.proofs import instances
from dosinglab.proofs.estimates import Constants
from dosinglab.proofs.instances import spread
from dosinglab.proofs.statement import Instance, Random, Statement, least


def _start(rng: Random) -> Instance:
    return {"model": instances.model(rng, "linear"), "f0": rng.uniform(0.05, 0.95)}


def transient_ratio(model: Model, f0: float) -> float:
    """Race the integral of the best ratio against the sweep, whose lead is simulated exactly."""
    horizon = 20 / Constants.of(model).steepness
    path = solve(model, horizon, f0, steps=60).trajectory
    # The first half only: the last burst can drive f0 so near 0 that the quadrature is poor.
    times, fractions, sizes = path.times[:31:3], path.f0[:31:3], path.log_size[:31:3]
    nodes = np.union1d(np.linspace(fractions.min(), fractions.max(), 30), fractions)
    if nodes.size == 1:
        return 1.0
    possible = np.interp(fractions, nodes, steering.best_lead(model, nodes))
    lead = long_run_optimum(model).growth_rate * times - sizes
    return least(*(possible - possible[0] - lead + 2e-4 * (1 + np.abs(lead))))


def _between(rng: Random, low: float, high: float) -> float:
    return low + (high - low) * rng.uniform(0.01, 0.99)


def _holdable(rng: Random) -> Instance:
    model = replace(instances.model(rng, "linear"), kill=Hill(spread(rng, 0.03, 0.3)))
    return {"model": model, "f0": _between(rng, *equilibrium(model, [model.c_max, 0]).f0)}


def c_min_formula(model: Model, f0: float) -> float:
    """Return the positive root of the paper's A c**2 + (A + B + D) c + D."""
    k, m = (each(1) if each else 0 for each in (model.induction, model.inhibition))
    a, b = m * (f0 - 1) - k * f0, 2 * model.kill(1) * f0 * (f0 - 1)
    d = model.rates(0).drift(f0)
    return float(np.roots([a, a + b + d, d]).real.max())


def c_min(model: Model, f0: float) -> float:
    """Simulate just below and just above the formula's dose: the fraction must rise, then fall."""
    doses = np.clip(c_min_formula(model, f0) * np.array([1 - 1e-5, 1 + 1e-5]), 0, model.c_max)
    below, above = (simulate(model, Schedule.constant(dose, 100), f0).f0[-1] for dose in doses)
    return least(below - f0, f0 - above)


def _above_target(rng: Random) -> Instance:
    while True:
        model = instances.model(rng, "uniform")
        target, fresh = long_run_optimum(model).f0, equilibrium(model, 0).f0
        if fresh - target > 1e-3:
            return {"model": model, "f0": _between(rng, target, fresh)}


def uniform_transient(model: Model, f0: float) -> float:
    """Compare ratios by brute force, and try the sign of the paper's ae - bd, which explains them."""
    doses = np.linspace(0, model.c_max, 200)[:-1]
    rivals = steering.ratio(model, doses[model.rates(doses).drift(f0) < 0], f0)
    top, on = steering.ratio(model, model.c_max, f0), model.rates(model.c_max)
    sign = (long_run_optimum(model).growth_rate - model.lambda1 + on.nu) * (1 - f0) - on.mu * f0
    return least((top - rivals.max(initial=top - 1)) / abs(top) + 1e-12, -sign / on.mu)


def _pulses(rng: Random, shortest: float, longest: float) -> Instance:
    """Return on/off pulses whose cycle, in units of the model's own time, is in the given range."""
    model = instances.model(rng)
    return {
        "model": model,
        "dose": model.c_max * rng.uniform(0.1, 1),
        "exposure": rng.uniform(0.05, 0.95),
        "cycle": spread(rng, shortest, longest) / Constants.of(model).steepness,
    }


def halving(model: Model, dose: float, exposure: float, cycle: float) -> float:
    halves = cycles.halve(model, dose, exposure, cycle)
    whole = simulate(model, Schedule.pulsed(dose, exposure, cycle, cycle), halves.f0).log_size[-1]
    rates = periodic_growth_rate(model, dose, halves.exposures, cycle / 2)
    # The better loop is no worse because the two average to the whole, so both are tried.
    gaps = np.array([whole / cycle - rates.min(), -abs(whole / cycle - rates.mean())])
    return least(*gaps) / Constants.of(model).steepness + 1e-7


def short_cycles(model: Model, dose: float, exposure: float, cycle: float) -> float:
    pace, fast = Constants.of(model).steepness, equilibrium(model, dose, exposure).growth_rate
    rates = periodic_growth_rate(model, dose, exposure, [cycle, cycle / 2])
    whole, half = np.abs(rates - fast) / pace
    return least((pace * cycle) ** 2 - whole, whole / 3 - half + 1e-9)


STATEMENTS = (
    Statement(
        "transient-ratio",
        "no schedule earns more lead between two fractions than the integral of the best ratio",
        ("sigma* is the best long-run rate",),
        _start,
        transient_ratio,
    ),
    Statement(
        "c-min",
        "the fraction falls exactly at doses above the positive root of A c^2 + (A + B + D) c + D",
        ("mu and nu are linear", "the kill is Michaelis-Menten", "f0 is below its drug-free value"),
        _holdable,
        c_min,
    ),
    Statement(
        "uniform-transient",
        "the top dose has the best transient ratio",
        (
            "mu and nu are the same at every dose above 0",
            "f0 is between its optimal and drug-free values",
        ),
        _above_target,
        uniform_transient,
    ),
    Statement(
        "halving",
        "for any on/off cycle, one of half the length with the same dose is at least as good",
        ("the cycle is cut on its periodic orbit",),
        lambda rng: _pulses(rng, 0.1, 50),
        halving,
    ),
    Statement(
        "short-cycles",
        "a cycle's rate is within G (G cycle)^2 of the fast limit, and three times nearer when "
        "halved",
        ("G cycle <= 0.3, where G bounds the slope of the drift",),
        lambda rng: _pulses(rng, 0.003, 0.3),
        short_cycles,
    ),
)
