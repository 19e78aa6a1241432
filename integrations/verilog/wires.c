/* SPDX-License-Identifier: MIT */
#include "wires.h"

#include <stdio.h>

/* A delay of 1 with no time unit, less what a design's own delays may take from it. */
#define ABOUT_A_SECOND HTM16XX_MS(900)

enum host_drive { HOST_LOW, HOST_HIGH, HOST_RELEASED, HOST_UNKNOWN };

void wires_start(wires *bus, htm16xx_chip *chip, int has_pull_up)
{
    const pin_levels idle = {LEVEL_1, LEVEL_1, LEVEL_1, 0, DRIVERS_UNKNOWN};
    int level;
    bus->chip = chip;
    bus->has_stb = htm16xx_output(chip, "STB", &level) == HTM16XX_OK;
    bus->has_pull_up = has_pull_up;
    bus->latest = idle;
    bus->latest_time = 0;
    bus->is_pending = 0;
    bus->stb = LEVEL_1;
    bus->clk = LEVEL_1;
    bus->clk_time = 0;
    bus->is_dio_high = 1;
    bus->is_dio_unknown = 0;
    bus->second_long_levels = 0;
    bus->has_answered = 0;
}

static int is_known(int level)
{
    return level == LEVEL_0 || level == LEVEL_1;
}

static int pulled_up(const wires *bus, int level)
{
    return level == LEVEL_Z && bus->has_pull_up ? LEVEL_1 : level;
}

static enum host_drive host_drive_of(const wires *bus)
{
    const pin_levels *pins = &bus->latest;
    if (pins->dio == LEVEL_X && (!pins->own_low || bus->is_dio_unknown))
        return HOST_UNKNOWN;

    /* Against the chip's low, a high makes x, or 1 in a two-state simulator. A second low shows only in a count of the drivers. */
    if (pins->own_low && pins->dio != LEVEL_0)
        return HOST_HIGH;
    if (pins->own_low)
        return pins->low_drivers > 1 ? HOST_LOW : HOST_RELEASED;

    /* While the chip lets go, it is all one to it whether a high is driven. */
    return pins->dio == LEVEL_0 ? HOST_LOW : HOST_RELEASED;
}

static const char *unknown_level(const wires *bus, const char *pin, int level, const char *when)
{
    static char text[256];
    snprintf(text, sizeof text, "%s is %s at %.15g ns%s, so what the chip does next cannot be known. %s", pin,
             level == LEVEL_Z ? "z" : "x", (double)bus->latest_time / 1000, when,
             level == LEVEL_Z ? "Drive it, or give it a pull-up." : "Look for a register with no reset, or for two drivers.");
    return text;
}

static int has_had_traffic(const wires *bus)
{
    int64_t count = 0;
    htm16xx_transaction_count(bus->chip, &count);
    return count > 0;
}

/* An x or a z is let pass where the chip does not look, and before the first transaction, when a design may still be in reset. */
static const char *check_levels(const wires *bus, int stb, int clk)
{
    const pin_levels *pins = &bus->latest;
    int is_selected = !bus->has_stb || stb == LEVEL_0;
    int is_dio_known = host_drive_of(bus) != HOST_UNKNOWN && pins->dio != LEVEL_Z;
    if (!is_dio_known && is_selected && clk == LEVEL_1 && bus->clk == LEVEL_0)
        return unknown_level(bus, "DIO", pins->dio, " as CLK rises");
    if (!is_known(stb) && has_had_traffic(bus))
        return unknown_level(bus, "STB", stb, "");
    if (!is_known(clk) && is_selected && has_had_traffic(bus))
        return unknown_level(bus, "CLK", clk, "");
    if (!is_dio_known && !bus->has_stb && clk == LEVEL_1 && has_had_traffic(bus))
        return unknown_level(bus, "DIO", pins->dio, " while CLK is high");
    return NULL;
}

/* With no `timescale Icarus counts in seconds, and any design would meet every limit. No real clock rests so long thrice in a row. */
static int counts_in_seconds(wires *bus)
{
    int is_long = bus->clk_time > 0 && bus->latest_time - bus->clk_time >= ABOUT_A_SECOND;
    bus->second_long_levels = is_long ? bus->second_long_levels + 1 : 0;
    return bus->second_long_levels > 2;
}

