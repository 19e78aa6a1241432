/* Presses buttons on the virtual module while the firmware runs, and checks what it shows and which rules it breaks. */
#include "board.h"
#include "expect.h"

static struct board board;

/* The time is not a multiple of the firmware's polling period, so each press comes at another point of it. */
static void set_button(const char *button, int is_down)
{
    must(is_down ? htm16xx_press_key(board.chip, button) : htm16xx_release_key(board.chip, button));
    board_run(&board, HTM16XX_MS(43));
}

static void click(const char *button)
{
    set_button(button, 1);
    set_button(button, 0);
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fprintf(stderr, "usage: %s FIRMWARE.elf LOG.vcd 'EXPECTED RULES'\n", argv[0]);
        return 2;
    }

    htm16xx_chip *chip;
    htm16xx_options options = HTM16XX_OPTIONS_INIT;
    options.bounce = HTM16XX_MS(2);
    must(htm16xx_create("TM1638", "led-and-key", &options, &chip));
    must(htm16xx_start_vcd(chip, argv[2]));
    board_start(&board, argv[1], chip);

    board_run(&board, HTM16XX_MS(20));
    expect_panel(chip, "after reset", "       0");
    set_button("S1", 1);
    expect_panel(chip, "S1 held", "       1");
    expect_leds(chip, "its LED", "LED1");
    set_button("S1", 0);
    expect_leds(chip, "S1 released", "");
    click("S1");
    click("S1");
    expect_panel(chip, "S1 twice more", "       3");
    print_panel(chip);
    click("S2");
    expect_panel(chip, "S2 resets", "       0");

    must(htm16xx_finish_vcd(chip));
    expect_findings(chip, argv[3]);
    must(htm16xx_destroy(chip));
    return 0;
}
