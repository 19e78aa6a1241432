"""MicroPython's ``sys``: Python's own, but for what would send a script down another path."""

import sys
from types import SimpleNamespace
from typing import Any, Optional, TextIO

from .. import trail
from ..mcu import Mcu

__all__ = ["argv", "exit", "implementation", "maxsize", "modules", "path", "print_exception", "stderr", "stdin", "stdout"]  # noqa: F822

implementation = SimpleNamespace(name="micropython", version=(1, 22, 0, ""))


def print_exception(failure: BaseException, file: Optional[TextIO] = None) -> None:
    if not Mcu.running().clock.is_halted:
        print(trail.traceback_text(failure), file=file)


def __getattr__(name: str) -> Any:
    if name == "platform":
        Mcu.running().note(f"The script asks for sys.platform, which is '{sys.platform}' here and not a board's.")
    return getattr(sys, name)
