"""How scripts are loaded, timed and ended."""

import re
import sys
import time

import pytest
from conftest import Run, Write

from htm16xx import MS, NS, SECOND, US, ArgumentError, Chip, InputError, Press, ScriptError

Output = pytest.CaptureFixture[str]


def test_a_pin_call_costs_the_stated_time(run: Run, chip: Chip) -> None:
    report = run("from driver import *\nshow(4, 2)", pin_time=300 * NS)

    # CLK is low for two calls, and high for one.
    assert "MicroPython, 300 ns a pin call, STB=13 CLK=14 DIO=12" in report.text
    assert "CLK held a level for 300 ns at worst" in report.text and re.search(r"clk-frequency +900 ns", report.text)
    assert "    in put (driver.py:8), from send (driver.py:15), from show (driver.py:21)\n" in report.text
    assert chip.text == "42" and not report.passed


@pytest.mark.parametrize("loop", [
    "while True: pass",
    "while 1: x = 1",
    "while True: time.sleep_ms(0)",
    "while True: time.ticks_ms()",
    "while Pin(2, Pin.IN, Pin.PULL_UP).value(): pass",
    "for _ in range(10**12): pass",
    "any(False for _ in range(10**12))",
    "while True:\n  try: time.sleep(1)\n  except: print('caught')",
    "try:\n  while True: time.sleep(1)\nfinally: show(0)",
    "try: time.sleep(1e6)\nexcept BaseException: raise RuntimeError()",
    "import machine\nmachine.lightsleep()",
])
def test_an_endless_script_ends_with_the_run_and_leaves_the_display_alone(run: Run, chip: Chip, capsys: Output, loop: str) -> None:
    assert run("from driver import *\nshow(7)\n" + loop, duration=20 * MS)
    assert (chip.now, chip.text, capsys.readouterr().out) == (20 * MS, "7", "")


@pytest.mark.parametrize("duration", range(1000 * US, 2000 * US, 77 * US))
def test_a_transaction_under_way_is_finished(run: Run, chip: Chip, duration: int) -> None:
    run("from driver import *\nwhile True: show(1)", duration=duration)

    assert chip.findings == [] and not chip.in_transaction and duration <= chip.now < duration + 900 * US


def test_a_transaction_that_never_ends_does_not_hold_the_run(run: Run, chip: Chip) -> None:
    run("from driver import *\nshow(1)\nstb(0)", duration=10 * MS, pin_time=1 * NS)

    assert chip.now == 60 * MS


@pytest.mark.parametrize(("rest", "is_noted"), [
    ("", True), ("while True: time.sleep(1)", True), ("stb(1)", False), ("while True: put(0); time.sleep_ms(30)", False),
])
def test_a_transaction_that_the_script_leaves_open_is_laid_at_its_door(run: Run, rest: str, is_noted: bool) -> None:
    report = run("from driver import *\nshow(1)\nstb(0), put(0xC0)\n" + rest)

    assert ("left its last transaction open" in report.text and "should raise STB" in report.text) == is_noted


@pytest.mark.parametrize(("delay", "presses", "length"), [
    (0, [], 2 * SECOND), (3, [], 4020 * MS), (0, [Press("S1", 1 * SECOND, 7 * SECOND)], 8 * SECOND),
])
def test_the_default_run_outlasts_the_first_transaction_and_the_last_press(
    run: Run, chip: Chip, delay: int, presses: list[Press], length: int,
) -> None:
    report = run(f"from driver import *\ntime.sleep({delay})\nshow(1)\nwhile True: time.sleep(1)", duration=None, presses=presses)

    assert chip.now == length and "give a longer --for" in report.text


def test_sleeps_and_ticks_are_in_simulated_time(run: Run, capsys: Output) -> None:
    run("""
        from driver import show
        import utime
        from time import *
        start = ticks_us()
        sleep(0.25), sleep_ms(3), utime.sleep_us(40), sleep_ms(-5)
        print(ticks_diff(ticks_us(), start))
        deadline = ticks_add(ticks_ms(), 5)
        while ticks_diff(deadline, ticks_ms()) > 0:
            pass
        print(ticks_ms(), ticks_add(0, -1), ticks_diff(3, 2**30 - 1))
        start = ticks_us()
        for _ in range(101):
            pass
        print(ticks_diff(ticks_us(), start))
        sleep(3600)
        print(time(), localtime(), mktime(localtime()))
        show(1)
        """, duration=4000 * SECOND)

    # 1 January 2000 was a Saturday.
    assert capsys.readouterr().out == "253042\n258 1073741823 4\n202\n3600 (2000, 1, 1, 1, 0, 0, 5, 1) 3600\n"


