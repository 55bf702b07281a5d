"""The fits of no, linear and uniform induction, with their residuals and AIC."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from dosinglab import Model
from dosinglab.core.checks import Array
from dosinglab.fitting import Counts, report
from dosinglab.fitting.fit import Fit
from dosinglab.kit import Axis, Cloud, Line, Plot, Role, Rule, Scene, Switch, Table, words
from dosinglab.kit.panel import Controls, Settings
from dosinglab.kit.scene import Mark
from dosinglab.panels.own_data._fitted import Fitted, counts_plot, curves, some_rows


class ThreeForms(Fitted):
    """One form's curves through the counts, what they miss, and all three forms compared."""

    title = "Three forms, one set of counts"

    def controls(self, model: Model) -> Controls:
        analysis = self.analysis_of(model)
        names, doses = tuple(fit.form.name for fit in analysis.fits), _dose_names(analysis.data)
        unit = f" ({analysis.data.dose_unit})" if analysis.data.dose_unit else ""
        return [
            Switch("form", "Induction", names, analysis.form),
            Switch("marked", f"Marked dose{unit}", doses, doses[-1]),
        ]

    def compute(self, model: Model, settings: Settings) -> Scene:
        analysis = self.analysis_of(model)
        data = analysis.data
        fit = next(fit for fit in analysis.fits if fit.form.name == settings.form)
        arm = _dose_names(data).index(settings.marked)
        dose, shown = data.groups.doses[arm], some_rows(data)
        marked, lines = data.doses[shown] == dose, _curves(fit)
        times, residuals = data.times[shown], fit.residuals[shown]
        counts = counts_plot(
            data,
            lines,
            "fit",
            Cloud(
                times[marked], data.logs[shown][marked], Role.DOSE, analysis.amount(dose), bold=True
            ),
            Line(*lines[arm], Role.DOSE, "its fit"),
            leave_out=arm,
        )
        misses: list[Mark] = [
            Rule("y", 0),
            Cloud(times, residuals, Role.GUIDE, bold=True),
            Cloud(times[marked], residuals[marked], Role.DOSE, analysis.amount(dose), bold=True),
        ]
        reach, behind = np.abs(residuals).max(), fit.aic - analysis.best.aic
        rank = (
            "the lowest AIC"
            if fit is analysis.best
            else f"an AIC {words.number(behind, 4 if behind > 1000 else 3)} above the lowest"
        )
        return Scene(
            [
                counts,
                Plot(
                    replace(counts.x, high=1.02 * data.duration),
                    Axis.around("Residual: ln(counted / fit)", -reach, reach),
                    misses,
                ),
                Table("The forms compared", report.comparison(analysis)),
            ],
            f"With {fit.form.title} the residuals have a standard "
            f"deviation of **{fit.noise:.3f}**, and the fit has **{rank}**. At "
            f"{analysis.amount(dose)} their mean is "
            f"{words.number(round(fit.residuals[data.doses == dose].mean(), 3))}.",
        )


# The last one only: a cached fit keeps all its counts in memory.
@lru_cache(maxsize=1)
def _curves(fit: Fit) -> list[tuple[Array, Array]]:
    return curves(fit.model, fit.log_n0, fit.data)


def _dose_names(data: Counts) -> tuple[str, ...]:
    short, exact = (tuple(f"{dose:.{digits}g}" for dose in data.groups.doses) for digits in (4, 17))
    return short if len(set(short)) == len(short) else exact
