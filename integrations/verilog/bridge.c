/* The chips of one simulation: their keys, texts and verdicts.
 * SPDX-License-Identifier: MIT */
#include "bridge.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "wires.h"

/* As for `htm16xx check`. */
enum { EXIT_FAILED = 1, EXIT_NO_VERDICT = 2 };

/* Picoseconds as a power of ten, and a count of them that is past the library's limit but clear of overflow. */
enum { PICO = -12 };
#define PAST_THE_LIMIT 9000000000000000000ULL

enum { MOST_RAM = 16, TEXT_BYTES = 1 << 16 };

#define NO_TRAFFIC "NO VERDICT: the chip was sent no transaction. Check its ports, and that the design leaves reset.\n"
#define READS_UNSEEN "A wire does not show when the design samples it, so early-sample is not checked."
#define LOWS_UNSEEN "A two-state simulator hides the design's low behind the chip's, so dio-not-released shows only at a pressed key."

typedef struct {
    wires bus;
    htm16xx_report_options report;
    int pulls_low;
} instance;

static instance *instances;
static int instance_count;
static int exit_status;
static int has_stopped;
static char text[TEXT_BYTES];

static void fail_with(int status)
{
    if (status > exit_status)
        exit_status = status;
    simulator_set_exit_status(exit_status);
}

/* A simulator may finish its time step before it stops, so every later call must do nothing. */
static void stop(const char *name, const char *why)
{
    if (has_stopped)
        return;
    has_stopped = 1;
    fflush(stdout);
    fprintf(stderr, "htm16xx: %s: %s\n", name, why);
    fail_with(EXIT_NO_VERDICT);
    simulator_stop();
}

static int succeeds(const instance *self, htm16xx_status status)
{
    if (status != HTM16XX_OK)
        stop(self->report.name, htm16xx_error_message());
    return status == HTM16XX_OK;
}

static void *allocated(void *memory)
{
    if (memory == NULL) {
        fputs("htm16xx: out of memory\n", stderr);
        exit(EXIT_NO_VERDICT);
    }

    return memory;
}

static const char *copy_of(const char *original)
{
    return strcpy((char *)allocated(malloc(strlen(original) + 1)), original);
}

/* A misspelt rule would never be found. The library knows the names of those that a report may ignore. */
static int are_rules(const instance *self, const char *names)
{
    htm16xx_report_options options = HTM16XX_REPORT_OPTIONS_INIT;
    int passed;
    options.ignored = names;
    htm16xx_status status = htm16xx_report(self->bus.chip, &options, &passed, NULL, 0, NULL);
    return status == HTM16XX_ERROR_BUFFER || status == HTM16XX_ERROR_STATE || succeeds(self, status);
}

static htm16xx_time present_time(void)
{
    unsigned long long time = simulator_ticks();
    int power = simulator_precision();
    for (; power < PICO; power++)
        time /= 10;
    for (; power > PICO; power--)
        time = time < PAST_THE_LIMIT / 10 ? time * 10 : PAST_THE_LIMIT;
    return (htm16xx_time)time;
}

/* The chip at a time, with the pins of earlier time steps; NULL once the simulation has been stopped. */
static instance *chip_at(int chip, htm16xx_time now)
{
    if (has_stopped)
        return NULL;
    instance *self = &instances[chip];
    const char *problem = wires_advance(&self->bus, now);
    if (problem != NULL)
        stop(self->report.name, problem);
    return has_stopped ? NULL : self;
}

static instance *chip_now(int chip)
{
    return chip_at(chip, present_time());
}

int bridge_open(const char *name, const char *part, const char *board, const char *ignored, int pull_up, int strict)
{
    static const char verilator_root[] = "TOP.";
    const htm16xx_report_options defaults = HTM16XX_REPORT_OPTIONS_INIT;
    instances = (instance *)allocated(realloc(instances, sizeof(instance) * (size_t)(instance_count + 1)));
    instance *self = &instances[instance_count];
    self->pulls_low = 0;
    self->report = defaults;
    self->report.name = copy_of(strstr(name, verilator_root) == name ? name + strlen(verilator_root) : name);
    self->report.description = "a Verilog simulation";
    self->report.ignored = copy_of(ignored);
    self->report.flags = strict ? HTM16XX_REPORT_STRICT : 0;

    htm16xx_options options = HTM16XX_OPTIONS_INIT;
    htm16xx_chip *chip;
    options.flags = HTM16XX_DIN_TIED_TO_DOUT;
    if (succeeds(self, htm16xx_create(part, board[0] == '\0' ? NULL : board, &options, &chip))) {
        wires_start(&self->bus, chip, pull_up);
        are_rules(self, ignored);
    }

    return instance_count++;
}

int bridge_pins(int chip, const pin_levels *pins)
{
    /* A driver can let go without moving the wire, and so without a call. The count is sure only once the time step is over. */
    instances[chip].bus.latest.low_drivers = pins->low_drivers;
    htm16xx_time now = present_time();
    instance *self = chip_at(chip, now);
    int level;
    htm16xx_time until;
    if (self == NULL || !succeeds(self, htm16xx_answer(self->bus.chip, &level, &until)))
        return 0;
    self->pulls_low = level == 0;

    wires_sample(&self->bus, now, pins);
    if (self->bus.is_pending)
        return 1;
    return until == HTM16XX_NEVER ? 0 : (int)((until - now + HTM16XX_NS(1) - 1) / HTM16XX_NS(1));
}

