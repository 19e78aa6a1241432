// The bridge's side of Verilator. The module imports bridge.h's functions through DPI, all but the one below.
// SPDX-License-Identifier: MIT
#include <svdpi.h>
#include <verilated.h>

#include <cstdio>
#include <cstdlib>

#include "bridge.h"

static int exit_status;

static void on_fatal(void *)
{
    bridge_abort();
}

extern "C" int bridge_sample(int chip, svLogic stb, svLogic clk, svLogic dio, svLogic own_low)
{
    static bool watches_for_fatal;
    if (!watches_for_fatal)
        Verilated::addExitCb(on_fatal, nullptr);
    watches_for_fatal = true;

    const pin_levels pins = {stb, clk, dio, own_low, DRIVERS_UNKNOWN};
    return bridge_pins(chip, &pins);
}

unsigned long long simulator_ticks()
{
    return Verilated::threadContextp()->time();
}

int simulator_precision()
{
    return Verilated::threadContextp()->timeprecision();
}

void simulator_print(const char *text)
{
    VL_PRINTF("%s", text);
}

void simulator_stop()
{
    Verilated::gotFinish(true);
}

// Verilator's main returns 0. Ending the process any sooner would lose other chips' verdicts, and the end of a trace.
static void replace_exit_status()
{
    std::fflush(nullptr);
    std::_Exit(exit_status);
}

void simulator_set_exit_status(int status)
{
    if (exit_status == 0)
        std::atexit(replace_exit_status);
    exit_status = status;
}
