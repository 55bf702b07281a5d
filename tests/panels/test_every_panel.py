"""What holds for all panels: any model, and any position of the controls, can be drawn."""

import re
from dataclasses import replace

import numpy as np
import pytest

import dosinglab as dl
from dosinglab import panels
from dosinglab.kit import Panel, Plot

NAMES = [name for name in panels.__all__ if issubclass(getattr(panels, name), Panel)]
BASE = dl.preset("linear-III")
MODELS = {
    "widr": dl.preset("widr"),
    "uniform": dl.preset("uniform-III"),
    "hill": replace(BASE, kill=dl.Hill(0.3, 5, 3), inhibition=dl.Hill(0.003, 1, 4)),
    "no switching": replace(BASE, mu0=0, nu0=0, induction=None, inhibition=None),
    "molar": dl.Model(
        0.7, -0.05, 0.01, 0.1, 2e-6, dl.Hill(1.5, 2e-7), dl.Linear(1e5), time_unit="day"
    ),
}


def assert_drawable(panel):
    assert not re.search(r"\b(nan|inf)\b", panel.scene.sentence), panel.settings
    for plot in panel.scene.plots:
        if isinstance(plot, Plot):
            for low, high in (plot.x.ends, plot.y.ends):
                assert -np.inf < low < high < np.inf, panel.settings


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("model", MODELS)
def test_works_with_a_users_model(name, model):
    assert_drawable(getattr(panels, name)(MODELS[model]))


@pytest.mark.parametrize("name", NAMES)
def test_random_corners_of_the_controls(name):
    rng, panel = np.random.default_rng(0), getattr(panels, name)()
    console = panel.children[0]
    for _ in range(12):
        for area in ("folded", "main"):
            ends = {
                spec["name"]: rng.choice(
                    spec.get("options") or [spec["low"], spec["value"], spec["high"]]
                ).item()
                for spec in getattr(console, area)
                if spec["kind"] not in ("button", "text")
            }
            # As the browser sends them: a range may have moved under a control.
            console.set_state({"values": console.values | ends})
        assert_drawable(panel)


@pytest.mark.parametrize("name", NAMES)
def test_shows_two_to_four_controls(name):
    main = getattr(panels, name)().children[0].main
    assert len(main) >= 2
    assert sum(spec["kind"] != "button" for spec in main) <= 4
