"""A small MicroPython driver for the LED&KEY module, which has a TM1638."""

from machine import Pin
from micropython import const
from utime import sleep_us

_WRITE = const(0x40)
_READ_KEYS = const(0x42)
_DISPLAY_ON = const(0x8B)
_FIRST_ADDRESS = const(0xC0)
_DIGITS = b"\x3f\x06\x5b\x4f\x66\x6d\x7d\x07\x7f\x6f"


class LedAndKey:
    def __init__(self, stb: int, clk: int, dio: int) -> None:
        self.stb = Pin(stb, Pin.OUT, value=1)
        self.clk = Pin(clk, Pin.OUT, value=1)
        self.dio = Pin(dio, Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)

    def show(self, number: int) -> None:
        ram = bytearray(16)
        for place, character in enumerate("{:8d}".format(number)):
            if character != " ":
                ram[2 * place] = _DIGITS[int(character)]
        for transaction in ([_WRITE], [_FIRST_ADDRESS] + list(ram), [_DISPLAY_ON]):
            self.stb(0)
            for byte in transaction:
                self._exchange(byte)
            self.stb(1)

    def buttons(self) -> int:
        """S1 is bit 0, and S8 bit 7."""
        pressed = 0
        self.stb(0)
        self._exchange(_READ_KEYS)
        sleep_us(2)
        for index in range(4):
            pressed |= (self._exchange(0xFF) & 0x11) << index
        self.stb(1)
        return pressed

    def _exchange(self, byte: int) -> int:
        received = 0
        for bit in range(8):
            self.clk(0)
            self.dio(byte >> bit & 1)
            self.clk(1)
            received |= self.dio() << bit
        return received
