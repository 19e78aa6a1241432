/* Every function doing its job. Expected values are the datasheets'. The current folder holds clone.toml and panel.toml. */
#include "check.h"

/* A Titan eight-grid frame is nine slots, at 500 kHz. */
#define SLOT HTM16XX_US(528)
#define FRAME (9 * SLOT)

static void write_byte(htm16xx_chip *chip, int value, htm16xx_time half_clock)
{
    for (int bit = 0; bit < 8; bit++) {
        OK(htm16xx_set_clk(chip, now(chip) + half_clock, 0));
        OK(htm16xx_set_dio(chip, now(chip), value & 1 << bit));
        OK(htm16xx_set_clk(chip, now(chip) + half_clock, -1));
    }
}

static void write_command(htm16xx_chip *chip, int value, htm16xx_time half_clock)
{
    OK(htm16xx_set_stb(chip, now(chip) + HTM16XX_US(2), 0));
    write_byte(chip, value, half_clock);
}

static void parts_boards_and_power_on(void)
{
    int ram[16];
    size_t count;
    MENTIONS("\nTM1638\n", htm16xx_part_names(TEXT));
    htm16xx_chip *chip = create("tm1628", NULL, NULL);
    READS("TM1628", htm16xx_part_name(chip, TEXT));
    CHECK(now(chip) == 0);
    GIVES(int, 0, htm16xx_register(chip, HTM16XX_REGISTER_DISPLAY_ON, &value));
    GIVES(int, 7, htm16xx_register(chip, HTM16XX_REGISTER_GRIDS, &value));
    SEND(chip, 0x01);
    SEND(chip, 0xC1, 0xFF, 0x00);
    SEND(chip, 0x8D);
    OK(htm16xx_ram(chip, ram, 16, &count));
    CHECK(count == 14 && ram[0] == HTM16XX_UNKNOWN && ram[1] == 0xFF && ram[2] == 0 && ram[13] == HTM16XX_UNKNOWN);
    GIVES(int, 1, htm16xx_register(chip, HTM16XX_REGISTER_DISPLAY_ON, &value));
    GIVES(int, 5, htm16xx_register(chip, HTM16XX_REGISTER_BRIGHTNESS, &value));
    GIVES(int, 5, htm16xx_register(chip, HTM16XX_REGISTER_GRIDS, &value));
    OK(htm16xx_advance_to(chip, HTM16XX_US(400)));
    GIVES(int, HTM16XX_UNKNOWN, htm16xx_output(chip, "SEG1", &value));
    OK(htm16xx_destroy(chip));

    chip = create("clone.toml", "panel.toml", NULL);
    READS("Clone", htm16xx_part_name(chip, TEXT));
    SEND(chip, 0xC0, 0x03);
    SEND(chip, 0x88);
    READS("\xE7\x94\xB5\xE6\xBA\x90\nlow battery", htm16xx_panel_leds(chip, TEXT));
    OK(htm16xx_destroy(chip));
}

static void panel_and_outputs(void)
{
    htm16xx_chip *chip = create_showing_12(NULL);
    READS("12", htm16xx_panel_text(chip, TEXT));
    READS("LED1", htm16xx_panel_leds(chip, TEXT));
    MENTIONS("\n  | |_ ", htm16xx_panel_drawing(chip, TEXT));
    OK(htm16xx_advance_to(chip, FRAME + SLOT / 2));
    GIVES(int, 0, htm16xx_output(chip, "GRID1", &value));
    GIVES(int, 1, htm16xx_output(chip, "GRID2", &value));
    GIVES(int, 0, htm16xx_output(chip, "SEG1", &value));
    GIVES(int, 1, htm16xx_output(chip, "SEG2", &value));
    OK(htm16xx_advance(chip, 2 * FRAME));
    CHECK(now(chip) == 3 * FRAME + SLOT / 2);
    GIVES(htm16xx_time, 2 * SLOT * 10 / 16, htm16xx_on_time(chip, 2, 1, FRAME, 3 * FRAME, &value));
    GIVES(htm16xx_time, 0, htm16xx_on_time(chip, 1, 1, FRAME, 3 * FRAME, &value));
    GIVES(size_t, 0, htm16xx_finding_count(chip, &value));
    int64_t before;
    OK(htm16xx_transaction_count(chip, &before));
    SEND(chip, 0x40);
    GIVES(int64_t, before + 1, htm16xx_transaction_count(chip, &value));
    OK(htm16xx_destroy(chip));
}

