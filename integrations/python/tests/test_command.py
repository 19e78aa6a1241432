"""``python3 -m htm16xx``, as a process."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import Write

import htm16xx
from htm16xx._location import LIBRARY

REPOSITORY = Path(__file__).resolve().parents[3]
PINS = "--chip TM1638 --stb 13 --clk 14 --dio 12"


def command(arguments: str, folder: Path, **settings: str) -> "subprocess.CompletedProcess[str]":
    environment = {**os.environ, "PYTHONPATH": str(Path(htm16xx.__file__).parents[1]), **settings}
    return subprocess.run(
        [sys.executable, "-m", "htm16xx", *shlex.split(arguments)], cwd=folder, env=environment, capture_output=True, text=True)


def test_the_manuals_commands_print_what_it_shows() -> None:
    manual = (REPOSITORY / "docs/python.md").read_text()
    samples = re.findall(r"```sh\npython3 -m htm16xx ([^\n]*)\n```\n\n```text\n(.*?)```", manual, re.S)

    assert samples
    for arguments, shown in samples:
        pattern = "".join(r"(.*\n)*?" if line == "..." else re.escape(line) + "\n" for line in shown.splitlines())
        printed = command(arguments, REPOSITORY).stdout
        assert re.fullmatch(pattern, printed), printed


def test_the_manuals_python_runs() -> None:
    (sample,) = re.findall(r"```python\n(.*?)```", (REPOSITORY / "docs/python.md").read_text(), re.S)

    exec(sample, {})


@pytest.mark.parametrize("pin_time", ["2us", "250ns"])
def test_the_report_is_what_the_tool_prints_for_the_log(write: Write, pin_time: str) -> None:
    folder = write("from driver import *\nshow(4, 2)\ntime.sleep_ms(30)\nfirst_key_byte()").parent
    ours = command(f"main.py {PINS} --press K3/KS1@1ms --pin-time {pin_time} --for 50ms --vcd run.vcd", folder)
    tool = os.environ.get("HTM16XX_TOOL", "htm16xx")
    theirs = subprocess.run([tool, "check", "run.vcd"], cwd=folder, capture_output=True, text=True)

    # The heading differs, and a log names no code.
    assert [line for line in ours.stdout.splitlines()[2:] if not line.startswith("    in ")] == theirs.stdout.splitlines()[2:]
    assert ours.returncode == theirs.returncode == (pin_time == "250ns")


@pytest.mark.parametrize(("options", "status", "words"), [
    ("", 0, "PASS: 0 errors, 1 warning"),
    ("--strict", 1, "FAIL: 0 errors, 1 warning"),
    ("--strict --ignore read-wait,reserved-bits", 0, "PASS: 0 errors, 0 warnings"),
    ("--press S1@5ms..1s --bounce 1ms --fosc 450kHz --phase 0.5ms", 0, "key byte 1\n"),
    ("--press S1@5ms", 0, "taken to be led-and-key"),
    ("--press S16", 0, "taken to be qyf"),
    ("--press S1 --board qyf", 0, "key byte 4\n"),
    ("--press S5 --pull-up none --strict --ignore reserved-bits", 1, "slow-rise"),
    ("--press S5 --pull-up 47k --capacitance 1nF", 0, "key byte 0\n"),
])
def test_options_take_effect(write: Write, options: str, status: int, words: str) -> None:
    script = write("from driver import *\nshow(1)\nsend(0xBF)\ntime.sleep_ms(30)\nprint('key byte', first_key_byte())")
    result = command(f"main.py {PINS} {options}", script.parent)

    assert (result.returncode, result.stderr) == (status, "") and words in result.stdout


@pytest.mark.parametrize(("arguments", "words"), [
    (f"main.py {PINS}", "ZeroDivisionError"),
    (f"driver.py {PINS}", "sent the chip no transaction"),
    (f"absent.py {PINS}", "absent.py: cannot be read"),
    (f"firmware.elf {PINS}", "is not Python source"),
    (f"main.py {PINS} --vcd main.py", "not replaced"),
    (f"main.py {PINS} --for 5", "'5': give a time"),
    (f"main.py {PINS} --press S1@20", "give each time its unit"),
    (f"main.py {PINS} --stb 15", "--stb is given twice"),
    ("main.py --chip TM1637 --stb 13 --clk 14 --dio 12", "has no STB"),
    ("main.py --chip TM1683 --stb 13 --clk 14 --dio 12", "Did you mean TM1638"),
])
def test_what_cannot_run_exits_2_with_one_message(write: Write, arguments: str, words: str) -> None:
    write("\x7fELF\0", "firmware.elf")
    result = command(arguments, write("from driver import *\nshow(1)\n1 / 0").parent)

    assert (result.returncode, result.stdout, result.stderr.count("error: ")) == (2, "", 1)
    assert words in result.stderr and "Traceback" not in result.stderr


@pytest.mark.parametrize(("content", "words"), [(None, "the C library is not at"), ("damaged", "not for this system")])
def test_a_missing_or_damaged_library_is_named(write: Write, content: str, words: str) -> None:
    folder = write("").parent
    if content:
        write(content, LIBRARY)
    result = command(f"main.py {PINS}", folder, HTM16XX_NATIVE=str(folder))

    assert result.returncode == 2 and words in result.stderr and "dotnet publish" in result.stderr
