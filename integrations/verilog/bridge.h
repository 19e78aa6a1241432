/* Between htm16xx.sv and the C library. Both simulators share bridge.c and wires.c; icarus.c and verilator.cpp are the rest.
 * SPDX-License-Identifier: MIT */
#ifndef HTM16XX_BRIDGE_H
#define HTM16XX_BRIDGE_H

#ifdef __cplusplus
extern "C" {
#endif

/* A wire's level, as VPI and DPI both number it. */
enum { LEVEL_0, LEVEL_1, LEVEL_Z, LEVEL_X };

enum { DRIVERS_UNKNOWN = -1 };

typedef struct {
    int stb, clk, dio;
    int own_low;     /* the module itself is pulling DIO low */
    int low_drivers; /* how many drivers do, or DRIVERS_UNKNOWN */
} pin_levels;

/* ---- What the module calls. A chip is the number that bridge_open gave. ---- */

int bridge_open(const char *name, const char *part, const char *board, const char *ignored, int pull_up, int strict);

/* Takes the pins as they are. Returns in how many nanoseconds to call again, even if none moves, or 0 for never. */
int bridge_pins(int chip, const pin_levels *pins);

/* What the chip was doing with DIO at the last bridge_pins. */
int bridge_pulls_low(int chip);

void bridge_key(int chip, const char *key, int is_down);

/* `what` is the name of the module's function. A text lasts until the next call. */
const char *bridge_text(int chip, const char *what);
int bridge_number(int chip, const char *what, int index);
int bridge_found(int chip, const char *rule);

/* Prints the verdict. */
void bridge_close(int chip, int must_pass);

/* Prints every verdict, for a simulator that is about to abort without running the modules' final blocks. */
void bridge_abort(void);

/* ---- What each simulator supplies ---- */

/* The time is so many ticks of ten to this power seconds. */
unsigned long long simulator_ticks(void);
int simulator_precision(void);

void simulator_print(const char *text);
void simulator_stop(void);
void simulator_set_exit_status(int status);

#ifdef __cplusplus
}
#endif

#endif
