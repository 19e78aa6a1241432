"""Simulated time: it passes only when the script spends it."""

import heapq
import itertools
from typing import Callable, NoReturn

Action = Callable[[], None]


class Halt(BaseException):
    """Unwinds the script when the run is over. Every later call and loop raises it again, so a bare ``except`` cannot hold it."""


class Clock:
    def __init__(self, now: int, call_time: int) -> None:
        self.now = now
        self.call_time = call_time
        self.is_halted = False

        # For an event's action: when the script next has control.
        self.busy_until = now
        self._events: list[tuple[int, int, Action]] = []
        self._order = itertools.count()

        # Nothing happens before this time.
        self._due = now
        self._loops: dict[int, int] = {}
        self._callbacks: dict[Action, None] = {}
        self._holds_callbacks = False

    def at(self, time: int, action: Action) -> None:
        heapq.heappush(self._events, (time, next(self._order), action))
        self._due = min(self._due, time)

    def charge_call(self) -> None:
        self.spend(self.call_time)

    def spend(self, duration: int) -> None:
        target = self.now + duration
        if target < self._due:
            self.now = target
            return
        if self.is_halted:
            raise Halt
        while self._events and self._events[0][0] <= target:
            time, _, action = heapq.heappop(self._events)
            self.now = max(self.now, time)
            self.busy_until = max(self.now, target)
            action()
        self.now = max(self.now, target)
        self._due = self._events[0][0] if self._events else target

    def on_loop(self, loop: int) -> None:
        """A pass of a loop begins. If the last took no time it costs a call, so that delay loops delay and endless ones end."""
        self.spend(self.call_time if self._loops.get(loop) == self.now else 0)
        self._loops[loop] = self.now

    def halt(self) -> NoReturn:
        self.is_halted = True
        self._due = 0
        raise Halt

    def call_back(self, callback: Action) -> None:
        """Runs a timer's callback now, or as soon as no other is running and interrupts are on."""
        self._callbacks[callback] = None
        self.hold_callbacks(self._holds_callbacks)

    def hold_callbacks(self, holds: bool) -> bool:
        """Returns whether they were held before."""
        held = self._holds_callbacks
        self._holds_callbacks = True
        try:
            while self._callbacks and not holds:
                callback = next(iter(self._callbacks))
                del self._callbacks[callback]
                callback()
        finally:
            self._holds_callbacks = holds
        return held
