"""Counts the presses of S1."""

from utime import sleep_ms

from led_and_key import LedAndKey

panel = LedAndKey(stb=13, clk=14, dio=12)
count = 0
was_down = False
panel.show(count)
while True:
    is_down = bool(panel.buttons() & 1)
    if is_down and not was_down:
        count += 1
        print("count", count)
        panel.show(count)
    was_down = is_down
    sleep_ms(10)