static int set_dio(wires *bus, enum host_drive drive)
{
    htm16xx_time time = bus->latest_time;
    bus->is_dio_high = drive != HOST_LOW;
    return (drive == HOST_RELEASED ? htm16xx_release_dio(bus->chip, time) : htm16xx_set_dio(bus->chip, time, drive == HOST_HIGH))
        == HTM16XX_OK;
}

/* An x may be either level, so setup and hold are measured as if DIO changed both as the x begins and as it ends. */
static int move_dio(wires *bus, int carries_data)
{
    enum host_drive drive = host_drive_of(bus);
    int was_unknown = bus->is_dio_unknown;
    bus->is_dio_unknown = drive == HOST_UNKNOWN;
    if (carries_data && was_unknown != bus->is_dio_unknown && !set_dio(bus, bus->is_dio_high ? HOST_LOW : HOST_RELEASED))
        return 0;
    return bus->is_dio_unknown || set_dio(bus, drive);
}

/* Pins that move together are taken as `htm16xx check` takes them in a VCD: falling edges, DIO, and rising edges with STB last. */
static int move_pins(wires *bus, int carries_data)
{
    htm16xx_time time = bus->latest_time;
    return (bus->stb == LEVEL_1 || htm16xx_set_stb(bus->chip, time, 0) == HTM16XX_OK)
        && (bus->clk == LEVEL_1 || htm16xx_set_clk(bus->chip, time, 0) == HTM16XX_OK)
        && move_dio(bus, carries_data)
        && (bus->clk == LEVEL_0 || htm16xx_set_clk(bus->chip, time, 1) == HTM16XX_OK)
        && (bus->stb == LEVEL_0 || htm16xx_set_stb(bus->chip, time, 1) == HTM16XX_OK);
}

static const char *pass_on(wires *bus)
{
    bus->is_pending = 0;
    int stb = bus->has_stb ? pulled_up(bus, bus->latest.stb) : LEVEL_1;
    int clk = pulled_up(bus, bus->latest.clk);
    const char *problem = check_levels(bus, stb, clk);
    if (problem != NULL)
        return problem;

    /* Registers that start at 0, as all do in a two-state simulator, rise together at reset. That is no clock. */
    int leaves_reset = bus->clk_time == 0 && bus->clk == LEVEL_0 && stb == LEVEL_1;
    if (leaves_reset && htm16xx_set_stb(bus->chip, bus->latest_time, 1) != HTM16XX_OK)
        return htm16xx_error_message();

    /* On two wires, a change while CLK is high would be a START or a STOP. */
    int carries_data = bus->has_stb || bus->clk == LEVEL_0 || clk == LEVEL_0;
    if (is_known(stb))
        bus->stb = stb;
    if (is_known(clk) && clk != bus->clk) {
        if (counts_in_seconds(bus))
            return "CLK takes seconds to move, so the testbench seems to have no time unit. Start it with `timescale 1ns / 1ps.";
        bus->clk = clk;
        bus->clk_time = bus->latest_time;
    }

    return move_pins(bus, carries_data) ? NULL : htm16xx_error_message();
}

const char *wires_advance(wires *bus, htm16xx_time now)
{
    const char *problem = bus->is_pending && now > bus->latest_time ? pass_on(bus) : NULL;
    if (problem == NULL && htm16xx_advance_to(bus->chip, now) != HTM16XX_OK)
        return htm16xx_error_message();
    return problem;
}

static int are_same(const pin_levels *one, const pin_levels *other)
{
    return one->stb == other->stb && one->clk == other->clk && one->dio == other->dio && one->own_low == other->own_low;
}

void wires_sample(wires *bus, htm16xx_time now, const pin_levels *pins)
{
    if (are_same(pins, &bus->latest))
        return;
    bus->latest = *pins;
    bus->latest_time = now;
    bus->is_pending = 1;
    bus->has_answered |= pins->own_low;
}
