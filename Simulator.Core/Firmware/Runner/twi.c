/* The TWI peripheral as the only master, edge by edge. It replaces simavr's, which passes whole bytes and moves no pin.
 * Not modelled: slave mode, arbitration, bus errors, and waiting for a slow or stretched SCL to rise. */
#include <simavr/avr_twi.h>

#include "runner.h"

enum { TWINT = 0x80, TWEA = 0x40, TWSTA = 0x20, TWSTO = 0x10, TWEN = 0x04 }; /* in TWCR */
enum { TWPS = 0x03 };                                                        /* in TWSR */
enum { BITS = 8, READ_BIT = 1 };

/* Each status that follows an ACK has the one that follows none NO_ACK above it. */
enum { STARTED = 0x08, RESTARTED = 0x10, WRITE_ADDRESSED = 0x18, SENT = 0x28, READ_ADDRESSED = 0x40, RECEIVED = 0x50, IDLE = 0xF8 };
enum { NO_ACK = 0x08 };

/* Every job goes in quarters of a clock, counted from 1. It begins as a bit does: SDA is set, and then SCL is let go. */
enum job { JOB_NONE, JOB_START, JOB_BYTE, JOB_STOP };
enum { SET_SDA = 1, RAISE_SCL = 2, QUARTERS = 4, CONDITION_END = 6 };

static struct {
    avr_twi_t *registers;
    uint8_t scl, sda; /* both on one port */
    enum job job;
    int quarter;
    bool owns_bus, is_address, is_receiving, is_acknowledged;
    uint8_t byte;
    struct origin origin; /* of the write that began the job */
} twi;

static void move(avr_t *avr, uint8_t pin, bool is_high)
{
    spi_run_until(avr, avr->cycle);
    ports_use(pin, is_high ? PIN_INPUT : PIN_SINK);
    ports_publish(avr, pin, avr->cycle, &twi.origin);
}

static void set_status(avr_t *avr, uint8_t status)
{
    avr->data[twi.registers->r_twsr] = status | (avr->data[twi.registers->r_twsr] & TWPS);
}

static void finish(avr_t *avr, uint8_t status)
{
    twi.job = JOB_NONE;
    set_status(avr, status);
    avr_raise_interrupt(avr, &twi.registers->twi);
}

static void begin(enum job job)
{
    twi.job = job;
    twi.quarter = 0;
}

static void step_start(avr_t *avr)
{
    if (twi.quarter == SET_SDA || twi.quarter == QUARTERS)
        move(avr, twi.sda, twi.quarter == SET_SDA);
    if (twi.quarter == RAISE_SCL || twi.quarter == CONDITION_END)
        move(avr, twi.scl, twi.quarter == RAISE_SCL);
    if (twi.quarter < CONDITION_END)
        return;
    finish(avr, twi.owns_bus ? RESTARTED : STARTED);
    twi.owns_bus = true;
    twi.is_address = true;
    twi.is_receiving = false;
}

static void step_stop(avr_t *avr)
{
    if (twi.quarter == SET_SDA || twi.quarter == QUARTERS)
        move(avr, twi.sda, twi.quarter == QUARTERS);
    if (twi.quarter == RAISE_SCL)
        move(avr, twi.scl, true);
    if (twi.quarter < CONDITION_END)
        return;
    twi.owns_bus = false;
    avr->data[twi.registers->r_twcr] &= ~TWSTO;
    begin((avr->data[twi.registers->r_twcr] & TWSTA) ? JOB_START : JOB_NONE);
}

static void finish_byte(avr_t *avr)
{
    uint8_t status = twi.is_receiving ? RECEIVED : SENT;
    if (twi.is_receiving)
        avr->data[twi.registers->r_twdr] = twi.byte;
    if (twi.is_address) {
        twi.is_receiving = twi.byte & READ_BIT;
        status = twi.is_receiving ? READ_ADDRESSED : WRITE_ADDRESSED;
    }

    twi.is_address = false;
    finish(avr, status + (twi.is_acknowledged ? 0 : NO_ACK));
}

static void sample_bit(avr_t *avr, int bit)
{
    if (bit < BITS && twi.is_receiving)
        twi.byte = (uint8_t)(twi.byte << 1 | ports_sample(twi.sda, avr->cycle, &twi.origin));
    else if (bit == BITS && !twi.is_receiving)
        twi.is_acknowledged = !ports_sample(twi.sda, avr->cycle, &twi.origin);
}

