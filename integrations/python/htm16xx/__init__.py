"""A virtual HTM16xx / TM16xx LED-driver chip, for tests in Python and for MicroPython scripts.

Times are picoseconds since power-on: write ``20 * MS``.
"""

from ._chip import Chip, Snapshot, part_names
from ._errors import ArgumentError, Error, InputError, LibraryError, ScriptError, StateError, TimeError
from ._results import Finding, Report, Severity
from ._spi import SpiHost
from ._units import MS, NS, SECOND, US
from .micropython.runner import Press, run_script

__all__ = [
    "ArgumentError", "Chip", "Error", "Finding", "InputError", "LibraryError", "MS", "NS", "Press", "Report", "SECOND", "ScriptError",
    "Severity", "Snapshot", "SpiHost", "StateError", "TimeError", "US", "part_names", "run_script",
]
