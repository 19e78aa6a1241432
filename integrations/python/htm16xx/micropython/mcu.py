"""The microcontroller that a script runs on: its pins, and their wires to the chip."""

from __future__ import annotations

import contextlib
import enum
import re
from dataclasses import dataclass
from typing import Iterator, NoReturn, Optional, Union

from .._chip import Chip
from .._errors import ArgumentError, StateError
from .._units import MS
from . import trail
from .catches import Catches
from .clock import Action, Clock

PinId = Union[int, str]

# A driver may set an input's level once, or flip it and back, for when it is next an output. More is meant as a signal.
LOST_CHANGES = 3

# A script that moved the bus this lately was in the middle of using it, and had not merely left a transaction open.
LATELY = MS


class Mode(enum.IntEnum):
    IN = 0
    OUT = 1
    OPEN_DRAIN = 2
    ALT = 3


class Drive(enum.Enum):
    LOW = enum.auto()
    HIGH = enum.auto()
    RELEASED = enum.auto()


@dataclass(eq=False)
class Gpio:
    """One pin, which all the script's objects for it share. It starts as an input whose output register holds 0."""

    name: str
    mode: Mode = Mode.IN
    is_pulled_up: bool = False
    latch: int = 0

    # What the chip was last told; None when a peripheral has moved the line since.
    drive: Optional[Drive] = Drive.RELEASED
    is_used: bool = False
    has_driven: bool = False
    was_written: bool = False
    is_peripherals: bool = False
    changes_as_input: int = 0


def pin_key(pin: object) -> str:
    """13, "13", "GP13" and "GPIO13" are one pin."""
    name = str(pin).strip().upper()
    number = re.fullmatch(r"(?:GP|GPIO)?([0-9]{1,9})", name)
    return str(int(number[1])) if number else name