static int answers(const htm16xx_chip *chip, int expected_level, htm16xx_time expected_until)
{
    int level;
    htm16xx_time until;
    return htm16xx_answer(chip, &level, &until) == HTM16XX_OK && level == expected_level && until == expected_until;
}

/* The TM1638's sheet gives 100 ns for tPZL and 300 ns for tPLZ. K2/KS1 is bit 1. */
static void output_delays(void)
{
    htm16xx_chip *chip = create("TM1638", NULL, NULL);
    CHECK(answers(chip, 1, HTM16XX_NEVER));
    OK(htm16xx_press_key(chip, "K2/KS1"));
    OK(htm16xx_advance(chip, 2 * FRAME));
    write_command(chip, 0x42, HTM16XX_US(1));
    OK(htm16xx_release_dio(chip, now(chip) + HTM16XX_US(1)));

    OK(htm16xx_set_clk(chip, now(chip) + HTM16XX_US(1), 0));
    CHECK(answers(chip, 1, now(chip) + HTM16XX_NS(100)));
    OK(htm16xx_advance(chip, HTM16XX_NS(100)));
    CHECK(answers(chip, 0, HTM16XX_NEVER));

    OK(htm16xx_set_clk(chip, now(chip) + HTM16XX_US(1), 1));
    OK(htm16xx_set_clk(chip, now(chip) + HTM16XX_US(1), 0));
    CHECK(answers(chip, 0, now(chip) + HTM16XX_NS(300)));
    OK(htm16xx_set_clk(chip, now(chip) + HTM16XX_US(1), 1));
    OK(htm16xx_set_stb(chip, now(chip) + HTM16XX_US(1), 1));
    CHECK(answers(chip, 1, HTM16XX_NEVER));
    GIVES(size_t, 0, htm16xx_finding_count(chip, &value));
    OK(htm16xx_destroy(chip));
}

static void keys(void)
{
    uint8_t bytes[8];
    size_t count;
    htm16xx_chip *chip = create_showing_12(NULL);
    OK(htm16xx_press_key(chip, "S1"));
    OK(htm16xx_press_key(chip, "K1/KS4"));
    OK(htm16xx_advance(chip, 2 * FRAME));
    OK(htm16xx_read_keys(chip, bytes, sizeof bytes, &count));
    CHECK(count == 4 && memcmp(bytes, "\x01\x40\x00\x00", 4) == 0);

    write_command(chip, 0x42, HTM16XX_US(1));
    OK(htm16xx_release_dio(chip, now(chip) + HTM16XX_US(1)));
    for (int bit = 0; bit < 16; bit++) {
        OK(htm16xx_set_clk(chip, now(chip) + HTM16XX_US(1), 0));
        GIVES(int, bit == 0 || bit == 14, htm16xx_read_dio(chip, now(chip) + HTM16XX_US(1), &value));
        OK(htm16xx_set_clk(chip, now(chip), 1));
    }
    OK(htm16xx_set_stb(chip, now(chip) + HTM16XX_US(1), 1));
    GIVES(size_t, 0, htm16xx_finding_count(chip, &value));

    OK(htm16xx_release_key(chip, "S1"));
    OK(htm16xx_advance(chip, 2 * FRAME));
    OK(htm16xx_read_keys(chip, bytes, 4, NULL));
    CHECK(memcmp(bytes, "\x00\x40\x00\x00", 4) == 0);
    OK(htm16xx_destroy(chip));
}

static void touch(void)
{
    htm16xx_chip *chip = create("TM1649", NULL, NULL);
    GIVES(uint16_t, 0xA0FF, htm16xx_read_touch(chip, &value));
    OK(htm16xx_press_key(chip, "KEY1"));
    OK(htm16xx_advance(chip, HTM16XX_MS(200)));
    for (int bit = 0; bit < 16; bit++) {
        OK(htm16xx_set_touch_clock(chip, now(chip) + HTM16XX_US(25), 0));
        GIVES(int, (0xA1FE >> bit & 1), htm16xx_output(chip, "BIN3", &value));
        OK(htm16xx_set_touch_clock(chip, now(chip) + HTM16XX_US(25), 1));
    }
    OK(htm16xx_destroy(chip));
}

