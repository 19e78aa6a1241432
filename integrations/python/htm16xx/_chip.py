"""The virtual chip."""

from __future__ import annotations

import contextlib
import ctypes
import math
import weakref
from ctypes import c_int, c_int64, c_size_t, c_uint8, c_uint16, c_void_p
from typing import Callable, Iterable, Iterator, NoReturn, Optional

from . import _library as c
from ._errors import ArgumentError, InputError
from ._results import Finding, Report, Severity


def part_names() -> list[str]:
    """The built-in parts."""
    return c.text(c.load().htm16xx_part_names).splitlines()


def bytes_of(data: Iterable[int]) -> bytes:
    """As ``bytes``, but a lone number is refused, where that would take it for a length."""
    values = list(data)
    try:
        return bytes(values)
    except ValueError:
        raise ArgumentError(f"{next(each for each in values if each not in range(256))} is not a byte, from 0 to 255.") from None


class Snapshot:
    """A chip's whole state, from :meth:`Chip.save`."""

    def __init__(self, handle: int) -> None:
        self._handle = handle
        weakref.finalize(self, c.load().htm16xx_destroy_snapshot, handle)


class Chip:
    """A chip that is powered on at time 0, with STB and CLK high and DIO released.

    :param part: a name such as ``"TM1638"``, or the path of a part file.
    :param board: a name such as ``"led-and-key"``, or the path of a board file. Without one, digit n is on GRIDn.
    :param oscillator_hz: from 1 kHz to 100 MHz; the default is the part's nominal frequency.
    :param phase: how far into a frame the scan is at time 0.
    :param bounce: for how long a contact chatters after a press or release.
    :param pull_up_ohms: ``math.inf`` is none. With this or ``line_picofarads`` DIO rises late, and the other is 10 k or 100 pF.
    :param din_tied_to_dout: on a part with separate DIN and DOUT, the board ties them into one line.
    :param oms_grounded: TM1649: parallel touch output.
    :param lsc_grounded: TM1649: slow waking from standby.
    """

    def __init__(
        self, part: c.Name, board: Optional[c.Name] = None, *, oscillator_hz: float = 0, phase: float = 0, bounce: float = 0,
        pull_up_ohms: float = 0, line_picofarads: float = 0, din_tied_to_dout: bool = False, oms_grounded: bool = False,
        lsc_grounded: bool = False,
    ) -> None:
        options = c.Options(
            size=ctypes.sizeof(c.Options),
            flags=c.DIN_TIED_TO_DOUT * din_tied_to_dout | c.OMS_GROUNDED * oms_grounded | c.LSC_GROUNDED * lsc_grounded,
            oscillator_hz=c.fit(oscillator_hz),
            phase=c.fit(phase),
            bounce=c.fit(bounce),
            pull_up_ohms=c.NO_PULL_UP if pull_up_ohms == math.inf else c.fit(pull_up_ohms, 32),
            line_picofarads=c.fit(line_picofarads, 32))
        self._c = c.load()
        self._handle = c.number(c_void_p, self._c.htm16xx_create, c.encode(part), None if board is None else c.encode(board), options)
        self._destroy = weakref.finalize(self, self._c.htm16xx_destroy, self._handle)
        self._has_load = bool(pull_up_ohms or line_picofarads)

    def close(self) -> None:
        """Frees the chip now, rather than when it is collected."""
        self._destroy()

    def __enter__(self) -> Chip:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        # A copy would be the same chip, and change with it.
        raise TypeError("a chip cannot be copied. Use save and restore.")

    @property
    def part(self) -> str:
        """The name of the part being modelled."""
        return c.text(self._c.htm16xx_part_name, self._handle)

    # Pins and time. A call that is given a time moves the chip to it, and one that is not acts now.

    def set_stb(self, level: int, time: Optional[float] = None) -> None:
        self._c.htm16xx_set_stb(self._handle, self._at(time), bool(level))

    def set_clk(self, level: int, time: Optional[float] = None) -> None:
        self._c.htm16xx_set_clk(self._handle, self._at(time), bool(level))

    def set_dio(self, level: int, time: Optional[float] = None) -> None:
        """Drives DIO. A high is push-pull, and fights the chip in a key read."""
        self._c.htm16xx_set_dio(self._handle, self._at(time), bool(level))

    def release_dio(self, time: Optional[float] = None) -> None:
        """Leaves DIO to the pull-up and the chip, as an input pin or an open-drain high does."""
        self._c.htm16xx_release_dio(self._handle, self._at(time))

    def read_dio(self, time: Optional[float] = None) -> int:
        """Reads DIO as the firmware would, or DOUT on a part with a separate output. Reading too early is a finding."""
        return c.number(c_int, self._c.htm16xx_read_dio, self._handle, self._at(time))

    def set_touch_clock(self, level: int, time: Optional[float] = None) -> None:
        """Sets the TM1649's BIN2. ``output("BIN3")`` reads the data."""
        self._c.htm16xx_set_touch_clock(self._handle, self._at(time), bool(level))

    def advance(self, duration: float) -> None:
        if 0 < duration < 1:
            raise ArgumentError(f"{duration} is less than a picosecond. Times are picoseconds: write 20 * MS.")
        self._c.htm16xx_advance(self._handle, c.fit(duration))

    def advance_to(self, time: float) -> None:
        self._c.htm16xx_advance_to(self._handle, c.fit(time))

    @property
    def now(self) -> int:
        return c.number(c_int64, self._c.htm16xx_now, self._handle)

    # Keys, and whole transactions with legal timing.

    def press(self, key: str) -> None:
        """Presses ``"K1/KS3"``, a button of the board, or a pad such as ``"KEY1"``. A read shows it once the scan has latched it."""
        self._c.htm16xx_press_key(self._handle, c.encode(key))

    def release(self, key: str) -> None:
        self._c.htm16xx_release_key(self._handle, c.encode(key))

    def send(self, data: Iterable[int]) -> None:
        """One transaction: a command, then any data."""
        sent = bytes_of(data)
        self._c.htm16xx_send(self._handle, sent, len(sent))

    def read_keys(self) -> bytes:
        """A read command, and all of the part's key bytes."""
        return bytes(c.array(c_uint8, self._c.htm16xx_read_keys, self._handle))

    def read_touch(self) -> int:
        """The TM1649's touch word: 0xA0FF when no pad is touched."""
        return c.number(c_uint16, self._c.htm16xx_read_touch, self._handle)

    # What the chip holds and shows now.

    @property
    def ram(self) -> list[Optional[int]]:
        """The display RAM from address 0; None is a byte not written since power-on."""
        return [_known(value) for value in c.array(c_int, self._c.htm16xx_ram, self._handle)]

    @property
    def display_on(self) -> bool:
        return bool(self._register(c.REGISTER_DISPLAY_ON))

    @property
    def brightness(self) -> int:
        """From 0 (1/16 duty) to 7 (14/16)."""
        return self._register(c.REGISTER_BRIGHTNESS)

    @property
    def grids(self) -> int:
        """How many grids the display mode scans."""
        return self._register(c.REGISTER_GRIDS)

    @property
    def in_transaction(self) -> bool:
        return bool(self._register(c.REGISTER_IN_TRANSACTION))

    def output(self, pin: str) -> Optional[int]:
        """The level of a pin such as ``"SEG1"`` or ``"GRID2"``; None if it depends on RAM that was never written."""
        return _known(c.number(c_int, self._c.htm16xx_output, self._handle, c.encode(pin)))

    def on_time(self, segment: int, grid: int, start: float, end: float) -> int:
        """For how long the LED between SEGn and GRIDn was lit in a window that ends by now."""
        return c.number(c_int64, self._c.htm16xx_on_time, self._handle, c.fit(segment, 32), c.fit(grid, 32), c.fit(start), c.fit(end))

    @property
    def text(self) -> str:
        """The digits from the left, with their points and colons; empty when the display is off."""
        return c.text(self._c.htm16xx_panel_text, self._handle)

    @property
    def leds(self) -> list[str]:
        """The board's named LEDs that are lit."""
        return c.text(self._c.htm16xx_panel_leds, self._handle).splitlines()

    @property
    def drawing(self) -> str:
        """The digits drawn on three lines."""
        return c.text(self._c.htm16xx_panel_drawing, self._handle)

    # The verdict, as if the run ended now.

    @property
    def transactions(self) -> int:
        """How many the chip has executed. A test that expects no findings should expect some of these."""
        return c.number(c_int64, self._c.htm16xx_transaction_count, self._handle)

    @property
    def findings(self) -> list[Finding]:
        """One for each rule that fired, errors first."""
        return [self._finding(index) for index in range(c.number(c_size_t, self._c.htm16xx_finding_count, self._handle))]

    def report(self, *, strict: bool = False, ignore: Iterable[str] = ()) -> Report:
        """What ``htm16xx check`` would say. A chip that was sent nothing never passes: that raises :class:`StateError`.

        :param strict: warnings fail too.
        :param ignore: rules whose findings are left out.
        """
        return self._report(strict, ignore)

    # Snapshots and waveforms.

    def save(self) -> Snapshot:
        return Snapshot(c.number(c_void_p, self._c.htm16xx_save, self._handle))

    def restore(self, snapshot: Snapshot) -> None:
        """Goes back to a state that this chip saved, time and findings included."""
        self._c.htm16xx_restore(self._handle, snapshot._handle)

    @contextlib.contextmanager
    def log_vcd(self, path: c.Name) -> Iterator[None]:
        """Logs every pin and register during a ``with`` block. The file appears at its end."""
        self._c.htm16xx_start_vcd(self._handle, c.encode(path))
        try:
            yield
        finally:
            self._c.htm16xx_finish_vcd(self._handle)

    @property
    def _has_stb(self) -> bool:
        try:
            self.output("STB")
        except InputError:
            return False
        return True

    def _at(self, time: Optional[float]) -> int:
        return self.now if time is None else c.fit(time)

    def _register(self, which: int) -> int:
        return c.number(c_int, self._c.htm16xx_register, self._handle, which)

    def _finding(self, index: int) -> Finding:
        def value(which: int) -> int:
            return c.number(c_int64, self._c.htm16xx_finding_value, self._handle, index, which)

        def text(which: int) -> str:
            return c.text(self._c.htm16xx_finding_text, self._handle, index, which)

        return Finding(
            rule=text(c.FINDING_RULE), severity=Severity(value(c.FINDING_SEVERITY)), message=text(c.FINDING_MESSAGE),
            fix=text(c.FINDING_FIX), occurrences=value(c.FINDING_OCCURRENCES), first_time=value(c.FINDING_FIRST_TIME),
            part_of=text(c.FINDING_PART_OF) or None, summary=text(c.FINDING_SUMMARY))

    def _report(
        self, strict: bool, ignore: Iterable[str], *, colour: bool = False, name: str = "", description: str = "",
        notes: Iterable[str] = (), code_at: Callable[[int], str] = lambda time: "",
    ) -> Report:
        def write_code(_context: int, time: int, buffer: int, capacity: int) -> None:
            code = c.encode(code_at(time))[:capacity - 1] + b"\0"
            ctypes.memmove(buffer, code, len(code))

        options = c.ReportOptions(
            size=ctypes.sizeof(c.ReportOptions),
            flags=c.REPORT_STRICT * strict | c.REPORT_COLOUR * colour,
            name=c.encode(name) or None,
            description=c.encode(description) or None,
            notes=c.encode("\n".join(notes)),
            ignored=c.encode(ignore if isinstance(ignore, str) else ",".join(ignore)),
            code_at=c.CodeAt(write_code))
        passed = c_int()
        text = c.text(self._c.htm16xx_report, self._handle, options, passed)
        return Report(bool(passed.value), text)


def _known(value: int) -> Optional[int]:
    return None if value == c.UNKNOWN else value
