"""A verdict's sentences, other than its objections."""

import numpy as np

from dosinglab.core.long_run import best_constant_dose
from dosinglab.fitting.bootstrap import LEVEL
from dosinglab.fitting.contest import ASKED_FOR, lowest_aic
from dosinglab.fitting.verdict import Judge, title_of
from dosinglab.text import words


def advice(judge: Judge) -> list[str]:
    """Return the sentences that name the dose."""
    data, best, dose = judge.data, judge.contest.best, judge.candidate
    low, high = judge.bootstrap.interval
    rate = float(best.long_run_rates(np.array([dose]))[0])
    pace = f"the culture {'still ' * (rate > 0)}{words.pace(rate, data.time_unit)}"
    if judge.mechanism:
        said = [f"The data favor **{best.form.title}**."]
    elif judge.shows_induction:
        said = ["The counts show tolerant cells, but do not settle the form of induction."]
    else:
        said = ["The counts show tolerant cells, and **no clear sign of induction**."]
    if judge.is_top:
        said.append(
            f"The best constant dose is **the highest measured, {data.amount(dose)}**, at "
            f"which {pace} in the long run. A higher one may be better, but the data cannot "
            "say."
        )
    else:
        said.append(
            f"The best constant dose is **{data.amount(dose)}** ({LEVEL:.0%} interval "
            f"{words.number(low)} to {words.number(high)}), at which {pace} in the long run."
        )
        if high >= 0.999 * data.top_dose:
            said.append("The interval ends at the highest dose measured, and may go on.")
        if low < data.lowest_dose:
            said.append(
                f"Doses below {data.amount(data.lowest_dose)}, the lowest measured, are an "
                "extrapolation."
            )
        for rival in judge.contest.running:
            theirs = best_constant_dose(rival.model)
            if rival.aic < best.aic + ASKED_FOR and not low <= theirs <= high:
                said.append(
                    f"But {title_of(rival)} fits about as well, and puts it at "
                    f"{words.number(theirs)}."
                )
                break
    # The theorem that constant dosing is best needs linear induction and a concave kill.
    if judge.mechanism != "linear" or best.form.steep:
        said.append("Constant doses cannot show whether holidays would do better.")
    return said


def remarks(judge: Judge) -> list[str]:
    """Return sentences on the counts that were left out, or given less weight."""
    data, contest, said = judge.data, judge.contest, []
    if contest.crowded.any():
        ceiling = data.counts[data.used & (data.doses == 0)].max(initial=0)
        said.append(
            "**Untreated wells slow down, as full wells do.** So the "
            f"{contest.crowded.sum():,} values of wells past about "
            f"{words.number(ceiling, 2)} are left out."
        )
    closest = lowest_aic([contest.best, contest.one_state])
    for row in np.flatnonzero(contest.wild):
        said.append(
            f"**Check the value {words.number(data.counts[row], 6)}**, at "
            f"{data.amount(data.doses[row])} after "
            f"{words.duration(data.times[row], data.time_unit)}: it is "
            f"{words.factor(float(closest.residuals[row]))} times the fit, and is left out."
        )
    if data.seeding:
        said.append("Wells began with different numbers of cells, and the fit allows for that.")
    if data.inflation > 1:
        worth = words.number(max(round(data.fitted / data.inflation), 1), 2)
        said.append(
            f"Counts of one well or dose miss the curves in the same direction, so the "
            f"{data.fitted:,} are weighed as about {worth} independent ones."
        )
    return said
