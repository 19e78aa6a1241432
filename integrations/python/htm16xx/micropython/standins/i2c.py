"""``machine.I2C`` and ``machine.SoftI2C``, which is how scripts drive a TM1650. The only device is the chip."""

import errno
from typing import Any, Optional

from ..._units import SECOND
from ..mcu import Mcu, Mode
from .pin import gpio_of
from .spi import BITS, buffer_bytes

_ADDRESSES = range(0x08, 0x78)
_TM1650_COMMANDS = {0x48, 0x49, 0x4F, 0x68, 0x6A, 0x6C, 0x6E}


class I2C:
    def __init__(self, id: object = -1, scl: object = None, sda: object = None, *, freq: int = 400_000, timeout: int = 0) -> None:
        self._mcu = mcu = Mcu.running()
        if scl is None or sda is None:
            if mcu.chip._has_stb or mcu.clk.has_driven:
                mcu.refuse("I2C on a board's default pins, beside the chip's,")
            mcu.note(f"I2C {id} names no pins, so it is taken to be on the chip's CLK and DIO.")
            scl, sda = mcu.clk.name, mcu.dio.name
        self.init(scl, sda, freq=freq)

    def init(self, scl: object, sda: object, *, freq: int = 400_000) -> None:
        self._mcu.clock.charge_call()
        if freq < 1:
            raise ValueError("freq must be above zero")
        self._scl = gpio_of(scl)
        self._sda = gpio_of(sda)
        self._quarter = round(SECOND / freq / 4)
        for gpio in (self._scl, self._sda):
            gpio.mode = Mode.OPEN_DRAIN
            gpio.latch = 1
            self._mcu.update(gpio)

    def scan(self) -> list[int]:
        found = []
        for address in _ADDRESSES:
            self._start()
            if self._write_byte(address << 1):
                found.append(address)
            self._stop()
        return found

    def writeto(self, addr: int, buf: Any, stop: bool = True) -> int:
        """Returns how many bytes were acknowledged."""
        data = buffer_bytes(buf)
        self._address(addr << 1)
        acknowledged = 0
        while acknowledged < len(data) and self._write_byte(data[acknowledged]):
            acknowledged += 1
        if stop:
            self._stop()
        return acknowledged

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        self._address(addr << 1 | 1)
        data = bytes(self._read_byte(is_last=index == nbytes - 1) for index in range(nbytes))
        if stop:
            self._stop()
        return data

    def readfrom_into(self, addr: int, buf: Any, stop: bool = True) -> None:
        target = memoryview(buf).cast("B")
        target[:] = self.readfrom(addr, len(target), stop)

    def writeto_mem(self, addr: int, memaddr: int, buf: Any, *, addrsize: int = BITS) -> None:
        self.writeto(addr, memaddr.to_bytes(addrsize // BITS, "big") + buffer_bytes(buf))

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = BITS) -> bytes:
        self.writeto(addr, memaddr.to_bytes(addrsize // BITS, "big"), stop=False)
        return self.readfrom(addr, nbytes)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        self._mcu.refuse(f"I2C.{name}")

    def _address(self, byte: int) -> None:
        self._start()
        if not self._write_byte(byte):
            self._stop()
            raise OSError(errno.ENODEV, f"nothing answers at {byte >> 1:#04x}; {self._why_no_answer(byte >> 1)}")

    def _why_no_answer(self, address: int) -> str:
        mcu = self._mcu
        if not mcu.chip._has_stb and (mcu.is_on_bus(self._scl) or mcu.is_on_bus(self._sda)):
            if (self._scl, self._sda) != (mcu.clk, mcu.dio):
                return f"I2C is on SCL={self._scl.name} SDA={self._sda.name}, and the chip on {mcu.wiring}"
            if address in _TM1650_COMMANDS:
                return f"if that is a TM1650's command, its I2C address is half of it, {address >> 1:#04x}"
        return "no I2C device but the chip is simulated"

    def _step(self, scl: Optional[int] = None, sda: Optional[int] = None) -> None:
        """Waits a quarter of a clock, and moves a line."""
        self._mcu.clock.spend(self._quarter)
        for gpio, level in ((self._scl, scl), (self._sda, sda)):
            if level is not None:
                gpio.latch = level
                self._mcu.update(gpio)

    def _clock(self, bit: int) -> int:
        """From CLK low to CLK low. Returns what the line carried."""
        self._step(sda=bit)
        self._step(scl=1)
        self._step()
        level = self._mcu.read(self._sda)
        self._step(scl=0)
        return level

    def _condition(self, sda_before: int) -> None:
        """Flips the data line while the clock is high."""
        self._step(sda=sda_before)
        self._step(scl=1)
        self._step()
        self._step(sda=1 - sda_before)
        self._step()

    def _start(self) -> None:
        self._mcu.clock.charge_call()
        self._condition(sda_before=1)
        self._step(scl=0)

    def _stop(self) -> None:
        self._condition(sda_before=0)

    def _write_byte(self, byte: int) -> bool:
        for bit in reversed(range(BITS)):
            self._clock(byte >> bit & 1)
        return self._clock(1) == 0

    def _read_byte(self, is_last: bool) -> int:
        byte = sum(self._clock(1) << bit for bit in reversed(range(BITS)))
        self._clock(int(is_last))
        return byte


class SoftI2C(I2C):
    def __init__(self, scl: object, sda: object, *, freq: int = 400_000, timeout: int = 0) -> None:
        super().__init__(-1, scl, sda, freq=freq)
