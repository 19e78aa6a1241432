"""``machine.SPI`` and ``machine.SoftSPI``, on the library's SPI host."""

import math
from typing import Any, Optional

from ..._spi import SpiHost
from ..._units import SECOND
from ..mcu import Drive, Gpio, Mcu, Mode
from .pin import gpio_of

BITS = 8


def buffer_bytes(buffer: Any) -> bytes:
    """In MicroPython a string is a buffer too, and a list is not."""
    return buffer.encode() if isinstance(buffer, str) else bytes(memoryview(buffer))


class SPI:
    MSB, LSB = 0, 1

    # What it makes of the pins that it drives.
    _OUTPUT = Mode.ALT

    def __init__(self, id: object = -1, baudrate: int = 1_000_000, **settings: Any) -> None:
        self._mcu = Mcu.running()
        self._name = f"SPI {id}" if self._OUTPUT is Mode.ALT else "SoftSPI"
        self._settings = {"polarity": 0, "phase": 0, "bits": BITS, "firstbit": SPI.MSB}
        self._pins: dict[str, Gpio] = {}
        self.init(baudrate, **settings)

    def init(self, baudrate: Optional[int] = None, **settings: Any) -> None:
        self._mcu.clock.charge_call()
        for name, value in {"baudrate": baudrate, **settings}.items():
            if name not in ("baudrate", "sck", "mosi", "miso", *self._settings):
                raise TypeError(f"unexpected keyword argument '{name}'")
            if value is not None and name in ("sck", "mosi", "miso"):
                self._pins[name] = gpio_of(value)
            elif value is not None:
                self._settings[name] = int(value)
        if self._settings["baudrate"] < 1:
            raise ValueError("baudrate must be above zero")
        self._is_off = False
        self._assume_pins()
        self._take_pins()

    def deinit(self) -> None:
        """The pins keep their levels, as on most boards. SoftSPI has nothing to turn off."""
        self._mcu.clock.charge_call()
        self._is_off = self._OUTPUT is Mode.ALT

    def write(self, buf: Any) -> None:
        self._exchange(buffer_bytes(buf))

    def read(self, nbytes: int, write: int = 0x00) -> bytes:
        return self._read(bytes([write & 0xFF]) * nbytes)

    def readinto(self, buf: Any, write: int = 0x00) -> None:
        target = memoryview(buf).cast("B")
        target[:] = self.read(len(target), write)

    def write_readinto(self, write_buf: Any, read_buf: Any) -> None:
        sent = buffer_bytes(write_buf)
        target = memoryview(read_buf).cast("B")
        if len(sent) != len(target):
            raise ValueError("buffers must be the same length")
        target[:] = self._read(sent)

    @property
    def _rate_hz(self) -> float:
        return self._settings["baudrate"]

    def _assume_pins(self) -> None:
        """Each board has default pins of its own."""
        mcu = self._mcu
        if "sck" not in self._pins and mcu.chip._has_stb and not mcu.clk.has_driven:
            self._pins = {"sck": mcu.clk, "mosi": mcu.dio, **self._pins}
            mcu.clk.is_used = mcu.dio.is_used = True
            mcu.note(f"{self._name} names no clock pin, so it is taken to be on the chip's CLK and DIO.")

    def _take_pins(self) -> None:
        for name, mode in (("miso", Mode.IN), ("mosi", self._OUTPUT), ("sck", self._OUTPUT)):
            if name in self._pins:
                self._pins[name].mode = mode
                self._pins[name].is_peripherals = True
        if "sck" in self._pins:
            self._pins["sck"].latch = 1 if self._settings["polarity"] else 0
            self._mcu.drive(self._pins["sck"], Drive.HIGH if self._settings["polarity"] else Drive.LOW)

    def _read(self, sent: bytes) -> bytes:
        mcu = self._mcu
        miso = self._pins.get("miso")
        received = self._exchange(sent)
        if not self._reaches_chip() or miso is mcu.key_pin:
            return received
        if miso is not None and mcu.key_pin is not mcu.dio:
            mcu.note(f"{self._name} has MISO on pin {miso.name}, and the chip answers on pin {mcu.key_pin.name}, so it reads zeros.")
            return bytes(len(sent))
        mcu.note(f"{self._name} reads, so DIO is taken to be on MISO, and on MOSI through a resistor.")
        return received

    def _exchange(self, sent: bytes) -> bytes:
        mcu = self._mcu
        mcu.clock.charge_call()
        if self._is_off:
            mcu.refuse("SPI after its deinit, which fails on some boards,")
        if not self._reaches_chip():
            mcu.note(f"{self._name} does not drive the chip's CLK and DIO. Nothing else is simulated on it, so it reads zeros.")
            mcu.clock.spend(round(BITS * len(sent) * SECOND / self._rate_hz))
            return bytes(len(sent))
        mosi = self._pins.get("mosi")
        is_driving = mosi is mcu.dio and mosi.mode is self._OUTPUT
        if mosi is not None and mosi is not mcu.dio:
            mcu.note(f"{self._name} has MOSI on pin {mosi.name}, so what it writes does not reach DIO. "
                     f"If a resistor joins them, name pin {mosi.name} as DIO and pin {mcu.dio.name} as DOUT.")
        host = self._host()
        mcu.trail.add(mcu.clock.now)
        mcu.chip.advance_to(mcu.clock.now)
        received = host.transfer(sent) if is_driving else host.read(len(sent))
        mcu.clk.drive = mcu.dio.drive = None

        # What fell due meanwhile happens at the next call, since the chip's time cannot go back.
        mcu.clock.now = mcu.chip.now
        return received

    def _reaches_chip(self) -> bool:
        mcu = self._mcu
        is_on_dio = mcu.dio in (self._pins.get("mosi"), self._pins.get("miso")) and mcu.dio.mode in (self._OUTPUT, Mode.IN)
        return self._pins.get("sck") is mcu.clk and mcu.clk.mode is self._OUTPUT and is_on_dio

    def _host(self) -> SpiHost:
        mcu = self._mcu
        if not mcu.chip._has_stb:
            mcu.refuse("SPI with a two-wire part")
        if self._settings["bits"] != BITS:
            mcu.refuse(f"SPI with words of {self._settings['bits']} bits")
        mode = 2 * bool(self._settings["polarity"]) + bool(self._settings["phase"])
        is_direct = self._pins.get("miso") is self._pins.get("mosi")
        return SpiHost(
            mcu.chip, mode=mode, lsb_first=self._settings["firstbit"] == SPI.LSB, rate_hz=self._rate_hz, mosi_is_direct=is_direct)


class SoftSPI(SPI):
    _OUTPUT = Mode.OUT

    def __init__(self, baudrate: int = 500_000, *, sck: object, mosi: object, miso: object, **settings: Any) -> None:
        super().__init__(None, baudrate, sck=sck, mosi=mosi, miso=miso, **settings)

    @property
    def _rate_hz(self) -> float:
        """MicroPython waits a whole number of microseconds for each half of the clock."""
        one_microsecond_each = 500_000
        return max(1, one_microsecond_each / math.ceil(one_microsecond_each / self._settings["baudrate"]))
