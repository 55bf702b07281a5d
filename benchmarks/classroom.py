"""A class arrives at one server on loopback within a minute, and keeps moving sliders.

Run with `python -m benchmarks.classroom [LEARNERS [MOST_KERNELS]]`. They speak the widgets' protocol without a
browser, so a response is the server's part of a redraw: from sending a value to the panel's last
message. A learner who gets no kernel downloads Python, as the page would, and is then done.
"""

import asyncio
import random
import re
import sys
import time
from collections import defaultdict

import numpy as np

from dosinglab.app.course import bundled_lessons
from dosinglab.app.pages.site import fetch_runtime, fill_cache
from tests.course import WITH_PANELS
from tests.driver import running, wait_for_browser_python, wait_until
from tests.wire import Learner

ARRIVAL_SECONDS, TOGETHER_SECONDS, PAUSE_SECONDS = 58, 30, 1


class Class:
    def __init__(self, server, size):
        self.server, self.size = server, size
        self.times = defaultdict(list)
        self.present = 0
        self.end = None

    async def read(self, learner, lesson):
        """Fetch all that an empty browser needs to show the page."""
        page = await learner.read(lesson)
        assets = {
            *re.findall(r"voila/assets/\w+\.\w+", page.body.decode()),
            "voila/assets/maths.ttf",
        }
        replies = await asyncio.gather(*map(learner.fetch, assets))
        assert len(assets) == 4 and {each.code for each in [page, *replies]} == {200}
        assert b"dl-marks" in page.body

    async def download_python(self, learner):
        packs = learner.page_config["python"]["packs"]
        for name in (name for pack in packs.keys() - {"readers"} for name in packs[pack]):
            path = f"voila/assets/python/{name}"
            # Decompressing is the browser's work, and would take the server's cores here.
            headers = {"Accept-Encoding": "gzip"}
            reply = await learner.fetch(path, headers=headers, decompress_response=False)
            assert reply.code == 200

    async def connect(self, learner):
        """Connect to the kernel, and return the sliders."""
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
        arrived = time.monotonic()
        await self.read(learner, WITH_PANELS[number % len(WITH_PANELS)])
        self.times["Until the page can be read"].append(time.monotonic() - arrived)
        has_kernel = await learner.turn_live(has_python="yes")
        self.times["Until a kernel or the browser's Python is assigned"].append(
            learner.assigned_at - arrived
        )
        if has_kernel:
            sliders = await self.connect(learner)
            self.times["Until a kernel is live"].append(time.monotonic() - arrived)
        else:
            assert learner.feed == [{"full": True}], learner.feed
            await self.download_python(learner)
            self.times["Until the browser has its Python"].append(time.monotonic() - arrived)
        self.present += 1
        if self.present == self.size:
            self.end = time.monotonic() + TOGETHER_SECONDS
        if not has_kernel:
            return None
        while self.end is None or time.monotonic() < self.end:
            console, state, spec = rng.choice(sliders)
            began, when = time.monotonic(), "with all there" if self.end else "while others arrive"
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
    await asyncio.gather(*(learner.leave() for learner in learners if learner))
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
    cap = int(sys.argv[2]) if sys.argv[2:] else count
    fill_cache(bundled_lessons())
    assert fetch_runtime()
    with running("serve", "--max-kernels", cap) as served:
        wait_for_browser_python(served)
        asyncio.run(hold_class(served, count))
