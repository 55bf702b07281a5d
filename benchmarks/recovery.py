"""How often a fit to synthetic counts finds the true form, and its interval the true best dose.

Run with `python -m benchmarks.recovery [EXPERIMENTS]`. Every experiment has its own seed.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import product

import numpy as np

import dosinglab as dl
from dosinglab.core.long_run import best_constant_dose
from dosinglab.fitting import Counts, analyse, virtual_counts
from dosinglab.fitting.experiment import COUNTINGS, DOSES, DURATION, NOISE, REPLICATES, TRUTHS

TUMORS = TRUTHS | {
    "weak linear": replace(TRUTHS["none"], induction=dl.Linear(0.002)),
    # None of the three forms is right for this one.
    "saturating": replace(TRUTHS["none"], induction=dl.Hill(0.06), inhibition=dl.Hill(0.06)),
}
USUAL = {"days": DURATION, "replicates": REPLICATES, "noise": NOISE, "wells": 0, "doses": DOSES}
DESIGNS = {
    "usual": {},
    "10 days": {"days": 10},
    "1 replicate, 25% noise": {"replicates": 1, "noise": 0.25},
    "fivefold doses": {"doses": (0, 0.08, 0.4, 2, 10)},
    "tenfold doses": {"doses": (0, 0.1, 1, 10)},
    "wells differ by 20%": {"wells": 0.2},
}


def experiment(truth, seed, days, replicates, noise, wells, doses):
    data = virtual_counts(truth, doses, np.linspace(0, days, COUNTINGS), replicates, noise, seed)
    seeding = np.random.default_rng([seed, 1]).lognormal(0, wells, data.wells.max() + 1)
    return Counts(data.times, data.doses, data.counts * seeding[data.wells], data.wells)


def study(name, design, count):
    """Return one row of the table."""
    truth, trials, losses = TUMORS[name], [], []
    best = best_constant_dose(truth)
    for seed in range(count):
        result = analyse(experiment(truth, seed, **USUAL | design), seed=seed)
        low, high = result.interval
        covers = low <= best * (1 + 1e-9) and best <= high * (1 + 1e-9)
        trials.append([result.form == name.split()[-1], covers, result.dose is not None])
        if result.dose is not None:
            named, least = dl.equilibrium(truth, [result.dose, best]).growth_rate
            losses.append(max(1 - named / least, 0))
    right, covers, named = np.transpose(trials)
    shares = [
        f"{right.mean():.0%}" * (name != "saturating"),
        f"{covers.mean():.0%}",
        f"{named.mean():.0%}",
    ]
    return shares + ([f"{covers[named].mean():.0%}", f"{max(losses):.1%}"] if losses else ["", ""])


def main(count=100):
    print(
        "| Truth | Design | True form chosen | Interval covers | Dose named | Covers, if named | Worst loss |"
    )
    print("|---|---|---|---|---|---|---|")
    rows = list(product(TUMORS, DESIGNS))
    with ProcessPoolExecutor(2) as pool:
        jobs = [pool.submit(study, name, DESIGNS[title], int(count)) for name, title in rows]
        for row, job in zip(rows, jobs, strict=True):
            print(f"| {' | '.join([*row, *job.result()])} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
