/* Every mistake that a caller can make gets its code and a message, and changes nothing. The current folder holds clone.toml. */
#define _POSIX_C_SOURCE 200809L
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "check.h"

#define LIMIT (50 * 86400 * HTM16XX_MS(1000))

static htm16xx_chip *chip;
static htm16xx_snapshot *snapshot;

/* Places for results. */
static char text[64];
static int number, ram[16];
static uint8_t bytes[4];
static uint16_t word;
static size_t count;
static int64_t wide;

static void not_a_chip(htm16xx_chip *bad, const char *words)
{
    htm16xx_snapshot *saved = snapshot;
    REFUSED(HANDLE, words, htm16xx_destroy(bad));
    REFUSED(HANDLE, words, htm16xx_part_name(bad, TEXT));
    REFUSED(HANDLE, words, htm16xx_set_stb(bad, LIMIT, 0));
    REFUSED(HANDLE, words, htm16xx_set_clk(bad, LIMIT, 0));
    REFUSED(HANDLE, words, htm16xx_set_dio(bad, LIMIT, 0));
    REFUSED(HANDLE, words, htm16xx_release_dio(bad, LIMIT));
    REFUSED(HANDLE, words, htm16xx_read_dio(bad, LIMIT, &number));
    REFUSED(HANDLE, words, htm16xx_answer(bad, &number, &wide));
    REFUSED(HANDLE, words, htm16xx_set_touch_clock(bad, LIMIT, 0));
    REFUSED(HANDLE, words, htm16xx_advance_to(bad, LIMIT));
    REFUSED(HANDLE, words, htm16xx_advance(bad, 1));
    REFUSED(HANDLE, words, htm16xx_now(bad, &wide));
    REFUSED(HANDLE, words, htm16xx_press_key(bad, "S1"));
    REFUSED(HANDLE, words, htm16xx_release_key(bad, "S1"));
    REFUSED(HANDLE, words, htm16xx_send(bad, bytes, 1));
    REFUSED(HANDLE, words, htm16xx_read_keys(bad, bytes, 4, NULL));
    REFUSED(HANDLE, words, htm16xx_read_touch(bad, &word));
    REFUSED(HANDLE, words, htm16xx_spi_select(bad, 3));
    REFUSED(HANDLE, words, htm16xx_spi_transfer(bad, 3, 1000, bytes, NULL, 1));
    REFUSED(HANDLE, words, htm16xx_spi_deselect(bad));
    REFUSED(HANDLE, words, htm16xx_report(bad, NULL, &number, TEXT));
    REFUSED(HANDLE, words, htm16xx_ram(bad, ram, 16, NULL));
    REFUSED(HANDLE, words, htm16xx_register(bad, HTM16XX_REGISTER_GRIDS, &number));
    REFUSED(HANDLE, words, htm16xx_output(bad, "SEG1", &number));
    REFUSED(HANDLE, words, htm16xx_on_time(bad, 1, 1, 0, 0, &wide));
    REFUSED(HANDLE, words, htm16xx_panel_text(bad, TEXT));
    REFUSED(HANDLE, words, htm16xx_panel_leds(bad, TEXT));
    REFUSED(HANDLE, words, htm16xx_panel_drawing(bad, TEXT));
    REFUSED(HANDLE, words, htm16xx_transaction_count(bad, &wide));
    REFUSED(HANDLE, words, htm16xx_finding_count(bad, &count));
    REFUSED(HANDLE, words, htm16xx_finding_value(bad, 0, HTM16XX_FINDING_SEVERITY, &wide));
    REFUSED(HANDLE, words, htm16xx_finding_text(bad, 0, HTM16XX_FINDING_RULE, TEXT));
    REFUSED(HANDLE, words, htm16xx_save(bad, &saved));
    CHECK(saved == NULL);
    REFUSED(HANDLE, words, htm16xx_restore(bad, snapshot));
    REFUSED(HANDLE, words, htm16xx_start_vcd(bad, "never.vcd"));
    REFUSED(HANDLE, words, htm16xx_finish_vcd(bad));
}

