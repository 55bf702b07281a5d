"""The memory that a large upload takes in lesson 12. Linux only.

Run with `python -m benchmarks.upload`.
"""

import asyncio
import time
from contextlib import suppress

import numpy as np
import psutil

from tests.driver import peak_memory, running
from tests.fitting.sheets import long_rows, text, workbook
from tests.wire import Learner


def files():
    head, *rows = long_rows()
    labelled = [[*row, "cell line A", "drug B", "plate 1"] for row in rows]
    doses, times = (0, 0.1, 0.3, 1, 3, 10), np.linspace(0, 10, 99_000).round(4).tolist()
    wide = [[t, *(round(1000 * np.exp((0.3 - c / (1 + c)) * t)) + 1 for c in doses)] for t in times]
    return {
        "CSV": text([head, *rows]),
        "CSV, with three columns of labels": text([[*head, "line", "drug", "plate"], *labelled]),
        "xlsx": workbook(counts=[head, *rows]),
        "Wide CSV, 594,000 counts": text([["time (days)", *(f"{c} uM" for c in doses)], *wide]),
    }


async def measure(server, content):
    learner = Learner(server.url)
    assert await learner.open("12-your-own-data")
    await learner.connect()
    (kernel,), reader, peaks = server.kernels(), 0, []
    for _ in range(3):
        began, upload = time.monotonic(), asyncio.ensure_future(learner.upload(content))
        while not upload.done():
            with suppress(psutil.Error, OSError, ValueError):
                reader = max([reader, *map(peak_memory, kernel.children())])
            await asyncio.sleep(0.1)
        assert not upload.result()["problem"], upload.result()["problem"]
        peaks.append(peak_memory(kernel))
    seconds = time.monotonic() - began
    await learner.leave()
    return [f"{seconds:.0f} s", *(f"{each / 1e6:.0f} MB" for each in (peaks[0], peaks[-1], reader))]


if __name__ == "__main__":
    print("| 99,000 rows | Time | Kernel, once | Kernel, three times | Reading process |")
    print("|---|---|---|---|---|")
    with running("serve") as served:
        for name, file in files().items():
            print("|", " | ".join([name, *asyncio.run(measure(served, file))]), "|")
