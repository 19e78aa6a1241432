/* The library under a cap on address space, given in MiB. Filling its heap must be an error code, and do no lasting harm. */
#define _POSIX_C_SOURCE 200809L
#include <stdlib.h>
#include <sys/resource.h>

#include "check.h"

enum { MOST_SNAPSHOTS = 1 << 20, CHANGES_OF_DISPLAY = 6000, MOST_MIB = 1200 };

static htm16xx_snapshot *snapshots[MOST_SNAPSHOTS];

static long address_space_in_mib(void)
{
    long kib = -1;
    char line[256];
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status) != NULL)
        sscanf(line, "VmSize: %ld", &kib);
    fclose(status);
    return kib / 1024;
}

static void run_out_of_memory(htm16xx_chip *chip)
{
    htm16xx_status status = HTM16XX_OK;
    int count = 0;
    while (count < MOST_SNAPSHOTS && (status = htm16xx_save(chip, &snapshots[count])) == HTM16XX_OK)
        count++;
    REFUSED(INTERNAL, "out of memory", status);
    CHECK(count > 0);
    GIVES(int, 1, htm16xx_register(chip, HTM16XX_REGISTER_DISPLAY_ON, &value));
    while (count > 0)
        OK(htm16xx_destroy_snapshot(snapshots[--count]));
}

int main(int argc, char **argv)
{
    long cap = atol(argv[1]), before = address_space_in_mib();
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){cap << 20, cap << 20}) == 0);
    htm16xx_chip *chip = create_showing_12(NULL);
    CHECK(before > 0 && address_space_in_mib() - before < MOST_MIB);
    if (argc == 2)
        return verdict();
    run_out_of_memory(chip);

    /* A long history makes a snapshot a large object, and those have a heap of their own. */
    for (int i = 0; i < CHANGES_OF_DISPLAY; i++)
        SEND(chip, 0x8A + i % 2);
    run_out_of_memory(chip);

    READS("12", htm16xx_panel_text(chip, TEXT));
    REFUSED(INPUT, "unknown key", htm16xx_press_key(chip, "none"));
    OK(htm16xx_destroy(chip));
    return verdict();
}
