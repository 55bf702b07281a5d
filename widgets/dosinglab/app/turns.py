"""A line for starting kernels. Started all at once, each would take as long as all together."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager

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
        # The stack gives the place back once: at the turn's end, or earlier if its time is up.
        with ExitStack() as place:
            place.callback(self._free.release)
            asyncio.get_running_loop().call_later(LONGEST_TURN_SECONDS, place.close)
            yield
