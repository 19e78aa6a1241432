"""MicroPython's ``micropython``, and the casts of its viper functions."""

from typing import Any, Callable, TypeVar

from ..mcu import Mcu
from .missing import Missing, missing

__all__ = ["alloc_emergency_exception_buf", "bytecode", "const", "native", "schedule", "viper"]

_T = TypeVar("_T")


def const(value: _T) -> _T:
    return value


def bytecode(function: _T) -> _T:
    return function


def native(function: _T) -> _T:
    Mcu.running().note("The script has native or viper code, which is quicker on a board. Here its pin calls cost the same as others.")
    return function


viper = native


def schedule(function: Callable[[Any], None], argument: object) -> None:
    mcu = Mcu.running()
    mcu.clock.call_back(lambda: mcu.interrupt(lambda: function(argument)))


def alloc_emergency_exception_buf(size: int) -> None:
    """Python needs none."""


def uint(value: int) -> int:
    return int(value) & 0xFFFFFFFF


def pointer_to(element: str) -> Callable[[Any], memoryview]:
    def cast(target: Any) -> memoryview:
        if isinstance(target, int):
            Mcu.running().refuse("a pointer to an address")
        return memoryview(target).cast("B").cast(element)

    return cast


def __getattr__(name: str) -> Missing:
    return missing("micropython", name)