static void not_a_snapshot(htm16xx_snapshot *bad)
{
    REFUSED(HANDLE, "snapshot", htm16xx_restore(chip, bad));
    REFUSED(HANDLE, "snapshot", htm16xx_destroy_snapshot(bad));
}

static void handles(void)
{
    /* The successor takes the place that the destroyed chip had. */
    htm16xx_chip *destroyed = create("TM1638", NULL, NULL);
    OK(htm16xx_destroy(destroyed));
    not_a_chip(destroyed, "destroyed");
    htm16xx_chip *successor = create("TM1638", NULL, NULL);
    not_a_chip(destroyed, "destroyed");
    not_a_chip(NULL, "NULL");
    not_a_chip((htm16xx_chip *)snapshot, "not a live chip");
    not_a_chip((htm16xx_chip *)(void *)ram, "not a live chip");
    not_a_chip((htm16xx_chip *)(uintptr_t)1, "not a live chip");
    not_a_chip((htm16xx_chip *)UINTPTR_MAX, "not a live chip");
    CHECK(now(successor) == 0);

    htm16xx_snapshot *other;
    OK(htm16xx_save(successor, &other));
    REFUSED(ARGUMENT, "another chip", htm16xx_restore(chip, other));
    OK(htm16xx_destroy_snapshot(other));
    not_a_snapshot(other);
    not_a_snapshot(NULL);
    not_a_snapshot((htm16xx_snapshot *)chip);
    not_a_snapshot((htm16xx_snapshot *)(void *)ram);
    OK(htm16xx_destroy(successor));
}

static void null_pointers(void)
{
    htm16xx_chip *made;
    REFUSED(ARGUMENT, "part is NULL", htm16xx_create(NULL, NULL, NULL, &made));
    REFUSED(ARGUMENT, "chip is NULL", htm16xx_create("TM1638", NULL, NULL, NULL));
    REFUSED(ARGUMENT, "buffer is NULL", htm16xx_part_names(NULL, 999, NULL));
    REFUSED(ARGUMENT, "buffer is NULL", htm16xx_part_name(chip, NULL, 99, NULL));
    REFUSED(ARGUMENT, "level is NULL", htm16xx_read_dio(chip, LIMIT, NULL));
    REFUSED(ARGUMENT, "until is NULL", htm16xx_answer(chip, &number, NULL));
    REFUSED(ARGUMENT, "time is NULL", htm16xx_now(chip, NULL));
    REFUSED(ARGUMENT, "key is NULL", htm16xx_press_key(chip, NULL));
    REFUSED(ARGUMENT, "key is NULL", htm16xx_release_key(chip, NULL));
    REFUSED(ARGUMENT, "bytes is NULL", htm16xx_send(chip, NULL, 1));
    REFUSED(ARGUMENT, "buffer is NULL", htm16xx_read_keys(chip, NULL, 4, NULL));
    REFUSED(ARGUMENT, "word is NULL", htm16xx_read_touch(chip, NULL));
    REFUSED(ARGUMENT, "buffer is NULL", htm16xx_ram(chip, NULL, 16, NULL));
    REFUSED(ARGUMENT, "value is NULL", htm16xx_register(chip, HTM16XX_REGISTER_GRIDS, NULL));
    REFUSED(ARGUMENT, "pin is NULL", htm16xx_output(chip, NULL, &number));
    REFUSED(ARGUMENT, "level is NULL", htm16xx_output(chip, "SEG1", NULL));
    REFUSED(ARGUMENT, "lit is NULL", htm16xx_on_time(chip, 1, 1, 0, 0, NULL));
    REFUSED(ARGUMENT, "buffer is NULL", htm16xx_panel_text(chip, NULL, 99, NULL));
    REFUSED(ARGUMENT, "buffer is NULL", htm16xx_panel_leds(chip, NULL, 99, NULL));
    REFUSED(ARGUMENT, "buffer is NULL", htm16xx_panel_drawing(chip, NULL, 999, NULL));
    REFUSED(ARGUMENT, "count is NULL", htm16xx_finding_count(chip, NULL));
    REFUSED(ARGUMENT, "value is NULL", htm16xx_finding_value(chip, 0, HTM16XX_FINDING_SEVERITY, NULL));
    REFUSED(ARGUMENT, "buffer is NULL", htm16xx_finding_text(chip, 0, HTM16XX_FINDING_RULE, NULL, 99, NULL));
    REFUSED(ARGUMENT, "snapshot is NULL", htm16xx_save(chip, NULL));
    REFUSED(ARGUMENT, "path is NULL", htm16xx_start_vcd(chip, NULL));
}

