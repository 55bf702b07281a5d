"""What is left of a holiday when the drug takes time to leave."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from dosinglab import Model, Uniform, equilibrium, long_run_optimum, periodic_growth_rate
from dosinglab.beyond import pharmacokinetics
from dosinglab.beyond.pharmacokinetics import Regimen
from dosinglab.core.checks import Array
from dosinglab.kit import Axis, Band, Dots, Line, Panel, Plot, Role, Rule, Scene, Slider, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.parameters import dose_unit, fastest_rate
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import cycle_slider, exposure_slider, rate_axis, time_axis

_CURVE = np.geomspace(1 / 2000, 1, 36)


class Washout(Panel):
    """Pulses of the top dose with a half-life, for plasticity that acts above a threshold."""

    title = "What is left of a holiday"
    default_preset = "uniform-II"

    def controls(self, model: Model) -> Controls:
        week, top, best = 7 * self.horizon / 50, model.c_max, long_run_optimum(model)
        unit = f"{model.time_unit}s"
        uniform = any(isinstance(each, Uniform) for each in (model.induction, model.inhibition))
        threshold = Slider("level", "Threshold", "ξ", dose_unit(model), 0, 0, top / 10)
        return [
            Slider("half_life", "Half-life", "t½", unit, 0, 0, week, log_from=week * _CURVE[0]),
            replace(threshold, log_from=top / 1e4, enabled=uniform),
            exposure_slider(round(best.exposure, 2) if best.exposure < 1 else 0.62),
            cycle_slider(model, week, week / 7, 4 * week),
        ]

    def compute(self, model: Model, settings: Settings) -> Scene:
        level, cycle, top, unit = settings.level, settings.cycle, model.c_max, model.time_unit
        regimen = Regimen(top, settings.exposure, cycle, settings.half_life)
        # Each edge is drawn from both sides, so that a jump is upright.
        edges = regimen.edges(level, 12)[:, None] * [1 - 1e-9, 1]
        times = np.union1d(np.linspace(0, cycle, 60), edges)
        times, levels = times[:-1], regimen.concentration(times[:-1])
        rise, fall = map(float, regimen.crossings(level))
        holiday = rise + cycle - fall
        floor = top / 1e4
        profile: list[Mark] = [
            Band(fall, cycle + rise, label="true holiday"),
            Band(cycle + fall, 2 * cycle),
            Rule("y", level or np.nan, Role.GUIDE, "threshold"),
            Line([*times, *times + cycle], np.tile(levels, 2), Role.YOURS),
        ]
        week = 7 * self.horizon / 50
        half_lives, curve = _by_half_life(model, level, settings.exposure, cycle, week)
        rate = float(pharmacokinetics.growth_rate(model, regimen, level))
        steady, best = equilibrium(model, top).growth_rate, long_run_optimum(model).growth_rate
        depth = max(steady - best, abs(best), 1e-3 * fastest_rate(model))
        instant = periodic_growth_rate(model, top, settings.exposure, cycle)
        outcome: list[Mark] = [
            Rule("y", 0),
            Rule("y", best, Role.OPTIMUM, "the paper’s σ*"),
            Rule("y", steady, Role.RIVAL, "steady top dose"),
            Line(half_lives, curve, Role.YOURS, "your pulses"),
            Dots(half_lives[0], instant, Role.GUIDE, "half-life 0", large=True),
            Dots(max(settings.half_life, half_lives[0]), rate, Role.YOURS, "now"),
        ]
        left = (
            f"**{words.duration(holiday, unit)}** are"
            if holiday > 1e-9 * cycle
            else "**nothing** is"
        )
        clear = "below the threshold" if level else "free of drug"
        level_axis = Axis(f"Concentration ({dose_unit(model)}), logarithmic", floor, 2 * top, "log")
        level_plot = Plot(time_axis(model, 2 * cycle), level_axis, profile)
        half_life_label = f"Half-life ({unit}s), logarithmic"
        half_life_axis = Axis(half_life_label, half_lives[0], half_lives[-1], "log")
        near_best = (best - 0.1 * depth, best + 1.5 * depth)
        growth_axis = rate_axis(model, "Long-run growth rate", 0, near_best, instant, rate)
        growth_plot = Plot(half_life_axis, growth_axis, outcome)
        sentence = (
            f"Of a holiday of {words.duration(cycle - regimen.on, unit)}, {left} left "
            f"{clear}. The tumor **{words.pace(rate, unit)}** (σ = {words.number(rate)})."
        )
        return Scene([level_plot, growth_plot], sentence)


@lru_cache(maxsize=4)
def _by_half_life(
    model: Model, level: float, exposure: float, cycle: float, longest: float
) -> tuple[Array, Array]:
    half_lives = longest * _CURVE
    regimens = Regimen(model.c_max, exposure, cycle, half_lives[:, None])
    return half_lives, pharmacokinetics.growth_rate(model, regimens, level)
