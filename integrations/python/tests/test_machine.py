"""The stand-ins for MicroPython's machine module."""

from typing import Optional

import pytest
from conftest import Run

from htm16xx import MS, Chip, Press, ScriptError

Output = pytest.CaptureFixture[str]

SPI_SCRIPT = """
from machine import Pin, SPI, SoftSPI
stb = Pin(13, Pin.OUT, value=1)
pins = dict(sck=Pin(14), mosi=Pin(12), miso=Pin(11))
right = dict(polarity=1, phase=1, firstbit=SPI.LSB)
spi = {spi}
for data in (b"\\x40", b"\\xc0\\x66\\x00\\x5b" + bytes(13), b"\\x8c"):
    stb.off()
    spi.write(data)
    stb.on()
import time
time.sleep_ms(20)
keys = bytearray(5)
stb.off()
{read}
stb.on()
print(keys[-4:].hex())
"""
SPLIT = "spi.write(b'\\x42'); spi.readinto(memoryview(keys)[1:], 0xFF)"
AT_ONCE = "spi.write_readinto(b'\\x42\\xff\\xff\\xff\\xff', keys)"

TM1637_SCRIPT = """
from machine import Pin
from time import sleep_us
clk, dio = Pin(14, Pin.OPEN_DRAIN, value=1), Pin(12, Pin.OPEN_DRAIN, value=1)

def move(pin, level):
    pin(level)
    sleep_us({delay})

def send(*data):
    move(dio, 0)
    for byte in data:
        for bit in range(9):
            move(clk, 0), move(dio, (byte | 256) >> bit & 1), move(clk, 1)
        print("ACK" if dio() == 0 else "none")
    move(clk, 0), move(dio, 0), move(clk, 1), move(dio, 1)

while True:
    send(0xC0, 0x06, 0xDB, 0x4F, 0x66, 0, 0)
    send(0x8F)
"""


def rules(chip: Chip) -> list[str]:
    return [finding.rule for finding in chip.findings if finding.part_of is None]


@pytest.mark.parametrize(("setup", "keys", "found"), [
    ("dio.init(Pin.IN)", 1, []),
    ("dio.init(mode=Pin.OPEN_DRAIN, pull=Pin.PULL_UP, value=1)", 1, []),
    ("Pin(12, Pin.IN)", 1, []),
    ("dio.mode(Pin.IN)", 1, []),
    ("dio.high()", 1, ["bus-contention"]),
    ("dio.init(Pin.OPEN_DRAIN)", 0, ["dio-not-released"]),
])
def test_the_mode_of_dio_decides_a_key_read(run: Run, chip: Chip, capsys: Output, setup: str, keys: int, found: list[str]) -> None:
    run(f"""
        from driver import *
        time.sleep_ms(20)
        stb.low()
        put(0x42)
        {setup}
        byte = 0
        for bit in range(8):
            clk.toggle()
            clk.toggle()
            byte |= dio.value() << bit
        stb.value(True)
        print(byte)
        """, presses=[Press("S1")])

    assert (int(capsys.readouterr().out), rules(chip)) == (keys, found)


@pytest.mark.parametrize(("named", "given"), [("'GP13'", 13), ("13", "gpio13"), ("'X1'", "x1"), ("Pin.board.D7", "D7"), ("Pin(13)", "13")])
def test_a_pin_has_several_names(run: Run, chip: Chip, named: str, given: object) -> None:
    run(f"import driver\nfrom machine import Pin\ndriver.stb = Pin({named}, Pin.OUT, value=1)\ndriver.show(5)", stb=given)

    assert chip.text == "5"


def test_other_pins_read_their_pulls_and_are_noted(run: Run, capsys: Output) -> None:
    report = run("""
        from driver import *
        led = Pin("LED", Pin.OUT)
        led.toggle()
        Pin(2).irq(print, Pin.IRQ_FALLING)
        print(Pin(2, Pin.IN, Pin.PULL_UP)(), Pin(3, Pin.IN, Pin.PULL_DOWN)(), Pin(4, Pin.IN)(), led())
        show(1)
        """)

    assert capsys.readouterr().out == "1 0 0 1\n"
    assert "note: Nothing is simulated on pins LED, 2, 3, 4:" in report.text


