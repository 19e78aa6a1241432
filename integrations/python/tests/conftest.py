import textwrap
from pathlib import Path
from typing import Any, Callable

import pytest

from htm16xx import MS, Chip, Report, run_script

# What most scripts in these tests start with.
DRIVER = """
from machine import Pin
import time
stb, clk, dio = Pin(13, Pin.OUT, value=1), Pin(14, Pin.OUT, value=1), Pin(12, Pin.OUT)

def put(byte):
    for bit in range(8):
        clk(0)
        dio(byte >> bit & 1)
        clk(1)

def send(*data):
    stb(0)
    for byte in data:
        put(byte)
    stb(1)

def show(*digits):
    ram = [0] * 16
    ram[:2 * len(digits):2] = [b"\\x3f\\x06\\x5b\\x4f\\x66\\x6d\\x7d\\x07\\x7f\\x6f"[digit] for digit in digits]
    send(0xC0, *ram)
    send(0x8F)

def first_key_byte():
    stb(0)
    put(0x42)
    dio.init(Pin.IN, Pin.PULL_UP)
    byte = 0
    for bit in range(8):
        clk(0)
        clk(1)
        byte |= dio() << bit
    stb(1)
    dio.init(Pin.OUT)
    return byte
"""

Write = Callable[..., Path]
Run = Callable[..., Report]


@pytest.fixture
def chip() -> Chip:
    return Chip("TM1638", "led-and-key")


@pytest.fixture
def write(tmp_path: Path) -> Write:
    """Writes a file beside driver.py."""
    def write_file(source: str, name: str = "main.py") -> Path:
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(source), encoding="utf-8")
        return path

    write_file(DRIVER, "driver.py")
    return write_file


@pytest.fixture
def run(write: Write, chip: Chip) -> Run:
    """Runs a script for 100 ms, with the chip on the driver's pins."""
    def run_source(source: str, **options: Any) -> Report:
        usual: dict[str, Any] = {"chip": chip, "stb": 13, "clk": 14, "dio": 12, "duration": 100 * MS}
        return run_script(write(source), **{**usual, **options})

    return run_source