static void short_buffers(void)
{
    strcpy(text, "xxxx");
    REFUSED(BUFFER, "needs 3", htm16xx_panel_text(chip, text, 2, &count));
    CHECK(count == 3 && memcmp(text, "\0xxx", 4) == 0);
    OK(htm16xx_panel_text(chip, text, 3, NULL));
    CHECK(memcmp(text, "12\0x", 4) == 0);
    REFUSED(BUFFER, "needs 5", htm16xx_panel_leds(chip, NULL, 0, &count));
    CHECK(count == 5);
    REFUSED(BUFFER, "needs 7", htm16xx_part_name(chip, text, 6, NULL));
    REFUSED(BUFFER, "needs 14", htm16xx_finding_text(chip, 0, HTM16XX_FINDING_RULE, text, 13, NULL));
    REFUSED(BUFFER, "capacity is 8", htm16xx_part_names(text, 8, NULL));
    REFUSED(BUFFER, "capacity is 9", htm16xx_panel_drawing(chip, text, 9, NULL));
    REFUSED(BUFFER, "needs 16", htm16xx_ram(chip, ram, 15, &count));
    CHECK(count == 16 && ram[0] == 0);
    REFUSED(BUFFER, "needs 4", htm16xx_read_keys(chip, bytes, 3, &count));
    CHECK(count == 4);
}

static void bad_time(htm16xx_time time, const char *words)
{
    REFUSED(TIME, words, htm16xx_set_stb(chip, time, 0));
    REFUSED(TIME, words, htm16xx_set_clk(chip, time, 0));
    REFUSED(TIME, words, htm16xx_set_dio(chip, time, 0));
    REFUSED(TIME, words, htm16xx_release_dio(chip, time));
    REFUSED(TIME, words, htm16xx_read_dio(chip, time, &number));
    REFUSED(TIME, words, htm16xx_set_touch_clock(chip, time, 0));
    REFUSED(TIME, words, htm16xx_advance_to(chip, time));
    CHECK(strstr(htm16xx_error_message(), "Parameter") == NULL);
}

static void times(void)
{
    bad_time(now(chip) - 1, "backwards");
    bad_time(INT64_MIN, "backwards");
    bad_time(LIMIT + 1, "50 days");
    bad_time(INT64_MAX, "50 days");
    REFUSED(TIME, "backwards", htm16xx_advance(chip, -1));
    REFUSED(TIME, "backwards", htm16xx_advance(chip, INT64_MIN));
    REFUSED(TIME, "50 days", htm16xx_advance(chip, INT64_MAX));
    REFUSED(TIME, "window", htm16xx_on_time(chip, 1, 1, -1, 0, &wide));
    REFUSED(TIME, "window", htm16xx_on_time(chip, 1, 1, 2, 1, &wide));
    REFUSED(TIME, "window", htm16xx_on_time(chip, 1, 1, 0, now(chip) + 1, &wide));

    htm16xx_chip *old = create("TM1649", NULL, NULL);
    OK(htm16xx_advance_to(old, LIMIT - HTM16XX_US(30)));
    REFUSED(TIME, "50 days", htm16xx_send(old, bytes, 4));
    REFUSED(TIME, "50 days", htm16xx_read_keys(old, bytes, 4, NULL));
    REFUSED(TIME, "50 days", htm16xx_read_touch(old, &word));
    CHECK(now(old) == LIMIT - HTM16XX_US(30));
    OK(htm16xx_destroy(old));
}

#define BAD_OPTION(words, field, value) do { \
        struct { htm16xx_options known; int64_t later; } options = {HTM16XX_OPTIONS_INIT, 1}; \
        options.known.field = value; \
        REFUSED(ARGUMENT, words, htm16xx_create("TM1638", NULL, &options.known, &made)); \
    } while (0)

