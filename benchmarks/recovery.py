"""How often a fit to synthetic counts finds the true form, and its interval the true best dose.

Run with `python -m benchmarks.recovery [EXPERIMENTS]`. Every experiment has its own seed.
"""

import sys
from dataclasses import replace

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
    """Return the shares: right form, interval covers, dose named, and covers when named."""
    truth, trials = TUMORS[name], []
    best = best_constant_dose(truth)
    for seed in range(count):
        result = analyse(experiment(truth, seed, **USUAL | design), seed=seed)
        low, high = result.interval
        covers = low <= best * (1 + 1e-9) and best <= high * (1 + 1e-9)
        trials.append([result.form == name.split()[-1], covers, result.dose is not None])
    right, covers, named = np.transpose(trials)
    return right.mean(), covers.mean(), named.mean(), covers[named].mean() if named.any() else None


def main(count=100):
    print("| Truth | Design | True form chosen | Interval covers | Dose named | Covers, if named |")
    print("|---|---|---|---|---|---|")
    for name in TUMORS:
        for title, design in DESIGNS.items():
            shares = ["" if x is None else f"{x:.0%}" for x in study(name, design, int(count))]
            shares[0] *= name != "saturating"
            print(f"| {name} | {title} | {' | '.join(shares)} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
