#include "tm1638.h"

#include "pins.h"

enum { READ_KEYS = 0x42, WRITE_FIXED = 0x44, DISPLAY_ON = 0x88, ADDRESS = 0xC0 };
enum { DIGITS = 8, RAM_BYTES = 16, KEY_BYTES = 4, MAX_BRIGHTNESS = 7 };

static const uint8_t font[10] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

static void write_byte(uint8_t value)
{
    for (uint8_t bit = 0; bit < 8; bit++) {
        pin_clk(false);
        pin_dio(value >> bit & 1);
        delay_us(1);
        pin_clk(true);
        delay_us(1);
    }
}

static uint8_t read_byte(void)
{
    uint8_t value = 0;
    for (uint8_t bit = 0; bit < 8; bit++) {
        pin_clk(false);
        delay_us(1);
        value |= (uint8_t)(pin_dio_read() << bit);
        pin_clk(true);
        delay_us(1);
    }
    return value;
}

static void begin(uint8_t command)
{
    pin_stb(false);
    write_byte(command);
}

static void end(void)
{
    pin_stb(true);
    delay_us(1);
}

static void send_command(uint8_t command)
{
    begin(command);
    end();
}

static void write_ram(uint8_t address, uint8_t value)
{
    send_command(WRITE_FIXED);
    begin(ADDRESS | address);
    write_byte(value);
    end();
}

void tm1638_init(uint8_t brightness)
{
    pin_clk(true);
    end();

    /* The RAM holds anything at power-on, so it is cleared before it can be seen. */
    for (uint8_t address = 0; address < RAM_BYTES; address++)
        write_ram(address, 0);
    tm1638_set_brightness(brightness);
}

void tm1638_set_brightness(uint8_t brightness)
{
    send_command(DISPLAY_ON | (brightness < MAX_BRIGHTNESS ? brightness : MAX_BRIGHTNESS));
}

void tm1638_show_number(uint32_t number)
{
    for (uint8_t digit = DIGITS; digit-- > 0; number /= 10)
        write_ram(2 * digit, number > 0 || digit == DIGITS - 1 ? font[number % 10] : 0);
}

void tm1638_set_leds(uint8_t leds)
{
    for (uint8_t led = 0; led < DIGITS; led++)
        write_ram(2 * led + 1, leds >> led & 1);
}

uint8_t tm1638_read_buttons(void)
{
    uint8_t buttons = 0;
    begin(READ_KEYS);
    pin_dio_release();
    delay_us(2); /* tWAIT */

    /* Byte n has S(n+1) in bit 0 and S(n+5) in bit 4. */
    for (uint8_t n = 0; n < KEY_BYTES; n++)
        buttons |= (uint8_t)((read_byte() & 0x11) << n);
    end();
    return buttons;
}
