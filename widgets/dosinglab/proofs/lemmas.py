"""Lemmas 1 to 4, and the closing estimate of Lemma 3."""

import numpy as np

from dosinglab.core.cycles import repeat
from dosinglab.core.model import Model
from dosinglab.core.rates import Rates
from dosinglab.core.schedule import Schedule
from dosinglab.proofs import estimates, instances, segments
from dosinglab.proofs.instances import spread
from dosinglab.proofs.statement import Instance, Random, Statement, least

POSITIVE = "mu and nu are above 0"


def _eigensolver(rates: Rates) -> float:
    """Return sigma by LAPACK, as a route apart from the core's formula."""
    lambda0, lambda1, mu, nu = rates
    return float(np.linalg.eigvals([[lambda0 - mu, nu], [mu, lambda1 - nu]]).real.max())


def _constant(rng: Random) -> Instance:
    model = instances.model(rng)
    return {"model": model, "dose": model.c_max * rng.random() ** 2}


def lemma_1(model: Model, dose: float, rise: float) -> float:
    rates = model.rates(dose)
    sigma = rates.spectrum().sigma
    raised = _eigensolver(rates._replace(lambda0=rates.lambda0 + rise))
    # Both inequalities are strict, so the allowance counts against them.
    return least(raised - sigma, sigma - (rates.lambda1 - rates.nu)) / rise - 1e-12


def lemma_2(model: Model, dose: float) -> float:
    rates = model.rates(dose)
    error = rates.growth(estimates.level_root(rates, 0)) - _eigensolver(rates)
    return 1e-10 - abs(error) / max(map(abs, rates))


def _wild(rng: Random) -> Instance:
    model = instances.model(rng)
    cycle = instances.wild_cycle(rng, model, spread(rng, 30, 1000))
    return {"model": model, "cycle": cycle, "f0": rng.random(), "epsilon": spread(rng, 0.003, 0.2)}


def lemma_3(model: Model, cycle: Schedule, f0: float, epsilon: float, shortest: float = 1) -> float:
    """Try the lemma, and the first step of its proof, on every band of a trajectory."""
    constants, margins = estimates.Constants.of(model), [1.0]
    bands = segments.slice_into_bands(model, cycle, f0, epsilon)
    for segment in (each for each in bands if each.length >= shortest):
        rates, swing = segment.mean_rates(model), segment.swing + 1e-13
        error = abs(segment.growth_rate - rates.spectrum().sigma)
        residual = abs(rates.drift(segment.fractions[0, 0]))
        margins += [
            1 - error / (constants.error * swing),
            1 - residual / (constants.residual() * swing),
        ]
    return least(*margins)


def closing(model: Model, dose: float, g: float) -> float:
    rates = model.rates(dose)
    residual = abs(float(np.polyval(estimates.coefficients(rates), g)))
    bound = estimates.distance_bound(rates, residual)
    return bound - abs(g - rates.settled_f0()) + 1e-12


def _near_the_root(rng: Random) -> Instance:
    instance = _constant(rng)
    return {**instance, "epsilon": estimates.printed_c2(instance["model"]) * spread(rng, 1e-3, 0.9)}


def closing_as_printed(model: Model, dose: float, epsilon: float) -> float:
    rates, band = model.rates(dose), estimates.printed_c1(model) * epsilon
    return 1 - abs(estimates.level_root(rates, band) - rates.settled_f0()) / (2 * band)


def lemma_4(model: Model, cycle: Schedule, f0: float, epsilon: float) -> float:
    """Slice ever longer treatments, as the proof does, until one band is good enough.

    Rates are so small that a slack of epsilon would be no test. The proof gives any slack, so
    this asks for epsilon / 1000.
    """
    long_run, slack = repeat(model, cycle)[0], epsilon / 1000
    for cycles in (2, 16, 128):
        bands = segments.slice_into_bands(model, cycle.repeated(cycles), f0, epsilon)
        segment = segments.winner(bands)
        if segment.growth_rate <= long_run + slack:
            break
    return least(
        (long_run + slack - segment.growth_rate) / slack,
        1 + 1e-6 - segment.swing / epsilon,
        1e-6 - segment.mismatch / epsilon,
        segment.length - 1,
    )


STATEMENTS = (
    Statement(
        "lemma-1",
        "sigma rises strictly with lambda0, and exceeds lambda1 - nu",
        ("the rates are constant", POSITIVE),
        lambda rng: {**_constant(rng), "rise": spread(rng, 1e-3, 0.1)},
        lemma_1,
    ),
    Statement(
        "lemma-2",
        "at the equilibrium fraction, u equals sigma",
        ("the rates are constant",),
        _constant,
        lemma_2,
    ),
    Statement(
        "lemma-3",
        "a segment's mean growth rate is within D epsilon of sigma of its mean rates",
        ("the segment is epsilon-stable", "its pieces join", "its length is at least 1", POSITIVE),
        _wild,
        lemma_3,
    ),
    Statement(
        "lemma-3-closing",
        "|g - f0| <= |P(g)| / min(mu, nu), where f0 is the root of P",
        ("g is in [0, 1]", POSITIVE),
        lambda rng: {**_constant(rng), "g": float(np.clip(rng.uniform(-0.05, 1.05), 0, 1))},
        closing,
    ),
    Statement(
        "lemma-3-closing-printed",
        "|P(g)| <= C1 epsilon gives |g - f0| <= 2 C1 epsilon",
        ("g is in [0, 1]", "epsilon is at most the paper's C2", POSITIVE),
        _near_the_root,
        closing_as_printed,
        should_hold=False,
    ),
    Statement(
        "lemma-4",
        "some epsilon-stable segment of length 1 or more grows no faster than the treatment, "
        "plus epsilon",
        ("the fraction enters each band finitely often in a finite time",),
        _wild,
        lemma_4,
    ),
)
