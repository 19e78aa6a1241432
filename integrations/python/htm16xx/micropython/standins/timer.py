"""``machine.Timer``. Its callback runs inside whichever call of the script's is spending time."""

from __future__ import annotations

from typing import Any, Callable, Optional

from ..._units import SECOND
from ..mcu import Mcu


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **settings: Any) -> None:
        self._clock = Mcu.running().clock
        self._callback: Optional[Callable[[Timer], None]] = None

        # Events of an earlier setting find that this has moved on.
        self._setting = 0
        if settings:
            self.init(**settings)

    def init(
        self, *, mode: int = PERIODIC, freq: Optional[float] = None, period: float = -1, tick_hz: int = 1000,
        callback: Optional[Callable[[Timer], None]] = None, hard: bool = False,
    ) -> None:
        self.deinit()
        interval = round(SECOND / freq if freq else period * SECOND / tick_hz)
        if interval < 0:
            raise ValueError("give a period or a freq")
        interval = max(interval, self._clock.call_time)
        setting = self._setting
        due = self._clock.now + interval
        self._callback = callback

        def expire() -> None:
            nonlocal due
            if setting != self._setting:
                return
            if mode == Timer.PERIODIC:
                due += interval
                self._clock.at(due, expire)
            self._clock.call_back(self._call)

        self._clock.at(due, expire)

    def deinit(self) -> None:
        self._clock.charge_call()
        self._setting += 1
        self._callback = None

    def _call(self) -> None:
        if self._callback is not None:
            self._callback(self)
