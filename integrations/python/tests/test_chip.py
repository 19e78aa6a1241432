"""The Python face of the C library. Expected values are the datasheets'."""

import copy
import ctypes
import math
import re
from pathlib import Path
from typing import Callable

import pytest

import htm16xx
from htm16xx import MS, NS, US, ArgumentError, Chip, InputError, Severity, SpiHost, StateError, TimeError, _library

REPOSITORY = Path(__file__).resolve().parents[3]
HEADER = re.sub(r"/\*.*?\*/", "", (REPOSITORY / "Simulator.Native/htm16xx.h").read_text(), flags=re.S)


def show_12(chip: Chip) -> None:
    chip.send([0xC0, 0x06, 0x01, 0x5B] + [0] * 13)
    chip.send(b"\x8b")


def test_the_bindings_are_the_headers() -> None:
    declared = dict(re.findall(r"htm16xx_status htm16xx_(\w+)\(([^)]*)\)", HEADER))
    constants = {name: int(value) for name, value in re.findall(r"HTM16XX_(\w+) (?:= |\()(-?\d+)", HEADER)}
    ours = {name: value for name, value in vars(_library).items() if name.isupper() and isinstance(value, int)}
    widths = {"int": 4, "int32_t": 4, "htm16xx_time": 8, "size_t": ctypes.sizeof(ctypes.c_size_t)}

    assert len(ours) > 20 and ours.items() <= constants.items()
    for name, parameters in _library.SIGNATURES.items():
        expected = [ctypes.sizeof(ctypes.c_void_p) if "*" in each else widths[each.split()[0]] for each in declared[name].split(",")]
        assert [ctypes.sizeof(each) for each in parameters] == expected, name


def test_the_version_is_the_projects() -> None:
    version = re.findall(r"<Version>(.*)</Version>", (REPOSITORY / "Directory.Build.props").read_text())[0]

    assert f'\nversion = "{version}"\n' in (REPOSITORY / "integrations/python/pyproject.toml").read_text()


def test_the_state_can_be_read(chip: Chip) -> None:
    assert (chip.part, chip.ram, chip.display_on, chip.now, chip.leds) == ("TM1638", [None] * 16, False, 0, [])
    show_12(chip)
    chip.advance(20 * MS)

    assert (chip.text, chip.leds, chip.brightness, chip.grids, chip.transactions) == ("12", ["LED1"], 3, 8, 2)
    assert chip.display_on and chip.ram[:4] == [0x06, 0x01, 0x5B, 0x00] and chip.output("STB") == 1
    assert chip.drawing.count("|") == 4
    assert "TM1637" in htm16xx.part_names()

    # A frame is nine slots of 528 us, and the duty is 10/16 of one.
    assert chip.on_time(2, 1, chip.now - 9 * 528 * US, chip.now) == 330 * US


def test_keys_and_pads_are_read(chip: Chip) -> None:
    chip.press("S2")
    chip.advance(20 * MS)
    assert chip.read_keys() == b"\x00\x01\x00\x00"
    chip.release("S2")
    chip.advance(20 * MS)
    assert chip.read_keys() == bytes(4)
    assert Chip("TM1649").read_touch() == 0xA0FF


def test_pins_act_at_their_times_and_findings_have_their_fields(chip: Chip) -> None:
    chip.set_stb(0, 1 * US)
    for bit in range(8):
        chip.set_clk(0, (2 + bit) * US)
        chip.set_dio(0x40 & 1 << bit)
        chip.set_clk(1, (2.25 + bit) * US)
    assert chip.in_transaction
    chip.set_stb(1, 20 * US)
    chip.release_dio()

    (finding,) = chip.findings
    assert (finding.rule, finding.severity, finding.occurrences, finding.first_time) == ("clk-pulse-width", Severity.ERROR, 8, 2250 * NS)
    assert "250 ns" in finding.message and finding.message in str(finding) and "delay" in finding.fix and finding.part_of is None
    assert chip.read_dio() == 1
    assert not chip.report() and "FAIL: 1 error" in chip.report().text
    assert chip.report(ignore=["clk-pulse-width"])


