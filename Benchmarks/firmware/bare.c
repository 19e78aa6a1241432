/* Runs firmware under simavr with nothing attached, for a number of cycles: what the tool's speed is held against. */
#include <stdio.h>
#include <stdlib.h>

#include <simavr/sim_avr.h>

int main(int argc, char **argv)
{
    if (argc != 4) {
        fprintf(stderr, "usage: %s FLASH.bin CYCLES CYCLES_IN_A_BATCH\n", argv[0]);
        return 2;
    }

    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (avr == NULL || avr_init(avr) != 0)
        return 2;
    FILE *flash = fopen(argv[1], "rb");
    if (flash == NULL)
        return 2;
    size_t loaded = fread(avr->flash, 1, avr->flashend + 1, flash);
    fclose(flash);

    avr->frequency = 16000000;
    avr->run_cycle_limit = strtoull(argv[3], NULL, 10);
    avr_cycle_count_t cycles = strtoull(argv[2], NULL, 10);
    while (loaded > 0 && avr->cycle < cycles && avr->state == cpu_Running)
        avr_run(avr);
    return avr->cycle >= cycles ? 0 : 1;
}
