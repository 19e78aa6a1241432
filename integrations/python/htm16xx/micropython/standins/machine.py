"""MicroPython's ``machine``."""

from typing import Optional

from ..._units import LONGEST_RUN, MS
from ..mcu import Mcu
from .i2c import I2C, SoftI2C
from .missing import Missing, missing
from .peripherals import PWM, RTC, WDT, Signal
from .pin import Pin
from .spi import SPI, SoftSPI
from .timer import Timer

ADC, DAC, UART = (Missing(f"machine.{name}") for name in ("ADC", "DAC", "UART"))

__all__ = [
    "ADC", "DAC", "I2C", "PWM", "Pin", "RTC", "SPI", "Signal", "SoftI2C", "SoftSPI", "Timer", "UART", "WDT", "disable_irq", "enable_irq",
    "freq", "idle", "lightsleep",
]

_RP2040_HZ = 125_000_000


def freq(hz: Optional[int] = None) -> Optional[int]:
    if hz is None:
        return _RP2040_HZ
    Mcu.running().note("The script sets machine.freq, which changes nothing here: a pin call costs the same.")
    return None


def idle() -> None:
    """Waits for the next tick of the system's millisecond timer."""
    clock = Mcu.running().clock
    clock.spend(MS - clock.now % MS)


def lightsleep(time_ms: Optional[int] = None) -> None:
    Mcu.running().clock.spend(LONGEST_RUN if time_ms is None else max(0, round(time_ms * MS)))


def disable_irq() -> int:
    return int(Mcu.running().clock.hold_callbacks(True))


def enable_irq(state: int = 0) -> None:
    Mcu.running().clock.hold_callbacks(bool(state))


def __getattr__(name: str) -> Missing:
    return missing("machine", name)
