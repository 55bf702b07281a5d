"""Makes the synthetic cultures that lesson 12 shows until the real AU565 counts are fetched.

    python -m tests.cultures

Each has one state, and so no tolerant cells. The files have the layout of the real ones. The lesson
quotes residuals that must hold for both kinds, so the seeds and the last digits here are tuned.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from dosinglab import Hill
from dosinglab.fitting import measured

FOLDER = Path(measured.__file__).parent / "examples" / "synthetic_cultures"
HOURS = np.setdiff1d(np.arange(0, 96, 2), 48)
# Per hour, and in hours.
GROWTH, DELAY = 0.0131, 9


class Culture(NamedTuple):
    kills: list[Hill]  # They add up.
    spread: float  # the standard deviation of the wells' growth rates
    noise: float  # that of a log count
    seed: int


CULTURES = {
    "paclitaxel": Culture([Hill(0.0348, 3.5, 3)], 0.00194, 0.05, 435),
    # Low doses stop growth, and high doses kill. No single Hill curve has that shape.
    "doxorubicin": Culture([Hill(0.028, 20), Hill(0.05, 550, 5)], 0.001, 0.03, 0),
}


def sizes(drug, hours=HOURS):
    """Return each count over its well's first, by replicate, hour and dose."""
    culture, doses = CULTURES[drug], np.array(measured.AU565["doses"][drug], float)
    rng, times = np.random.default_rng(culture.seed), hours[:, None]
    growth = rng.normal(GROWTH, culture.spread, (3, 1, doses.size))
    kill = sum(curve(doses) for curve in culture.kills)
    logs = rng.normal(growth * times - kill * np.maximum(times - DELAY, 0), culture.noise)
    return np.exp(logs - logs[:, :1])


def write(folder, hours=HOURS, digits=4):
    """Write a file for each drug and replicate."""
    folder.mkdir(parents=True, exist_ok=True)
    header = ",".join(["time", *(f"trial{number}" for number in range(1, 9))])
    for drug in CULTURES:
        for well, table in enumerate(sizes(drug, hours), 1):
            path = folder / f"{drug.title()}{well}_pop.csv"
            rows = np.column_stack([hours, table.round(digits)])
            np.savetxt(path, rows, "%.12g", ",", header=header, comments="")


def long_file(drug, folder):
    """Write a culture with one count a row, as a user would upload it, and return the file."""
    data, path = measured.counts_in(drug, FOLDER), folder / f"{drug}.csv"
    rows = np.column_stack([data.times, data.doses, data.wells % 3 + 1, data.counts])
    np.savetxt(path, rows, "%g", ",", header="time (h),dose (nM),replicate,count", comments="")
    return path


if __name__ == "__main__":
    write(FOLDER)
