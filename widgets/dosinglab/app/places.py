"""How many lessons one server can hold open, and keeping to that number."""

import asyncio
import sys
import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Any

import psutil
import zmq
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager

KERNEL_BYTES = 150e6
# A lesson's sockets to its kernel take 13, a browser opens up to 7, and a start needs a few more.
FILES_PER_LESSON, FILES_FOR_SERVER = 24, 64
# A learner who turns to the next lesson asks for it before the last one's kernel has ended.
SECONDS_TO_WAIT = 2


def places_in_memory() -> int:
    """Return how many kernels fit into most of the free memory."""
    return max(int(0.8 * psutil.virtual_memory().available / KERNEL_BYTES), 2)


def allow_files_for(places: int) -> int:
    """Raise the limit on open files, which is 256 on macOS. Return how many of `places` it allows."""
    if sys.platform == "win32":
        return places
    import resource

    limit, ceiling = resource.getrlimit(resource.RLIMIT_NOFILE)
    if limit == resource.RLIM_INFINITY:
        return places
    # macOS refuses well below the ceiling that it reports, so the only way to know is to try.
    for fewer in range(places, 0, -1):
        needed = FILES_FOR_SERVER + FILES_PER_LESSON * fewer
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(needed, limit), ceiling))
            return fewer
    return 1


class ClassFull(Exception):
    """There is no place for another kernel."""


class Places(AsyncMappingKernelManager):
    """Starts no more kernels than there are places, whatever address asked for one."""

    def set_places(self, places: int) -> None:
        self.places = places
        self._starting: set[str] = set()
        # ZeroMQ has a limit of its own, 1,023 sockets.
        self.context.set(zmq.MAX_SOCKETS, min(1023 + 12 * places, 65535))

    async def wait_for_place(self) -> None:
        """Return when a place is free, or raise ClassFull."""
        deadline = time.monotonic() + SECONDS_TO_WAIT
        # A kernel is listed part-way through its start, so it can be in both sets.
        while len(self._starting | set(self.list_kernel_ids())) >= self.places:
            if time.monotonic() > deadline:
                raise ClassFull
            await asyncio.sleep(0.05)

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        await self.wait_for_place()
        kernel_id = self.new_kernel_id()
        self._starting.add(kernel_id)
        try:
            return await super().start_kernel(kernel_id=kernel_id, **options)
        finally:
            self._starting.remove(kernel_id)

    async def end_unused(self, limit: timedelta) -> None:
        """End the kernels of pages that are open but unused. Jupyter's culler takes the orphans."""
        for kernel_id in self.list_kernel_ids():
            if kernel_id in self and kernel_id not in self._starting:
                kernel: Any = self.get_kernel(kernel_id)
                if datetime.now(UTC) - kernel.last_activity > limit:
                    await self.shutdown_kernel(kernel_id)  # type: ignore[no-untyped-call]
