"""Lemma 4: cutting a wild trajectory into bands."""

import numpy as np

from dosinglab import Model, simulate
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import FRACTION, family, rate_axis, seed_slider, time_axis, traced
from dosinglab.panels._proof import band_slider, wild_orbit
from dosinglab.proofs import segments


class LemmaFour(Panel):
    """One cycle of a wild schedule, with the slowest-growing band's pieces lit and joined."""

    title = "Lemma 4: a wild course, cut into bands"
    default_preset = "linear-I"

    def controls(self, model: Model) -> Controls:
        return [band_slider(), seed_slider()]

    def compute(self, model: Model, settings: Settings) -> Scene:
        span, unit = self.horizon / 2, model.time_unit
        cycle, long_run, f0 = wild_orbit(model, span, settings.seed)
        bands = segments.slice_into_bands(model, cycle, f0, settings.epsilon)
        best, path = segments.winner(bands), traced(model, cycle, f0)
        times = np.linspace(best.times[0], best.times[1], 8, axis=-1)
        pieces = simulate(model, cycle, f0, times).f0
        joined = times - times[:, :1] + (best.durations.cumsum() - best.durations)[:, None]
        edges = [([0, span], [edge, edge]) for edge in best.band]
        whole: list[Mark] = [
            family(edges, Role.OTHER, "winning band"),
            Line(path.times, path.f0, Role.GUIDE),
            family(zip(times, pieces, strict=True), Role.YOURS, "its pieces"),
        ]
        rates = np.array([each.growth_rate for each in bands])
        # No band can lie beyond these, so the axis holds still as the bands change.
        extremes = model.rates(cycle.dose_at(path.times)).growth(path.f0)
        low, high = best.band
        averages: list[Mark] = [
            Rule("y", long_run, Role.RIVAL, "whole cycle, ū∞"),
            Dots([np.mean(each.band) for each in bands], rates, Role.GUIDE, "bands"),
            Dots(np.mean(best.band), best.growth_rate, Role.YOURS, "winner"),
        ]
        course_plot = Plot(time_axis(model, span), FRACTION, whole)
        growth_axis = rate_axis(model, "Mean growth rate", long_run, rates, extremes)
        band_plot = Plot(Axis("Middle of the band", 0, 1), growth_axis, averages)
        joined_marks = [
            family([([0, 1], [0, 0]), ([0, 1], [1, 1])], Role.OTHER),
            Line(joined / best.length, (pieces - low) / (high - low), Role.YOURS),
        ]
        share_axis = Axis("Share of the band’s time", 0, 1, "percent")
        height_axis = Axis("The pieces, joined: height in the band", -0.04, 1.04, "percent")
        joined_plot = Plot(share_axis, height_axis, joined_marks)
        sentence = (
            f"The whole cycle grows at **{words.number(long_run)}**, a weighted mean of its "
            f"{len(bands)} bands. The winner lasts {words.duration(best.length, unit)}, keeps f₀ "
            f"within {words.number(best.swing, 2)}, and grows at "
            f"**{words.number(best.growth_rate)}**."
        )
        return Scene([course_plot, band_plot, joined_plot], sentence)