def test_keys_may_be_read_on_a_pin_of_their_own(run: Run, chip: Chip, capsys: Output) -> None:
    run("""
        from driver import *
        time.sleep_ms(20)
        stb(0), put(0x42), dio(1)
        for _ in range(3):
            clk(0), clk(1), print(Pin(11, Pin.IN)())
        stb(1)
        """, dout=11, presses=[Press("S1")])

    assert (capsys.readouterr().out.split(), rules(chip)) == (["1", "0", "0"], [])


@pytest.mark.parametrize(("spi", "read"), [
    ("SPI(1, 1_000_000, **right, **pins)", SPLIT),
    ("SPI(1, baudrate=250_000, **right, **pins)", AT_ONCE),
    ("SPI(1); spi.init(baudrate=500_000, **right)", SPLIT),
    ("SoftSPI(baudrate=8_000_000, **right, **pins)", SPLIT),
    ("SPI(1, 500_000, **right, sck=14, mosi=12, miso=12)", "spi.write(b'\\x42'); Pin(12, Pin.IN); keys = spi.read(4)"),
])
def test_spi_with_right_settings_shows_and_reads(run: Run, chip: Chip, capsys: Output, spi: str, read: str) -> None:
    run(SPI_SCRIPT.format(spi=spi, read=read), presses=[Press("S2")])

    assert (chip.text, capsys.readouterr().out, chip.findings) == ("42", "00010000\n", [])


@pytest.mark.parametrize(("spi", "read", "rule"), [
    ("SPI(1, 500_000, polarity=1, phase=1, **pins)", SPLIT, "bit-order"),
    ("SPI(1, firstbit=SPI.LSB, **pins)", SPLIT, "read-wait"),
    ("SPI(1, 1_500_000, **right, **pins)", SPLIT, "clk-pulse-width"),
    ("SPI(1, **right, **pins)", AT_ONCE, "read-wait"),
    ("SPI(1, **right, **pins)", "spi.write(b'\\x42'); spi.read(4)", "dio-not-released"),
    ("SPI(1, **right, sck=14, mosi=12, miso=12)", SPLIT, "bus-contention"),
])
def test_spi_with_wrong_settings_is_found(run: Run, chip: Chip, spi: str, read: str, rule: str) -> None:
    report = run(SPI_SCRIPT.format(spi=spi, read=read), presses=[Press("S2")], strict=True)

    assert rules(chip) == [rule] and not report.passed


@pytest.mark.parametrize("spi", ["SPI(0, sck=Pin(2), mosi=Pin(3))", "SPI(0)"])
def test_another_spi_bus_does_not_reach_the_chip(run: Run, chip: Chip, spi: str) -> None:
    report = run(f"from driver import *\nfrom machine import SPI\nspi = {spi}\nshow(3)\nstb(0), spi.write(b'\\x01'), stb(1)")

    assert chip.text == "3" and "SPI 0 does not drive the chip's CLK and DIO" in report.text


def test_a_two_wire_part_needs_no_stb_and_its_last_frame_is_finished(run: Run, capsys: Output) -> None:
    chip = Chip("TM1637", "clock")
    run(TM1637_SCRIPT.format(delay=5), chip=chip, stb=None, duration=5 * MS)

    assert (chip.text, chip.findings) == ("12:34", [])
    assert set(capsys.readouterr().out.split()) == {"ACK"}


@pytest.mark.parametrize(("delay", "passes"), [(100, True), (20, False)])
def test_a_module_with_10_nf_needs_long_delays(run: Run, delay: int, passes: bool) -> None:
    report = run(TM1637_SCRIPT.format(delay=delay), chip=Chip("TM1637", line_picofarads=10_000), stb=None)

    assert report.passed == passes and "only DIO is slowed" in report.text


