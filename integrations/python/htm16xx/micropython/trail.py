"""Which line of the script made each edge, for the places of findings."""

import bisect
import builtins
import os
import sys
import traceback
from array import array
from types import CodeType, FrameType
from typing import Optional

FRAMES_SHOWN = 3

# 24 MB. Later places have no code, but a rule's first places are mostly long before.
MOST_STEPS = 2_000_000

# The script and its drivers have others.
OUR_BUILTINS = vars(builtins)


def script_frames(skipped: int = 0) -> list[FrameType]:
    """The innermost of the script's frames on the stack. To skip callers that are known to be ours is quicker than to look at them."""
    found = []
    frame: Optional[FrameType] = sys._getframe(1 + skipped)
    while frame is not None:
        if frame.f_builtins is not OUR_BUILTINS:
            found.append(frame)
            if len(found) == FRAMES_SHOWN:
                break
        frame = frame.f_back
    return found


def place(frame: FrameType, line: int) -> str:
    where = f"{os.path.basename(frame.f_code.co_filename)}:{line}"
    return where if frame.f_code.co_name == "<module>" else f"{frame.f_code.co_name} ({where})"


def describe(frames: list[FrameType]) -> str:
    """Such as ``send (driver.py:12), from main.py:30``."""
    return ", from ".join(place(frame, frame.f_lineno) for frame in frames)


def script_steps(failure: BaseException) -> list[tuple[FrameType, int]]:
    """The script's frames and lines in a traceback, outermost first."""
    return [(frame, line) for frame, line in traceback.walk_tb(failure.__traceback__) if frame.f_builtins is not OUR_BUILTINS]


def traceback_text(failure: BaseException) -> str:
    """As Python's, with only the script's own frames."""
    steps = traceback.StackSummary.extract(iter(script_steps(failure))).format()
    return "".join(steps + traceback.format_exception_only(type(failure), failure)).rstrip()


class Trail:
    def __init__(self) -> None:
        self._times = array("q")
        self._stacks = array("i")
        self._numbers: dict[tuple[tuple[int, int], ...], int] = {}
        self._descriptions: list[str] = []
        self._code: list[CodeType] = []
        self.last_time = 0

    def add(self, time: int) -> None:
        """The script moves or reads a pin of the bus, at least three calls above this one."""
        self.last_time = time
        if len(self._times) == MOST_STEPS:
            return
        frames = script_frames(skipped=3)

        # Much quicker than lines, or than hashing the code. Keeping the code keeps its id its own.
        stack = tuple([(id(frame.f_code), frame.f_lasti) for frame in frames])
        number = self._numbers.get(stack)
        if number is None:
            number = self._numbers[stack] = len(self._descriptions)
            self._descriptions.append(describe(frames))
            self._code += [frame.f_code for frame in frames]
        self._times.append(time)
        self._stacks.append(number)

    def code_at(self, time: int) -> str:
        """Empty if it is not known."""
        steps = bisect.bisect_right(self._times, time)
        return self._descriptions[self._stacks[steps - 1]] if 0 < steps < MOST_STEPS else ""
