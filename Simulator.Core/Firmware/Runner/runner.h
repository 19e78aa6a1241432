/* The runner: a program of its own that runs AVR firmware under simavr, and tells the library what the pins do.
 *
 * It reads a struct setup, the flash and the EEPROM from standard input, then writes events to standard output for as long as they
 * are taken. It waits only after EVENT_READ, for a struct answer. It knows nothing of any bus. Messages.cs has the same layouts. */
#ifndef RUNNER_H
#define RUNNER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <simavr/sim_avr.h>

/* Ports A to L are 0 to 11, and a pin's number is eight times its port's plus its bit. */
enum { PORTS = 12, PINS_PER_PORT = 8, NO_PIN = 0xFF, STACK_BYTES = 44 };

struct setup {
    char mcu[24];
    uint32_t clock_hz;
    uint32_t flash_bytes;
    uint32_t eeprom_bytes;
    uint8_t wired[PORTS]; /* pins on which something outside listens or answers */
    uint8_t asked[PORTS]; /* those whose level must be asked for */
    uint8_t sck, mosi, miso;
    uint8_t scl, sda;
    uint8_t is_stepped; /* one instruction at a time: the plain twin of running in batches */
};

enum event_kind {
    EVENT_TIME,      /* nothing else has happened up to this cycle */
    EVENT_PORT,      /* what the MCU does with a port's pins has changed */
    EVENT_READ,      /* the pins in `bits` are being read */
    EVENT_SERIAL,    /* the UART numbered `port` sends `bits` */
    EVENT_RESET,     /* by the watchdog */
    EVENT_HALT,      /* asleep with nothing to wake it; the last event */
    EVENT_CRASH,     /* the last event */
    EVENT_NO_CORE,   /* this simavr lacks the MCU; the only event */
    EVENT_INTERRUPT, /* the interrupt numbered `bits`, whose vector is the origin, is taken for the first time */
    EVENT_PRESCALER, /* the firmware asks for its clock to be divided by 2 to the power `bits` */
};

/* The instruction behind an event, and the top of the stack, in which its callers can be found. */
struct origin {
    uint32_t address;
    uint8_t stack[STACK_BYTES];
};

struct event {
    uint64_t cycle;
    uint8_t kind;
    uint8_t port;
    uint8_t bits;       /* an output's level; for an input, whether its pull-up is on */
    uint8_t outputs;
    uint8_t peripheral; /* pins that a peripheral has taken from the port */
    uint8_t unused[3];
    struct origin origin;
};

struct answer {
    uint8_t levels;
    uint8_t is_steady; /* the levels hold until the MCU changes a wired pin */
};

/* link.c */
void link_open(void);
void link_receive(void *bytes, size_t count);
void link_send(const struct event *event);
void link_flush(void);
void *allocate(size_t bytes);

/* core.c */
avr_t *core_create(const struct setup *setup);
void core_run(avr_t *avr, const struct setup *setup);
uint16_t core_opcode(const avr_t *avr);
uint64_t core_write_cycle(const avr_t *avr);
struct origin core_origin(const avr_t *avr);
avr_io_t *core_next_module(avr_t *avr, avr_io_t *after, const char *kind);
void core_after_write(avr_t *avr, avr_io_addr_t address, avr_io_write_t listener, void *context);

/* ports.c. A peripheral takes a pin, and gives it back, by setting its use. */
enum pin_use { PIN_BY_PORT, PIN_LOW, PIN_HIGH, PIN_INPUT, PIN_SINK /* low, even if the port has it as an input */ };
void ports_attach(avr_t *avr, const struct setup *setup);
void ports_reset(avr_t *avr);
void ports_use(uint8_t pin, enum pin_use use);
void ports_publish(const avr_t *avr, uint8_t pin, uint64_t cycle, const struct origin *origin);
bool ports_sample(uint8_t pin, uint64_t cycle, const struct origin *origin);

/* power.c */
void power_attach(avr_t *avr, const struct setup *setup);
void power_reset(void);
void power_resume_if_awake(avr_t *avr);

/* spi.c */
void spi_attach(avr_t *avr, const struct setup *setup);
void spi_reset(void);
void spi_run_until(avr_t *avr, uint64_t cycle);

/* twi.c */
void twi_attach(avr_t *avr, const struct setup *setup);
void twi_reset(void);

#endif
