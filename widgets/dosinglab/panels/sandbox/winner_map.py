"""Which of the sandbox's schedules wins, over any two parameters."""

from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from dosinglab import Model, Schedule
from dosinglab.core.checks import Array
from dosinglab.core.rates import Rates
from dosinglab.core.simulation import final_log_sizes
from dosinglab.kit import Axis, Dots, Panel, Plot, Role, Rule, Scene, Slider, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.scene import Mark
from dosinglab.panels.sandbox import scenario as fields
from dosinglab.panels.sandbox.compare import ROLES, quoted
from dosinglab.panels.sandbox.every_parameter import NAMES, rate_sliders
from dosinglab.panels.sandbox.scenario import FIELDS, SLOTS, SYMBOLS, Scenario

_COLUMNS, _ROWS = 15, 9


class WinnerMap(Panel):
    """A grid of tumors, each marked with the schedule that leaves it smallest."""

    title = "Which schedule wins?"
    uses_model = False

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._sliders = scenario, rate_sliders(scenario)
        super().__init__()

    def follow(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self.set()

    def controls(self, model: Model) -> Controls:
        return [replace(FIELDS[name], value=self._scenario[name]) for name in ("map_x", "map_y")]

    def compute(self, model: Model, settings: Settings) -> Scene:
        scenario, names = self._scenario, (SYMBOLS[settings.map_x], SYMBOLS[settings.map_y])
        x, columns = _sweep(self._sliders[names[0]], _COLUMNS)
        y, rows = _sweep(self._sliders[names[1]], _ROWS)
        points = np.array(list(product(columns, rows)))
        slots = (*SLOTS, "drawn")
        schedules = [fields.schedule_of(scenario, slot) for slot in slots]
        winners = np.full(len(points), -1)
        if names[0] == names[1]:
            sentence = "Choose two different parameters."
        elif not any(schedules):
            sentence = "Switch on a schedule, to see where it wins."
        else:
            described = tuple((name, scenario[name]) for name in ("time_unit", *NAMES))
            models = _tumors(described, names, tuple(columns.tolist()), tuple(rows.tolist()))
            winners = _final_sizes(models, schedules, fields.start_of(scenario)).argmin(axis=0)
            shares = [
                f"{quoted(scenario, slot)} on **{words.percent((winners == i).mean())}**"
                for i, slot in enumerate(slots)
                if schedules[i]
            ]
            tally = ", ".join(shares)
            sentence = f"Of these {len(points)} tumors, the best result comes from {tally}."
        marks: list[Mark] = [
            Rule("x", scenario[names[0]], Role.GUIDE, "your tumor"),
            Rule("y", scenario[names[1]]),
        ]
        for i, slot in enumerate(slots):
            across, up = points[winners == i].T
            marks.append(
                Dots(across, up, ROLES[slot], scenario[f"{slot}_name"] if schedules[i] else "")
            )
        return Scene([Plot(x, y, marks)], sentence)


@lru_cache(maxsize=2)
def _tumors(
    described: tuple[tuple[str, Any], ...], names: tuple[str, str], *values: tuple[float, ...]
) -> list[Model]:
    """Return the grid's models, which stay the same while a schedule is edited."""
    return [
        fields.model_of(dict((*described, *zip(names, point, strict=True))))
        for point in product(*values)
    ]


def _sweep(slider: Slider, count: int) -> tuple[Axis, Array]:
    """Return an axis over a slider's range, and the middles of so many equal cells along it."""
    label, shares = f"{slider.word} ({slider.unit})", (np.arange(count) + 0.5) / count
    axis = Axis(
        label, slider.log_from or slider.low, slider.high, "log" if slider.log_from else "linear"
    )
    return axis, axis.value_at(shares)


def _final_sizes(models: list[Model], schedules: list[Schedule | None], f0: float | None) -> Array:
    """Return the final log size for each schedule and model. Doses stop at each model's top dose."""
    doses = np.unique(np.concatenate([[0], *(each.doses for each in schedules if each)]))
    table = np.array(
        [np.broadcast_arrays(*m.rates(np.minimum(doses, m.c_max))) for m in models]
    ).swapaxes(0, 1)
    starts = Rates(*table[..., 0]).settled_f0() if f0 is None else np.full(len(models), f0)
    return np.array(
        [
            final_log_sizes(
                Rates(*table[..., doses.searchsorted(each.doses)]), np.diff(each.times), starts
            )
            if each
            else np.full(len(models), np.inf)
            for each in schedules
        ]
    )