static void spi(void)
{
    REFUSED(ARGUMENT, "mode from 0 to 3", htm16xx_spi_select(chip, 16));
    REFUSED(ARGUMENT, "mode from 0 to 3", htm16xx_spi_transfer(chip, -1, 1000, bytes, NULL, 1));
    REFUSED(ARGUMENT, "100 MHz", htm16xx_spi_transfer(chip, 0, 0, bytes, NULL, 1));
    REFUSED(ARGUMENT, "100 MHz", htm16xx_spi_transfer(chip, 0, 100000001, bytes, NULL, 1));
    REFUSED(ARGUMENT, "limit", htm16xx_spi_transfer(chip, 0, 1000, bytes, NULL, SIZE_MAX));
    REFUSED(TIME, "50 days", htm16xx_spi_transfer(chip, 0, 1, NULL, NULL, INT32_MAX));

    htm16xx_chip *two_wire = create("TM1637", NULL, NULL);
    REFUSED(INPUT, "two-wire", htm16xx_spi_select(two_wire, 3));
    OK(htm16xx_destroy(two_wire));
}

#define BAD_REPORT(error, words, field, value) do { \
        htm16xx_report_options options = HTM16XX_REPORT_OPTIONS_INIT; \
        options.field = value; \
        REFUSED(error, words, htm16xx_report(chip, &options, &number, TEXT)); \
    } while (0)

static void reports(void)
{
    BAD_REPORT(ARGUMENT, "HTM16XX_REPORT_OPTIONS_INIT", size, 8);
    BAD_REPORT(ARGUMENT, "this version", flags, 4);
    BAD_REPORT(INPUT, "read-wait", ignored, "read-wiat");
    REFUSED(ARGUMENT, "passed is NULL", htm16xx_report(chip, NULL, NULL, TEXT));
    REFUSED(BUFFER, "capacity is 0", htm16xx_report(chip, NULL, &number, NULL, 0, &count));
    CHECK(number == 1 && count > sizeof text);

    htm16xx_chip *silent = create("TM1638", NULL, NULL);
    REFUSED(STATE, "no transaction", htm16xx_report(silent, NULL, &number, TEXT));
    CHECK(number == 0);
    OK(htm16xx_destroy(silent));
}

static void names_and_values(void)
{
    static char long_name[10000];
    htm16xx_chip *made = chip;
    REFUSED(INPUT, "TM1638", htm16xx_create("TM1683", NULL, NULL, &made));
    CHECK(made == NULL);
    REFUSED(INPUT, "unknown part", htm16xx_create("", NULL, NULL, &made));
    REFUSED(INPUT, "unknown part", htm16xx_create("\xFF\xFE", NULL, NULL, &made));
    REFUSED(INPUT, "xxx", htm16xx_create(memset(long_name, 'x', sizeof long_name - 1), NULL, NULL, &made));
    REFUSED(INPUT, "absent.toml", htm16xx_create("absent.toml", NULL, NULL, &made));
    REFUSED(INPUT, "unknown board", htm16xx_create("TM1638", "led-and-kye", NULL, &made));
    REFUSED(INPUT, "clone.toml:", htm16xx_create("TM1638", "clone.toml", NULL, &made));
    BAD_OPTION("HTM16XX_OPTIONS_INIT", size, 0);
    BAD_OPTION("HTM16XX_OPTIONS_INIT", size, UINT32_MAX);
    BAD_OPTION("this version", size, sizeof options);
    BAD_OPTION("this version", flags, 8);
    BAD_OPTION("oscillator_hz", oscillator_hz, 999);
    BAD_OPTION("pull_up_ohms", pull_up_ohms, 99);
    BAD_OPTION("line_picofarads", line_picofarads, -1);
    BAD_OPTION("phase", phase, -1);
    BAD_OPTION("bounce", bounce, HTM16XX_MS(1001));

    REFUSED(INPUT, "S9", htm16xx_press_key(chip, "S9"));
    REFUSED(INPUT, "K0/KS1", htm16xx_release_key(chip, "K0/KS1"));
    REFUSED(INPUT, "SEG11", htm16xx_output(chip, "SEG11", &number));
    REFUSED(INPUT, "GRID9", htm16xx_on_time(chip, 1, 9, 0, 0, &wide));
    REFUSED(INPUT, "SEG33", htm16xx_on_time(chip, 33, 1, 0, 0, &wide));
    REFUSED(INPUT, "no touch port", htm16xx_read_touch(chip, &word));
    REFUSED(ARGUMENT, "limit", htm16xx_send(chip, bytes, SIZE_MAX));
    REFUSED(ARGUMENT, "HTM16XX_REGISTER", htm16xx_register(chip, HTM16XX_FINDING_RULE, &number));
    REFUSED(ARGUMENT, "_SEVERITY", htm16xx_finding_value(chip, 0, HTM16XX_FINDING_RULE, &wide));
    REFUSED(ARGUMENT, "_RULE", htm16xx_finding_text(chip, 0, HTM16XX_FINDING_SEVERITY, TEXT));
    REFUSED(ARGUMENT, "no finding 1", htm16xx_finding_value(chip, 1, HTM16XX_FINDING_SEVERITY, &wide));
    REFUSED(ARGUMENT, "no finding", htm16xx_finding_text(chip, SIZE_MAX, HTM16XX_FINDING_RULE, TEXT));
}