def test_presses_reach_the_script_and_those_that_overlap_are_one(run: Run, capsys: Output) -> None:
    run("""
        from driver import *
        for _ in range(5):
            print(first_key_byte())
            time.sleep_ms(20)
        """, presses=[Press("S1", 5 * MS, 28 * MS), Press("s1", 10 * MS, 50 * MS), Press("S5", 65 * MS)])

    assert capsys.readouterr().out.split() == ["0", "1", "1", "0", "16"]


def test_a_press_after_the_script_has_ended_is_noted(run: Run) -> None:
    assert "before a key was pressed" in run("from driver import *\nshow(1)", presses=[Press("S1", 50 * MS)]).text


def test_modules_come_from_beside_the_script_and_from_lib_and_leave_no_trace(run: Run, write: Write, capsys: Output) -> None:
    write("from .inner import wait", "lib/package/__init__.py")
    write("from time import sleep_ms as wait\nprint('loaded')", "lib/package/inner.py")
    script = write("from utime import ticks_ms", "plain/module.py")
    before = (sys.path[:], sys.meta_path[:])
    for _ in range(2):
        assert run("import package, plain.module, driver, ustruct, colorsys\npackage.wait(1)\ndriver.show(ustruct.calcsize('b'))")

    assert capsys.readouterr().out == "loaded\nloaded\n"
    assert before == (sys.path, sys.meta_path) and sys.modules["time"] is time
    assert not {"machine", "driver", "package", "package.inner", "plain"} & sys.modules.keys()
    assert not list(script.parent.parent.rglob("__pycache__"))


def test_what_micropythons_compiler_knows_is_known(run: Run, chip: Chip) -> None:
    report = run("""
        from driver import show
        _TWO = const(2)

        @micropython.viper
        def second(buffer: ptr8, unused: NotDefined) -> uint:
            return uint(ptr8(buffer)[1])

        @micropython.native
        def main():
            show(second(bytearray([3, 4]), 0), _TWO)

        if __name__ == "__main__":
            main()
        """)

    assert chip.text == "42" and "native or viper" in report.text


@pytest.mark.parametrize(("fault", "words"), [
    ("send(None)", r'stopped at .*main.py", line 3.*driver.py", line 9, in put.*TypeError'),
    ("def broken(:", r'main.py", line 3.*SyntaxError'),
    ("time.sleep_ms(1.5)", "TypeError"),
    ("import sys; sys.exit(3)", "SystemExit: 3"),
    ("import network", "'network' is not simulated"),
    ("from machine import ADC\ntry: ADC(26)\nexcept: show(2)", r"machine.ADC is not simulated. It is used in main.py:4"),
    ("import machine; machine.mem32[0] = 1", "machine.mem32 is not simulated"),
    ("import uasyncio as asyncio; asyncio.run(None)", "uasyncio.run is not simulated"),
    ("import uasyncio\nasync def main(): pass\nuasyncio.run(main())", "uasyncio.run is not simulated"),
    ("import uselect; uselect.poll()", "uselect.poll is not simulated"),
    ("import os; os.ilistdir()", "'os' is Python's own"),
    ("bytearray(1)[0] = ~1", "Write '& 0xFF'"),
    ("try: shwo(2)\nexcept Exception: pass", r'caught this, and then sent the chip nothing more.*main.py", line 3.*NameError'),
    ("while True:\n  try: show(1 // 0)\n  except: time.sleep_ms(9)", "caught this.*ZeroDivisionError"),
    ("dio.irq(print)", "an interrupt from one of the chip's pins is not simulated"),
])
def test_a_script_that_cannot_go_on_gets_no_verdict(run: Run, fault: str, words: str) -> None:
    with pytest.raises(ScriptError, match=re.compile(words, re.S)) as caught:
        run("from driver import *\nshow(1)\n" + fault)

    assert "standins" not in str(caught.value) and "loader.py" not in str(caught.value)


