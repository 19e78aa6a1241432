/* A driver for the TM1638 "LED&KEY" module: eight digits, eight LEDs and eight buttons. */
#ifndef TM1638_H
#define TM1638_H

#include <stdint.h>

/* Clears the display, then switches it on. Brightness is from 0 to 7. */
void tm1638_init(uint8_t brightness);

void tm1638_set_brightness(uint8_t brightness);

/* Shows the number's last eight digits, aligned right. */
void tm1638_show_number(uint32_t number);

/* Bit 0 is LED1. */
void tm1638_set_leds(uint8_t leds);

/* Bit 0 is S1. */
uint8_t tm1638_read_buttons(void);

#endif
