"""A finding is a fault of the firmware, and no exception. An exception is a refused call, which leaves the chip as it was."""


class Error(Exception):
    """The base of all this package's exceptions."""


class ArgumentError(Error, ValueError):
    """A value out of range."""


class TimeError(Error, ValueError):
    """Time running backwards or past 50 days, or a window outside the run."""


class InputError(Error):
    """An unknown part, board, key, pin or rule, or a file that cannot be read, understood or written."""


class StateError(Error):
    """A closed chip, a call that an open VCD log forbids, or a report on a chip that was sent nothing."""


class LibraryError(Error):
    """The C library is missing or too old, or has failed."""


class ScriptError(Error):
    """A MicroPython script crashed, used something that is not simulated, or sent the chip nothing."""
