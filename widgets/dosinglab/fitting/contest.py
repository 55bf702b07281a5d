"""All the models that compete to explain a set of counts, fitted on equal terms."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dosinglab.fitting import diagnostics, rivals, screening, wells
from dosinglab.fitting.counts import Counts, Mask
from dosinglab.fitting.fit import Fit, aic, fit_form, fit_forms, polished
from dosinglab.fitting.forms import ONE_STATE

# A model this far behind in AIC is out of the running.
LEAD = 10
# What a steep kill or a delay must gain in AIC to be taken into the three forms.
ASKED_FOR = 4


@dataclass(frozen=True, eq=False)
class Contest:
    """The three `fits`, their rivals, and the counts that were left out of them all.

    The `variants` are the three forms with the other choices of a steep kill and a delay.
    """

    fits: tuple[Fit, ...]
    one_state: Fit
    variants: tuple[Fit, ...]
    saturating: tuple[Fit, ...]
    crowded: Mask
    wild: Mask

    @property
    def best(self) -> Fit:
        return lowest_aic(self.fits)

    @property
    def running(self) -> list[Fit]:
        """Every model that is not clearly worse than the best of the three, the best first."""
        every = (*self.fits, self.one_state, *self.variants, *self.saturating)
        close = [fit for fit in every if fit.aic < self.best.aic + LEAD]
        return sorted(close, key=lambda fit: fit.aic)


def lowest_aic(fits: Iterable[Fit]) -> Fit:
    return min(fits, key=lambda fit: fit.aic)


def hold_contest(data: Counts) -> Contest:
    """Leave out what no model should follow, fit every model, and weigh the evidence."""
    crowded = screening.crowded(data)
    one_state, plain, rich = _first_round(data.without(crowded))
    wild = screening.wild(lowest_aic([one_state, *plain, *rich]))
    if wild.any():
        one_state, plain, rich = _first_round(data.without(crowded | wild))

    trios = [plain, rich]
    if lowest_aic(rich).aic + 2 < lowest_aic(plain).aic:
        # Perhaps one of the two extras is enough.
        trios += [_with_only(extra, plain, rich) for extra in ("steep", "delayed")]
    variants = [fit for trio in trios for fit in trio]
    _, linear, uniform = _simplest(trios, diagnostics.inflation(lowest_aic([one_state, *variants])))
    saturating = rivals.saturating(linear, uniform)

    # What even the closest model misses, well by well, is taken as shared error.
    inflation = diagnostics.inflation(lowest_aic([one_state, *variants, *saturating]))
    data = one_state.data.revised(inflation=inflation)

    def weighed(fits: Iterable[Fit]) -> tuple[Fit, ...]:
        return tuple(replace(fit, data=data) for fit in fits)

    fits = weighed(next(trio for trio in trios if linear in trio))
    others = weighed(fit for trio in trios if linear not in trio for fit in trio)
    return Contest(fits, replace(one_state, data=data), others, weighed(saturating), crowded, wild)


def contest_around(fits: Sequence[Fit]) -> Contest:
    """Return the contest in which these three fits meet the rivals that their counts give."""
    data = fits[0].data
    as_read = data.revised(used=np.ones(len(data), bool), seeding=0.0, offsets=0.0, inflation=1.0)
    return replace(hold_contest(as_read), fits=tuple(fits))


def _simplest(trios: list[tuple[Fit, ...]], inflation: float) -> tuple[Fit, ...]:
    """Return the three forms with only those extras that the counts ask for."""

    def charged(fit: Fit) -> float:
        score = aic(fit.squares, fit.data.fitted, fit.parameters, inflation)
        return float(score) + ASKED_FOR * (fit.form.steep + fit.form.delayed)

    return min(trios, key=lambda trio: min(map(charged, trio)))


def _first_round(data: Counts) -> tuple[Fit, tuple[Fit, ...], tuple[Fit, ...]]:
    """Fit one state, the three plain forms, and the three with a steep kill and a delay."""
    data = wells.with_seeding(data)
    one_state, plain = fit_form(ONE_STATE, data), fit_forms(data)
    rich: list[Fit] = []
    for fit in plain:
        form = replace(fit.form, steep=True, delayed=True)
        # It contains its plain form, and the rich one without induction.
        rich.append(fit_form(form, data, fit.row, *(each.row for each in rich[:1])))
    return one_state, plain, tuple(rich)


def _with_only(extra: str, plain: tuple[Fit, ...], rich: tuple[Fit, ...]) -> tuple[Fit, ...]:
    fits: list[Fit] = []
    for poor, full in zip(plain, rich, strict=True):
        form = replace(poor.form, steep=extra == "steep", delayed=extra == "delayed")
        rows = np.array([each.row for each in (poor, full, *fits[:1])])
        fits.append(polished(form, poor.data, rows))
    return tuple(fits)
