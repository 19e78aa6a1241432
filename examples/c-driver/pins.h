/* All that the driver needs from a board. A microcontroller implements it with GPIO, and test_tm1638.c with the virtual chip. */
#ifndef PINS_H
#define PINS_H

#include <stdbool.h>
#include <stdint.h>

void pin_stb(bool high);
void pin_clk(bool high);
void pin_dio(bool high);
void pin_dio_release(void);
bool pin_dio_read(void);

/* Waits at least this long. */
void delay_us(uint8_t microseconds);

#endif
