"""The parts of ``machine`` that never touch the chip, and whose answers need not be invented."""

from typing import Any, Optional, Sequence

from ..._units import MS, SECOND, time_text
from ..mcu import Mcu
from . import time
from .missing import Missing, missing
from .pin import Pin, gpio_of


class RTC:
    def __init__(self, id: int = 0) -> None:
        self._mcu = Mcu.running()

    def datetime(self, moment: Optional[Sequence[int]] = None) -> Optional[tuple[int, ...]]:
        """Year, month, day, weekday, hour, minute, second and a fraction, which is 0 as on the RP2040."""
        if moment is None:
            year, month, day, hour, minute, second, weekday, _ = time.localtime()
            return year, month, day, weekday, hour, minute, second, 0
        year, month, day, _, hour, minute, second, _ = moment
        self._mcu.clock.charge_call()
        self._mcu.date_at_power_on = time.mktime((year, month, day, hour, minute, second)) * SECOND - self._mcu.clock.now
        return None

    def __getattr__(self, name: str) -> Missing:
        return missing("machine.RTC", name)


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        self._mcu = Mcu.running()
        self._timeout = timeout * MS
        self.feed()
        self._watch()

    def feed(self) -> None:
        self._mcu.clock.charge_call()
        self._due = self._mcu.clock.now + self._timeout

    def _watch(self) -> None:
        if self._mcu.clock.now >= self._due:
            self._mcu.stop(f"the watchdog was not fed for {time_text(self._timeout)}, and would reset the board.")
        self._mcu.clock.at(self._due, self._watch)


class Signal:
    def __init__(self, pin: object, *settings: Any, invert: bool = False, **named: Any) -> None:
        self._pin = pin if isinstance(pin, Pin) else Pin(pin, *settings, **named)
        self._is_inverted = bool(invert)

    def value(self, level: object = None) -> Optional[int]:
        if level is None:
            return int(bool(self._pin()) != self._is_inverted)
        return self._pin(bool(level) != self._is_inverted)

    __call__ = value

    def on(self) -> None:
        self(1)

    def off(self) -> None:
        self(0)


class PWM:
    """For a buzzer or a lamp on another pin. A setting reads back as it was written."""

    def __init__(self, pin: object, **settings: int) -> None:
        self._mcu = Mcu.running()
        if self._mcu.is_on_bus(gpio_of(pin)):
            self._mcu.refuse("PWM on one of the chip's pins")
        self._settings: dict[str, int] = {}
        self.init(**settings)

    def init(self, **settings: int) -> None:
        self._mcu.clock.charge_call()
        self._settings.update(settings)

    def deinit(self) -> None:
        self._mcu.clock.charge_call()

    def freq(self, value: Optional[int] = None) -> Optional[int]:
        return self._setting("freq", value)

    def duty(self, value: Optional[int] = None) -> Optional[int]:
        return self._setting("duty", value)

    def duty_u16(self, value: Optional[int] = None) -> Optional[int]:
        return self._setting("duty_u16", value)

    def duty_ns(self, value: Optional[int] = None) -> Optional[int]:
        return self._setting("duty_ns", value)

    def _setting(self, name: str, value: Optional[int]) -> Optional[int]:
        if value is not None:
            self.init(**{name: value})
            return None
        if name not in self._settings:
            self._mcu.refuse(f"a board's own value of PWM.{name}")
        self._mcu.clock.charge_call()
        return self._settings[name]
