"""Tests of a driver and of a MicroPython script, as you would write them. Run them with pytest."""

from pathlib import Path

from htm16xx import MS, US, Chip, Press, run_script


def send(chip: Chip, data: list[int], delay: int) -> None:
    """The driver under test. Yours would have these calls behind its GPIO and delay functions."""
    chip.set_stb(0)
    for byte in data:
        for bit in range(8):
            chip.set_clk(0)
            chip.set_dio(byte >> bit & 1)
            chip.advance(delay)
            chip.set_clk(1)
            chip.advance(delay)
    chip.set_stb(1)
    chip.advance(delay)


def test_the_driver_shows_42() -> None:
    chip = Chip("TM1638", "led-and-key")
    send(chip, [0xC0, 0x66, 0x00, 0x5B] + [0] * 13, delay=1 * US)
    send(chip, [0x8F], delay=1 * US)

    assert chip.text == "42"
    assert chip.findings == []


def test_a_hasty_driver_is_caught() -> None:
    chip = Chip("TM1638")
    send(chip, [0x40], delay=US // 4)

    assert chip.findings[0].rule == "clk-pulse-width"


def test_the_script_counts_presses() -> None:
    chip = Chip("TM1638", "led-and-key", bounce=2 * MS)
    presses = [Press("S1", 20 * MS, 60 * MS), Press("S1", 100 * MS, 140 * MS)]
    report = run_script(Path(__file__).parent / "counter/main.py", chip, stb=13, clk=14, dio=12, presses=presses)

    assert report.passed, report.text
    assert chip.text == "       2"
