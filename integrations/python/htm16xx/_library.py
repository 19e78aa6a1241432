"""htm16xx.h in ctypes. A status that is not OK becomes an exception."""

import ctypes
import functools
import os
from ctypes import POINTER, c_char_p, c_int, c_int32, c_int64, c_size_t, c_uint16, c_uint32, c_void_p
from typing import Any, Callable, Union

from . import _location
from ._errors import ArgumentError, InputError, LibraryError, StateError, TimeError

Name = Union[str, "os.PathLike[str]"]

UNKNOWN = -1
NO_PULL_UP = -1
DIN_TIED_TO_DOUT, OMS_GROUNDED, LSC_GROUNDED = 1, 2, 4
SPI_LSB_FIRST, SPI_MOSI_DIRECT = 4, 8
REPORT_STRICT, REPORT_COLOUR = 1, 2
REGISTER_DISPLAY_ON, REGISTER_BRIGHTNESS, REGISTER_GRIDS, REGISTER_IN_TRANSACTION = range(100, 104)
FINDING_SEVERITY, FINDING_OCCURRENCES, FINDING_FIRST_TIME = range(200, 203)
FINDING_RULE, FINDING_MESSAGE, FINDING_FIX, FINDING_SUMMARY, FINDING_PART_OF = range(300, 305)
ERROR_HANDLE, ERROR_ARGUMENT, ERROR_TIME, ERROR_BUFFER, ERROR_INPUT, ERROR_STATE = range(1, 7)

CodeAt = ctypes.CFUNCTYPE(None, c_void_p, c_int64, c_void_p, c_size_t)


class Options(ctypes.Structure):
    _fields_ = [
        ("size", c_uint32), ("flags", c_uint32), ("oscillator_hz", c_int64), ("phase", c_int64), ("bounce", c_int64),
        ("pull_up_ohms", c_int32), ("line_picofarads", c_int32),
    ]


class ReportOptions(ctypes.Structure):
    _fields_ = [
        ("size", c_uint32), ("flags", c_uint32), ("name", c_char_p), ("description", c_char_p), ("notes", c_char_p),
        ("ignored", c_char_p), ("code_at", CodeAt), ("context", c_void_p),
    ]


class _ShortBuffer(LibraryError):
    pass


_ERRORS = {
    ERROR_ARGUMENT: ArgumentError, ERROR_TIME: TimeError, ERROR_BUFFER: _ShortBuffer, ERROR_INPUT: InputError, ERROR_STATE: StateError,
}
_HANDLE = c_void_p
_BUFFER = (c_void_p, c_size_t, POINTER(c_size_t))

SIGNATURES: dict[str, tuple[Any, ...]] = {
    "create": (c_char_p, c_char_p, POINTER(Options), POINTER(_HANDLE)),
    "destroy": (_HANDLE,),
    "part_names": _BUFFER,
    "part_name": (_HANDLE, *_BUFFER),
    "set_stb": (_HANDLE, c_int64, c_int),
    "set_clk": (_HANDLE, c_int64, c_int),
    "set_dio": (_HANDLE, c_int64, c_int),
    "release_dio": (_HANDLE, c_int64),
    "read_dio": (_HANDLE, c_int64, POINTER(c_int)),
    "set_touch_clock": (_HANDLE, c_int64, c_int),
    "advance_to": (_HANDLE, c_int64),
    "advance": (_HANDLE, c_int64),
    "now": (_HANDLE, POINTER(c_int64)),
    "press_key": (_HANDLE, c_char_p),
    "release_key": (_HANDLE, c_char_p),
    "send": (_HANDLE, c_char_p, c_size_t),
    "read_keys": (_HANDLE, *_BUFFER),
    "read_touch": (_HANDLE, POINTER(c_uint16)),
    "spi_select": (_HANDLE, c_int),
    "spi_transfer": (_HANDLE, c_int, c_int32, c_char_p, c_void_p, c_size_t),
    "spi_deselect": (_HANDLE,),
    "ram": (_HANDLE, *_BUFFER),
    "register": (_HANDLE, c_int, POINTER(c_int)),
    "output": (_HANDLE, c_char_p, POINTER(c_int)),
    "on_time": (_HANDLE, c_int, c_int, c_int64, c_int64, POINTER(c_int64)),
    "panel_text": (_HANDLE, *_BUFFER),
    "panel_leds": (_HANDLE, *_BUFFER),
    "panel_drawing": (_HANDLE, *_BUFFER),
    "transaction_count": (_HANDLE, POINTER(c_int64)),
    "finding_count": (_HANDLE, POINTER(c_size_t)),
    "finding_value": (_HANDLE, c_size_t, c_int, POINTER(c_int64)),
    "finding_text": (_HANDLE, c_size_t, c_int, *_BUFFER),
    "report": (_HANDLE, POINTER(ReportOptions), POINTER(c_int), *_BUFFER),
    "save": (_HANDLE, POINTER(_HANDLE)),
    "restore": (_HANDLE, _HANDLE),
    "destroy_snapshot": (_HANDLE,),
    "start_vcd": (_HANDLE, c_char_p),
    "finish_vcd": (_HANDLE,),
}


@functools.cache
def load() -> ctypes.CDLL:
    """Not before the first chip, so that a test runner which forks can import the package first."""
    places = _location.places()
    path = next((place for place in places if place.is_file()), None)
    remedy = "Build it with 'dotnet publish Simulator.Native -c Release -o FOLDER', and set HTM16XX_NATIVE to that folder."
    if path is None:
        raise LibraryError(f"the C library is not at {places[0]}. {remedy}")
    try:
        # PyDLL keeps the interpreter's lock, which is quicker, and keeps two threads out of one chip.
        library = ctypes.PyDLL(str(path))
        library.htm16xx_error_message.restype = c_char_p
        for name, parameters in SIGNATURES.items():
            function = getattr(library, "htm16xx_" + name)
            function.argtypes = parameters
            function.errcheck = _check
    except (OSError, AttributeError) as failure:
        raise LibraryError(f"{path} is too old, or not for this system ({failure}). {remedy}") from None
    return library


def _check(status: int, *_: object) -> None:
    if status == 0:
        return
    if status == ERROR_HANDLE:
        raise StateError("the chip is closed.")
    raise _ERRORS.get(status, LibraryError)(load().htm16xx_error_message().decode())


def fit(number: float, bits: int = 64) -> int:
    """ctypes would wrap a number that is too large into a legal one. The nearest that fits is refused by the library."""
    limit = 1 << (bits - 1)
    if -limit <= number < limit:
        return round(number)
    return limit - 1 if number > 0 else -limit


def encode(name: Name) -> bytes:
    text = os.fspath(name)
    if "\0" in text:
        raise ArgumentError(f"{text!r} has a NUL in it.")
    return text.encode(errors="replace")


def number(kind: Any, function: Callable[..., None], *arguments: object) -> int:
    """The result of a function whose last parameter points to a number or a handle."""
    result = kind()
    function(*arguments, result)
    return int(result.value)


def array(kind: Any, function: Callable[..., None], *arguments: object) -> Any:
    """The result of a function whose last parameters are a buffer, its capacity and the capacity needed."""
    needed = c_size_t(4096)
    while True:
        buffer = (kind * needed.value)()
        try:
            function(*arguments, buffer, len(buffer), needed)
            return buffer[:needed.value]
        except _ShortBuffer:
            continue


def text(function: Callable[..., None], *arguments: object) -> str:
    with_nul: bytes = array(ctypes.c_char, function, *arguments)
    return with_nul[:-1].decode()
