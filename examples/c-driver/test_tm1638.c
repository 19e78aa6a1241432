/* Unit tests of tm1638.c on the host. The pins go to a virtual chip, and a delay only adds to a simulated clock. */
#include "expect.h"
#include "pins.h"
#include "tm1638.h"

static htm16xx_chip *chip;
static htm16xx_time now;

/* A pin change takes no time here, which is the worst case: a driver that passes relies on its delays alone. */
void pin_stb(bool high) { must(htm16xx_set_stb(chip, now, high)); }
void pin_clk(bool high) { must(htm16xx_set_clk(chip, now, high)); }
void pin_dio(bool high) { must(htm16xx_set_dio(chip, now, high)); }
void pin_dio_release(void) { must(htm16xx_release_dio(chip, now)); }
void delay_us(uint8_t microseconds) { now += HTM16XX_US(microseconds); }

bool pin_dio_read(void)
{
    int level;
    must(htm16xx_read_dio(chip, now, &level));
    return level;
}

static void wait_for_key_scan(void)
{
    now += HTM16XX_MS(10);
    must(htm16xx_advance_to(chip, now));
}

static void init_clears_every_byte(void)
{
    int ram[16], cleared = 0;
    must(htm16xx_ram(chip, ram, 16, NULL));
    for (int address = 0; address < 16; address++)
        cleared += ram[address] == 0;
    expect_number("bytes cleared", cleared, 16);
}

static void numbers_are_aligned_right(void)
{
    tm1638_show_number(0);
    expect_panel(chip, "zero", "       0");
    tm1638_show_number(23456789);
    expect_panel(chip, "eight digits", "23456789");
    tm1638_show_number(1638);
    expect_panel(chip, "a shorter number", "    1638");
    print_panel(chip);
}

static void leds_leave_the_digits_alone(void)
{
    tm1638_show_number(42);
    tm1638_set_leds(0x04);
    expect_leds(chip, "LEDs", "LED3");
    expect_panel(chip, "digits", "      42");
}

static void brightness_stops_at_the_maximum(void)
{
    int brightness;
    tm1638_set_brightness(8);
    must(htm16xx_register(chip, HTM16XX_REGISTER_BRIGHTNESS, &brightness));
    expect_number("brightness", brightness, 7);
}

static void each_button_has_its_bit(void)
{
    for (int button = 0; button < 8; button++) {
        const char name[] = {'S', (char)('1' + button), '\0'};
        must(htm16xx_press_key(chip, name));
        wait_for_key_scan();
        expect_number(name, tm1638_read_buttons(), 1 << button);
        must(htm16xx_release_key(chip, name));
    }
    wait_for_key_scan();
    expect_number("none", tm1638_read_buttons(), 0);
}

/* Each test gets a chip fresh from power-on, and must break no rule. */
static void run(const char *name, void (*test)(void))
{
    printf("== %s\n", name);
    must(htm16xx_create("TM1638", "led-and-key", NULL, &chip));
    now = 0;
    tm1638_init(3);
    test();
    expect_findings(chip, "");
    must(htm16xx_destroy(chip));
}

#define RUN(test) run(#test, test)

int main(void)
{
    RUN(init_clears_every_byte);
    RUN(numbers_are_aligned_right);
    RUN(leds_leave_the_digits_alone);
    RUN(brightness_stops_at_the_maximum);
    RUN(each_button_has_its_bit);
    puts("All tests passed.");
    return 0;
}
