/* Assertions on a virtual chip, for both examples. Each prints what it saw, and ends the program if that is wrong. */
#ifndef EXPECT_H
#define EXPECT_H

#include <htm16xx.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void must(htm16xx_status status)
{
    if (status == HTM16XX_OK)
        return;
    fprintf(stderr, "htm16xx: %s\n", htm16xx_error_message());
    exit(2);
}

static inline void expect_number(const char *what, long long actual, long long expected)
{
    printf("%-4s %s: %lld\n", actual == expected ? "ok" : "FAIL", what, actual);
    if (actual == expected)
        return;
    printf("     expected %lld\n", expected);
    exit(1);
}

static inline void expect_text(const char *what, const char *actual, const char *expected)
{
    int is_right = strcmp(actual, expected) == 0;
    printf("%-4s %s: \"%s\"\n", is_right ? "ok" : "FAIL", what, actual);
    if (is_right)
        return;
    printf("     expected \"%s\"\n", expected);
    exit(1);
}

static inline void expect_panel(const htm16xx_chip *chip, const char *what, const char *expected)
{
    char text[64];
    must(htm16xx_panel_text(chip, text, sizeof text, NULL));
    expect_text(what, text, expected);
}

static inline void expect_leds(const htm16xx_chip *chip, const char *what, const char *expected)
{
    char leds[128];
    must(htm16xx_panel_leds(chip, leds, sizeof leds, NULL));
    expect_text(what, leds, expected);
}

static inline void print_panel(const htm16xx_chip *chip)
{
    char drawing[256];
    must(htm16xx_panel_drawing(chip, drawing, sizeof drawing, NULL));
    puts(drawing);
}

/* Exactly these rules have fired: their names in order, separated by spaces. */
static inline void expect_findings(const htm16xx_chip *chip, const char *expected)
{
    char rules[1024] = "", text[1024];
    size_t count;
    must(htm16xx_finding_count(chip, &count));
    for (size_t i = 0; i < count; i++) {
        must(htm16xx_finding_text(chip, i, HTM16XX_FINDING_SUMMARY, text, sizeof text, NULL));
        printf("     %s\n", text);
        must(htm16xx_finding_text(chip, i, HTM16XX_FINDING_FIX, text, sizeof text, NULL));
        printf("     fix: %s\n", text);
        size_t used = strlen(strcat(rules, i > 0 ? " " : ""));
        must(htm16xx_finding_text(chip, i, HTM16XX_FINDING_RULE, rules + used, sizeof rules - used - 1, NULL));
    }
    expect_text("findings", rules, expected);
}

#endif
