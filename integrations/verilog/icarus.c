/* The bridge's side of Icarus Verilog: each function of bridge.h as a system function, through VPI.
 * SPDX-License-Identifier: MIT */
#define _POSIX_C_SOURCE 200809L /* for strdup */
#include <stdlib.h>
#include <string.h>
#include <sv_vpi_user.h>
#include <vpi_user.h>

#include "bridge.h"

enum { MOST_ARGUMENTS = 6 };

/* The call being served. Only the module makes calls, so their arguments are not checked. */
static vpiHandle call, arguments[MOST_ARGUMENTS];
static char *texts[MOST_ARGUMENTS];

static s_vpi_value value_of(int index, int format)
{
    s_vpi_value value = {.format = format};
    vpi_get_value(arguments[index], &value);
    return value;
}

static int number(int index)
{
    return value_of(index, vpiIntVal).value.integer;
}

static int level(int index)
{
    return value_of(index, vpiScalarVal).value.scalar;
}

/* A copy, since VPI has one buffer for all values. */
static const char *text(int index)
{
    free(texts[index]);
    texts[index] = strdup(value_of(index, vpiStringVal).value.str);
    return texts[index] != NULL ? texts[index] : "";
}

/* Every call but the first starts with this. */
static int chip(void)
{
    return number(0);
}

static void give(int result)
{
    s_vpi_value value = {.format = vpiIntVal, .value.integer = result};
    vpi_put_value(call, &value, NULL, vpiNoDelay);
}

static void on_open(void)
{
    give(bridge_open(text(0), text(1), text(2), text(3), number(4), number(5)));
}

static void on_sample(void)
{
    unsigned drivers_at[4];
    vpip_count_drivers(arguments[3], 0, drivers_at);
    const pin_levels pins = {level(1), level(2), level(3), level(4) == LEVEL_1, (int)drivers_at[LEVEL_0]};
    give(bridge_pins(chip(), &pins));
}

static void on_pulls_low(void)
{
    give(bridge_pulls_low(chip()));
}

static void on_key(void)
{
    bridge_key(chip(), text(1), number(2));
}

static void on_text(void)
{
    s_vpi_value value = {.format = vpiStringVal, .value.str = (char *)bridge_text(chip(), text(1))};
    vpi_put_value(call, &value, NULL, vpiNoDelay);
}

static void on_number(void)
{
    give(bridge_number(chip(), text(1), number(2)));
}

static void on_found(void)
{
    give(bridge_found(chip(), text(1)));
}

static void on_close(void)
{
    bridge_close(chip(), number(1));
}

enum { NO_RESULT = 0 };

static const struct function {
    const char *name;
    int result;
    void (*serve)(void);
} functions[] = {
    {"$htm16xx_open", vpiIntFunc, on_open},
    {"$htm16xx_sample", vpiIntFunc, on_sample},
    {"$htm16xx_pulls_low", vpiIntFunc, on_pulls_low},
    {"$htm16xx_key", NO_RESULT, on_key},
    {"$htm16xx_text", vpiStringFunc, on_text},
    {"$htm16xx_number", vpiIntFunc, on_number},
    {"$htm16xx_found", vpiIntFunc, on_found},
    {"$htm16xx_close", NO_RESULT, on_close},
};

static PLI_INT32 serve(PLI_BYTE8 *function)
{
    call = vpi_handle(vpiSysTfCall, NULL);
    vpiHandle each = vpi_iterate(vpiArgument, call);
    int count = 0;
    for (vpiHandle argument = vpi_scan(each); argument != NULL; argument = vpi_scan(each)) {
        if (count < MOST_ARGUMENTS)
            arguments[count++] = argument;
    }

    ((const struct function *)function)->serve();
    return 0;
}

static void register_functions(void)
{
    for (size_t i = 0; i < sizeof functions / sizeof functions[0]; i++) {
        s_vpi_systf_data data = {
            .type = functions[i].result == NO_RESULT ? vpiSysTask : vpiSysFunc,
            .sysfunctype = functions[i].result,
            .tfname = functions[i].name,
            .calltf = serve,
            .user_data = (PLI_BYTE8 *)&functions[i],
        };
        vpi_register_systf(&data);
    }
}

void (*vlog_startup_routines[])(void) = {register_functions, NULL};

unsigned long long simulator_ticks(void)
{
    s_vpi_time time = {.type = vpiSimTime};
    vpi_get_time(NULL, &time);
    return (unsigned long long)time.high << 32 | time.low;
}

int simulator_precision(void)
{
    return vpi_get(vpiTimePrecision, NULL);
}

void simulator_print(const char *message)
{
    vpi_printf("%s", message);
}

void simulator_stop(void)
{
    vpi_control(vpiFinish, 0);
}

void simulator_set_exit_status(int status)
{
    vpip_set_return_value(status);
}