/* Each flag changes one bit of the result: BIN0 in parallel mode, a slow wake from standby, a low DIN showing on DOUT. */
static int effects_of(uint32_t flags)
{
    int bin0, bin3, dout;
    htm16xx_options options = HTM16XX_OPTIONS_INIT;
    options.flags = flags;
    htm16xx_chip *chip = create("TM1649", NULL, &options);
    OK(htm16xx_advance(chip, HTM16XX_MS(9000)));
    OK(htm16xx_press_key(chip, "KEY2"));
    OK(htm16xx_advance(chip, HTM16XX_MS(200)));
    OK(htm16xx_output(chip, "BIN0", &bin0));
    OK(htm16xx_output(chip, "BIN3", &bin3));
    OK(htm16xx_destroy(chip));
    chip = create("HTM1629F", NULL, &options);
    OK(htm16xx_set_dio(chip, 0, 0));
    OK(htm16xx_read_dio(chip, 0, &dout));
    OK(htm16xx_destroy(chip));
    return (bin0 == 0) | (bin3 == 1) << 1 | (dout == 0) << 2;
}

/* Whether DIO reads high this long after it is let go. */
static int has_risen(int32_t ohms, int32_t picofarads, htm16xx_time after)
{
    int dio;
    htm16xx_options options = HTM16XX_OPTIONS_INIT;
    options.pull_up_ohms = ohms;
    options.line_picofarads = picofarads;
    htm16xx_chip *chip = create("TM1638", NULL, &options);
    OK(htm16xx_set_dio(chip, 0, 0));
    OK(htm16xx_release_dio(chip, HTM16XX_US(1)));
    OK(htm16xx_read_dio(chip, HTM16XX_US(1) + after, &dio));
    OK(htm16xx_destroy(chip));
    return dio;
}

static int reads_s1_after_two_frames(htm16xx_time bounce)
{
    uint8_t bytes[4];
    htm16xx_options options = HTM16XX_OPTIONS_INIT;
    options.bounce = bounce;
    htm16xx_chip *chip = create_showing_12(&options);
    OK(htm16xx_press_key(chip, "S1"));
    OK(htm16xx_advance(chip, 2 * FRAME));
    OK(htm16xx_read_keys(chip, bytes, sizeof bytes, NULL));
    OK(htm16xx_destroy(chip));
    return bytes[0];
}

static void options(void)
{
    CHECK(effects_of(0) == 0);
    CHECK(effects_of(HTM16XX_OMS_GROUNDED) == 1);
    CHECK(effects_of(HTM16XX_LSC_GROUNDED) == 2);
    CHECK(effects_of(HTM16XX_DIN_TIED_TO_DOUT) == 4);

    int missed = 0;
    for (int ms = 10; ms < 100; ms += 10)
        missed += !reads_s1_after_two_frames(HTM16XX_MS(ms));
    CHECK(has_risen(0, 0, 0) && !has_risen(HTM16XX_NO_PULL_UP, 0, HTM16XX_MS(1)));
    CHECK(has_risen(1000, 10000, HTM16XX_US(10)) && !has_risen(1000, 10000, HTM16XX_US(9)));
    CHECK(reads_s1_after_two_frames(0) == 1 && missed > 0);

    /* As a later header would have it, with the new field left at its default. */
    struct { htm16xx_options known; int64_t later; } longer = {HTM16XX_OPTIONS_INIT, 0};
    longer.known.size = sizeof longer;
    longer.known.oscillator_hz = 250000;
    longer.known.phase = 4 * SLOT;
    htm16xx_chip *chip = create_showing_12(&longer.known);
    OK(htm16xx_advance_to(chip, 2 * FRAME + SLOT));
    GIVES(int, 0, htm16xx_output(chip, "GRID3", &value));
    GIVES(htm16xx_time, 2 * SLOT * 10 / 16, htm16xx_on_time(chip, 2, 1, SLOT, 2 * FRAME + SLOT, &value));
    OK(htm16xx_destroy(chip));
}

