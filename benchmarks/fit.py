"""Time a fit of 500 rows against scipy's least squares from the same starts, in one run.

Run with `python -m benchmarks.fit`.
"""

import statistics
import time
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

import dosinglab as dl
from benchmarks.cultures import Culture
from dosinglab.fitting import analyse, read_counts
from dosinglab.fitting.contest import hold_contest
from dosinglab.fitting.experiment import TRUTHS
from dosinglab.fitting.fit import fit_forms, starts
from dosinglab.fitting.forms import FORMS, predict

DOSES = (0.4, 0.6, 1, 3, 10)


def by_scipy(data):
    """Return each form's least sum of squares."""
    found = []
    for form in FORMS:
        low, high = form.bounds(data)

        def misses(free, form=form):
            row = np.zeros(len(form.bounds(data)[0]))
            row[form.free] = free
            return data.logs - predict(form, row, data)

        guesses, bounds = (
            np.clip(starts(data), low, high)[:, form.free],
            (low[form.free], high[form.free]),
        )
        found.append(
            min(2 * least_squares(misses, x, bounds=bounds, x_scale="jac").cost for x in guesses)
        )
    return np.array(found)


def timed(work, *arguments):
    times = []
    for _ in range(5):
        began = time.perf_counter()
        result = work(*arguments)
        times.append(time.perf_counter() - began)
    return statistics.median(times), result


def main():
    print(
        "| 500 rows | Reading | Three fits | scipy | Speed-up | S, ours / scipy's | "
        "All models | With the bootstrap |"
    )
    print("|---" * 8 + "|")
    usual = Culture(TRUTHS["linear"], "linear", DOSES)
    hard = replace(usual, model=replace(usual.model, kill=dl.Hill(1, 0.35, 2)), onset=("step", 1))
    cultures = {
        "20 times, 5 each": replace(usual, countings=20, replicates=5),
        "100 times, 1 each": replace(usual, countings=100, replicates=1),
        "The same, with a steep kill, a delay and a wild count": replace(
            hard, countings=100, replicates=1, wild=10
        ),
    }
    for name, culture in cultures.items():
        made = culture.counts(np.random.default_rng(0))
        rows = (
            f"{t},{c},{n:.0f}" for t, c, n in zip(made.times, made.doses, made.counts, strict=True)
        )
        reading, read = timed(read_counts, "\n".join(["time,dose,count", *rows]).encode())
        assert len(read.data) == 500
        (ours, fits), (theirs, least) = timed(fit_forms, read.data), timed(by_scipy, read.data)
        every, _ = timed(hold_contest, read.data)
        whole, _ = timed(lambda data: analyse(data).verdict, read.data)
        worst = max([fit.squares for fit in fits] / least)
        print(
            f"| {name} | {reading:.2f} s | {ours:.2f} s | {theirs:.2f} s | {theirs / ours:.0f} | "
            f"{worst:.5f} | {every:.2f} s | {whole:.2f} s |"
        )


if __name__ == "__main__":
    main()
