"""MicroPython's ``gc``. Python's own is slow to collect, and is the whole process's."""

from typing import Optional

from ..mcu import Mcu
from .missing import Missing, missing

__all__ = ["collect", "disable", "enable", "mem_alloc", "mem_free", "threshold"]

_ASSUMED_BYTES = 100_000


def collect() -> None:
    """The heap is not simulated."""


enable = disable = collect


def threshold(amount: Optional[int] = None) -> Optional[int]:
    return -1 if amount is None else None


def mem_free() -> int:
    Mcu.running().note(f"The heap is not simulated, so gc.mem_free and gc.mem_alloc always give {_ASSUMED_BYTES}.")
    return _ASSUMED_BYTES


mem_alloc = mem_free


def __getattr__(name: str) -> Missing:
    return missing("gc", name)