@pytest.mark.parametrize(("block", "words"), [
    ("try: send(None)\nexcept (OSError, Exception): stb(1), show(2)", "put (driver.py:9), so the rest of that try block did not run: Type"),
    ("try: import network\nexcept ImportError: pass", "No module named 'network'"),
    ("try: import network\nexcept: pass", "No module named 'network'"),
    ("import machine\ntry: machine.I2C(0, 1, 2).readfrom(0x68, 1)\nexcept OSError: pass", "nothing answers at 0x68"),
    ("for _ in range(3):\n  try: show(2), [][0]\n  except: pass", "main.py:4, so the rest of that try block did not run: IndexError"),
])
def test_an_exception_that_skips_code_is_noted_once(run: Run, block: str, words: str) -> None:
    report = run("from driver import *\nshow(1)\n" + block)

    assert report.text.count("The script caught") == 1 and words in report.text


@pytest.mark.parametrize("block", [
    "try: int('x')\nexcept ValueError: pass",
    "try:\n  try: int('x')\n  except: raise\nexcept ValueError: pass",
    "try: time.sleep(9)\nexcept: pass",
    "try: raise KeyboardInterrupt\nexcept KeyboardInterrupt: pass",
])
def test_an_exception_that_the_script_expects_is_not_noted(run: Run, block: str) -> None:
    assert "caught" not in run("from driver import *\nshow(1)\n" + block).text.split("\n", 1)[1]


@pytest.mark.parametrize("handler", ["except", "except KeyboardInterrupt"])
def test_a_script_cannot_catch_ctrl_c(run: Run, handler: str) -> None:
    with pytest.raises(KeyboardInterrupt):
        run(f"import driver, signal\ndriver.show(1)\ntry: signal.default_int_handler(signal.SIGINT, None)\n{handler}: pass")


def test_sys_and_gc_are_micropythons(run: Run, capsys: Output) -> None:
    report = run("""
        import gc, sys, driver
        from usys import *
        gc.collect()
        print(implementation.name, gc.mem_free() > 0, bool(sys.platform))
        try:
            int("x")
        except ValueError as failure:
            sys.print_exception(failure)
        driver.show(1)
        """)

    assert re.fullmatch(r'micropython True True\n.*main.py", line 7.*ValueError.*', capsys.readouterr().out, re.S)
    assert "The heap is not simulated" in report.text and "asks for sys.platform" in report.text


def test_what_is_only_imported_does_no_harm_nor_does_a_clean_exit(run: Run) -> None:
    assert run("from machine import ADC, reset\nimport asyncio, sys, driver\ndriver.show(1)\nsys.exit()")


@pytest.mark.parametrize(("source", "words"), [
    ("", "in 5 s. It used no pin"),
    ("from machine import Pin\nPin(2, Pin.OUT).on()", "the pins that it used are 2"),
    ("import driver", "STB=13 CLK=14 DIO=12"),
    ("from driver import *\nput(0x40)", "CLK moves while STB is high"),
    ("from machine import Pin\nPin(13).off()", r"writes to pin 13 \(STB\), and never makes it an output"),
])
def test_a_script_that_sends_nothing_never_passes(run: Run, source: str, words: str) -> None:
    with pytest.raises(ScriptError, match=words):
        run(source, duration=None)


def test_earlier_traffic_does_not_pass_a_silent_script(run: Run, chip: Chip) -> None:
    chip.send([0x40])
    with pytest.raises(ScriptError, match="no transaction"):
        run("")


@pytest.mark.parametrize(("options", "words"), [
    ({"stb": None}, "has an STB"),
    ({"dio": "GP13"}, "one pin twice"),
    ({"pin_time": 0}, "above zero"),
    ({"ignore": ["no-such"]}, "unknown rule"),
    ({"presses": [Press("S9")]}, "unknown key"),
    ({"presses": [Press("S1", 5, 5)]}, "end after it starts"),
    ({"presses": [Press("S1", 20, 60)]}, "Times are picoseconds"),
    ({"presses": [Press("S1", 1 * SECOND)]}, "after the run has ended"),
])
def test_wrong_options_are_refused_before_the_run(run: Run, capsys: Output, options: dict[str, object], words: str) -> None:
    with pytest.raises((ArgumentError, InputError), match=words):
        run("print('ran')", **options)
    assert capsys.readouterr().out == ""