@pytest.mark.parametrize("i2c", ["I2C(0, scl=Pin(14), sda=Pin(12), freq=100_000)", "SoftI2C(Pin(14), Pin(12))", "I2C(0)"])
def test_a_tm1650_works_on_i2c(run: Run, capsys: Output, i2c: str) -> None:
    chip = Chip("TM1650")
    run(f"""
        from machine import I2C, Pin, SoftI2C
        import time
        i2c = {i2c}
        for place, shape in enumerate(b"\\x06\\x5b\\x4f\\x66"):
            i2c.writeto(0x34 + place, bytes([shape]))
        print(i2c.writeto(0x24, b"\\x11"))
        time.sleep_ms(80)
        print(i2c.readfrom(0x27, 1).hex())
        """, chip=chip, stb=None, presses=[Press("KI1/DIG1")])

    # The sheet's code for KI1 on DIG1 is 44.
    assert (chip.text, capsys.readouterr().out, chip.findings) == ("1234", "1\n44\n", [])


def test_no_other_i2c_device_answers(run: Run) -> None:
    with pytest.raises(ScriptError, match="nothing answers at 0x68"):
        run("from machine import I2C\nI2C(0, scl=1, sda=2).readfrom_mem(0x68, 0, 7)")


def test_timers_call_back_on_time_even_after_the_script_has_ended(run: Run, chip: Chip, capsys: Output) -> None:
    run("""
        from driver import *
        from machine import Timer, disable_irq, enable_irq

        def tick(timer):
            print(time.ticks_ms())
            show(time.ticks_ms() // 10)

        Timer(0).init(period=30, callback=tick)
        Timer(1, mode=Timer.ONE_SHOT, freq=100, callback=tick)
        Timer(2, period=1, callback=tick).deinit()
        state = disable_irq()
        time.sleep_ms(15)
        enable_irq(state)
        """)

    assert (capsys.readouterr().out.split(), chip.text) == (["15", "30", "60", "90"], "9")


@pytest.mark.parametrize(("number", "printed"), [(0, ["new"]), (-1, ["old", "new"])])
def test_a_timers_number_is_one_timer(run: Run, capsys: Output, number: int, printed: list[str]) -> None:
    run(f"""
        from driver import *
        from machine import Timer
        show(1)
        Timer({number}).init(period=60, callback=lambda _: print("old"))
        Timer({number}).init(period=70, callback=lambda _: print("new"))
        """)

    assert capsys.readouterr().out.split() == printed


@pytest.mark.parametrize(("mode", "is_running"), [("PERIODIC", True), ("ONE_SHOT", False)])
def test_a_script_runs_for_as_long_as_its_timers(run: Run, mode: str, is_running: bool) -> None:
    script = f"from driver import *\nfrom machine import Timer\nTimer(mode=Timer.{mode}, period=300, callback=lambda _: show(1))"
    report = run(script, duration=None, presses=[Press("S1", 500 * MS)])

    assert ("still running" in report.text, "before a key was pressed" in report.text) == (is_running, not is_running)


@pytest.mark.parametrize(("callback", "main", "collides"), [
    ("show(2)", "show(1)", True),
    ("micropython.schedule(show, 2)", "show(1)", True),
    ("None", "show(1)", False),
    ("show(2)", "time.sleep(1)", False),
    ("show(2)", "state = disable_irq(); show(1); enable_irq(state)", False),
])
def test_a_callback_that_cuts_into_a_transaction_is_named(run: Run, callback: str, main: str, collides: bool) -> None:
    report = run(f"from driver import *\nfrom machine import *\nTimer(period=7, callback=lambda _: {callback})\nwhile True: {main}")

    assert ("A callback used the bus" in report.text) == collides


