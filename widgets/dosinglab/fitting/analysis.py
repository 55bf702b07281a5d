"""From counts to a verdict: a dose with its interval, or the reason why none can be named."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dosinglab.core import checks
from dosinglab.core.model import Model
from dosinglab.fitting.advice import verdict_of
from dosinglab.fitting.bootstrap import (
    MOST_RESAMPLES,
    RESAMPLES,
    Bootstrap,
    Progress,
    middle,
    resample,
)
from dosinglab.fitting.contest import Contest, contest_around, hold_contest
from dosinglab.fitting.counts import Counts
from dosinglab.fitting.fit import Fit
from dosinglab.fitting.verdict import Judge


@dataclass(frozen=True, eq=False, init=False)
class Analysis(Judge):
    """What `analyse` found. ``Analysis(fits, bootstrap)`` judges the parts of one anew.

    Attributes
    ----------
    fits : tuple
        For no, linear and uniform induction. Each has a `model`, `residuals`, `noise` and `aic`.
    model : Model
        The fit with the lowest AIC, in the data's units. Its top dose is the highest measured.
    form : str
        That fit's form: "none", "linear" or "uniform". It is a ranking, and no finding.
    mechanism : str or None
        "linear" or "uniform" if the data settle that the drug induces tolerance in this way.
    shows_tolerance : bool
        Whether the counts need a second state, whose rates make sense. If not, `model` and
        `interval` mean nothing.
    one_state : Fit
        The rival without tolerant cells.
    dose : float or None
        The best constant dose in the long run, or None if the data do not settle it.
    interval : (float, float)
        The middle 90% of the resamples' best doses.
    verdict : str
        The result in words, with ``**bold**``: whether the drug works, whether the counts need
        tolerant cells, and the dose or why none is named.
    """

    def __init__(
        self,
        contest: Contest | Sequence[Fit] | None = None,
        bootstrap: Bootstrap | None = None,
        *,
        fits: Sequence[Fit] | None = None,
    ) -> None:
        given = contest if fits is None else fits
        if given is None or bootstrap is None:
            raise TypeError("Analysis needs the fits, or their contest, and a bootstrap")
        judged = given if isinstance(given, Contest) else contest_around(given)
        # The class is frozen.
        object.__setattr__(self, "contest", judged)
        object.__setattr__(self, "bootstrap", bootstrap)

    @property
    def fits(self) -> tuple[Fit, ...]:
        return self.contest.fits

    @property
    def best(self) -> Fit:
        return self.contest.best

    @property
    def one_state(self) -> Fit:
        return self.contest.one_state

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
    def shows_tolerance(self) -> bool:
        return not self.against_tolerance

    @property
    def dose(self) -> float | None:
        return None if self.objection else self.candidate

    @cached_property
    def verdict(self) -> str:
        return verdict_of(self)

    def estimates(self) -> dict[str, tuple[float, float, float]]:
        """Return the best form's parameters by name, each with the ends of its 90% interval."""
        best = self.best
        rows = np.vstack([best.row, self.bootstrap.rows[self.fits.index(best)]])
        values = best.form.readable(rows, self.data)
        return {name: (float(each[0]), *middle(each[1:])) for name, each in values.items()}

    def amount(self, dose: float) -> str:
        """Return a dose with the data's unit."""
        return self.data.amount(dose)


def analyse(
    data: Counts, resamples: int = RESAMPLES, seed: int = 0, progress: Progress | None = None
) -> Analysis:
    """Fit no, linear and uniform induction and their rivals, and judge what the counts settle.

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
    contest = hold_contest(data)
    return Analysis(contest, resample(contest.fits, count, seed, progress))
