/* Calls every function of the first release through that release's header, which lies beside this file. */
#include "htm16xx.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check((condition), #condition, __LINE__)
#define OK(call) CHECK((call) == HTM16XX_OK)

static char text[16384];

static void check(int holds, const char *what, int line)
{
    if (holds)
        return;
    printf("line %d: %s (%s)\n", line, what, htm16xx_error_message());
    exit(1);
}

static void shows_digits(htm16xx_chip *chip)
{
    const uint8_t write[] = {0x40};
    const uint8_t data[17] = {0xC0, 0x06, 0x01, 0x5B};
    const uint8_t on[] = {0x8F};
    int ram[16];
    int value;
    size_t needed;
    htm16xx_time now;
    htm16xx_time lit;

    OK(htm16xx_ram(chip, ram, 16, &needed));
    CHECK(needed == 16 && ram[0] == HTM16XX_UNKNOWN);
    OK(htm16xx_send(chip, write, sizeof write));
    OK(htm16xx_send(chip, data, sizeof data));
    OK(htm16xx_send(chip, on, sizeof on));
    OK(htm16xx_panel_text(chip, text, sizeof text, NULL));
    CHECK(strcmp(text, "12") == 0);
    OK(htm16xx_panel_leds(chip, text, sizeof text, NULL));
    CHECK(strcmp(text, "LED1") == 0);
    OK(htm16xx_panel_drawing(chip, text, sizeof text, NULL));
    CHECK(strchr(text, '|') != NULL);
    OK(htm16xx_register(chip, HTM16XX_REGISTER_DISPLAY_ON, &value));
    CHECK(value == 1);
    OK(htm16xx_register(chip, HTM16XX_REGISTER_BRIGHTNESS, &value));
    CHECK(value == 7);
    OK(htm16xx_register(chip, HTM16XX_REGISTER_GRIDS, &value));
    CHECK(value == 8);

    /* A frame is 4752 us. GRID1 sinks for 14/16 of its first 528 us. */
    OK(htm16xx_advance_to(chip, HTM16XX_US(4752 + 100)));
    OK(htm16xx_output(chip, "GRID1", &value));
    CHECK(value == 0);
    OK(htm16xx_advance(chip, HTM16XX_MS(5)));
    OK(htm16xx_now(chip, &now));
    CHECK(now == HTM16XX_US(9852));
    OK(htm16xx_on_time(chip, 2, 1, HTM16XX_US(4752), HTM16XX_US(2 * 4752), &lit));
    CHECK(lit == HTM16XX_US(462));
}

static void reads_keys(htm16xx_chip *chip)
{
    uint8_t keys[4];

    OK(htm16xx_press_key(chip, "K3/KS1"));
    OK(htm16xx_advance(chip, HTM16XX_MS(20)));
    OK(htm16xx_read_keys(chip, keys, sizeof keys, NULL));
    CHECK(keys[0] == 0x01 && keys[1] == 0);
    OK(htm16xx_release_key(chip, "K3/KS1"));
}

