"""``machine.Timer``. Its callback runs inside whichever call of the script's is spending time."""

from __future__ import annotations

import functools
from typing import Any, Callable, Optional

from ..._units import SECOND
from ..mcu import Mcu


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **settings: Any) -> None:
        self._mcu = Mcu.running()

        # As on the ESP32, a number is one hardware timer, however many objects are made for it.
        self._key = id if id >= 0 else self
        if settings:
            self.init(**settings)

    def init(
        self, *, mode: int = PERIODIC, freq: Optional[float] = None, period: float = -1, tick_hz: int = 1000,
        callback: Optional[Callable[[Timer], None]] = None, hard: bool = False,
    ) -> None:
        self.deinit()
        clock = self._mcu.clock
        timers = self._mcu.timers
        interval = round(SECOND / freq if freq else period * SECOND / tick_hz)
        if interval < 0:
            raise ValueError("give a period or a freq")
        interval = max(interval, clock.call_time)
        due = clock.now + interval

        def call() -> None:
            if timers.get(self._key) is not call:
                return
            if mode != Timer.PERIODIC:
                del timers[self._key]
            if callback is not None:
                self._mcu.interrupt(functools.partial(callback, self))

        def expire() -> None:
            nonlocal due
            if timers.get(self._key) is not call:
                return
            if mode == Timer.PERIODIC:
                due += interval
                clock.at(due, expire)
            clock.call_back(call)

        timers[self._key] = call
        clock.at(due, expire)

    def deinit(self) -> None:
        self._mcu.clock.charge_call()
        self._mcu.timers.pop(self._key, None)
