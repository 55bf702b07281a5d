"""Why two doses can beat one: the convex hull of the rates."""

from functools import lru_cache

import numpy as np

from dosinglab import Model, long_run_optimum, preset
from dosinglab.beyond import hill
from dosinglab.core.checks import Array
from dosinglab.core.search import dose_grid
from dosinglab.kit import Axis, Dots, Line, Panel, Patch, Plot, Role, Rule, Scene, Slider, Tags
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.parameters import dose_unit, fastest_rate
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_slider, exposure_slider, rate_axis
from dosinglab.text import words


class RateHull(Panel):
    """Each dose as a point of push and kill, and an alternation as a point on a chord."""

    title = "What an alternation can reach"
    default_preset = hill.reshaped(preset("uniform-II"), 1, 4)

    def controls(self, model: Model) -> Controls:
        top = model.c_max
        return [
            dose_slider(model, 1, "High dose"),
            Slider("rest", "Low dose", "c₂", dose_unit(model), 0, 0, top, log_from=top / 200),
            exposure_slider(0.62),
        ]

    def compute(self, model: Model, settings: Settings) -> Scene:
        pair, exposure = np.array([settings.dose, settings.rest]), settings.exposure
        push, kill = _push(model, pair), model.kill(pair)
        shares, (constant, on_off, least) = np.array([exposure, 1 - exposure]), _best(model)
        plane: list[Mark] = [
            *_curve_and_hull(model),
            Line(push, kill, Role.YOURS, "your chord", fine=True),
            Dots(push, kill, Role.GUIDE),
            Dots(shares @ push, shares @ kill, Role.YOURS, "your mean"),
        ]
        exposures = np.append(np.linspace(0, 1, 101), exposure)
        high, low = model.rates(settings.dose), model.rates(settings.rest)
        rates = high.mixed(low, exposures).spectrum().sigma
        along: list[Mark] = [
            Rule("y", 0),
            Rule("y", constant, Role.DOSE, "best constant"),
            Rule("y", on_off, Role.RIVAL, "best on and off"),
            Line(exposures[:-1], rates[:-1], Role.YOURS, "your two doses"),
            Dots(exposure, rates[-1], Role.YOURS),
        ]
        depth = max(abs(least), abs(constant), 1e-3 * fastest_rate(model))
        beaten = int(rates[-1] < constant - 1e-3 * depth) + int(rates[-1] < on_off - 1e-3 * depth)
        verdict = ("neither", "the best constant dose only", "both")[beaten]
        kill_axis = rate_axis(model, "Kill", 0, 1.05 * model.kill(model.c_max))
        hull_plot = Plot(Axis("Push z toward tolerance", -0.04, 1.12), kill_axis, plane)
        growth_range = (least - 0.2 * depth, least + 1.6 * depth)
        growth_axis = rate_axis(model, "Long-run growth σ", growth_range)
        growth_plot = Plot(Axis("Share φ of the time at the high dose", 0, 1), growth_axis, along)
        sentence = (
            f"Your alternation has a mean push of {words.number(shares @ push)} and a mean kill "
            f"of {words.number(shares @ kill)}, so σ = **{words.number(rates[-1])}**. Against "
            f"{words.number(constant)} for the best constant dose and {words.number(on_off)} for "
            f"on and off, it beats **{verdict}**."
        )
        return Scene([hull_plot, growth_plot], sentence)


def _push(model: Model, doses: Array) -> Array:
    """Return the extra flow toward tolerance at the best mix, as a share of the top dose's."""
    f0, rates = long_run_optimum(model).f0, model.rates(np.append(doses, [0, model.c_max]))
    *flows, rest, full = rates.mu * f0 - rates.nu * (1 - f0)
    return (np.array(flows) - rest) / ((full - rest) or 1)


@lru_cache(maxsize=8)
def _best(model: Model) -> list[float]:
    return [each.growth_rate for each in hill.best_of_each(model)]


@lru_cache(maxsize=8)
def _curve_and_hull(model: Model) -> list[Mark]:
    doses, named = dose_grid(model, 150), model.c_max * np.array([0, 0.05, 0.1, 0.2, 1])
    push, kill = _push(model, doses), model.kill(doses)
    # The lower side of the hull is the upper side with the axes exchanged.
    outline = hill.upper_hull(push, kill) + hill.upper_hull(kill, push)[::-1]
    named_push, named_kill = _push(model, named), model.kill(named)
    tag_heights = named_kill - 0.05 * kill[-1] * (named > 0)
    return [
        Patch(push[outline], kill[outline], Role.GUIDE, "convex hull"),
        Line(push, kill, Role.DOSE, "constant doses"),
        Dots(named_push, named_kill, Role.DOSE),
        Tags(named_push + 0.005, tag_heights, [words.number(dose) for dose in named]),
    ]
