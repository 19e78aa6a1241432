/* Pin changes are queued and applied in batches. Seeded random traffic must leave that chip exactly like a twin that is looked at
 * after every change, which takes the plain path. */
#include "check.h"

enum { SEEDS = 60, TRANSACTIONS = 150 };

static htm16xx_chip *queued, *plain;
static htm16xx_time clock_time;
static uint32_t state;
static int is_sloppy;

static uint32_t below(uint32_t bound)
{
    state = state * 1664525 + 1013904223;
    return (state >> 8) % bound;
}

static void set(htm16xx_status (*set_pin)(htm16xx_chip *, htm16xx_time, int), int level, int nanoseconds)
{
    int grids;
    clock_time += HTM16XX_NS(is_sloppy && below(40) == 0 ? (int)below(500) : nanoseconds);
    OK(set_pin(queued, clock_time, level));
    OK(set_pin(plain, clock_time, level));
    OK(htm16xx_register(plain, HTM16XX_REGISTER_GRIDS, &grids));
}

static htm16xx_status open_drain(htm16xx_chip *chip, htm16xx_time time, int level)
{
    return level ? htm16xx_release_dio(chip, time) : htm16xx_set_dio(chip, time, 0);
}

static void transaction(void)
{
    static const uint8_t commands[] = {0x40, 0x42, 0x42, 0x44, 0x8A, 0x03, 0xC0, 0xC0, 0xC5};
    uint8_t command = commands[below(sizeof commands)];
    int bits = 8 * (1 + below(command < 0xC0 ? 5 : 18)) - (is_sloppy && below(9) == 0), is_push_pull = below(2), samples = below(2);
    set(htm16xx_set_stb, 0, 2000);
    for (int bit = 0; bit < bits; bit++) {
        int is_key_bit = command == 0x42 && bit >= 8, level;
        set(htm16xx_set_clk, 0, 2000);
        set(is_push_pull ? htm16xx_set_dio : open_drain, bit < 8 ? command >> bit & 1 : is_key_bit || below(2), 0);
        set(htm16xx_set_clk, 1, 1000);
        if (is_key_bit && samples) {
            OK(htm16xx_read_dio(plain, clock_time, &level));
            GIVES(int, level, htm16xx_read_dio(queued, clock_time, &value));
        }
    }
    set(htm16xx_set_stb, 1, 1000);
}

static size_t compare(void)
{
    char expected[1024];
    int ram[2][16] = {{0}};
    int64_t occurrences;
    size_t count;
    CHECK(now(queued) == clock_time);
    OK(htm16xx_ram(plain, ram[0], 16, NULL));
    OK(htm16xx_ram(queued, ram[1], 16, NULL));
    CHECK(memcmp(ram[0], ram[1], sizeof ram[0]) == 0);
    OK(htm16xx_finding_count(plain, &count));
    GIVES(size_t, count, htm16xx_finding_count(queued, &value));
    for (size_t i = 0; i < count; i++) {
        OK(htm16xx_finding_text(plain, i, HTM16XX_FINDING_SUMMARY, expected, sizeof expected, NULL));
        READS(expected, htm16xx_finding_text(queued, i, HTM16XX_FINDING_SUMMARY, TEXT));
        OK(htm16xx_finding_value(plain, i, HTM16XX_FINDING_OCCURRENCES, &occurrences));
        GIVES(int64_t, occurrences, htm16xx_finding_value(queued, i, HTM16XX_FINDING_OCCURRENCES, &value));
    }
    return count;
}

static void random_traffic(uint32_t seed)
{
    state = seed, clock_time = 0, is_sloppy = seed % 2;
    queued = create(seed % 3 ? "TM1638" : "HTM1628", NULL, NULL);
    plain = create(seed % 3 ? "TM1638" : "HTM1628", NULL, NULL);
    for (int i = 0; i < TRANSACTIONS; i++) {
        transaction();
        if (below(10) == 0) {
            htm16xx_status (*set_key)(htm16xx_chip *, const char *) = below(2) ? htm16xx_press_key : htm16xx_release_key;
            OK(set_key(queued, "K1/KS2"));
            OK(set_key(plain, "K1/KS2"));
        }
        if (below(30) == 0)
            compare();
    }
    CHECK(compare() > 0);
    OK(htm16xx_destroy(plain));
    OK(htm16xx_destroy(queued));
}

static void queue_three_changes(htm16xx_chip *chip, htm16xx_time time)
{
    OK(htm16xx_set_clk(chip, time, 0));
    OK(htm16xx_set_clk(chip, time, 1));
    OK(htm16xx_set_dio(chip, time + 1, 0));
    OK(htm16xx_set_stb(chip, time + 2, 0));
}

static void queued_changes_count_for_every_other_call(void)
{
    htm16xx_snapshot *start, *later;
    htm16xx_chip *chip = create("TM1638", NULL, NULL);
    OK(htm16xx_save(chip, &start));
    queue_three_changes(chip, 10);
    REFUSED(TIME, "backwards", htm16xx_set_clk(chip, 11, 0));
    queue_three_changes(chip, 20);
    REFUSED(TIME, "50 days", htm16xx_set_clk(chip, INT64_MAX, 0));
    queue_three_changes(chip, 30);
    OK(htm16xx_save(chip, &later));
    queue_three_changes(chip, 40);
    OK(htm16xx_restore(chip, start));
    queue_three_changes(chip, 0);
    OK(htm16xx_restore(chip, later));
    REFUSED(TIME, "backwards", htm16xx_set_clk(chip, 31, 0));
    CHECK(now(chip) == 32);
    queue_three_changes(chip, 50);
    OK(htm16xx_destroy(chip));
    REFUSED(HANDLE, "destroyed", htm16xx_set_clk(chip, 60, 0));

    chip = create("TM1638", NULL, NULL);
    CHECK(now(chip) == 0);
    OK(htm16xx_destroy(chip));
    OK(htm16xx_destroy_snapshot(start));
    OK(htm16xx_destroy_snapshot(later));
}

static void more_chips_than_queues(void)
{
    enum { CHIPS = 1100 };
    static htm16xx_chip *chips[CHIPS];
    for (int i = 0; i < CHIPS; i++)
        queue_three_changes(chips[i] = create("TM1638", NULL, NULL), i);
    for (int i = 0; i < CHIPS; i++) {
        CHECK(now(chips[i]) == i + 2);
        OK(htm16xx_destroy(chips[i]));
    }
}

int main(void)
{
    for (uint32_t seed = 1; seed <= SEEDS && failures == 0; seed++)
        random_traffic(seed);
    queued_changes_count_for_every_other_call();
    more_chips_than_queues();
    return verdict();
}
