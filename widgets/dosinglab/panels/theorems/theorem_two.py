"""Theorem 2 as a ladder of numbers."""

import numpy as np

from dosinglab import Model, equilibrium
from dosinglab.kit import Axis, Dots, Line, Plot, Role, words
from dosinglab.kit.values.scene import Mark
from dosinglab.panels.theorems._ladder import Ladder, Rung
from dosinglab.proofs import segments
from dosinglab.proofs.theorems import best_fast_pulses


class TheoremTwo(Ladder):
    """From any schedule down to the best fast pulses of the top dose."""

    title = "Theorem 2, rung by rung"
    default_preset = "uniform-II"

    def last_rungs(self, model: Model, segment: segments.Segment) -> tuple[Plot, list[Rung]]:
        exposure = min(segment.mean(segment.doses > 0), 1)
        ends = model.rates([0, model.c_max]).lambda0
        marks: list[Mark] = [
            Line([0, 1], ends, Role.SENSITIVE, "under pulses of the top dose"),
            Dots(exposure, segment.mean_rates(model).lambda0, Role.YOURS, "the band"),
            Dots(exposure, np.interp(exposure, [0, 1], ends), Role.DOSE, "its doses raised"),
        ]
        raised = equilibrium(model, model.c_max, exposure).growth_rate
        plot = Plot(Axis("Exposure φ", 0, 1), Axis.around("Mean sensitive growth", 0, ends), marks)
        return plot, [
            ("≥ by Lemma 1", f"top dose at exposure {words.number(exposure, 2)}", raised),
            ("≥ by definition", "the best such pulses, σ*", best_fast_pulses(model)),
        ]