static void findings_and_snapshots(void)
{
    htm16xx_snapshot *snapshot;
    htm16xx_chip *chip = create_showing_12(NULL);
    htm16xx_time saved = now(chip);
    OK(htm16xx_save(chip, &snapshot));
    for (int round = 0; round < 2; round++) {
        SEND(chip, 0xB0);
        htm16xx_time start = now(chip);
        write_command(chip, 0x40, HTM16XX_US(1));
        OK(htm16xx_set_stb(chip, now(chip) + HTM16XX_NS(999), 1));
        SEND(chip, 0xB0);
        READS("", htm16xx_panel_text(chip, TEXT));
        OK(htm16xx_set_stb(chip, now(chip) + HTM16XX_US(2), 0));

        GIVES(size_t, 3, htm16xx_finding_count(chip, &value));
        READS("", htm16xx_finding_text(chip, 0, HTM16XX_FINDING_PART_OF, TEXT));
        READS("clk-to-stb", htm16xx_finding_text(chip, 0, HTM16XX_FINDING_RULE, TEXT));
        MENTIONS("999 ns", htm16xx_finding_text(chip, 0, HTM16XX_FINDING_MESSAGE, TEXT));
        MENTIONS("STB", htm16xx_finding_text(chip, 0, HTM16XX_FINDING_FIX, TEXT));
        MENTIONS("error clk-to-stb: ", htm16xx_finding_text(chip, 0, HTM16XX_FINDING_SUMMARY, TEXT));
        GIVES(int64_t, start + HTM16XX_NS(18999), htm16xx_finding_value(chip, 0, HTM16XX_FINDING_FIRST_TIME, &value));
        GIVES(int64_t, HTM16XX_SEVERITY_ERROR, htm16xx_finding_value(chip, 0, HTM16XX_FINDING_SEVERITY, &value));
        READS("reserved-bits", htm16xx_finding_text(chip, 1, HTM16XX_FINDING_RULE, TEXT));
        GIVES(int64_t, 2, htm16xx_finding_value(chip, 1, HTM16XX_FINDING_OCCURRENCES, &value));
        GIVES(int64_t, HTM16XX_SEVERITY_WARNING, htm16xx_finding_value(chip, 1, HTM16XX_FINDING_SEVERITY, &value));
        GIVES(int64_t, HTM16XX_SEVERITY_NOTE, htm16xx_finding_value(chip, 2, HTM16XX_FINDING_SEVERITY, &value));

        OK(htm16xx_restore(chip, snapshot));
        CHECK(now(chip) == saved);
        READS("12", htm16xx_panel_text(chip, TEXT));
        GIVES(size_t, 0, htm16xx_finding_count(chip, &value));
    }
    OK(htm16xx_destroy(chip));
    OK(htm16xx_destroy_snapshot(snapshot));
}

/* The caller decodes both files. */
static void logs(void)
{
    htm16xx_chip *chip = create("TM1638", NULL, NULL);
    OK(htm16xx_start_vcd(chip, "finished.vcd"));
    SEND(chip, 0x40);
    SEND(chip, 0xC0, 0x3F, 0x06);
    OK(htm16xx_finish_vcd(chip));
    SEND(chip, 0x80);
    OK(htm16xx_start_vcd(chip, "destroyed.vcd"));
    SEND(chip, 0x8F);
    OK(htm16xx_destroy(chip));
}

/* A TM1637 pulls DIO low in the ninth clock, and gives K1/KS1 as the code F7. */
static void two_wires(void)
{
    const htm16xx_time half_clock = HTM16XX_US(5);
    uint8_t code;
    htm16xx_chip *chip = create("TM1637", "four-digit", NULL);
    SEND(chip, 0x40);
    SEND(chip, 0xC0, 0x06, 0x5B, 0x4F, 0x66, 0, 0);

    OK(htm16xx_set_dio(chip, now(chip) + half_clock, 0));
    write_byte(chip, 0x8A, half_clock);
    OK(htm16xx_set_clk(chip, now(chip) + half_clock, 0));
    OK(htm16xx_release_dio(chip, now(chip)));
    OK(htm16xx_set_clk(chip, now(chip) + half_clock, 1));
    GIVES(int, 0, htm16xx_read_dio(chip, now(chip), &value));
    OK(htm16xx_set_clk(chip, now(chip) + half_clock, 0));
    OK(htm16xx_set_dio(chip, now(chip), 0));
    OK(htm16xx_set_clk(chip, now(chip) + half_clock, 1));
    OK(htm16xx_release_dio(chip, now(chip) + half_clock));
    READS("1234", htm16xx_panel_text(chip, TEXT));

    OK(htm16xx_press_key(chip, "K1/KS1"));
    OK(htm16xx_advance(chip, HTM16XX_US(50000)));
    OK(htm16xx_read_keys(chip, &code, 1, NULL));
    CHECK(code == 0xF7);
    OK(htm16xx_destroy(chip));
}

