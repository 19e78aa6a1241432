"""The hardware-SPI host."""

import ctypes
from typing import Iterable, Optional

from . import _library as c
from ._chip import Chip, bytes_of
from ._errors import ArgumentError


class SpiHost:
    """Drives a chip as an SPI peripheral does. Wrong settings give findings, and ``chip.advance`` makes a gap between transfers.

    :param mode: from 0 to 3. The chips are made for 3, with the lowest bit first.
    :param mosi_is_direct: there is no resistor between MOSI and DIO, so a high fights the chip in a key read.
    """

    def __init__(self, chip: Chip, *, mode: int, lsb_first: bool, rate_hz: float, mosi_is_direct: bool = False) -> None:
        if mode not in range(4):
            raise ArgumentError(f"the mode is {mode!r}. It must be from 0 to 3.")
        self._chip = chip
        self._settings = mode | c.SPI_LSB_FIRST * lsb_first | c.SPI_MOSI_DIRECT * mosi_is_direct
        self._rate_hz = c.fit(rate_hz, 32)

    def select(self) -> None:
        """Puts CLK at the mode's idle level, and lowers STB 2 us later."""
        c.load().htm16xx_spi_select(self._chip._handle, self._settings)

    def deselect(self) -> None:
        """Raises STB after 2 us, and lets go of DIO."""
        c.load().htm16xx_spi_deselect(self._chip._handle)

    def transfer(self, data: Iterable[int]) -> bytes:
        """Full duplex: sends bytes, and returns what the line carried meanwhile. Send FF to read keys."""
        sent = bytes_of(data)
        return self._clock(sent, len(sent))

    def read(self, count: int) -> bytes:
        """Half duplex: lets go of DIO, and clocks bytes in."""
        return self._clock(None, count)

    def _clock(self, sent: Optional[bytes], count: int) -> bytes:
        received = ctypes.create_string_buffer(count)
        c.load().htm16xx_spi_transfer(self._chip._handle, self._settings, self._rate_hz, sent, received, count)
        return received.raw
