"""MicroPython's ``time``. The board is powered on as the year 2000 begins, which is also its epoch."""

import calendar
import datetime
import operator
from typing import Optional, Sequence

from ..._units import MS, NS, SECOND, US
from ..mcu import Mcu

__all__ = [
    "gmtime", "localtime", "mktime", "sleep", "sleep_ms", "sleep_us", "ticks_add", "ticks_cpu", "ticks_diff", "ticks_ms", "ticks_us",
    "time", "time_ns",
]

_TICKS_PERIOD = 1 << 30
_EPOCH = datetime.datetime(2000, 1, 1)


def _wait(duration: int) -> None:
    Mcu.running().clock.spend(max(0, duration))


def _count(unit: int) -> int:
    """Asking takes time, so a busy wait ends."""
    clock = Mcu.running().clock
    clock.charge_call()
    return clock.now // unit


def _date() -> int:
    return _count(1) + Mcu.running().date_at_power_on


def sleep(seconds: float) -> None:
    _wait(round(float(seconds) * SECOND))


def sleep_ms(ms: int) -> None:
    _wait(operator.index(ms) * MS)


def sleep_us(us: int) -> None:
    _wait(operator.index(us) * US)


def ticks_ms() -> int:
    return _count(MS) % _TICKS_PERIOD


def ticks_us() -> int:
    return _count(US) % _TICKS_PERIOD


ticks_cpu = ticks_us


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) % _TICKS_PERIOD


def ticks_diff(later: int, earlier: int) -> int:
    half = _TICKS_PERIOD // 2
    return (later - earlier + half) % _TICKS_PERIOD - half


def time() -> int:
    return _date() // SECOND


def time_ns() -> int:
    return _date() // NS


def gmtime(seconds: Optional[int] = None) -> tuple[int, ...]:
    moment = _EPOCH + datetime.timedelta(seconds=time() if seconds is None else seconds)
    return tuple(moment.timetuple())[:-1]


localtime = gmtime


def mktime(moment: Sequence[int]) -> int:
    return calendar.timegm(tuple(moment)) - calendar.timegm(_EPOCH.timetuple())
