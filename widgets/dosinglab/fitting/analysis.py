"""From counts to a verdict: a dose with its interval, or the reason why none can be named."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dosinglab.core import checks
from dosinglab.core.long_run import best_constant_dose, equilibrium
from dosinglab.core.model import Model
from dosinglab.fitting import diagnostics, rivals
from dosinglab.fitting.bootstrap import (
    LEVEL,
    MOST_RESAMPLES,
    RESAMPLES,
    Bootstrap,
    Progress,
    middle,
    resample,
)
from dosinglab.fitting.counts import Counts
from dosinglab.fitting.fit import Fit, fit_forms
from dosinglab.fitting.forms import FORMS, LOG_EC50
from dosinglab.text import words

# The lead in AIC, and the share of resamples won, that together settle the form.
LEAD, MAJORITY = 4, 0.8
# The widest interval that settles the dose, as the ratio of its ends.
WIDEST = 2
# Likewise for the two measured doses round the best one. Across more, intervals miss too often.
WIDEST_GAP = 5
# A fit that clearly misses by more than this, in log count, is a bad one.
WORST_MISS = 0.1
# The share of the best rate that the top dose may lose to induction too weak to detect.
HIDDEN_LOSS = 0.1
_LINEAR = [form.name for form in FORMS].index("linear")


@dataclass(frozen=True, eq=False)
class Analysis:
    """What `analyse` found.

    Attributes
    ----------
    fits : tuple
        For no, linear and uniform induction. Each has a `model`, `residuals`, `noise` and `aic`.
    model : Model
        The fit with the lowest AIC, in the data's units. Its top dose is the highest measured.
    form : str
        That fit's form: "none", "linear" or "uniform".
    dose : float or None
        The best constant dose in the long run, or None if the data do not settle it.
    interval : (float, float)
        The middle 90% of the resamples' best doses.
    verdict : str
        The result in words, with ``**bold**``.
    """

    fits: tuple[Fit, ...]
    bootstrap: Bootstrap

    @property
    def best(self) -> Fit:
        return min(self.fits, key=lambda fit: fit.aic)

    @property
    def data(self) -> Counts:
        return self.best.data

    @property
    def model(self) -> Model:
        return self.best.model

    @property
    def form(self) -> str:
        return self.best.form.name

    @property
    def interval(self) -> tuple[float, float]:
        return self.bootstrap.interval

    @property
    def dose(self) -> float | None:
        return None if self.objection else best_constant_dose(self.model)

    @cached_property
    def verdict(self) -> str:
        said = self.objection or " ".join(self._advice())
        if (row := diagnostics.outlier(self.best)) is not None:
            data, off = self.data, words.factor(float(self.best.residuals[row]))
            said += (
                f" **Check the value {words.number(data.counts[row], 6)}**, at "
                f"{self.amount(data.doses[row])} after "
                f"{words.duration(data.times[row], data.time_unit)}: it is {off} times the fit."
            )
        return said

    def estimates(self) -> dict[str, tuple[float, float, float]]:
        """Return the best form's parameters by name, each with the ends of its 90% interval."""
        best, data = self.best, self.data
        rows = np.vstack([best.row, self.bootstrap.rows[self.fits.index(best)]])
        lambda0, lambda1, mu, nu = (
            np.broadcast_to(each / data.duration, (len(rows), 2)).T
            for each in best.form.rates(rows, np.array([0.0, 1.0]))
        )
        values = {
            "λ₀": lambda0[0],
            "kill at top dose": lambda0[0] - lambda0[1],
            "EC₅₀": data.top_dose * np.exp(rows[:, LOG_EC50]),
            "λ₁": lambda1[0],
            "μ₀": mu[0],
            "ν₀": nu[0],
            **({"μ at top dose": mu[1]} if best.form.induces else {}),
            **({"ν at top dose": nu[1]} if best.form.inhibits else {}),
            "λ₁ − ν at top dose": lambda1[1] - nu[1],
        }
        # A rate that stands at the floor of the search is no rate at all.
        for name in values.keys() - {"EC₅₀"}:
            values[name] = values[name] * (np.abs(values[name]) * data.duration > 1e-5)
        return {name: (float(each[0]), *middle(each[1:])) for name, each in values.items()}

    def amount(self, dose: float) -> str:
        """Return a dose with the data's unit."""
        return f"{words.number(dose)} {self.data.dose_unit}".strip()

    @cached_property
    def objection(self) -> str:
        """Why no dose can be named, or "" if one can."""
        best, (low, high) = self.best, self.interval
        miss, noise = diagnostics.misfit(best)
        if not diagnostics.dose_matters(best):
            return (
                "**No dose is named: the fit finds no effect of the drug.** One curve for all "
                "doses describes the counts as well. Check the columns, or try higher doses."
            )
        if miss > WORST_MISS:
            return (
                "**No dose is named: the model fits badly.** Its best curves miss the counts by "
                f"about {_relative(miss)}, beyond a noise of {_relative(noise)}. Look for a "
                "pattern in the residuals: full wells, a delay and a steep kill curve are outside "
                "the model."
            )
        if not diagnostics.second_phase_seen(best):
            return (
                "**No dose is named: the counts do not show the long run.** At the highest dose "
                "they have not yet bent into the steady second phase that tolerant cells cause. "
                "Count for longer, or at a higher dose."
            )
        if rival := self._rival():
            return (
                "**No dose is named: the data do not settle the form.** The fit with "
                f"{self.best.form.title} is the best of the three, but {rival}. More doses, a "
                "longer experiment or less noise would help."
            )
        if (dose := best_constant_dose(self.model)) < self.data.lowest_dose:
            return (
                "**No dose is named: the best one seems to lie below those measured.** The fit "
                f"puts it at {self.amount(dose)}, but that is an extrapolation. Add doses below "
                f"{self.amount(self.data.lowest_dose)}."
            )
        measured = self.data.groups.doses
        below, above = measured[measured <= dose][-1], measured[measured >= 0.999 * dose][0]
        if above > WIDEST_GAP * 1.001 * below:
            return (
                "**No dose is named: too few were measured near the best one.** The fit puts it at "
                f"{self.amount(dose)}, but nothing was measured between {words.number(below)} and "
                f"{self.amount(above)}. Add doses there."
            )
        if not 0 < high <= WIDEST * low:
            return (
                "**No dose is named: the data do not settle it.** They favor "
                f"{self.best.form.title}, but the resamples put the best dose anywhere from "
                f"{words.number(low)} to {self.amount(high)}. More doses in that range, or a "
                "longer experiment, would help."
            )
        return ""

    def _rival(self) -> str:
        """Say how another form stays in the running."""
        if self.form != "none":
            runner_up = sorted(self.fits, key=lambda fit: fit.aic)[1]
            behind = runner_up.aic - self.best.aic
            close = f"that with {runner_up.form.title} is only {behind:.1f} behind in AIC"
            won = self.bootstrap.shares[self.fits.index(self.best)]
            rare = f"it wins only {won:.0%} of the resamples"
            return close if behind < LEAD else rare if won < MAJORITY else self._saturation()
        # The other forms contain this one, so AIC can never rule them out. Ask what they could cost.
        doses = np.column_stack(
            np.broadcast_arrays(self.bootstrap.best_doses[_LINEAR], self.data.top_dose)
        )
        least, top = self.bootstrap.growth_rates(doses, _LINEAR).T
        harmless = np.mean(top - least <= HIDDEN_LOSS * np.abs(least)) >= LEVEL
        return "" if harmless else "linear induction that calls for a lower dose is not ruled out"

    @cached_property
    def _saturating(self) -> list[rivals.Rival]:
        return rivals.saturating(self.fits[_LINEAR], self.best, LEAD)

    def _saturation(self) -> str:
        """Say so if induction that saturates, which none of the forms has, would change the answer."""
        for behind, dose, loss in self._saturating:
            if behind < -LEAD or loss > HIDDEN_LOSS:
                how = "better" if behind < -LEAD else "about as well"
                return (
                    f"induction that saturates fits {how}, and would call for {self.amount(dose)}"
                )
        return ""

    def _advice(self) -> list[str]:
        data, dose, (low, high) = self.data, best_constant_dose(self.model), self.interval
        rate = equilibrium(self.model, dose).growth_rate
        pace = f"the culture {'still ' * (rate > 0)}{words.pace(rate, data.time_unit)}"
        advice = [f"The data favor **{self.best.form.title}**."]
        if dose >= 0.999 * data.top_dose:
            advice.append(
                f"The best constant dose is **the highest measured, {self.amount(dose)}**, at "
                f"which {pace} in the long run. A higher one may be better, but the data cannot "
                "say."
            )
        else:
            advice.append(
                f"The best constant dose is **{self.amount(dose)}** ({LEVEL:.0%} interval "
                f"{words.number(low)} to {words.number(high)}), at which {pace} in the long run."
            )
            if high >= 0.999 * data.top_dose:
                advice.append("The interval ends at the highest dose measured, and may go on.")
            if low < data.lowest_dose:
                advice.append(
                    f"Doses below {self.amount(data.lowest_dose)}, the lowest measured, are an "
                    "extrapolation."
                )
            if other := [each.dose for each in self._saturating if not low <= each.dose <= high]:
                advice.append(
                    "Induction that saturates fits about as well, and would put it at "
                    f"{words.number(other[0])}."
                )
        if self.form != "linear":
            advice.append("Constant doses cannot show whether holidays would do better.")
        return advice


def analyse(
    data: Counts, resamples: int = RESAMPLES, seed: int = 0, progress: Progress | None = None
) -> Analysis:
    """Fit no, linear and uniform induction, and carry the uncertainty through to the best dose.

    Parameters
    ----------
    data : Counts
    resamples : int
        The size of the bootstrap, from 50 to 5,000.
    seed : int
        For the resampling.
    progress : callable, optional
        Is called with the share of the bootstrap that is done.

    Returns
    -------
    Analysis
    """
    if not isinstance(data, Counts):
        raise ValueError("data must be a dosinglab.fitting.Counts, such as read_counts(...).data")
    count = int(checks.number("resamples", resamples, 50, MOST_RESAMPLES))
    fits = fit_forms(data)
    return Analysis(fits, resample(fits, count, seed, progress))


def _relative(log_error: float) -> str:
    if log_error > 0.5:
        return f"a factor of {words.number(float(np.exp(log_error)), 2)}"
    return f"{words.number(100 * log_error, 2)}%"
