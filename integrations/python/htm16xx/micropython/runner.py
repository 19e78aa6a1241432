"""Runs a script with a chip on its pins, and judges what it sent."""

import contextlib
import os
from pathlib import Path
from typing import Iterable, Optional, Sequence

from .._chip import Chip
from .._errors import ArgumentError, InputError, ScriptError, StateError
from .._library import Name
from .._results import Report
from .._units import LONGEST_RUN, US, time_text
from . import trail
from .clock import Clock
from .loader import Loader
from .mcu import Mcu, PinId
from .schedule import LONGEST_TRANSACTION, Press, Schedule

__all__ = ["Press", "USUAL_PIN_TIME", "run_script"]

# An assumption, and no measurement. A quicker one is the harder test of a driver.
USUAL_PIN_TIME = 2 * US


def run_script(
    path: Name, chip: Chip, *, stb: Optional[PinId] = None, clk: PinId, dio: PinId, dout: Optional[PinId] = None,
    presses: Sequence[Press] = (), duration: Optional[int] = None, pin_time: int = USUAL_PIN_TIME, strict: bool = False,
    ignore: Sequence[str] = (), notes: Iterable[str] = (), colour: bool = False,
) -> Report:
    """Runs an unmodified MicroPython script in simulated time, from the chip's present time. The chip is left as the run ends.

    :param stb: the pin on STB as the script names it, and likewise ``clk`` and ``dio``. A two-wire part has none.
    :param dout: a pin that only reads: DOUT, or else DIO, which ``dio`` then drives through a resistor.
    :param duration: the default is 2 s, or until 1 s after the first transaction and the last press.
    :param pin_time: what a call of a pin, a peripheral or a tick counter costs.
    :param strict: warnings fail too.
    :param ignore: rules whose findings are left out.
    :param notes: your own, for the report.
    :param colour: the report has a terminal's colour codes.
    :raises ScriptError: it crashed, used something that is not simulated, or sent the chip nothing.
    """
    if pin_time < 1 or (duration is not None and duration < 1):
        raise ArgumentError("the duration and the time of a pin call must be above zero.")
    name = os.fspath(path)
    source = _read(name)

    # A misspelt rule should not cost a long run.
    with contextlib.suppress(StateError):
        chip.report(ignore=ignore)
    start = chip.now
    clock = Clock(start, round(pin_time))
    mcu = Mcu(chip, clock, stb, clk, dio, dout)
    schedule = Schedule(chip, clock, presses, duration)
    with mcu.run():
        ended = _execute(name, source, mcu)
    chip.advance_to(clock.now)

    # A line that never rises is a fault of its own, with or without a transaction.
    if not schedule.has_traffic and all(finding.rule != "slow-line" for finding in chip.findings):
        raise _failure(mcu, f"{name} sent the chip no transaction in {time_text(clock.now - start)}. {_why_no_traffic(mcu)}")
    is_running = ended is None or bool(mcu.timers)
    if is_running and duration is None:
        mcu.note("The script was still running when the run ended. To check more of it, give a longer `Duration`.")
    _note_open_transaction(mcu)
    if ended is not None and not is_running and any(start + press.start > ended for press in presses):
        mcu.note(f"The script ended at {time_text(ended)}, before a key was pressed.")
    return chip._report(
        strict, ignore, colour=colour, name=name, description=f"MicroPython, {time_text(clock.call_time)} a pin call, {mcu.wiring}",
        notes=[*notes, *mcu.notes()], code_at=mcu.trail.code_at)


def _read(name: str) -> bytes:
    try:
        source = Path(name).read_bytes()
    except OSError as failure:
        raise InputError(f"{name}: cannot be read: {failure.strerror}.") from None
    if b"\0" in source:
        raise InputError(f"{name}: is not Python source in UTF-8. Give the .py file; a capture or AVR firmware is for 'htm16xx check'.")
    return source


def _execute(name: str, source: bytes, mcu: Mcu) -> Optional[int]:
    """Runs until the time is up, and returns when the script ended, if it did. The chip and the timers go on after it, as on a board."""
    clock = mcu.clock
    ended = None
    try:
        with Loader(Path(name), clock, mcu.catches) as loader:
            try:
                loader.run(source)
            except SystemExit as end:
                if end.code:
                    raise
            ended = None if clock.is_halted else clock.now
            clock.spend(LONGEST_RUN)
    except (KeyboardInterrupt, BrokenPipeError):
        raise
    except BaseException as failure:
        if not clock.is_halted:
            raise _failure(mcu, f"{name} stopped at {time_text(clock.now)}:\n{_traceback(failure)}") from failure
    if mcu.refusal is not None:
        raise _failure(mcu, f"{name}: {mcu.refusal}")
    if (crash := mcu.catches.crash) is not None:
        raise _failure(mcu, f"{name} caught this, and then sent the chip nothing more:\n{_traceback(crash)}") from crash
    return ended


def _traceback(failure: BaseException) -> str:
    """With a hint where a board would have done otherwise."""
    lines = [trail.traceback_text(failure)]
    if isinstance(failure, ModuleNotFoundError):
        lines.append(f"'{failure.name}' is not simulated, nor beside the script or in lib there. Put it there, or a stand-in of your own.")
    if isinstance(failure, AttributeError) and str(failure).startswith("module 'os'"):
        lines.append("'os' is Python's own here, and lacks what only MicroPython's has.")
    if isinstance(failure, ValueError) and str(failure).startswith("byte must be in range"):
        lines.append("MicroPython may keep the low eight bits, where Python refuses. Write '& 0xFF', which suits both.")
    return "\n".join(lines)


def _note_open_transaction(mcu: Mcu) -> None:
    """The chip cannot tell this from a capture that was cut short, and so does not blame the firmware."""
    idle = mcu.clock.now - mcu.trail.last_time
    if mcu.chip.in_transaction and idle >= LONGEST_TRANSACTION:
        remedy = "raise STB" if mcu.chip._has_stb else "send a STOP"
        mcu.note(f"The script itself left its last transaction open, and the bus still, for {time_text(idle)}. "
                 f"It should {remedy} after the last byte.")


def _why_no_traffic(mcu: Mcu) -> str:
    used = ", ".join(gpio.name for gpio in mcu.used_pins)
    if not used:
        return "It used no pin. Give the script that calls the driver; if it starts later, run it for longer."
    garbled = "".join(f" Here {finding.message}." for finding in mcu.chip.findings if finding.rule == "garbled-traffic")
    return f"The chip is on {mcu.wiring}, and the pins that it used are {used}.{garbled} Check which is which, or run it for longer."


def _failure(mcu: Mcu, message: str) -> ScriptError:
    return ScriptError("\nnote: ".join([message, *mcu.notes()]))
