/* The I/O ports: changes are sent, and the levels of pins that something outside can move are asked for.
 * An input with nothing on it reads high with its pull-up on, and otherwise low. A change from outside raises no interrupt. */
#include <simavr/avr_ioport.h>

#include "runner.h"

/* The instructions on one bit of a register. The lowest three bits of the opcode say which. */
enum { OPCODE_MASK = 0xFF00, CBI = 0x9800, SBIC = 0x9900, SBI = 0x9A00, SBIS = 0x9B00, BIT_MASK = 7, ALL_PINS = 0xFF };

struct port {
    const avr_ioport_t *registers;
    uint8_t wired, asked;
    uint8_t taken, taken_high, taken_as_input, taken_as_output;
    uint8_t bits, outputs, peripheral; /* as last sent */
    uint8_t known, known_levels;       /* answers that still hold */
};

static struct port ports[PORTS];

static uint8_t mask_of(unsigned pin)
{
    return (uint8_t)(1 << pin % PINS_PER_PORT);
}

static uint8_t merged(uint8_t old, uint8_t mask, uint8_t replacement)
{
    return (old & ~mask) | (replacement & mask);
}

static void publish(const avr_t *avr, struct port *port, uint64_t cycle, const struct origin *origin)
{
    uint8_t outputs = (avr->data[port->registers->r_ddr] | port->taken_as_output) & ~port->taken_as_input;
    uint8_t peripheral = port->taken & outputs;
    uint8_t bits = merged(avr->data[port->registers->r_port], peripheral, port->taken_high);
    uint8_t changed = (bits ^ port->bits) | (outputs ^ port->outputs) | (peripheral ^ port->peripheral);
    if (changed == 0)
        return;
    port->bits = bits;
    port->outputs = outputs;
    port->peripheral = peripheral;
    if (changed & port->wired) {
        for (int index = 0; index < PORTS; index++)
            ports[index].known = 0;
    }

    link_send(&(struct event){
        .cycle = cycle, .kind = EVENT_PORT, .port = (uint8_t)(port - ports), .bits = bits, .outputs = outputs, .peripheral = peripheral,
        .origin = *origin});
}

static uint8_t sample(struct port *port, uint8_t pins, uint64_t cycle, const struct origin *origin)
{
    uint8_t unknown = pins & port->asked & ~port->known;
    if (unknown != 0) {
        struct answer answer;
        link_send(&(struct event){.cycle = cycle, .kind = EVENT_READ, .port = (uint8_t)(port - ports), .bits = unknown, .origin = *origin});
        link_flush();
        link_receive(&answer, sizeof answer);
        port->known_levels = merged(port->known_levels, unknown, answer.levels);
        if (answer.is_steady)
            port->known |= unknown;
    }

    return merged(port->bits, port->asked, port->known_levels);
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *port)
{
    (void)address;
    (void)value;
    struct origin origin = core_origin(avr);
    publish(avr, port, core_write_cycle(avr), &origin);
}

static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *port)
{
    uint16_t opcode = core_opcode(avr);
    uint16_t operation = opcode & OPCODE_MASK;

    /* simavr does SBI and CBI by reading and writing back, which on PINx would toggle every high pin and not just the one. */
    if (operation == SBI || operation == CBI)
        return avr->data[address] = 0;
    uint8_t pins = operation == SBIC || operation == SBIS ? mask_of(opcode & BIT_MASK) : ALL_PINS;
    struct origin origin = core_origin(avr);
    spi_run_until(avr, avr->cycle);
    return avr->data[address] = sample(port, pins, avr->cycle, &origin);
}

void ports_attach(avr_t *avr, const struct setup *setup)
{
    for (avr_io_t *module = NULL; (module = core_next_module(avr, module, "port")) != NULL;) {
        const avr_ioport_t *registers = (const avr_ioport_t *)module;
        int index = registers->name - 'A';
        if (index < 0 || index >= PORTS)
            continue;
        struct port *port = &ports[index];
        *port = (struct port){.registers = registers, .wired = setup->wired[index], .asked = setup->asked[index]};
        core_after_write(avr, registers->r_port, on_write, port);
        core_after_write(avr, registers->r_ddr, on_write, port);
        core_after_write(avr, registers->r_pin, on_write, port);

        /* avr_register_io_read refuses to replace the port's own handler. */
        avr->io[AVR_DATA_TO_IO(registers->r_pin)].r.c = on_read;
        avr->io[AVR_DATA_TO_IO(registers->r_pin)].r.param = port;
    }
}

void ports_reset(avr_t *avr)
{
    for (struct port *port = ports; port < ports + PORTS; port++) {
        if (port->registers == NULL)
            continue;
        avr->data[port->registers->r_port] = 0;
        avr->data[port->registers->r_ddr] = 0;
        port->taken = 0;
        port->taken_as_input = 0;
        port->taken_as_output = 0;
        publish(avr, port, avr->cycle, &(struct origin){0});
    }
}

void ports_use(uint8_t pin, enum pin_use use)
{
    struct port *port = &ports[pin / PINS_PER_PORT];
    port->taken = merged(port->taken, mask_of(pin), use == PIN_BY_PORT ? 0 : ALL_PINS);
    port->taken_high = merged(port->taken_high, mask_of(pin), use == PIN_HIGH ? ALL_PINS : 0);
    port->taken_as_input = merged(port->taken_as_input, mask_of(pin), use == PIN_INPUT ? ALL_PINS : 0);
    port->taken_as_output = merged(port->taken_as_output, mask_of(pin), use == PIN_SINK ? ALL_PINS : 0);
}

/* Sends the changes on the whole of this pin's port. */
void ports_publish(const avr_t *avr, uint8_t pin, uint64_t cycle, const struct origin *origin)
{
    publish(avr, &ports[pin / PINS_PER_PORT], cycle, origin);
}

bool ports_sample(uint8_t pin, uint64_t cycle, const struct origin *origin)
{
    return sample(&ports[pin / PINS_PER_PORT], mask_of(pin), cycle, origin) & mask_of(pin);
}
