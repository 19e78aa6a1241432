#include "board.h"

#include <simavr/sim_elf.h>

#include "expect.h"
#include "wiring.h"

/* Addresses in the ATmega328P's data space. */
enum { PINB = 0x23, DDRB = 0x24, PORTB = 0x25 };

#define PICOSECONDS_PER_SECOND HTM16XX_MS(1000)
#if PICOSECONDS_PER_SECOND % F_CPU != 0
#error "A cycle must be a whole number of picoseconds, or times would drift."
#endif

static htm16xx_time now(const struct board *board)
{
    return (htm16xx_time)board->avr->cycle * (PICOSECONDS_PER_SECOND / F_CPU);
}

/* The module has a pull-up on each line, so an input pin is high. */
static uint8_t levels(const struct board *board)
{
    return board->port | (uint8_t)~board->direction;
}

static void update_pins(struct board *board)
{
    const uint8_t *data = board->avr->data;
    if (data[PORTB] == board->port && data[DDRB] == board->direction)
        return;
    board->port = data[PORTB];
    board->direction = data[DDRB];

    /* When one instruction moves several pins, STB frames the others, and data goes before its clock. */
    if (!(levels(board) & STB_PIN))
        must(htm16xx_set_stb(board->chip, now(board), 0));
    if (board->direction & DIO_PIN)
        must(htm16xx_set_dio(board->chip, now(board), board->port & DIO_PIN));
    else
        must(htm16xx_release_dio(board->chip, now(board)));
    must(htm16xx_set_clk(board->chip, now(board), levels(board) & CLK_PIN));
    must(htm16xx_set_stb(board->chip, now(board), levels(board) & STB_PIN));
}

/* The chip is asked only when the firmware reads the port, so it can tell a read that comes too early. */
static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct board *board = context;
    int dio;
    must(htm16xx_read_dio(board->chip, now(board), &dio));
    return avr->data[address] = (uint8_t)((levels(board) & ~DIO_PIN) | (dio ? DIO_PIN : 0));
}

void board_start(struct board *board, const char *elf_path, htm16xx_chip *chip)
{
    elf_firmware_t firmware;
    memset(&firmware, 0, sizeof firmware);
    *board = (struct board){.avr = avr_make_mcu_by_name("atmega328p"), .chip = chip};
    if (board->avr == NULL || avr_init(board->avr) != 0 || elf_read_firmware(elf_path, &firmware) != 0) {
        fprintf(stderr, "simavr cannot load %s on an ATmega328P.\n", elf_path);
        exit(2);
    }
    firmware.frequency = F_CPU;
    avr_load_firmware(board->avr, &firmware);

    /* avr_register_io_read refuses to replace the port's own handler. */
    board->avr->io[AVR_DATA_TO_IO(PINB)].r.c = read_pins;
    board->avr->io[AVR_DATA_TO_IO(PINB)].r.param = board;
}

void board_run(struct board *board, htm16xx_time duration)
{
    for (htm16xx_time end = now(board) + duration; now(board) < end;) {
        /* One instruction at a time, so that a pin moves at the cycle on which its instruction ends. */
        board->avr->run_cycle_limit = board->avr->run_cycle_count = 1;
        int state = avr_run(board->avr);
        if (state == cpu_Done || state == cpu_Crashed) {
            fprintf(stderr, "The firmware stopped at address 0x%04x.\n", (unsigned)board->avr->pc);
            exit(1);
        }
        update_pins(board);
    }
    must(htm16xx_advance_to(board->chip, now(board)));
}
