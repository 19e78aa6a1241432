/* What low-power firmware relies on and simavr lacks: sleep that stops the timers, and a watchdog interrupt that repeats.
 * The clock prescaler is only reported. Not modelled: the time that an oscillator takes to start, and the sleep-enable bit. */
#include <string.h>

#include <simavr/avr_timer.h>
#include <simavr/avr_watchdog.h>

#include "runner.h"

enum { SMCR = 0x53, MCUCR = 0x55, MEGA_CLKPR = 0x61, TINY_CLKPR = 0x46, NO_REGISTER = 0, CLKPCE = 0x80, CLKPS = 0x0F };

struct family {
    const char *core;
    avr_io_addr_t sleep_control;
    uint8_t sleep_mode; /* its SM bits, which are all clear for idle */
    avr_io_addr_t prescaler;
};

static const struct family families[] = {
    {"atmega8", MCUCR, 0x70, NO_REGISTER},
    {"atmega16", MCUCR, 0xB0, NO_REGISTER},
    {"atmega32", MCUCR, 0x70, NO_REGISTER},
    {"atmega128", MCUCR, 0x1C, NO_REGISTER},
    {"attiny2313", MCUCR, 0x50, TINY_CLKPR},
};
static const struct family other_tiny = {"attiny", MCUCR, 0x18, TINY_CLKPR};
static const struct family other_mega = {"atmega", SMCR, 0x0E, MEGA_CLKPR};

static const struct family *family;

/* What the timers had scheduled when their clock stopped. */
static struct {
    bool is_stopped;
    uint64_t since;
    size_t count;
    avr_cycle_timer_slot_t slots[MAX_CYCLE_TIMERS];
} held;

static const struct family *family_of(const char *core)
{
    for (size_t index = 0; index < sizeof families / sizeof *families; index++) {
        if (strcmp(core, families[index].core) == 0)
            return &families[index];
    }

    return strncmp(core, other_tiny.core, strlen(other_tiny.core)) == 0 ? &other_tiny : &other_mega;
}

/* The timer that can take a watch crystal is left out, since it is the one that runs in power-save. */
static avr_timer_t *next_stopping_timer(avr_t *avr, avr_timer_t *after)
{
    avr_timer_t *timer = after;
    do {
        timer = (avr_timer_t *)core_next_module(avr, (avr_io_t *)timer, "timer");
    } while (timer != NULL && timer->as2.reg != NO_REGISTER);
    return timer;
}

static void stop_timers(avr_t *avr)
{
    held.is_stopped = true;
    held.since = avr->cycle;
    held.count = 0;
    for (avr_timer_t *timer = NULL; (timer = next_stopping_timer(avr, timer)) != NULL;) {
        for (const avr_cycle_timer_slot_t *slot = avr->cycle_timers.timer; slot != NULL; slot = slot->next) {
            if (slot->param == timer)
                held.slots[held.count++] = *slot;
        }
    }

    for (size_t index = 0; index < held.count; index++)
        avr_cycle_timer_cancel(avr, held.slots[index].timer, held.slots[index].param);
}

void power_resume_if_awake(avr_t *avr)
{
    if (!held.is_stopped || avr->state == cpu_Sleeping)
        return;
    held.is_stopped = false;
    for (avr_timer_t *timer = NULL; (timer = next_stopping_timer(avr, timer)) != NULL;)
        timer->tov_base += avr->cycle - held.since;
    for (size_t index = 0; index < held.count; index++)
        avr_cycle_timer_register(avr, held.slots[index].when - held.since, held.slots[index].timer, held.slots[index].param);
}

/* This takes the place of a wait in real time. simavr then skips to whatever is scheduled next. */
static void on_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)cycles;
    if (!held.is_stopped && (avr->data[family->sleep_control] & family->sleep_mode) != 0)
        stop_timers(avr);
    if (avr->cycle_timers.timer == NULL && !avr_has_pending_interrupts(avr))
        avr->state = cpu_Done;
}

/* simavr 1.6 clears WDIE if the flag is still up as the interrupt is taken. An AVR does that only when a reset is to follow. */
static void on_watchdog_interrupt(avr_irq_t *irq, uint32_t is_running, void *context)
{
    (void)irq;
    const avr_watchdog_t *watchdog = context;
    if (is_running && !avr_regbit_get(watchdog->io.avr, watchdog->wde))
        avr_regbit_clear(watchdog->io.avr, watchdog->watchdog.raised);
}

static void on_prescaler_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)address;
    (void)context;
    if (!(value & CLKPCE) && (value & CLKPS) != 0)
        link_send(&(struct event){.cycle = core_write_cycle(avr), .kind = EVENT_PRESCALER, .bits = value & CLKPS});
}

void power_attach(avr_t *avr, const struct setup *setup)
{
    family = family_of(setup->mcu);
    avr->sleep = on_sleep;
    if (family->prescaler != NO_REGISTER)
        core_after_write(avr, family->prescaler, on_prescaler_write, NULL);
    avr_watchdog_t *watchdog = (avr_watchdog_t *)core_next_module(avr, NULL, "watchdog");
    if (watchdog != NULL)
        avr_irq_register_notify(watchdog->watchdog.irq + AVR_INT_IRQ_RUNNING, on_watchdog_interrupt, watchdog);
}

void power_reset(void)
{
    held.is_stopped = false;
}
