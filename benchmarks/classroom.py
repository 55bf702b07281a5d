"""A class arrives at one server on loopback within a minute, and keeps moving sliders.

Run with `python -m benchmarks.classroom [LEARNERS]`. They speak the widgets' protocol without a
browser, so a response is the server's part of a redraw: from sending a value to the panel's last
message. Every third learner touches a control soon after arriving, and so asks to go first.
"""

import asyncio
import random
import re
import sys
import time
from collections import defaultdict

import numpy as np

from dosinglab.app.course import bundled_lessons
from dosinglab.app.pages.site import fill_cache
from tests.course import WITH_PANELS
from tests.driver import running, wait_until
from tests.wire import Learner

ARRIVAL_SECONDS, TOUCH_SECONDS, TOGETHER_SECONDS, PAUSE_SECONDS = 58, 3, 30, 1


class Class:
    def __init__(self, server, size):
        self.server, self.size = server, size
        self.times = defaultdict(list)
        self.present = 0
        self.end = None

    async def read(self, learner, lesson):
        """Fetch all that an empty browser needs to show the page."""
        page = await learner.read(lesson)
        assets = {*re.findall(r"voila/assets/[\w.]+", page.body.decode()), "voila/assets/maths.ttf"}
        replies = await asyncio.gather(*map(learner.fetch, assets))
        assert len(assets) == 4 and {each.code for each in [page, *replies]} == {200}
        assert b"dl-marks" in page.body

    async def turn_live(self, learner, touches):
        """Wait for a kernel, and return the sliders."""
        feed = asyncio.ensure_future(learner.turn_live())
        if touches:
            await asyncio.wait([feed], timeout=TOUCH_SECONDS)
            await learner.hurry()
        assert await feed, learner.feed[-1]
        await learner.connect()
        return [
            (console, state, spec)
            for console, state in (await learner.consoles()).items()
            for spec in state["main"]
            if spec["kind"] == "slider" and spec["enabled"]
        ]

    async def attend(self, number):
        rng, learner = random.Random(number), Learner(self.server.url)
        await asyncio.sleep(number * ARRIVAL_SECONDS / max(self.size - 1, 1))
        arrived, touches = time.monotonic(), number % 3 == 0
        await self.read(learner, WITH_PANELS[number % len(WITH_PANELS)])
        self.times["Until the page can be read"].append(time.monotonic() - arrived)
        sliders = await self.turn_live(learner, touches)
        who = "those who touch a control" if touches else "the others"
        self.times[f"Until it is live, for {who}"].append(time.monotonic() - arrived)
        self.present += 1
        if self.present == self.size:
            self.end = time.monotonic() + TOGETHER_SECONDS
        while self.end is None or time.monotonic() < self.end:
            console, state, spec = rng.choice(sliders)
            began, when = time.monotonic(), "with all live" if self.end else "while others wait"
            # A move to where the slider already is would get no answer, so each value is new.
            moved = {**state["values"], spec["name"]: rng.uniform(spec["low"], spec["high"])}
            answer = await learner.move(console, moved)
            assert not answer.get("notice"), answer
            self.times[f"A response, {when}"].append(time.monotonic() - began)
            await asyncio.sleep(rng.uniform(0, 2 * PAUSE_SECONDS))
        return learner


async def hold_class(server, size):
    group, before = Class(server, size), server.process.memory_info().rss
    learners = await asyncio.gather(*map(group.attend, range(size)))
    memory = np.array([kernel.memory_info().rss for kernel in server.kernels()]) / 1e6
    await asyncio.gather(*(learner.leave() for learner in learners))
    wait_until(lambda: not server.kernels(), "the kernels to end")

    print("| | Count | Median | 95th percentile |\n|---|---|---|---|")
    for name, times in group.times.items():
        median, slow = np.percentile(times, [50, 95])
        print(f"| {name} | {len(times)} | {median:.2f} s | {slow:.2f} s |")
    print(
        f"\n{memory.size} kernels: median {np.median(memory):.0f} MB, largest {memory.max():.0f} MB; none left."
    )
    print(
        f"Server: {before / 1e6:.0f} MB before, {server.process.memory_info().rss / 1e6:.0f} MB after."
    )
    assert "Traceback" not in server.log(), server.log()


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 60
    fill_cache(bundled_lessons())
    with running("serve", "--max-kernels", count) as served:
        asyncio.run(hold_class(served, count))
