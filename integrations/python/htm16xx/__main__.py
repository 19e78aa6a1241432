"""``python3 -m htm16xx main.py``: runs a MicroPython script, and prints what ``htm16xx check`` would."""

import argparse
import contextlib
import io
import math
import os
import sys
from typing import Any, Callable, Mapping, Optional, Sequence

from . import _units as units
from ._chip import Chip
from ._errors import Error, InputError
from .micropython.runner import USUAL_PIN_TIME, Press, run_script

FINE, FAILED, COULD_NOT_RUN, INTERRUPTED = 0, 1, 2, 130

# The built-in boards that have buttons, the commonest first.
BOARDS_WITH_BUTTONS = ("led-and-key", "qyf")

EXAMPLES = """examples:
  python3 -m htm16xx main.py --chip TM1638 --stb 13 --clk 14 --dio 12 --press S1@20ms
  python3 -m htm16xx clock.py --chip TM1637 --clk 5 --dio 4 --for 10s

exit status: 0 fine, 1 errors found, 2 could not run"""


def quantity(scales: Mapping[str, int], least: int, most: int, wanted: str) -> Callable[[str], int]:
    def read(text: str) -> int:
        value = units.parse(text, scales)
        if value is None or not least <= value <= most:
            raise argparse.ArgumentTypeError(f"'{text}': give {wanted}")
        return value

    return read


def pull_up(text: str) -> float:
    ohms = quantity(units.OHMS, 100, 10**7, "a resistance from 100 to 10M, such as 4.7k, or none")
    return math.inf if text.lower() == "none" else ohms(text)


def press(text: str) -> Press:
    time = quantity(units.TIMES, 0, units.LONGEST_RUN, "each time its unit, as in S1@20ms..60ms")
    key, times = text.rsplit("@", 1) if "@" in text else (text, "0")
    start, _, end = times.partition("..")
    return Press(key.strip(), time(start), time(end) if end.strip() else None)


class Once(argparse.Action):
    """The tool takes these options again for further chips, so keeping only the last would pass chips that were never checked."""

    def __call__(self, parser: argparse.ArgumentParser, namespace: argparse.Namespace, values: Any, flag: Optional[str] = None) -> None:
        if getattr(namespace, self.dest) is not None:
            parser.error(f"{flag} is given twice, and a script runs with one chip. Run it once for each")
        setattr(namespace, self.dest, values)


def parse_arguments(arguments: Optional[Sequence[str]]) -> argparse.Namespace:
    short_time = quantity(units.TIMES, 0, units.SECOND, "a time from 0 to 1s, such as 2ms")
    parser = argparse.ArgumentParser(
        prog="python3 -m htm16xx", usage="%(prog)s SCRIPT --chip PART [--stb PIN] --clk PIN --dio PIN [options]", epilog=EXAMPLES,
        description="Run a MicroPython script in simulated time with a chip on its pins, and check what it sends.",
        formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False)
    add = parser.add_argument
    add("script", metavar="SCRIPT", help="It may import modules from its folder, and from lib there.")
    add("--chip", action=Once, required=True, metavar="PART", help="The part, or a part file.")
    add("--board", action=Once, help="The wiring: a built-in board or a board file. Guessed when left out.")
    add("--stb", action=Once, metavar="PIN", help="The pin on STB, as the script names it. A two-wire part has none.")
    add("--clk", action=Once, required=True, metavar="PIN", help="The pin on CLK.")
    add("--dio", action=Once, required=True, metavar="PIN", help="The pin on DIO.")
    add("--dout", action=Once, metavar="PIN", help="A pin that only reads: DOUT, or DIO when --dio drives it through a resistor.")
    add("--press", action="append", type=press, default=[], metavar="S1@20ms..60ms", help="Hold a key or a button. Repeatable.")
    add("--for", dest="duration", metavar="2s", type=quantity(units.TIMES, 1, units.LONGEST_RUN - units.SECOND, "a time, such as 2s"),
        help="How long to run. The default is 2 s, or until 1 s after the first transaction and the last press.")
    add("--pin-time", metavar="2us", default=USUAL_PIN_TIME,
        type=quantity(units.TIMES, units.NS, units.SECOND, "a time from 1ns to 1s, such as 2us"),
        help=f"What a pin call costs. The default is {units.time_text(USUAL_PIN_TIME)}.")
    add("--bounce", type=short_time, default=0, metavar="2ms", help="Let pressed keys chatter for this long.")
    add("--fosc", default=0, metavar="275kHz", type=quantity(units.HERTZ, 10**3, 10**8, "a frequency from 1kHz to 100MHz"),
        help="The chip's oscillator, which scales the scan.")
    add("--phase", type=short_time, default=0, metavar="1ms", help="How far into a frame the scan is at time 0.")
    add("--pull-up", type=pull_up, default=0, metavar="10k|none", help="All that pulls DIO up, the script's PULL_UP included.")
    add("--capacitance", default=0, metavar="100pF", type=quantity(units.PICOFARADS, 1, 10**6, "a capacitance from 1pF to 1uF"),
        help="The capacitance of DIO.")
    add("--strict", action="store_true", help="Fail on warnings too.")
    add("--ignore", action="append", default=[], metavar="RULE", help="Leave out a rule's findings. Repeatable.")
    add("--vcd", metavar="FILE", help="Log every pin and register to this file.")
    return parser.parse_args(arguments)


def board_for_buttons(part: str, presses: Sequence[Press]) -> Optional[str]:
    """The first board that has every key, if some are buttons. Otherwise the library will refuse the key, or guess the board."""
    for board in (None, *BOARDS_WITH_BUTTONS):
        with contextlib.suppress(InputError), Chip(part, board) as trial:
            for each in presses:
                trial.press(each.key)
            return board
    return None


def wants_colour() -> bool:
    # An older Windows console would print the codes.
    understands = "WT_SESSION" in os.environ if sys.platform == "win32" else os.environ.get("TERM") != "dumb"
    return sys.stdout.isatty() and understands and not os.environ.get("NO_COLOR")


def check(given: argparse.Namespace) -> int:
    board = given.board
    notes = []
    if board is None and (board := board_for_buttons(given.chip, given.press)):
        notes.append(f"A button is pressed and no board is named, so it is taken to be {board}. Choose with --board.")
    chip = Chip(
        given.chip, board, oscillator_hz=given.fosc, phase=given.phase, bounce=given.bounce, pull_up_ohms=given.pull_up,
        line_picofarads=given.capacitance, din_tied_to_dout=given.dout is None)
    with chip, chip.log_vcd(given.vcd) if given.vcd else contextlib.nullcontext():
        report = run_script(
            given.script, chip, stb=given.stb, clk=given.clk, dio=given.dio, dout=given.dout, presses=given.press, duration=given.duration,
            pin_time=given.pin_time, strict=given.strict, ignore=given.ignore, notes=notes, colour=wants_colour())
    print(report.text, end="", flush=True)
    return FINE if report.passed else FAILED


def main(arguments: Optional[Sequence[str]] = None) -> int:
    given = parse_arguments(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # By line, so that what the script printed comes before any error.
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        return check(given)
    except Error as error:
        print("error: " + str(error).replace("`Chip`", "--chip"), file=sys.stderr)
        return COULD_NOT_RUN
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # Python would otherwise complain as it flushes on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return COULD_NOT_RUN


if __name__ == "__main__":
    sys.exit(main())
