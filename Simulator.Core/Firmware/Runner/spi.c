/* The SPI peripheral as a master, edge by edge. It replaces simavr's, which passes whole bytes at one rate and moves no pin.
 * Not modelled: slave mode, and SS taking the master's role away. MOSI keeps its last bit between bytes. */
#include <simavr/avr_spi.h>

#include "runner.h"

enum { SPE = 0x40, DORD = 0x20, MSTR = 0x10, CPOL = 0x08, CPHA = 0x04, SPR = 0x03 }; /* in SPCR */
enum { SPIF = 0x80, WCOL = 0x40, SPI2X = 0x01 };                                     /* in SPSR */
enum { BITS = 8, EDGES = 2 * BITS };

static struct {
    avr_spi_t *registers;
    uint8_t sck, mosi, miso; /* all on one port */
    uint8_t control;         /* SPCR as the byte began */
    uint8_t sending, receiving, received;
    bool is_mosi_high;
    int edges_left;
    uint64_t next_edge, half_period;
    struct origin origin; /* of the write that began the byte */
} spi;

static bool is_master(uint8_t control)
{
    return (control & (SPE | MSTR)) == (SPE | MSTR);
}

static uint8_t mask_of_bit(int nth)
{
    return (uint8_t)(1 << ((spi.control & DORD) ? nth : BITS - 1 - nth));
}

static void move_pins(const avr_t *avr, uint64_t cycle)
{
    bool is_clock_active = spi.edges_left % 2 == 1;
    bool is_clock_high = is_clock_active != ((spi.control & CPOL) != 0);
    if (is_master(spi.control)) {
        ports_use(spi.sck, is_clock_high ? PIN_HIGH : PIN_LOW);
        ports_use(spi.mosi, spi.is_mosi_high ? PIN_HIGH : PIN_LOW);
        ports_use(spi.miso, PIN_INPUT);
    } else {
        ports_use(spi.sck, PIN_BY_PORT);
        ports_use(spi.mosi, PIN_BY_PORT);
        ports_use(spi.miso, PIN_BY_PORT);
    }

    ports_publish(avr, spi.sck, cycle, &spi.origin);
}

/* With CPHA clear, a leading edge samples and a trailing one shifts. With it set, the other way round. */
static void take_edge(avr_t *avr)
{
    int edge = EDGES - spi.edges_left;
    bool is_leading = edge % 2 == 0;
    bool samples = is_leading == ((spi.control & CPHA) == 0);
    int next_bit = (edge + 1) / 2;
    if (samples && ports_sample(spi.miso, spi.next_edge, &spi.origin))
        spi.receiving |= mask_of_bit(edge / 2);
    if (!samples && next_bit < BITS)
        spi.is_mosi_high = spi.sending & mask_of_bit(next_bit);
    spi.edges_left--;
    move_pins(avr, spi.next_edge);
    spi.next_edge += spi.half_period;
    if (spi.edges_left == 0) {
        spi.received = spi.receiving;
        avr_raise_interrupt(avr, &spi.registers->spi);
    }
}

void spi_run_until(avr_t *avr, uint64_t cycle)
{
    while (spi.edges_left > 0 && spi.next_edge <= cycle)
        take_edge(avr);
}

static avr_cycle_count_t on_byte_end(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)context;
    spi_run_until(avr, when);
    return 0;
}

static void clear_flags(avr_t *avr)
{
    avr_clear_interrupt(avr, &spi.registers->spi);
    avr->data[spi.registers->r_spsr] &= ~(SPIF | WCOL);
}

static void on_data_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    static const uint8_t half_periods[] = {2, 8, 32, 64};
    (void)address;
    (void)context;
    uint64_t start = core_write_cycle(avr);
    spi_run_until(avr, start);
    if (spi.edges_left > 0) {
        avr->data[spi.registers->r_spsr] |= WCOL;
        return;
    }

    clear_flags(avr);
    spi.control = avr->data[spi.registers->r_spcr];
    if (!is_master(spi.control))
        return;
    spi.sending = value;
    spi.receiving = 0;
    spi.origin = core_origin(avr);
    spi.half_period = half_periods[spi.control & SPR] >> (avr->data[spi.registers->r_spsr] & SPI2X);
    spi.edges_left = EDGES;
    spi.next_edge = start + spi.half_period;
    if (!(spi.control & CPHA))
        spi.is_mosi_high = value & mask_of_bit(0);
    move_pins(avr, start);
    avr_cycle_timer_register(avr, start - avr->cycle + EDGES * spi.half_period, on_byte_end, NULL);
}

static uint8_t on_data_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)context;
    clear_flags(avr);
    return avr->data[address] = spi.received;
}

static void on_control_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)address;
    (void)context;
    if (!is_master(value))
        spi.edges_left = 0;
    if (spi.edges_left > 0)
        return;
    spi.control = value;
    spi.origin = core_origin(avr);
    move_pins(avr, core_write_cycle(avr));
}

/* Only SPI2X can be written. */
static void on_status_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (avr->data[address] & ~SPI2X) | (value & SPI2X);
}

void spi_attach(avr_t *avr, const struct setup *setup)
{
    spi.registers = (avr_spi_t *)core_next_module(avr, NULL, "spi");
    if (spi.registers == NULL || setup->sck == NO_PIN)
        return;
    spi.sck = setup->sck;
    spi.mosi = setup->mosi;
    spi.miso = setup->miso;
    avr->io[AVR_DATA_TO_IO(spi.registers->r_spdr)].w.c = on_data_write;
    avr->io[AVR_DATA_TO_IO(spi.registers->r_spdr)].r.c = on_data_read;
    avr->io[AVR_DATA_TO_IO(spi.registers->r_spsr)].w.c = on_status_write;
    core_after_write(avr, spi.registers->r_spcr, on_control_write, NULL);
}

void spi_reset(void)
{
    spi.edges_left = 0;
    spi.control = 0;
}