/* S1 is K3/KS1, the lowest bit of the first key byte. */
static void read_s1_by_spi(htm16xx_chip *chip, int settings, htm16xx_time gap, int is_half_duplex)
{
    const uint8_t command = 0x42;
    uint8_t keys[] = {0xFF, 0xFF, 0xFF, 0xFF};
    OK(htm16xx_press_key(chip, "S1"));
    OK(htm16xx_advance(chip, 3 * FRAME));
    OK(htm16xx_spi_select(chip, settings));
    GIVES(int, 1, htm16xx_register(chip, HTM16XX_REGISTER_IN_TRANSACTION, &value));
    OK(htm16xx_spi_transfer(chip, settings, 1000000, &command, NULL, 1));
    OK(htm16xx_advance(chip, gap));
    OK(htm16xx_spi_transfer(chip, settings, 1000000, is_half_duplex ? NULL : keys, keys, sizeof keys));
    OK(htm16xx_spi_deselect(chip));
    GIVES(int, 0, htm16xx_register(chip, HTM16XX_REGISTER_IN_TRANSACTION, &value));
    CHECK(memcmp(keys, "\1\0\0\0", sizeof keys) == 0);
}

static void spi(void)
{
    const int right = 3 | HTM16XX_SPI_LSB_FIRST;
    htm16xx_chip *chip = create_showing_12(NULL);
    read_s1_by_spi(chip, right, HTM16XX_US(2), 0);
    read_s1_by_spi(chip, right | HTM16XX_SPI_MOSI_DIRECT, HTM16XX_US(2), 1);
    GIVES(size_t, 0, htm16xx_finding_count(chip, &value));
    read_s1_by_spi(chip, right | HTM16XX_SPI_MOSI_DIRECT, HTM16XX_US(2), 0);
    READS("bus-contention", htm16xx_finding_text(chip, 0, HTM16XX_FINDING_RULE, TEXT));
    read_s1_by_spi(chip, HTM16XX_SPI_LSB_FIRST, HTM16XX_US(2), 0);
    READS("read-wait", htm16xx_finding_text(chip, 0, HTM16XX_FINDING_RULE, TEXT));
    OK(htm16xx_destroy(chip));
}

static void name_code(void *context, htm16xx_time time, char *text, size_t capacity)
{
    snprintf(text, capacity, "%s", time > 0 ? (const char *)context : "");
}

static void reports(void)
{
    static char report[4096];
    int passed;
    htm16xx_report_options options = HTM16XX_REPORT_OPTIONS_INIT;
    htm16xx_chip *chip = create_showing_12(NULL);
    read_s1_by_spi(chip, 3 | HTM16XX_SPI_LSB_FIRST, HTM16XX_US(1), 0);
    OK(htm16xx_report(chip, NULL, &passed, report, sizeof report, NULL));
    CHECK(passed == 1 && strstr(report, "\nPASS: 0 errors, 1 warning, 0 notes\n") && strstr(report, "\"12\""));

    options.flags = HTM16XX_REPORT_STRICT | HTM16XX_REPORT_COLOUR;
    options.name = "keys.c";
    options.description = "a test";
    options.notes = "One.\nTwo.";
    options.code_at = name_code;
    options.context = "scan (keys.c:7)";
    OK(htm16xx_report(chip, &options, &passed, report, sizeof report, NULL));
    CHECK(passed == 0 && strstr(report, "keys.c: a test\n") == report && strstr(report, "\nnote: One.\nnote: Two.\n"));
    CHECK(strstr(report, "\033[1;31mFAIL") && strstr(report, "\n    in scan (keys.c:7)\n"));

    options.ignored = "data-hold, read-wait-margin";
    OK(htm16xx_report(chip, &options, &passed, report, sizeof report, NULL));
    CHECK(passed == 1);
    OK(htm16xx_destroy(chip));
}

int main(void)
{
    parts_boards_and_power_on();
    panel_and_outputs();
    keys();
    output_delays();
    touch();
    two_wires();
    spi();
    reports();
    options();
    findings_and_snapshots();
    logs();
    CHECK(strcmp(htm16xx_error_message(), "") == 0);
    return verdict();
}
