/* The module is on port B: pins 8, 9 and 10 of an Arduino Uno. */
#ifndef WIRING_H
#define WIRING_H

enum { STB_PIN = 1 << 0, CLK_PIN = 1 << 1, DIO_PIN = 1 << 2 };

#endif
