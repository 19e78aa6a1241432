"""``machine.Pin``."""

from __future__ import annotations

from typing import Optional

from ..mcu import Gpio, Mcu, Mode

_UNCHANGED = -1


class _PinNames:
    """``Pin.board.X1`` and ``Pin.cpu.A0``."""

    def __getattr__(self, name: str) -> Pin:
        if name.startswith("__"):
            raise AttributeError(name)
        return Pin(name)


class Pin:
    IN, OUT, OPEN_DRAIN, ALT = map(int, Mode)
    PULL_NONE = None
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8
    DRIVE_0, DRIVE_1, DRIVE_2, DRIVE_3 = range(4)
    board = cpu = _PinNames()

    def __init__(
        self, id: object, mode: Optional[int] = _UNCHANGED, pull: Optional[int] = _UNCHANGED, *, value: object = None, drive: int = 0,
        alt: int = _UNCHANGED,
    ) -> None:
        self._mcu = Mcu.running()
        self._gpio: Gpio = gpio_of(id)
        self._configure(mode, pull, value)

    def init(
        self, mode: Optional[int] = _UNCHANGED, pull: Optional[int] = _UNCHANGED, *, value: object = None, drive: int = 0,
        alt: int = _UNCHANGED,
    ) -> None:
        self._configure(mode, pull, value)

    def value(self, level: object = None) -> Optional[int]:
        self._mcu.clock.charge_call()
        if level is None:
            return self._mcu.read(self._gpio)
        self._mcu.write(self._gpio, 1 if level else 0)
        return None

    __call__ = value

    def on(self) -> None:
        self(1)

    def off(self) -> None:
        self(0)

    high = on
    low = off

    def toggle(self) -> None:
        self(not self._gpio.latch)

    def mode(self, mode: Optional[int] = None) -> Optional[int]:
        if mode is None:
            return int(self._gpio.mode)
        self._configure(mode, _UNCHANGED, None)
        return None

    def irq(self, *_: object, **__: object) -> None:
        """Nothing moves the other pins, so their handlers rightly never run."""
        if self._mcu.is_on_bus(self._gpio):
            self._mcu.refuse("an interrupt from one of the chip's pins")

    def __repr__(self) -> str:
        return f"Pin({self._gpio.name})"

    def _configure(self, mode: Optional[int], pull: Optional[int], value: object) -> None:
        self._mcu.clock.charge_call()
        if mode is not None and mode != _UNCHANGED:
            self._gpio.mode = Mode(mode)
        if pull != _UNCHANGED:
            self._gpio.is_pulled_up = pull == Pin.PULL_UP
        if value is not None:
            self._gpio.latch = 1 if value else 0
        self._mcu.update(self._gpio)


def gpio_of(pin: object) -> Gpio:
    """Wherever MicroPython takes a pin, it takes its number or its name too."""
    if isinstance(pin, Pin):
        return pin._gpio
    if not isinstance(pin, (int, str, tuple)):
        raise ValueError(f"invalid pin: {pin!r}")
    gpio = Mcu.running().gpio(pin)
    gpio.is_used = True
    return gpio
