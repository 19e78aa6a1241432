// A counter on an LED&KEY module: S1 counts up, S2 resets, and the LED above a held button is lit.
// Defining HASTY_CLOCK, UNRELEASED_DIO or DEFAULT_BIT_ORDER builds it with a fault. HARDWARE_SPI builds it on the SPI peripheral.
#include <Arduino.h>

#ifdef DEFAULT_BIT_ORDER
#define HARDWARE_SPI
#endif

#ifdef HARDWARE_SPI
#include <SPI.h>

// DIO is on MISO, and on MOSI through a 1 k resistor.
const uint8_t STB = SS, CLK = SCK, DIO = MOSI;
#else
const uint8_t STB = 7, CLK = 8, DIO = 9;
#endif

const uint8_t WRITE = 0x40, READ_KEYS = 0x42, DISPLAY_ON = 0x88, ADDRESS = 0xC0;
const uint8_t BRIGHTNESS = 3, DIGITS = 8, KEY_BYTES = 4;
const uint8_t S1 = 1 << 0, S2 = 1 << 1;
const uint8_t FONT[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

unsigned long count;
uint8_t held;

#ifdef HARDWARE_SPI

void sendByte(uint8_t value) {
  SPI.transfer(value);
}

void receiveKeys(uint8_t *bytes) {
  for (uint8_t i = 0; i < KEY_BYTES; i++)
    bytes[i] = SPI.transfer(0xFF);
}

#else

void pulseClock() {
#ifdef HASTY_CLOCK
  // Writing to a port's input register toggles the pin, far sooner than digitalWrite can.
  volatile uint8_t *toggle = portInputRegister(digitalPinToPort(CLK));
  uint8_t pin = digitalPinToBitMask(CLK);
  *toggle = pin;
  *toggle = pin;
#else
  digitalWrite(CLK, LOW);
  digitalWrite(CLK, HIGH);
#endif
}

void sendByte(uint8_t value) {
  for (uint8_t i = 0; i < 8; i++) {
    digitalWrite(DIO, bitRead(value, i));
    pulseClock();
  }
}

void receiveKeys(uint8_t *bytes) {
#ifndef UNRELEASED_DIO
  pinMode(DIO, INPUT);
#endif
  for (uint8_t i = 0; i < 8 * KEY_BYTES; i++) {
    pulseClock();
    bitWrite(bytes[i / 8], i % 8, digitalRead(DIO));
  }
  pinMode(DIO, OUTPUT);
}

#endif

void sendCommand(uint8_t command) {
  digitalWrite(STB, LOW);
  sendByte(command);
  digitalWrite(STB, HIGH);
}

// Bit 0 is S1. Each byte has one of S1 to S4 in its bit 0, and one of S5 to S8 in its bit 4.
uint8_t readButtons() {
  uint8_t bytes[KEY_BYTES] = {0};
  digitalWrite(STB, LOW);
  sendByte(READ_KEYS);
  delayMicroseconds(3);
  receiveKeys(bytes);
  digitalWrite(STB, HIGH);

  uint8_t buttons = 0;
  for (uint8_t i = 0; i < KEY_BYTES; i++)
    buttons |= (bytes[i] & 0x11) << i;
  return buttons;
}

void show(unsigned long number, uint8_t leds) {
  uint8_t segments[DIGITS] = {0};
  int8_t place = DIGITS - 1;
  do {
    segments[place--] = FONT[number % 10];
    number /= 10;
  } while (number > 0 && place >= 0);

  sendCommand(WRITE);
  digitalWrite(STB, LOW);
  sendByte(ADDRESS);
  for (uint8_t i = 0; i < DIGITS; i++) {
    sendByte(segments[i]);
    sendByte(bitRead(leds, i));
  }
  digitalWrite(STB, HIGH);
}

void startOutputHigh(uint8_t pin) {
  digitalWrite(pin, HIGH);
  pinMode(pin, OUTPUT);
}

void setup() {
  Serial.begin(115200);
  startOutputHigh(STB);
  startOutputHigh(CLK);
  startOutputHigh(DIO);
#ifdef HARDWARE_SPI
  SPI.begin();
  SPI.setClockDivider(SPI_CLOCK_DIV32);
  SPI.setDataMode(SPI_MODE3);
#ifndef DEFAULT_BIT_ORDER
  SPI.setBitOrder(LSBFIRST);
#endif
#endif
  show(count, held);
  sendCommand(DISPLAY_ON | BRIGHTNESS);
  Serial.println("ready");
}

void loop() {
  // Longer than a contact bounces.
  delay(10);
  uint8_t buttons = readButtons();
  if (buttons == held)
    return;
  if (buttons & ~held & S1) {
    Serial.print("count ");
    Serial.println(++count);
  }
  if (buttons & S2)
    count = 0;
  held = buttons;
  show(count, held);
}