static void step_byte(avr_t *avr)
{
    int bit = (twi.quarter - 1) / QUARTERS;
    switch (twi.quarter - bit * QUARTERS) {
    case SET_SDA:
        if (bit == BITS)
            move(avr, twi.sda, !(twi.is_receiving && twi.is_acknowledged));
        else
            move(avr, twi.sda, twi.is_receiving || (twi.byte >> (BITS - 1 - bit) & 1));
        break;
    case RAISE_SCL:
        move(avr, twi.scl, true);
        sample_bit(avr, bit);
        break;
    case QUARTERS:
        move(avr, twi.scl, false);
        if (bit == BITS)
            finish_byte(avr);
        break;
    default:
        break;
    }
}

/* A clock is 16 + 2 TWBR 4^TWPS cycles. Its two halves are each split as evenly as they can be. */
static unsigned next_quarter(const avr_t *avr)
{
    unsigned half = 8 + ((unsigned)avr->data[twi.registers->r_twbr] << 2 * (avr->data[twi.registers->r_twsr] & TWPS));
    return (half + twi.quarter % 2) / 2;
}

static avr_cycle_count_t on_quarter(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)context;
    twi.quarter++;
    if (twi.job == JOB_START)
        step_start(avr);
    else if (twi.job == JOB_STOP)
        step_stop(avr);
    else if (twi.job == JOB_BYTE)
        step_byte(avr);
    return twi.job == JOB_NONE ? 0 : when + next_quarter(avr);
}

static void switch_over(avr_t *avr, bool is_enabled)
{
    twi_reset();
    set_status(avr, IDLE);
    spi_run_until(avr, avr->cycle);
    ports_use(twi.scl, is_enabled ? PIN_INPUT : PIN_BY_PORT);
    ports_use(twi.sda, is_enabled ? PIN_INPUT : PIN_BY_PORT);
    ports_publish(avr, twi.scl, avr->cycle, &twi.origin);
}

static void begin_as_asked(avr_t *avr, uint8_t control)
{
    set_status(avr, IDLE);
    if ((control & TWSTO) && twi.owns_bus)
        begin(JOB_STOP);
    else if (control & TWSTA)
        begin(JOB_START);
    else if (twi.owns_bus)
        begin(JOB_BYTE);
    if (twi.job != JOB_STOP)
        avr->data[twi.registers->r_twcr] &= ~TWSTO;
    twi.byte = avr->data[twi.registers->r_twdr];
    twi.is_acknowledged = control & TWEA;
    if (twi.job != JOB_NONE)
        avr_cycle_timer_register(avr, next_quarter(avr), on_quarter, NULL);
}

/* Writing 1 to TWINT clears it, and sets the peripheral going. */
static void on_control_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    uint8_t before = avr->data[address];
    if (value & TWINT)
        avr_clear_interrupt(avr, &twi.registers->twi);
    avr->data[address] = (value & ~TWINT) | (before & ~value & TWINT);
    if (twi.job == JOB_NONE)
        twi.origin = core_origin(avr);
    if ((before ^ value) & TWEN)
        switch_over(avr, value & TWEN);
    if ((value & TWEN) && (value & TWINT) && twi.job == JOB_NONE)
        begin_as_asked(avr, value);
}

static void on_status_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (avr->data[address] & ~TWPS) | (value & TWPS);
}

void twi_attach(avr_t *avr, const struct setup *setup)
{
    twi.registers = (avr_twi_t *)core_next_module(avr, NULL, "twi");
    if (twi.registers == NULL || setup->scl == NO_PIN)
        return;
    twi.scl = setup->scl;
    twi.sda = setup->sda;
    twi.registers->twi.raise_sticky = 1;
    avr->io[AVR_DATA_TO_IO(twi.registers->r_twcr)].w.c = on_control_write;
    avr->io[AVR_DATA_TO_IO(twi.registers->r_twsr)].w.c = on_status_write;
    avr->io[AVR_DATA_TO_IO(twi.registers->r_twdr)].w.c = NULL;
    avr->io[AVR_DATA_TO_IO(twi.registers->r_twdr)].r.c = NULL;
}

void twi_reset(void)
{
    twi.job = JOB_NONE;
    twi.owns_bus = false;
}
