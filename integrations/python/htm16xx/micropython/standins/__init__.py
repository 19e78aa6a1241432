"""What a script gets when it imports one of MicroPython's modules."""

import importlib
from types import ModuleType
from typing import Optional

from . import gc, machine, micropython, sys, time
from .missing import MissingModule

_SIMULATED = {
    "gc": gc, "machine": machine, "umachine": machine, "micropython": micropython, "sys": sys, "usys": sys, "time": time, "utime": time,
}

# Python's own would run by the wall clock, or beside the script.
_MISSING = {"asyncio", "uasyncio", "select", "uselect", "_thread", "threading"}

# MicroPython also has these with a u in front.
_ALIKE = {"array", "binascii", "collections", "errno", "hashlib", "heapq", "io", "json", "math", "os", "random", "re", "struct"}

# MicroPython's compiler knows these without an import.
BUILTINS: dict[str, object] = {
    "const": micropython.const,
    "micropython": micropython,
    "uint": micropython.uint,
    "ptr8": micropython.pointer_to("B"),
    "ptr16": micropython.pointer_to("H"),
    "ptr32": micropython.pointer_to("I"),
}


def module(name: str) -> Optional[ModuleType]:
    """None for a name that is left to Python."""
    if name in _MISSING:
        return MissingModule(name)
    if name.startswith("u") and name[1:] in _ALIKE:
        return importlib.import_module(name[1:])
    return _SIMULATED.get(name)
