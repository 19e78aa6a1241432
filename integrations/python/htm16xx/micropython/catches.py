"""The exceptions that a script catches. They skip code, and a pass must not hide that."""

import dis
import errno
import sys
from dataclasses import dataclass
from typing import Optional

from .._chip import Chip
from . import trail

MOST_NOTED = 5


@dataclass(frozen=True)
class _Catch:
    failure: Exception

    # How many the chip had had when it was first caught.
    transactions: int


class Catches:
    def __init__(self, chip: Chip) -> None:
        self._chip = chip
        self._by_place: dict[str, _Catch] = {}

    def add(self, catches_all: bool) -> None:
        """A handler begins. One that names its exception expects it, unless what is not simulated was the cause."""
        failure = sys.exc_info()[1]
        if isinstance(failure, KeyboardInterrupt) and not _was_raised_by_statement(failure):
            # Ctrl-C is for the run. A script that caught it would go on, or end early and pass.
            raise failure
        if not isinstance(failure, Exception) or not (catches_all or _may_not_happen_on_a_board(failure)):
            return
        frame, line = trail.script_steps(failure)[-1]
        self._by_place.setdefault(trail.place(frame, line), _Catch(failure, self._chip.transactions))

    @property
    def crash(self) -> Optional[Exception]:
        """A fault in the code, after which the chip was sent nothing: the script has crashed in all but name."""
        for catch in self._by_place.values():
            if catch.transactions == self._chip.transactions and not isinstance(catch.failure, (ImportError, OSError)):
                return catch.failure
        return None

    def notes(self) -> list[str]:
        notes = [
            f"The script caught an exception from {place}, so the rest of that try block did not run: {_one_line(catch.failure)}"
            for place, catch in self._by_place.items() if catch.failure is not self.crash]
        if len(notes) > MOST_NOTED:
            notes[MOST_NOTED:] = [f"The script caught exceptions from {len(self._by_place)} places in all."]
        return notes


def _was_raised_by_statement(failure: BaseException) -> bool:
    step = failure.__traceback__
    while step is not None and step.tb_next is not None:
        step = step.tb_next
    return step is not None and dis.opname[step.tb_frame.f_code.co_code[step.tb_lasti]] == "RAISE_VARARGS"


def _may_not_happen_on_a_board(failure: Exception) -> bool:
    """A board has modules and I2C devices that are missing here."""
    return isinstance(failure, ImportError) or (isinstance(failure, OSError) and failure.errno == errno.ENODEV)


def _one_line(failure: Exception) -> str:
    return "".join(each if each.isprintable() else " " for each in f"{type(failure).__name__}: {failure}")