class Mcu:
    _running: Optional[Mcu] = None

    def __init__(self, chip: Chip, clock: Clock, stb: Optional[PinId], clk: PinId, dio: PinId, dout: Optional[PinId]) -> None:
        if chip._has_stb and stb is None:
            raise ArgumentError(f"{chip.part} has an STB. Say which pin is on it.")
        if not chip._has_stb and stb is not None:
            raise ArgumentError(f"{chip.part} is a two-wire part, and has no STB. Give only the pins on CLK and DIO.")
        if dout is not None and chip._has_load:
            raise ArgumentError("a pull-up or a capacitance is not simulated together with a pin that only reads. Leave out one of them.")
        self.chip = chip
        self.clock = clock
        self.trail = trail.Trail()
        self.catches = Catches(chip)
        self.refusal: Optional[str] = None

        # Since the year 2000 began.
        self.date_at_power_on = 0

        # The callback of each timer that is running, by the timer's number or else by its object.
        self.timers: dict[object, Action] = {}
        self._last_callback_end = -1
        self._notes: dict[str, None] = {}
        self._gpios: dict[str, Gpio] = {}
        roles = {"STB": stb, "CLK": clk, "DIO": dio, "DOUT": dout}
        self._bus = {role: self.gpio(pin) for role, pin in roles.items() if pin is not None}
        if len(self._gpios) < len(self._bus):
            raise ArgumentError(f"{self.wiring} has one pin twice. Give each line its own.")
        self.clk = self._bus["CLK"]
        self.dio = self._bus["DIO"]
        self._stb = self._bus.get("STB")
        self.key_pin = self._bus.get("DOUT", self.dio)

    @staticmethod
    def running() -> Mcu:
        if Mcu._running is None:
            raise StateError("MicroPython's modules work only while a script is being run.")
        return Mcu._running

    @contextlib.contextmanager
    def run(self) -> Iterator[None]:
        if Mcu._running is not None:
            raise StateError("a script is being run already, and a process runs one at a time.")
        Mcu._running = self
        try:
            yield
        finally:
            Mcu._running = None

    @property
    def wiring(self) -> str:
        return " ".join(f"{role}={gpio.name}" for role, gpio in self._bus.items())

    @property
    def used_pins(self) -> list[Gpio]:
        return [gpio for gpio in self._gpios.values() if gpio.is_used]

    def gpio(self, pin: object) -> Gpio:
        return self._gpios.setdefault(pin_key(pin), Gpio(str(pin)))

    def is_on_bus(self, gpio: Gpio) -> bool:
        return gpio in self._bus.values()

    def write(self, gpio: Gpio, level: int) -> None:
        """The script sets a pin's output register."""
        if gpio.mode is Mode.IN and level != gpio.latch:
            gpio.changes_as_input += 1
            if gpio.changes_as_input == LOST_CHANGES and gpio.has_driven and self.is_on_bus(gpio):
                self.note(f"The script sends on pin {gpio.name} while it is an input, so the chip gets none of that.")
        gpio.latch = level
        gpio.was_written = True
        self.update(gpio)

    def update(self, gpio: Gpio) -> None:
        """Gives the chip a pin's level, after a change of its mode or its output register."""
        if gpio.mode is not Mode.IN:
            gpio.changes_as_input = 0
        if gpio.mode is Mode.ALT:
            return
        if gpio.mode is Mode.IN or (gpio.mode is Mode.OPEN_DRAIN and gpio.latch):
            drive = Drive.RELEASED
        else:
            drive = Drive.HIGH if gpio.latch else Drive.LOW
            gpio.has_driven = True
        self.drive(gpio, drive)

    def drive(self, gpio: Gpio, drive: Drive) -> None:
        if drive is gpio.drive:
            return
        gpio.drive = drive
        now = self.clock.now
        if gpio is self.clk:
            self.chip.set_clk(drive is not Drive.LOW, now)
            if drive is Drive.RELEASED and self.chip._has_load:
                self.note("The script lets go of CLK, which rises at once here: only DIO is slowed by the pull-up and the capacitance.")
        elif gpio is self.dio:
            self._drive_dio(drive, now)
        elif gpio is self._stb:
            self.chip.set_stb(drive is not Drive.LOW, now)
        else:
            return
        self.trail.add(now)

    def read(self, gpio: Gpio) -> int:
        if gpio is self.key_pin:
            self.trail.add(self.clock.now)
            return self.chip.read_dio(self.clock.now)
        if gpio.drive is Drive.RELEASED:
            return int(gpio.is_pulled_up or gpio.mode is Mode.OPEN_DRAIN or self.is_on_bus(gpio))
        return int(gpio.drive is Drive.HIGH)

    def interrupt(self, callback: Action) -> None:
        """Runs a callback between two of the script's calls, and notes if both then use the bus at once."""
        last_use = self.trail.last_time
        was_in_use = last_use > self._last_callback_end and self.clock.now - last_use < LATELY and self.chip.in_transaction
        callback()
        if self.trail.last_time == last_use:
            return
        self._last_callback_end = self.clock.now
        if was_in_use:
            self.note("A callback used the bus in the middle of one of the script's transactions, which garbles both. "
                      "Let it only set a flag, and leave the chip to the main loop.")

    def note(self, text: str) -> None:
        self._notes[text] = None

    def notes(self) -> list[str]:
        """What was assumed, and what the script did that may not be what it meant."""
        notes = [*self.catches.notes(), *self._notes]
        others = [gpio.name for gpio in self.used_pins if not self.is_on_bus(gpio) and not gpio.is_peripherals]
        if others:
            notes.append(f"Nothing is simulated on pin{'s' if others[1:] else ''} {', '.join(others)}: "
                         "an input there reads 1 with its pull-up on, and otherwise 0.")
        notes += [f"The script writes to pin {gpio.name} ({role}), and never makes it an output."
                  for role, gpio in self._bus.items() if gpio.was_written and not gpio.has_driven and gpio.mode is Mode.IN]
        return notes

    def refuse(self, what: str) -> NoReturn:
        self.stop(f"{what} is not simulated. It is used in {trail.describe(trail.script_frames())}.")

    def stop(self, why: str) -> NoReturn:
        """Ends the run with no verdict, whatever the script catches: to go on would be to invent a result."""
        if not self.clock.is_halted:
            self.refusal = why
        self.clock.halt()

    def _drive_dio(self, drive: Drive, now: int) -> None:
        # With a pin of its own for reading, a high comes through a resistor, or goes to DIN: it cannot fight the chip.
        is_weak = drive is Drive.HIGH and self.key_pin is not self.dio
        if drive is Drive.RELEASED or is_weak:
            self.chip.release_dio(now)
        else:
            self.chip.set_dio(drive is Drive.HIGH, now)
