"""A line for starting kernels. Started all at once, each would take as long as all together."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

# A lesson that runs for longer than this no longer holds up the line.
LONGEST_TURN_SECONDS = 20


@dataclass(eq=False)
class _Visitor:
    ticket: str
    in_a_hurry: bool
    called: asyncio.Event = field(default_factory=asyncio.Event)


class Turns:
    """Lets `width` visitors in at a time: those in a hurry first, and otherwise as they came."""

    def __init__(self, width: int) -> None:
        self._width = width
        self._waiting: list[_Visitor] = []
        self._inside: set[_Visitor] = set()

    def hurry(self, ticket: str) -> None:
        for visitor in self._waiting:
            visitor.in_a_hurry |= visitor.ticket == ticket

    @asynccontextmanager
    async def turn(self, ticket: str, in_a_hurry: bool = False) -> AsyncIterator[None]:
        visitor = _Visitor(ticket, in_a_hurry)
        self._waiting.append(visitor)
        self._call_next()
        try:
            await visitor.called.wait()
            asyncio.get_running_loop().call_later(LONGEST_TURN_SECONDS, self._leave, visitor)
            yield
        finally:
            self._leave(visitor)

    def _leave(self, visitor: _Visitor) -> None:
        self._inside.discard(visitor)
        if visitor in self._waiting:
            self._waiting.remove(visitor)
        self._call_next()

    def _call_next(self) -> None:
        while self._waiting and len(self._inside) < self._width:
            visitor = next((each for each in self._waiting if each.in_a_hurry), self._waiting[0])
            self._waiting.remove(visitor)
            self._inside.add(visitor)
            visitor.called.set()
