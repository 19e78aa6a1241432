/* Turns the levels on a simulator's wires into what a host did to the chip.
 * SPDX-License-Identifier: MIT */
#ifndef HTM16XX_WIRES_H
#define HTM16XX_WIRES_H

#include <htm16xx.h>

#include "bridge.h"

typedef struct {
    htm16xx_chip *chip;
    int has_stb, has_pull_up;

    /* The latest levels. The chip is given them only when their time step is over, as a delta cycle may yet change them. */
    pin_levels latest;
    htm16xx_time latest_time;
    int is_pending;

    /* What the chip has been told. */
    int stb, clk;
    htm16xx_time clk_time;
    int is_dio_high, is_dio_unknown;

    int second_long_levels; /* of CLK, in a row */

    int has_answered; /* the chip has pulled DIO low */
} wires;

void wires_start(wires *bus, htm16xx_chip *chip, int has_pull_up);

/* Gives the chip the levels of earlier time steps, and moves it to `now`. Returns NULL, or why the simulation cannot go on. */
const char *wires_advance(wires *bus, htm16xx_time now);

/* Notes the levels at the time of the last wires_advance. */
void wires_sample(wires *bus, htm16xx_time now, const pin_levels *pins);

#endif
