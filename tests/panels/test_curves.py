"""The panels' curves are what their labels say, by matrix exponentials and by each other."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

import dosinglab as dl
from dosinglab import panels
from tests import reference, scenes

MODEL = dl.preset("linear-III")


def marks(panel, **settings):
    scene = getattr(panels, panel).state_at(MODEL, **settings).scene
    return {label: mark for label, mark, _ in scenes.marks(scene)}


def matrix(dose):
    return reference.generator(MODEL, dose)


def counts(rates, times):
    start = np.linalg.matrix_power(expm(100 * matrix(0)), 9) @ [1, 0]
    return np.transpose([expm(rates * time) @ start / start.sum() for time in times])


def test_counts():
    shown = marks("TwoStates", dose=4)
    for state, label in enumerate(["2 Line: sensitive n₀", "2 Line: tolerant n₁"]):
        assert np.exp(shown[label].y) == approx(counts(matrix(4), shown[label].x)[state])


def test_the_front_pages_sizes_and_shares():
    shown = marks("Surprise", dose=4)
    size, share = shown["1 Line: your dose"], shown["2 Line: your dose"]
    sensitive, tolerant = counts(matrix(4), size.x)
    assert np.exp(size.y) == approx(sensitive + tolerant)
    assert share.y == approx(tolerant / (sensitive + tolerant))


def test_averaged_rates():
    line = marks("PulseMap", dose=6, exposure=0.7)["2 Line: yours"]
    assert np.exp(line.y) == approx(counts(0.7 * matrix(6) + 0.3 * matrix(0), line.x).sum(axis=0))


def test_switching_rates():
    shown = marks("Cases")
    mu, nu = shown["1 Line: μ, to tolerant"], shown["1 Line: ν, back to sensitive"]
    assert mu.y == approx([matrix(c)[1, 0] for c in mu.x])
    assert nu.y == approx([matrix(c)[0, 1] for c in nu.x])


@pytest.mark.parametrize(
    ("panel", "dot", "line"),
    [
        ("BestDose", "1 Dots: your dose", "1 Line: YOURS"),
        ("BestDose", "2 Dots: your dose", "2 Line: SENSITIVE"),
        ("BestDose", "1 Dots: best dose c*", "1 Line: YOURS"),
        ("Extinction", "2 Dots: your tumor", "2 Line: YOURS"),
        ("FeedbackLaw", "1 Dots: start", "1 Line: the law"),
        ("FreeDose", "2 Dots: your dose", "2 Line: YOURS"),
        ("Hamiltonian", "1 Dots: least H", "1 Line: H"),
        ("KillCurve", "1 Dots: your dose", "1 Line: kill"),
        ("LemmaOne", "1 Dots: YOURS", "1 Line: σ"),
        ("LemmaThree", "1 Dots: g", "1 Line: P"),
        ("Misjudged", "1 Dots: dose for the estimate", "1 Line: YOURS"),
        ("PhaseLine", "1 Dots: your start", "1 Line: f₀′"),
        ("PhaseLine", "1 Dots: equilibrium f̄₀", "1 Line: f₀′"),
        ("PriceOfBreaks", "1 Dots: your exposure", "1 Line: YOURS"),
        ("ShrinkMap", "2 Dots: best dose c*", "2 Line: YOURS"),
        ("TransientRatio", "3 Dots: best", "3 Line: YOURS"),
    ],
)
def test_a_dot_lies_on_its_curve(panel, dot, line):
    scene = getattr(panels, panel).state_at().scene
    places = {label: scenes.points(mark, plot) for label, mark, plot in scenes.marks(scene)}
    (x,), (y,) = places[dot]
    # To a pixel or two.
    assert np.interp(x, *places[line]) == approx(y, abs=0.01)


def test_a_drag_on_the_map_sets_dose_across_and_exposure_up():
    panel = panels.PulseMap(MODEL)
    pad = panel.children[1].children[0].children[-1]
    pad.set_state({"place": [0.2, 0.9]})
    assert (panel.settings.dose, panel.settings.exposure) == approx((2, 0.9), rel=0.02)


def test_resistant_growth_can_be_set_once_resistant_cells_arise():
    def enabled(**settings):
        state = panels.Progression.state_at(**settings)
        return next(each.enabled for each in state.main if each.name == "lambda2")

    assert (enabled(escape=0), enabled(escape=1e-6)) == (False, True)
