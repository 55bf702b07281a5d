"""Telling the user what was read, and what was not."""

from collections.abc import Sequence

import numpy as np

from dosinglab.fitting.counts import Counts
from dosinglab.fitting.reading import headings
from dosinglab.fitting.reading.choices import listed
from dosinglab.fitting.reading.grid import MOST_COLUMNS, Grid
from dosinglab.fitting.reading.layout import Layout
from dosinglab.text import words


def summary(data: Counts, layout: Layout, grid: Grid) -> str:
    doses = ", ".join(words.number(dose, 6) for dose in data.groups.doses.tolist())
    kind = "counts" if data.measure == "count" else f"values of {data.measure}"
    return (
        f"{len(data):,} {kind} from {words.number(data.counts.min())} to "
        f"{words.number(data.counts.max())}, at {np.unique(data.times).size:,} times from "
        f"{words.number(data.times.min())} to {words.duration(data.duration, data.time_unit)}, "
        f"and at the doses {f'{doses} {data.dose_unit}'.strip()}. The file is {grid.source}, in "
        f"{'long' if layout.time and layout.dose else 'wide'} form."
    )


def cautions(data: Counts, layout: Layout, unused: list[str]) -> list[str]:
    is_relative = layout.dose and headings.words(layout.counted[0].heading) & headings.RELATIVE
    *_, before, last = np.unique(data.times).tolist()
    is_stray = last > 3 * before and (data.times == last).sum() == 1
    low, high = np.quantile(data.counts[data.times == data.times.min()], [0.25, 0.75])
    possible = {
        "The counts at time 0 differ widely. If the file holds several experiments, fit each one "
        "alone.": data.times.min() == 0 and high > 4 * low,
        f"The last time, {words.number(last)}, is far after the others. Check it.": is_stray,
        f"Not used: {listed(unused, MOST_COLUMNS)}.": unused,
        "Without the zeros, the lowest counts look higher than they were.": data.undetected.size,
        "If each value was divided by the control at its time, it does not follow the number of "
        "cells, and the fit is wrong.": is_relative,
        "There is no dose 0, so growth without the drug is extrapolated.": data.doses[0] > 0,
        "No unit of time was found. Write one as in “time (h)”.": data.time_unit == "time unit",
    }
    return [caution for caution, applies in possible.items() if applies]


def rows(lines: Sequence[int]) -> str:
    numbers = [str(line) for line in sorted(set(lines))]
    return f"row{'s' * (len(numbers) > 1)} {listed(numbers, 8, str)}"