/* Sends a read command with clock pulses of 300 ns, where the chip needs 400. */
static void finds_a_fast_clock(htm16xx_chip *chip)
{
    htm16xx_time time;
    int64_t value;
    size_t count;
    int level;

    OK(htm16xx_now(chip, &time));
    OK(htm16xx_set_stb(chip, time += HTM16XX_US(10), 0));
    for (int bit = 0; bit < 8; bit++) {
        OK(htm16xx_set_clk(chip, time += HTM16XX_US(2), 0));
        OK(htm16xx_set_dio(chip, time, (0x42 >> bit) & 1));
        OK(htm16xx_set_clk(chip, time += HTM16XX_NS(300), 1));
    }
    OK(htm16xx_release_dio(chip, time += HTM16XX_US(2)));
    OK(htm16xx_set_stb(chip, time += HTM16XX_US(2), 1));
    OK(htm16xx_read_dio(chip, time += HTM16XX_US(2), &level));
    CHECK(level == 1);

    OK(htm16xx_finding_count(chip, &count));
    CHECK(count >= 1);
    OK(htm16xx_finding_text(chip, 0, HTM16XX_FINDING_RULE, text, sizeof text, NULL));
    CHECK(strcmp(text, "clk-pulse-width") == 0);
    OK(htm16xx_finding_text(chip, 0, HTM16XX_FINDING_MESSAGE, text, sizeof text, NULL));
    OK(htm16xx_finding_text(chip, 0, HTM16XX_FINDING_FIX, text, sizeof text, NULL));
    OK(htm16xx_finding_text(chip, 0, HTM16XX_FINDING_SUMMARY, text, sizeof text, NULL));
    OK(htm16xx_finding_value(chip, 0, HTM16XX_FINDING_SEVERITY, &value));
    CHECK(value == HTM16XX_SEVERITY_ERROR);
    OK(htm16xx_finding_value(chip, 0, HTM16XX_FINDING_OCCURRENCES, &value));
    CHECK(value == 8);
    OK(htm16xx_finding_value(chip, 0, HTM16XX_FINDING_FIRST_TIME, &value));
    CHECK(value > 0 && value < time);
}

static void refuses_mistakes(htm16xx_chip *chip)
{
    size_t needed;

    CHECK(htm16xx_advance(NULL, 1) == HTM16XX_ERROR_HANDLE);
    CHECK(htm16xx_now(chip, NULL) == HTM16XX_ERROR_ARGUMENT);
    CHECK(htm16xx_advance_to(chip, 0) == HTM16XX_ERROR_TIME);
    CHECK(htm16xx_part_name(chip, NULL, 0, &needed) == HTM16XX_ERROR_BUFFER && needed == sizeof "TM1638");
    CHECK(htm16xx_press_key(chip, "no such key") == HTM16XX_ERROR_INPUT);
    CHECK(htm16xx_finish_vcd(chip) == HTM16XX_ERROR_STATE);
}

static void reads_a_pad(void)
{
    htm16xx_options options = HTM16XX_OPTIONS_INIT;
    htm16xx_chip *chip;
    uint16_t word;

    options.flags = HTM16XX_LSC_GROUNDED;
    options.oscillator_hz = 450000;
    options.phase = HTM16XX_MS(1);
    options.bounce = HTM16XX_MS(1);
    OK(htm16xx_create("TM1649", NULL, &options, &chip));
    OK(htm16xx_set_touch_clock(chip, HTM16XX_MS(1), 1));
    OK(htm16xx_press_key(chip, "KEY1"));
    OK(htm16xx_advance(chip, HTM16XX_MS(500)));
    OK(htm16xx_read_touch(chip, &word));
    CHECK(word == 0xA1FE);
    OK(htm16xx_destroy(chip));
}

int main(void)
{
    htm16xx_chip *chip;
    htm16xx_snapshot *before;
    size_t count;

    OK(htm16xx_part_names(text, sizeof text, NULL));
    CHECK(strstr(text, "TM1638") != NULL);
    OK(htm16xx_create("TM1638", "led-and-key", NULL, &chip));

    /* The second log replaces the first, as it does when a program is run again. */
    OK(htm16xx_start_vcd(chip, "log.vcd"));
    shows_digits(chip);
    OK(htm16xx_finish_vcd(chip));
    OK(htm16xx_start_vcd(chip, "log.vcd"));
    reads_keys(chip);
    OK(htm16xx_finish_vcd(chip));

    OK(htm16xx_save(chip, &before));
    finds_a_fast_clock(chip);
    OK(htm16xx_restore(chip, before));
    OK(htm16xx_destroy_snapshot(before));
    OK(htm16xx_finding_count(chip, &count));
    CHECK(count == 0);
    refuses_mistakes(chip);
    OK(htm16xx_destroy(chip));
    reads_a_pad();
    puts("passed");
    return 0;
}
