"""Thirty learners arrive at one server on loopback within a minute, and keep moving sliders.

Run with `python -m benchmarks.classroom`. They speak the widgets' protocol without a browser, so
a response is the server's part of a redraw: from sending a value to the panel's last message.
"""

import asyncio
import random
import time
from pathlib import Path

import numpy as np

from dosinglab.app.course import bundled_lessons, contents
from tests.driver import running, wait_until
from tests.wire import Learner

LEARNERS, ARRIVAL_SECONDS, TOGETHER_SECONDS, PAUSE_SECONDS = 30, 58, 30, 1


async def attend(server, number, lesson, end, loads, responses):
    rng, learner = random.Random(number), Learner(server.url)
    await asyncio.sleep(number * ARRIVAL_SECONDS / (LEARNERS - 1))
    began = time.monotonic()
    page = await learner.open(lesson)
    assert page.code == 200
    assert b"cell-error" not in page.body
    await learner.connect()
    sliders = [
        (console, state, spec)
        for console, state in (await learner.consoles()).items()
        for spec in state["main"]
        if spec["kind"] == "slider" and spec["enabled"]
    ]
    loads.append(time.monotonic() - began)
    while time.monotonic() < end:
        console, state, spec = rng.choice(sliders)
        began = time.monotonic()
        # A move to where the slider already is would get no answer, so each value is new.
        moved = {**state["values"], spec["name"]: rng.uniform(spec["low"], spec["high"])}
        answer = await learner.move(console, moved)
        assert not answer.get("notice"), answer
        responses.append((time.monotonic() - began, end - began <= TOGETHER_SECONDS))
        await asyncio.sleep(rng.uniform(0, 2 * PAUSE_SECONDS))
    return learner


async def hold_class(server):
    lessons = [Path(each["file"]).stem for each in contents(bundled_lessons())]
    loads, responses, before = [], [], server.process.memory_info().rss
    end = time.monotonic() + ARRIVAL_SECONDS + 5 + TOGETHER_SECONDS
    learners = await asyncio.gather(
        *(
            attend(server, n, lessons[n % len(lessons)], end, loads, responses)
            for n in range(LEARNERS)
        )
    )
    memory = np.array([kernel.memory_info().rss for kernel in server.kernels()]) / 1e6
    await asyncio.gather(*(learner.leave() for learner in learners))
    wait_until(lambda: not server.kernels(), "the kernels to end")

    print("| | Count | Median | 95th percentile |\n|---|---|---|---|")
    for name, times in (
        ("Loading a lesson", loads),
        ("Response while others arrive", [took for took, together in responses if not together]),
        ("Response with all 30 present", [took for took, together in responses if together]),
    ):
        median, slow = 1000 * np.percentile(times, [50, 95])
        print(f"| {name} | {len(times)} | {median:.0f} ms | {slow:.0f} ms |")
    print(
        f"\n{memory.size} kernels: median {np.median(memory):.0f} MB, largest {memory.max():.0f} MB; none left."
    )
    print(
        f"Server: {before / 1e6:.0f} MB before, {server.process.memory_info().rss / 1e6:.0f} MB after."
    )
    assert "Traceback" not in server.log(), server.log()


if __name__ == "__main__":
    with running("serve", "--max-kernels", LEARNERS) as served:
        asyncio.run(hold_class(served))
