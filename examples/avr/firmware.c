/* A counter on an ATmega328P: S1 counts up, S2 resets, and the LED above a held button is lit. */
#include <avr/io.h>
#include <util/delay.h>

#include "pins.h"
#include "tm1638.h"
#include "wiring.h"

enum { S1 = 1 << 0, S2 = 1 << 1 };

/* The level comes before the direction, so that a pin does not glitch as it becomes an output. */
static void drive(uint8_t pin, bool high)
{
    PORTB = high ? PORTB | pin : PORTB & ~pin;
    DDRB |= pin;
}

void pin_stb(bool high) { drive(STB_PIN, high); }
void pin_clk(bool high) { drive(CLK_PIN, high); }
void pin_dio(bool high) { drive(DIO_PIN, high); }
bool pin_dio_read(void) { return PINB & DIO_PIN; }

void pin_dio_release(void)
{
    /* The faulty build forgets the direction, so the next line drives the pin high instead of enabling its pull-up. */
#ifndef FAULTY
    DDRB &= ~DIO_PIN;
#endif
    PORTB |= DIO_PIN;
}

void delay_us(uint8_t microseconds)
{
    while (microseconds-- > 0)
        _delay_us(1);
}

int main(void)
{
    uint32_t count = 0;
    uint8_t held = 0;
    tm1638_init(3);
    tm1638_show_number(count);
    for (;;) {
        /* Longer than a contact bounces. */
        _delay_ms(10);
        uint8_t buttons = tm1638_read_buttons();
        if (buttons == held)
            continue;
        if (buttons & ~held & S1)
            count++;
        if (buttons & S2)
            count = 0;
        held = buttons;
        tm1638_show_number(count);
        tm1638_set_leds(held);
    }
}
