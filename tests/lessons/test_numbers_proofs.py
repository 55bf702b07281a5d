from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import dosinglab as dl
from dosinglab import panels
from dosinglab.kit.typed import readings
from dosinglab.proofs.estimates import Constants
from tests.quotes import II, I, bold, missing, sigma

WIDR = dl.preset("widr")


def test_lemmas():
    assert bold(panels.LemmaOne(I, growth=-0.04, nu0=0)) == ["0", "0"]
    for nu0, mark in ((0.004, "✓"), (0, "✗")):
        rows = panels.LemmaOne.state_at(I, growth=-0.04, nu0=nu0).scene.plots[1].rows[1:]
        assert [row[3][0] for row in rows] == [mark] * 3
    (swing, error), short = (
        np.float64(bold(panels.LemmaThree(I, cycle=cycle))) for cycle in (12, 1.2)
    )
    assert [swing, error] / short == pytest.approx([10, 10], rel=0.1)
    assert Constants.of(I).error * swing / error > 1e4
    for seed, epsilon in product((1, 2, 3), (0.1, 0.03, 0.01)):
        whole, best = map(float, bold(panels.LemmaFour(I, seed=seed, epsilon=epsilon)))
        assert best < whole - 0.0005
    quotes = [
        f"f̄₀ = {dl.equilibrium(I, 3).f0:.4f}",
        f"is {Constants.of(WIDR).selection:.3f}, against {WIDR.lambda0 + WIDR.lambda1}",
    ]
    assert missing("07-proofs-lemmas", quotes) == []


def test_theorems():
    assert "No counterexample" in panels.BreakHypothesis(II, bend=0.1).scene.sentence
    assert (
        "Counterexample"
        in panels.BreakHypothesis(II, bend=1, broken="saturating inhibition").scene.sentence
    )
    quotes = [
        f"D is about {round(Constants.of(I).error, -2):.0f}",
        f"mean rate of {dl.optimize(I, 1200).trajectory.log_size[-1] / 1200:.4f}",
        f"σ* = {dl.long_run_optimum(I).growth_rate:.5f}",
        "{1} against {0}".format(*bold(panels.BreakHypothesis(II, bend=1))),
        "allows {}ε, and the true distance is {}ε".format(*bold(panels.Referee(I))),
    ]
    assert missing("08-proofs-theorems", quotes) == []


def test_only_step_b_is_at_fault_and_mending_it_mends_the_claim():
    def equalities(panel):
        return [
            left == right for step, left, right in panel.scene.plots[1].rows[1:] if "≤" not in step
        ]

    printed, mended = panels.Referee(I), panels.Referee(I, version="mended")
    assert (equalities(printed), equalities(mended)) == ([True, False, True], [True] * 3)
    assert equalities(panels.Referee(I, epsilon=1e-7)) == [True, False, True]
    _, left, right = panels.Referee(I, epsilon=1e-3).scene.plots[1].rows[2]
    assert round(readings(left)[0] / readings(right)[0], -1) == 50
    claimed, distance = map(float, bold(mended))
    assert distance < claimed


def test_the_evidence_for_our_departures():
    page = (Path(__file__).parents[2] / "docs" / "departures.md").read_text(encoding="utf-8")
    weak = dl.Model(0.01, 0.02, 0.0004, 0.015, 10, dl.Hill(0.01), dl.Uniform(0.05))
    trapped = replace(I, nu0=0)
    assert sigma(trapped, 0) - trapped.lambda0 + trapped.mu0 == pytest.approx(0, abs=1e-17)
    for quote in (
        f"settles at {dl.simulate(trapped, dl.Schedule.constant(0, 1e4), 0.5).f0[-1]:.3f}",
        f"a is {Constants.of(WIDR).selection:.3f}",
        "{1}ε against {0}ε".format(*bold(panels.Referee(I))),
        f"{sigma(weak, 0):.5f} without drug and {sigma(weak, 10):.5f} at",
    ):
        assert quote in page