static void logs(void)
{
    REFUSED(STATE, "no VCD log", htm16xx_finish_vcd(chip));
    REFUSED(INPUT, "absent/run.vcd", htm16xx_start_vcd(chip, "absent/run.vcd"));
    REFUSED(INPUT, "folder", htm16xx_start_vcd(chip, "."));
    REFUSED(INPUT, "cannot be written", htm16xx_start_vcd(chip, ""));
    OK(htm16xx_start_vcd(chip, "run.vcd"));
    REFUSED(STATE, "log is open", htm16xx_start_vcd(chip, "never.vcd"));
    REFUSED(STATE, "log is open", htm16xx_restore(chip, snapshot));
    OK(htm16xx_finish_vcd(chip));

    htm16xx_chip *doomed = create("clone.toml", NULL, NULL);
    REFUSED(INPUT, "is an input", htm16xx_start_vcd(doomed, "clone.toml"));
    OK(htm16xx_start_vcd(doomed, "taken"));
    CHECK(mkdir("taken", 0700) == 0);
    REFUSED(INPUT, "taken", htm16xx_destroy(doomed));
    REFUSED(HANDLE, "destroyed", htm16xx_now(doomed, &wide));
}

/* A limit on this process's file size stands in for a full disk. */
static void log_that_stops_fitting(void)
{
    struct rlimit limit = {100000, 100000};
    signal(SIGXFSZ, SIG_IGN);
    CHECK(setrlimit(RLIMIT_FSIZE, &limit) == 0);
    htm16xx_chip *logged = create_showing_12(NULL);
    OK(htm16xx_start_vcd(logged, "never.vcd"));
    REFUSED(INPUT, "cannot be written", htm16xx_advance(logged, HTM16XX_MS(60000)));
    REFUSED(INPUT, "cannot be written", htm16xx_finish_vcd(logged));
    OK(htm16xx_advance(logged, HTM16XX_MS(60000)));
    READS("12", htm16xx_panel_text(logged, TEXT));
    OK(htm16xx_destroy(logged));
}

int main(void)
{
    not_a_chip(NULL, "NULL");
    chip = create_showing_12(NULL);
    OK(htm16xx_save(chip, &snapshot));
    SEND(chip, 0xBB);
    htm16xx_time before = now(chip);

    handles();
    null_pointers();
    short_buffers();
    times();
    spi();
    reports();
    names_and_values();
    logs();

    CHECK(now(chip) == before);
    GIVES(int, 1, htm16xx_output(chip, "STB", &value));
    GIVES(int, 1, htm16xx_output(chip, "CLK", &value));
    GIVES(int, 1, htm16xx_output(chip, "DIO", &value));
    GIVES(size_t, 1, htm16xx_finding_count(chip, &value));
    READS("12", htm16xx_panel_text(chip, TEXT));
    OK(htm16xx_restore(chip, snapshot));

    log_that_stops_fitting();
    CHECK(access("never.vcd", F_OK) != 0);
    return verdict();
}
