/* The cost of one pin change from C: a TM1638 is refreshed and its keys are read, over and over, with every rule on.
 * DeviceBenchmarks.cs makes the same calls from C#. */
#define _POSIX_C_SOURCE 200809L
#include <time.h>

#include "expect.h"

static htm16xx_chip *chip;
static htm16xx_time now;
static long long changes;
static int dio = -1;
static uint32_t noise = 1638;
static uint8_t ram[16];

static inline void change(htm16xx_status status)
{
    must(status);
    changes++;
}

/* Only real changes are made, so that calls with nothing to do cannot flatter the figure. */
static void write_byte(unsigned value)
{
    for (int bit = 0; bit < 8; bit++, value >>= 1) {
        change(htm16xx_set_clk(chip, now += HTM16XX_US(1), 0));
        if (dio != (int)(value & 1))
            change(htm16xx_set_dio(chip, now, dio = value & 1));
        change(htm16xx_set_clk(chip, now += HTM16XX_US(1), 1));
    }
}

static void strobe(int level)
{
    change(htm16xx_set_stb(chip, now += HTM16XX_US(2), level));
}

/* Reads of DIO are timed, but not counted as changes. */
static uint32_t read_keys(void)
{
    uint32_t keys = 0;
    strobe(0);
    write_byte(0x42);
    change(htm16xx_release_dio(chip, now += HTM16XX_US(1)));
    dio = -1;
    for (int bit = 0, level; bit < 32; bit++) {
        change(htm16xx_set_clk(chip, now += HTM16XX_US(1), 0));
        change(htm16xx_set_clk(chip, now += HTM16XX_US(1), 1));
        must(htm16xx_read_dio(chip, now, &level));
        keys |= (uint32_t)level << bit;
    }
    strobe(1);
    return keys;
}

static void refresh(void)
{
    strobe(0), write_byte(0x40), strobe(1);
    strobe(0), write_byte(0xC0);
    for (unsigned address = 0; address < sizeof ram; address++) {
        /* The odd addresses have only SEG9 and SEG10. */
        noise = noise * 1664525 + 1013904223;
        write_byte(ram[address] = (uint8_t)(noise >> (address % 2 == 0 ? 24 : 30)));
    }
    strobe(1);
    strobe(0), write_byte(0x8F), strobe(1);
}

static double processor_ns(void)
{
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

int main(int argc, char **argv)
{
    int is_dry = argc == 2 && strcmp(argv[1], "--dry") == 0;
    if (argc > 1 && !is_dry) {
        fputs("usage: run [--dry]\n", stderr);
        return 2;
    }

    unsigned rounds = is_dry ? 1 : 300, refreshes = is_dry ? 100 : 500;
    uint32_t keys = 0;
    double best = 0, total = 0;
    must(htm16xx_create("TM1638", NULL, NULL, &chip));
    must(htm16xx_press_key(chip, "K3/KS1"));
    for (unsigned round = 0; round < rounds; round++) {
        double start = processor_ns();
        changes = 0;
        for (unsigned i = 0; i < refreshes; i++) {
            refresh();
            keys = read_keys();
        }
        double each = (processor_ns() - start) / (double)changes;
        best = round == 0 || each < best ? each : best;
        total += each;
    }

    int held[sizeof ram];
    must(htm16xx_ram(chip, held, sizeof ram, NULL));
    for (unsigned address = 0; address < sizeof ram; address++)
        expect_number("RAM", held[address], ram[address]);
    expect_number("keys", keys, 1);
    expect_findings(chip, "");
    printf("%.1f ns per pin change at best, %.1f on average (processor time; %u x %lld changes)%s\n", best, total / rounds, rounds,
           changes, is_dry ? ": a dry run, too short to mean anything" : "");
    must(htm16xx_destroy(chip));
    return 0;
}
