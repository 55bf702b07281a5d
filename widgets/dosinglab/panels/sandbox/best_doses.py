"""The paper's question for a scenario: the best dosing in the long run, and for each calendar."""

from functools import lru_cache

import numpy as np

from dosinglab import Model, long_run_optimum
from dosinglab.core.checks import Array
from dosinglab.core.cycles import cycle_rates
from dosinglab.core.model import start_fraction
from dosinglab.core.search import dose_grid, minimize_dose
from dosinglab.kit import Table, words
from dosinglab.kit.values.parameters import dose_unit
from dosinglab.panels.sandbox.scenario import SLOTS, Scenario, start_of

_TITLE = "The best dose in the long run"


def best_doses(model: Model, scenario: Scenario) -> Table:
    if scenario["optimal_kind"] == "off":
        return Table(_TITLE, [("Hidden with the optimum",)])
    f0, unit = start_fraction(model, start_of(scenario)), model.time_unit
    # The long-run rates below would then belong to cells that this tumor never has.
    if (f0 == 1 and not model.rates(model.c_max).mu) or (f0 == 0 and not model.nu0):
        return Table(_TITLE, [("Not given, since this tumor only ever has one kind of cell",)])
    best = long_run_optimum(model)
    name = f"Best of all: {'a constant dose' if best.exposure == 1 else 'fast pulses'}"
    rows: list[tuple[str, *tuple[float | None, ...]]] = [
        (name, best.dose, best.exposure, best.rest_dose, best.f0, best.growth_rate)
    ]
    for slot in SLOTS:
        exposure = scenario[f"{slot}_exposure"]
        if scenario[f"{slot}_kind"] == "pulsed" and exposure > 0:
            cycle, rest_dose = scenario[f"{slot}_cycle"], scenario[f"{slot}_other"]
            on, off = exposure * cycle, (1 - exposure) * cycle
            dose, rate = _best_for_calendar(model, on, off, rest_dose)
            calendar = f"{words.duration(on, unit)} on, {words.duration(off, unit)} off"
            name = f"{scenario[f'{slot}_name']}: {calendar}"
            rows.append((name, dose, exposure, rest_dose, None, rate))
    headings = (
        "Calendar",
        f"Best dose ({dose_unit(model)})",
        "Exposure (share of time)",
        f"Rest dose ({dose_unit(model)})",
        "Target f₀ (share of cells)",
        f"Growth rate (per {unit})",
    )
    texts = [
        (name, *("" if each is None else words.number(each) for each in numbers))
        for name, *numbers in rows
    ]
    return Table(_TITLE, [headings, *texts], exported=[headings, *rows])


@lru_cache(maxsize=32)
def _best_for_calendar(
    model: Model, on: float, off: float, rest_dose: float
) -> tuple[float, float]:
    """Return the dose with the lowest exact long-run rate under this cycle, and that rate."""

    def rates(doses: Array) -> Array:
        pairs = np.stack([doses, np.full_like(doses, rest_dose)], axis=-1)
        return cycle_rates(model, pairs, np.broadcast_to([on, off], pairs.shape))

    dose = minimize_dose(rates, dose_grid(model, 60))
    return float(dose[0]), float(rates(dose)[0])
