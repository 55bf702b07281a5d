"""How often a fit to synthetic counts names a dose or a mechanism, is wrong, or denies the truth.

Run with `python -m benchmarks.recovery [EXPERIMENTS]`. Every experiment has its own seed.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

import dosinglab as dl
from benchmarks.cultures import FAMILIES, TOP, UNSEEN, Culture
from dosinglab.core.long_run import best_constant_dose
from dosinglab.fitting import TRUTHS, analyse

# Seeds below this were used while the rules were developed.
FIRST_SEED = 3000
# A named dose is wrong if it gives up more than this share of the true best rate.
WRONG_LOSS = 0.05
HEADINGS = (
    "Cultures", "Effect found", "Tolerance found", "Dose named", "Mechanism named", "Wrong",
    "False denial", "Interval covers", "Worst loss",
)  # fmt: skip

PLAIN = TRUTHS["none"]
TUMORS = {
    "none": Culture(PLAIN, None),
    "linear": Culture(TRUTHS["linear"], "linear"),
    "uniform": Culture(TRUTHS["uniform"], "uniform"),
    "weak linear": Culture(replace(PLAIN, induction=dl.Linear(0.002)), "linear"),
    "saturating": Culture(replace(PLAIN, induction=dl.Hill(0.06), inhibition=dl.Hill(0.06)), None),
}
DESIGNS = {
    "10 days": {"days": 10},
    "1 well, 25% noise": {"replicates": 1, "noise": 0.25},
    "fivefold doses": {"doses": (0, 0.08, 0.4, 2, 10)},
    "tenfold doses": {"doses": (0, 0.1, 1, 10)},
    "seeding differs by 20%": {"seeding": 0.2},
}
FIXED = {f"{name}, usual design": culture for name, culture in TUMORS.items()} | {
    f"{name}, {design}": replace(TUMORS[name], **DESIGNS[design])
    for name in ("linear", "saturating")
    for design in DESIGNS
}


class Outcome(NamedTuple):
    dose: bool
    mechanism: bool
    wrong: bool
    denial: bool
    works: bool
    tolerance: bool
    covers: bool
    loss: float


def outcome(name, seed):
    rng = np.random.default_rng(seed)
    culture = FIXED.get(name) or (FAMILIES | UNSEEN)[name](rng)
    result, best = analyse(culture.counts(rng), seed=seed), TOP
    named, loss = result.dose is not None, 0.0
    wrong = result.mechanism not in (None, culture.mechanism)
    if named and culture.has_tolerance:
        best = best_constant_dose(culture.model)
        ours, least = dl.equilibrium(culture.model, [min(result.dose, TOP), best]).growth_rate
        loss = (ours - least) / abs(least)
    elif named:
        # Without tolerance the top dose is best, and a lower one is wrong however little it loses.
        wrong |= result.dose < 0.999 * result.data.top_dose
    has_effect, works = culture.model.kill(TOP) > 0, "The drug works" in result.verdict
    wrong |= not has_effect and result.effect.finding in ("lowers", "raises")
    denial = has_effect and result.effect.finding in ("none", "raises")
    denial |= culture.has_tolerance and "no sign of tolerance" in result.verdict
    low, high = result.interval
    covers = named and low <= best * (1 + 1e-9) and best <= high * (1 + 1e-9)
    wrong |= loss > WRONG_LOSS
    mechanism, tolerance = bool(result.mechanism), result.shows_tolerance
    return Outcome(named, mechanism, wrong, denial, works, tolerance, covers, loss)


def row(name, outcomes):
    dose, mechanism, wrong, denial, works, tolerance, covers, loss = np.transpose(outcomes)
    cells = [name, *(f"{each.mean():.0%}" for each in (works, tolerance, dose, mechanism))]
    cells += [f"{each.mean():.1%}" for each in (wrong, denial)]
    cells += [f"{covers.sum() / dose.sum():.0%}", f"{loss.max():.1%}"] if dose.any() else ["", ""]
    return f"| {' | '.join(cells)} |"


def main(count=200):
    seeds = range(FIRST_SEED, FIRST_SEED + int(count))
    with ProcessPoolExecutor(2) as pool:
        for names in (UNSEEN, FAMILIES, FIXED):
            print(f"\n| {' | '.join(HEADINGS)} |\n{'|---' * len(HEADINGS)}|")
            for name in names:
                print(row(name, list(pool.map(outcome, [name] * len(seeds), seeds))), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