def test_spi_writes_reach_dio_only_from_mosi(run: Run, chip: Chip) -> None:
    report = run(SPI_SCRIPT.format(spi="SPI(1, **right, sck=14, mosi=11, miso=12)", read=SPLIT))

    assert (chip.text, report.passed) == ("", False) and "name pin 11 as DIO and pin 12 as DOUT" in report.text


@pytest.mark.parametrize(("dout", "keys"), [(11, "00010000"), (10, "00000000")])
def test_spi_reads_keys_only_on_the_pin_that_has_them(run: Run, capsys: Output, dout: int, keys: str) -> None:
    report = run(SPI_SCRIPT.format(spi="SPI(1, **right, **pins)", read=SPLIT), presses=[Press("S2")], dout=dout)

    assert capsys.readouterr().out.strip() == keys and ("the chip answers on pin 10" in report.text) == (dout == 10)


def test_spi_that_was_turned_off_sends_nothing_until_it_is_on_again(run: Run, chip: Chip) -> None:
    with pytest.raises(ScriptError, match="SPI after its deinit"):
        run(SPI_SCRIPT.format(spi="SPI(1, **right, **pins); spi.deinit(); spi.init()", read="spi.deinit(); spi.write(b'@')"))

    assert chip.text == "42"


@pytest.mark.parametrize(("then", "words"), [
    ("dio.init(Pin.IN); show(2)", "sends on pin 12 while it is an input"),
    ("stb.init(Pin.IN); show(2)", "sends on pin 13 while it is an input"),
    ("for _ in range(9): dio.init(Pin.IN); dio(1); dio(0); dio.init(Pin.OUT)", None),
])
def test_sending_on_a_pin_that_was_left_an_input_is_noted(run: Run, then: str, words: Optional[str]) -> None:
    text = run("from driver import *\nshow(1)\n" + then).text

    assert words in text if words else "while it is an input" not in text


@pytest.mark.parametrize(("pins", "address", "words"), [
    ("12, 14", 0x24, "SCL=12 SDA=14, and the chip on CLK=14 DIO=12"), ("14, 12", 0x48, "half of it, 0x24"),
])
def test_a_tm1650_that_does_not_answer_says_why(run: Run, pins: str, address: int, words: str) -> None:
    with pytest.raises(ScriptError, match=words):
        run(f"from machine import SoftI2C\nSoftI2C({pins}).writeto({address}, b'1')", chip=Chip("TM1650"), stb=None)


def test_the_rtc_sets_the_date_and_runs(run: Run, capsys: Output) -> None:
    run("""
        from driver import *
        from machine import RTC
        show(1)
        RTC().datetime((2024, 2, 28, 0, 23, 59, 59, 0))
        time.sleep(2)
        print(RTC().datetime(), time.localtime(), time.ticks_ms() // 100)
        """, duration=3000 * MS)

    # That leap day was a Thursday.
    assert capsys.readouterr().out == "(2024, 2, 29, 3, 0, 0, 1, 0) (2024, 2, 29, 0, 0, 1, 3, 60) 20\n"


def test_a_watchdog_must_be_fed(run: Run) -> None:
    script = "from driver import *\nfrom machine import WDT\ndog = WDT(timeout=20)\nwhile True: show(1), time.sleep_ms({}), dog.feed()"

    assert run(script.format(15))
    with pytest.raises(ScriptError, match="not fed for 20 ms"):
        run(script.format(25))


def test_a_signal_may_invert_and_pwm_keeps_off_the_bus(run: Run, chip: Chip, capsys: Output) -> None:
    with pytest.raises(ScriptError, match="PWM on one of the chip's pins"):
        run("""
            from driver import *
            from machine import PWM, Signal
            select = Signal(stb, invert=True)
            select.on(), put(0x8A), select.off()
            buzzer = PWM(Pin(2), freq=440)
            buzzer.duty_u16(9)
            print(select(), buzzer.freq(), buzzer.duty_u16())
            PWM(clk)
            """)

    assert (chip.brightness, capsys.readouterr().out) == (2, "0 440 9\n")
