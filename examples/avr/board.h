/* An ATmega328P under simavr, with a virtual chip on port B. */
#ifndef BOARD_H
#define BOARD_H

#include <htm16xx.h>
#include <simavr/sim_avr.h>

struct board {
    avr_t *avr;
    htm16xx_chip *chip;
    uint8_t port, direction; /* PORTB and DDRB as the chip last saw them */
};

/* Loads the firmware and wires the chip to it. The board must stay at this address. */
void board_start(struct board *board, const char *elf_path, htm16xx_chip *chip);

/* Runs the firmware, and leaves the chip at the same time as the processor. */
void board_run(struct board *board, htm16xx_time duration);

#endif
