"""Time `certificate`, and measure how far its floor lies under the best long-run rate.

Run with `python -m benchmarks.certificate`.
"""

import time

import numpy as np

import dosinglab as dl
from dosinglab.core.presets import PRESETS
from dosinglab.proofs import instances

SEED, COUNT = 2026, 300


def report(name, models):
    times, of_sigma, of_lambda0 = [], [], []
    for model in models:
        began = time.perf_counter()
        floor = dl.certificate(model).growth_rate
        times.append(time.perf_counter() - began)
        best = dl.long_run_optimum(model).growth_rate
        of_sigma.append((best - floor) / abs(best))
        of_lambda0.append((best - floor) / model.lambda0)
    print(
        f"| {name} | {np.median(times) * 1e3:.0f} ms | {max(times) * 1e3:.0f} ms "
        f"| {max(of_sigma):.2g} | {max(of_lambda0):.2g} |"
    )


if __name__ == "__main__":
    print("| Models | Median time | Longest | Largest gap / \\|σ*\\| | Largest gap / λ₀ |")
    print("|---|---|---|---|---|")
    report("The presets", PRESETS.values())
    rng = np.random.default_rng(SEED)
    for form in ("linear", "uniform", "hill"):
        report(f"{COUNT} random, {form}", [instances.model(rng, form) for _ in range(COUNT)])
