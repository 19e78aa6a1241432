"""What happens around a script: keys go down and up, and the run ends."""

import functools
from collections import Counter
from dataclasses import dataclass
from typing import Optional, Sequence

from .._chip import Chip
from .._errors import ArgumentError
from .._units import MS, SECOND, US, time_text
from .clock import Clock

# The default length of a run is that of the tool's for AVR firmware.
USUAL_DURATION = 2 * SECOND
AFTERMATH = SECOND
LONGEST_SILENCE = 5 * SECOND
LONGEST_TRANSACTION = 50 * MS
POLL = 20 * MS


@dataclass(frozen=True)
class Press:
    """A key that is held from one time until another, or to the end. Times count from the start of the script."""

    key: str
    start: int = 0
    end: Optional[int] = None


class Schedule:
    def __init__(self, chip: Chip, clock: Clock, presses: Sequence[Press], duration: Optional[int]) -> None:
        self._chip = chip
        self._clock = clock
        self._start = clock.now
        self._earlier_transactions = chip.transactions
        self._held: Counter[str] = Counter()
        for press in presses:
            self._add(press, duration)
        if duration is None:
            last_touch = max((press.end or press.start for press in presses), default=0)
            duration = max(USUAL_DURATION, last_touch + AFTERMATH)
            clock.at(self._start + POLL, self._wait_for_traffic)
        self._end = self._start + duration
        clock.at(self._end, self._end_between_transactions)

    @property
    def has_traffic(self) -> bool:
        return self._chip.transactions > self._earlier_transactions

    def _add(self, press: Press, duration: Optional[int]) -> None:
        if press.start < 0 or (press.end is not None and press.end <= press.start):
            raise ArgumentError(f"the press of {press.key} must start at 0 or later, and end after it starts.")
        if press.end is not None and press.end < US:
            raise ArgumentError(f"the press of {press.key} ends at {time_text(press.end)}. Times are picoseconds: write 20 * MS.")
        if duration is not None and press.start >= duration:
            raise ArgumentError(f"the press of {press.key} begins after the run has ended, at {time_text(duration)}. Run for longer.")

        # This refuses an unknown key before the run.
        self._chip.release(press.key)
        self._clock.at(self._start + press.start, functools.partial(self._move_key, press.key, 1))
        if press.end is not None:
            self._clock.at(self._start + press.end, functools.partial(self._move_key, press.key, -1))

    def _move_key(self, key: str, change: int) -> None:
        """Presses of one key that overlap are one press."""
        self._held[key.upper()] += change
        self._chip.advance_to(self._clock.now)
        if self._held[key.upper()] > 0:
            self._chip.press(key)
        else:
            self._chip.release(key)

    def _wait_for_traffic(self) -> None:
        now = self._clock.now
        if self.has_traffic:
            self._end = max(self._end, now + AFTERMATH)
            return
        self._end = max(self._end, min(now + 2 * POLL, self._start + LONGEST_SILENCE))
        self._clock.at(now + POLL, self._wait_for_traffic)

    def _end_between_transactions(self) -> None:
        """Where a run stops is no fault of the script, so a transaction under way is finished."""
        now = self._clock.now
        limit = self._end + LONGEST_TRANSACTION
        if now < self._end:
            self._clock.at(self._end, self._end_between_transactions)
        elif self._chip.in_transaction and now < limit:
            self._clock.at(min(self._clock.busy_until + 1, limit), self._end_between_transactions)
        else:
            self._clock.halt()
