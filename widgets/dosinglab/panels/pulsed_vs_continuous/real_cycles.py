"""The exact growth rate against cycle length, with named regimens."""

import numpy as np

from dosinglab import Model, equilibrium, long_run_optimum, periodic_growth_rate
from dosinglab.core.cycles import longest_cycle
from dosinglab.kit import Axis, Dots, Line, Panel, Plot, Role, Rule, Scene, Switch, Table, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.values.parameters import fastest_rate
from dosinglab.kit.values.scene import Mark
from dosinglab.panels._common import dose_slider, exposure_slider, zero_growth

# Days in a cycle, and exposure.
REGIMENS = {
    "Daily, 18 hours on": (1, 3 / 4),
    "5 days on, 2 off": (7, 5 / 7),
    "3 weeks on, 1 off": (28, 3 / 4),
}


class RealCycles(Panel):
    """How long a cycle may be before it loses the benefit of fast pulses."""

    title = "How fast is fast enough?"

    def controls(self, model: Model) -> Controls:
        own_unit = "day" if model.time_unit == "day" else "hour"
        unit = Switch("unit", "Read the rates as per", ("hour", "day"), own_unit)
        return [dose_slider(model, 0.35), exposure_slider(0.75), unit, "case"]

    def compute(self, model: Model, settings: Settings) -> Scene:
        dose, exposure, unit = settings.dose, settings.exposure, settings.unit
        days, exposures = np.transpose(list(REGIMENS.values()))
        lengths = days * (24 if unit == "hour" else 1)
        named = periodic_growth_rate(model, dose, exposures, lengths)
        limits = equilibrium(model, dose, exposures).growth_rate
        rows = [("Regimen", f"Cycle ({unit}s)", "φ", "The tumor", "Benefit kept")]
        regimens = zip(REGIMENS, lengths, exposures, named, limits, strict=True)
        for name, length, share, rate, limit in regimens:
            pace = words.pace(rate, unit)
            kept = words.percent(rate / limit) if max(rate, limit) < 0 else "none"
            rows.append((name, words.number(length), words.number(share, 2), pace, kept))
        cycles = np.geomspace(0.5, 3000, 150)
        rates = periodic_growth_rate(model, dose, exposure, cycles)
        fast = equilibrium(model, dose, exposure).growth_rate
        longest = longest_cycle(model, dose, exposure)
        marks: list[Mark] = [
            zero_growth(),
            Rule("y", fast, Role.RIVAL, "fast limit"),
            Line(cycles, rates, Role.YOURS, "your pulses"),
            Dots(lengths, named, Role.YOURS, "regimens"),
            Dots(longest, 0.95 * fast, Role.GUIDE, "95% kept"),
        ]
        depth = max(abs(long_run_optimum(model).growth_rate), 0.01 * fastest_rate(model))
        if np.isnan(longest):
            verdict = "There is **no shrinkage to keep**."
        elif np.isinf(longest):
            verdict = "**Cycles of any length** keep 95% of that rate."
        else:
            verdict = f"Cycles of up to **{words.duration(longest, unit)}** keep 95% of that rate."
        cycle_axis = Axis(f"Cycle length τ ({unit}s), logarithmic", cycles[0], cycles[-1], "log")
        growth_axis = Axis.around(f"Long-run growth rate (per {unit})", -1.1 * depth, 2 * depth)
        table = Table(f"Named regimens, at dose {words.number(dose)}", rows)
        sentence = (
            f"Under fast pulses of dose {words.number(dose)} for {words.percent(exposure)} of the "
            f"time, the tumor {words.pace(fast, unit)}. {verdict}"
        )
        return Scene([Plot(cycle_axis, growth_axis, marks), table], sentence)
