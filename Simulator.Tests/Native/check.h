/* Checks for the C test programs. A failed one is printed and counted, and the program carries on. */
#include <htm16xx.h>
#include <stdio.h>
#include <string.h>

static int failures;

static inline void check(int holds, const char *what, const char *file, int line)
{
    if (holds)
        return;
    printf("%s:%d: %s (last error: %s)\n", file, line, what, htm16xx_error_message());
    __atomic_add_fetch(&failures, 1, __ATOMIC_RELAXED);
}

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == HTM16XX_OK)
#define REFUSED(error, words, call) CHECK((call) == HTM16XX_ERROR_##error && strstr(htm16xx_error_message(), words) != NULL)

/* A call whose result goes into `value` or `text`, both of which the macro declares. */
#define GIVES(type, expected, call) do { type value = (type)0x5555; CHECK((call) == HTM16XX_OK && value == (expected)); } while (0)
#define READS(expected, call) do { char text[1024]; CHECK((call) == HTM16XX_OK && strcmp(text, expected) == 0); } while (0)
#define MENTIONS(words, call) do { char text[1024]; CHECK((call) == HTM16XX_OK && strstr(text, words) != NULL); } while (0)
#define TEXT text, sizeof text, NULL

#define SEND(chip, ...) do { const uint8_t sent[] = {__VA_ARGS__}; OK(htm16xx_send(chip, sent, sizeof sent)); } while (0)

static inline htm16xx_chip *create(const char *part, const char *board, const htm16xx_options *options)
{
    htm16xx_chip *chip;
    OK(htm16xx_create(part, board, options, &chip));
    return chip;
}

static inline htm16xx_time now(const htm16xx_chip *chip)
{
    htm16xx_time time = -1;
    OK(htm16xx_now(chip, &time));
    return time;
}

/* "12" and LED1 on an LED&KEY module, at 10/16 duty. */
static inline htm16xx_chip *create_showing_12(const htm16xx_options *options)
{
    htm16xx_chip *chip = create("TM1638", "led-and-key", options);
    SEND(chip, 0x40);
    SEND(chip, 0xC0, 0x06, 0x01, 0x5B, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    SEND(chip, 0x8B);
    return chip;
}

static inline int verdict(void)
{
    puts(failures == 0 ? "passed" : "failed");
    return failures != 0;
}
