"""Each check passes, and each can fail: by a spoiled formula, or by a dropped hypothesis."""

import json
from dataclasses import replace

import numpy as np
import pytest

import dosinglab as dl
from dosinglab import proofs
from dosinglab.core import cycles, steering
from dosinglab.core.certificate import Certificate
from dosinglab.core.rates import Rates
from dosinglab.proofs import (
    STATEMENTS,
    certificates,
    estimates,
    instances,
    segments,
    strategies,
    theorems,
)

LINEAR = dl.preset("linear-I")


@pytest.mark.parametrize("name", STATEMENTS)
def test_verdict(name):
    statement = STATEMENTS[name]
    outcome = statement.check(seed=7, trials=25)
    assert outcome.holds == statement.should_hold
    assert statement.margin(**outcome.instance) == outcome.worst_margin


def after(change):
    """Spoil a function, by changing what it returns."""
    return lambda original: lambda *arguments: change(original(*arguments))


def overpriced(model):
    """Return an honest certificate of a poor price, whose floor is true but too low."""
    nodes = np.linspace(0, 1, 200)
    return Certificate(model, nodes, 1.1 * dl.certificate(model).price(nodes))


SPOILED = [
    ("certificate", Certificate, "price", after(lambda price: 0.999 * price)),
    ("certificate", certificates, "certificate", lambda _: overpriced),
    ("lemma-1", Rates, "spectrum", after(lambda each: each._replace(sigma=each.rho))),
    ("lemma-2", Rates, "growth", after(lambda u: u * 1.000001)),
    ("lemma-3", estimates.Constants, "error", lambda _: 1e-4),
    ("lemma-3", estimates.Constants, "residual", lambda _: lambda self: self.steepness),
    (
        "lemma-3-closing",
        estimates,
        "distance_bound",
        lambda _: lambda rates, p: p / max(rates.mu, rates.nu),
    ),
    (
        "lemma-4",
        segments,
        "winner",
        lambda _: lambda bands: max(bands, key=lambda each: each.growth_rate),
    ),
    ("lemma-4", segments, "time_to_reach", after(lambda time: 1.01 * time)),
    ("theorem-1", theorems, "best_constant_dose", after(lambda dose: 0.95 * dose)),
    ("theorem-2", theorems, "best_fast_pulses", after(lambda rate: rate + 1e-6)),
    ("transient-ratio", steering, "transient_dose", after(lambda dose: 0.8 * dose)),
    ("c-min", strategies, "c_min_formula", after(lambda dose: 1.001 * dose)),
    ("uniform-transient", steering, "ratio", after(lambda ratio: -ratio)),
    ("halving", cycles, "halve", after(lambda halves: replace(halves, exposures=(0.5, 0.5)))),
    (
        "short-cycles",
        strategies,
        "equilibrium",
        lambda real: lambda model, c, share: real(model, c * share),
    ),
]


@pytest.mark.parametrize(("name", "owner", "attribute", "spoil"), SPOILED)
def test_fails_when_its_formula_is_spoiled(name, owner, attribute, spoil, monkeypatch):
    monkeypatch.setattr(owner, attribute, spoil(getattr(owner, attribute)))
    assert not STATEMENTS[name].check(seed=7, trials=25).holds


def test_every_statement_that_holds_has_been_spoiled():
    assert {row[0] for row in SPOILED} == {
        name for name, each in STATEMENTS.items() if each.should_hold
    }


INSTANT = {"model": LINEAR, "cycle": dl.Schedule.constant(10, 1e-3), "f0": 0.9, "epsilon": 0.5}
DROPPED = [
    ("lemma-1", {"model": dl.preset("linear-II"), "dose": 10, "rise": 0.01}),
    (
        "certificate",
        {"model": replace(LINEAR, mu0=0, induction=None, lambda1=0.01), "cycle": INSTANT["cycle"]},
    ),
    ("lemma-3", {**INSTANT, "shortest": 0}),
    ("lemma-3-closing", {"model": LINEAR, "dose": 3, "g": 1.0923}),
    ("c-min", {"model": replace(LINEAR, kill=dl.Exponential(0.08)), "f0": 0.2}),
    ("uniform-transient", {"model": dl.preset("linear-III"), "f0": 0.6}),
    (
        "short-cycles",
        {"model": dl.preset("uniform-II"), "dose": 10, "exposure": 0.6, "cycle": 5000},
    ),
]


@pytest.mark.parametrize(("name", "instance"), DROPPED)
def test_fails_when_a_hypothesis_is_dropped(name, instance):
    assert STATEMENTS[name].margin(**instance) < 0


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("theorem-1", {"kill": dl.Hill(0.3, 5, 3)}),
        ("theorem-1", {"inhibition": dl.Hill(0.003, 0.1)}),
        ("theorem-2", {}),
    ],
)
def test_the_optimiser_finds_a_counterexample_outside_a_theorem(name, changes):
    model = replace(dl.preset("linear-II"), **changes)
    assert (
        STATEMENTS[name].margin(model, instances.pushed_cycle(np.random.default_rng(0), model)) < 0
    )


@pytest.mark.parametrize("case", ["II", "III"])
def test_theorem_1_where_nu_reaches_zero(case):
    model = dl.preset(f"linear-{case}")
    statement = replace(
        STATEMENTS["theorem-1"], generate=lambda rng: theorems.challenger(rng, model)
    )
    assert 0 <= statement.check(trials=60).worst_margin < 1e-3


def test_a_margin_that_is_not_a_number_fails():
    assert not replace(STATEMENTS["lemma-2"], margin=lambda **_: np.nan).check(trials=1).holds


@pytest.mark.parametrize("name", STATEMENTS)
def test_an_instance_survives_json(name):
    outcome = STATEMENTS[name].check(trials=1)
    text = json.dumps(replace(outcome, worst_margin=-1).as_json()["instance"])
    assert proofs.replay(name, text) == outcome.worst_margin


def test_a_mangled_instance_is_refused():
    for text in ("{", "{}", "[1]", '{"model": {"type": "os"}}'):
        with pytest.raises(ValueError, match="instance"):
            proofs.replay("lemma-2", text)


def test_the_bands_partition_the_trajectory():
    cycle = instances.wild_cycle(np.random.default_rng(3), LINEAR, 800)
    bands = segments.slice_into_bands(LINEAR, cycle, 0.5, 0.07)
    assert sum(each.length for each in bands) == pytest.approx(800)
    for band in bands:
        joined = instances.as_schedule(band.doses, band.durations)
        given_alone = dl.simulate(LINEAR, joined, band.fractions[0, 0]).log_size[-1]
        assert given_alone == pytest.approx(band.growth_rate * band.length, abs=1e-8)