def test_a_chip_that_was_sent_nothing_never_passes(chip: Chip) -> None:
    with pytest.raises(StateError, match="no transaction"):
        chip.report()


def test_the_report_guesses_a_board_from_earlier_displays_too() -> None:
    chip = Chip("TM1638")

    # On the QYF module a segment has a grid, and the leftmost digit is SEG8. These are 12345678, and then a blank display.
    digits = [0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F]
    rows = [sum((digit >> segment & 1) << (7 - place) for place, digit in enumerate(digits)) for segment in range(8)]
    chip.send([0xC0, *(byte for row in rows for byte in (row, 0))])
    chip.send([0x8F])
    chip.advance(50 * MS)
    chip.send([0xC0] + [0] * 16)

    assert "wired as qyf (a guess" in chip.report().text


def test_a_snapshot_goes_back_and_a_log_appears(chip: Chip, tmp_path: Path) -> None:
    start = chip.save()
    with chip.log_vcd(tmp_path / "\u7535.vcd"):
        show_12(chip)
        with pytest.raises(StateError):
            chip.restore(start)
    chip.restore(start)

    assert (chip.now, chip.text) == (0, "")
    assert "$enddefinitions" in (tmp_path / "\u7535.vcd").read_text()


def test_without_a_pull_up_a_key_is_lost() -> None:
    chip = Chip("TM1638", pull_up_ohms=math.inf)
    chip.press("K3/KS2")
    chip.advance(20 * MS)

    assert chip.read_keys() == bytes(4)
    assert [finding.rule for finding in chip.findings] == ["slow-rise"]


@pytest.mark.parametrize(("mode", "rules"), [(3, []), (0, ["read-wait"])])
def test_spi_reads_keys(chip: Chip, mode: int, rules: list[str]) -> None:
    spi = SpiHost(chip, mode=mode, lsb_first=True, rate_hz=1e6)
    chip.press("S1")
    chip.advance(20 * MS)
    spi.select()
    spi.transfer([0x42])
    chip.advance(2 * US)
    keys = spi.transfer(b"\xff\xff") + spi.read(2)
    spi.deselect()

    assert keys == b"\x01\x00\x00\x00"
    assert [finding.rule for finding in chip.findings if finding.part_of is None] == rules


@pytest.mark.parametrize(("mistake", "error", "words"), [
    (lambda chip: Chip("TM1683"), InputError, "Did you mean TM1638"),
    (lambda chip: Chip("TM1638", oscillator_hz=5), ArgumentError, "1 kHz"),
    (lambda chip: Chip("TM1638", pull_up_ohms=2**32 + 1000), ArgumentError, "pull_up_ohms"),
    (lambda chip: chip.press("S9"), InputError, "S9"),
    (lambda chip: chip.press("S1\0"), ArgumentError, "NUL"),
    (lambda chip: chip.advance(-1), TimeError, "backwards"),
    (lambda chip: chip.set_clk(0, 2**64 + 5), TimeError, "50 days"),
    (lambda chip: chip.advance(0.02), ArgumentError, "Times are picoseconds"),
    (lambda chip: chip.send([0xC0, 256]), ArgumentError, "256 is not a byte"),
    (copy.copy, TypeError, "Use save and restore"),
    (lambda chip: chip.send(0x8F), TypeError, "not iterable"),
    (lambda chip: chip.restore(Chip("TM1638").save()), ArgumentError, "another chip"),
    (lambda chip: chip.report(ignore=["read-wiat"]), InputError, "read-wait"),
    (lambda chip: SpiHost(chip, mode=4, lsb_first=True, rate_hz=1), ArgumentError, "0 to 3"),
    (lambda chip: SpiHost(chip, mode=3, lsb_first=True, rate_hz=0).read(1), ArgumentError, "100 MHz"),
])
def test_a_mistake_is_an_exception_and_changes_nothing(
    chip: Chip, mistake: Callable[[Chip], object], error: type[Exception], words: str,
) -> None:
    with pytest.raises(error, match=words):
        mistake(chip)
    assert chip.now == 0


def test_a_closed_chip_says_so() -> None:
    with Chip("TM1638") as chip:
        chip.advance(1)
    chip.close()
    with pytest.raises(StateError, match="closed"):
        chip.advance(1)