int bridge_pulls_low(int chip)
{
    return instances[chip].pulls_low;
}

void bridge_key(int chip, const char *key, int is_down)
{
    const instance *self = chip_now(chip);
    if (self != NULL)
        succeeds(self, is_down ? htm16xx_press_key(self->bus.chip, key) : htm16xx_release_key(self->bus.chip, key));
}

/* Puts the report in `text`, and gives its exit status. */
static int judge(instance *self)
{
    int passed;
    if (self->bus.has_answered)
        self->report.notes = self->bus.latest.low_drivers == DRIVERS_UNKNOWN ? READS_UNSEEN "\n" LOWS_UNSEEN : READS_UNSEEN;
    htm16xx_status status = htm16xx_report(self->bus.chip, &self->report, &passed, text, sizeof text, NULL);
    if (status == HTM16XX_ERROR_STATE) {
        snprintf(text, sizeof text, "%s: %s", self->report.name, NO_TRAFFIC);
        return EXIT_NO_VERDICT;
    }

    if (!succeeds(self, status))
        return EXIT_NO_VERDICT;
    return passed ? EXIT_SUCCESS : EXIT_FAILED;
}

static void list_leds(const instance *self)
{
    if (!succeeds(self, htm16xx_panel_leds(self->bus.chip, text, sizeof text, NULL)))
        return;
    for (char *end = strchr(text, '\n'); end != NULL; end = strchr(end, '\n'))
        *end = ',';
}

const char *bridge_text(int chip, const char *what)
{
    instance *self = chip_now(chip);
    if (self == NULL)
        return "";
    if (strcmp(what, "text") == 0)
        succeeds(self, htm16xx_panel_text(self->bus.chip, text, sizeof text, NULL));
    else if (strcmp(what, "leds") == 0)
        list_leds(self);
    else
        judge(self);
    return text;
}

static int ram_at(const instance *self, int address)
{
    int values[MOST_RAM];
    size_t count;
    if (!succeeds(self, htm16xx_ram(self->bus.chip, values, MOST_RAM, &count)))
        return 0;
    if (address >= 0 && (size_t)address < count)
        return values[address];
    snprintf(text, sizeof text, "there is no RAM at address %d: it runs from 0 to %d.", address, (int)count - 1);
    stop(self->report.name, text);
    return 0;
}

static int capped(int64_t count)
{
    return count < INT_MAX ? (int)count : INT_MAX;
}

int bridge_number(int chip, const char *what, int index)
{
    instance *self = chip_now(chip);
    if (self == NULL)
        return 0;
    if (strcmp(what, "ram") == 0)
        return ram_at(self, index);
    if (strcmp(what, "passed") == 0)
        return judge(self) == EXIT_SUCCESS;
    if (strcmp(what, "transactions") == 0) {
        int64_t count;
        return succeeds(self, htm16xx_transaction_count(self->bus.chip, &count)) ? capped(count) : 0;
    }

    if (strcmp(what, "findings") == 0) {
        size_t count;
        return succeeds(self, htm16xx_finding_count(self->bus.chip, &count)) ? (int)count : 0;
    }

    int which = strcmp(what, "brightness") == 0 ? HTM16XX_REGISTER_BRIGHTNESS : HTM16XX_REGISTER_DISPLAY_ON;
    int value;
    return succeeds(self, htm16xx_register(self->bus.chip, which, &value)) ? value : 0;
}

int bridge_found(int chip, const char *rule)
{
    const instance *self = chip_now(chip);
    size_t count;
    if (self == NULL || !are_rules(self, rule) || !succeeds(self, htm16xx_finding_count(self->bus.chip, &count)))
        return 0;
    for (size_t i = 0; i < count; i++) {
        int64_t times;
        if (succeeds(self, htm16xx_finding_text(self->bus.chip, i, HTM16XX_FINDING_RULE, text, sizeof text, NULL))
            && strcmp(text, rule) == 0
            && succeeds(self, htm16xx_finding_value(self->bus.chip, i, HTM16XX_FINDING_OCCURRENCES, &times)))
            return capped(times);
    }

    return 0;
}

void bridge_close(int chip, int must_pass)
{
    /* The last time step is over too. */
    instance *self = chip_at(chip, present_time() + 1);
    if (self == NULL) {
        /* A $finish that came after the stop will have set a status of its own. */
        fail_with(EXIT_NO_VERDICT);
        return;
    }

    int status = judge(self);
    simulator_print("\n");
    simulator_print(text);
    if (must_pass && status != EXIT_SUCCESS)
        fail_with(status);
}

void bridge_abort(void)
{
    for (int chip = 0; chip < instance_count; chip++)
        bridge_close(chip, 0);
    fflush(stdout);
}
