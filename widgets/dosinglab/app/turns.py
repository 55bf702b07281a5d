"""A line for starting kernels. Started all at once, each would take as long as all together."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

# A lesson that runs for longer than this no longer holds up the line.
LONGEST_TURN_SECONDS = 20


class Turns:
    """Lets `width` visitors in at a time, in the order in which they came."""

    def __init__(self, width: int) -> None:
        self._free = asyncio.Semaphore(width)

    def are_taken(self) -> bool:
        return self._free.locked()

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        await self._free.acquire()
        has_left = False

        def leave() -> None:
            nonlocal has_left
            if not has_left:
                has_left = True
                self._free.release()

        asyncio.get_running_loop().call_later(LONGEST_TURN_SECONDS, leave)
        try:
            yield
        finally:
            leave()
