/* Entering managed code costs as much as the model does, so a pin change that cannot fail is only noted here, and the chip
 * catches up at its next other call. Anything else goes to the plain twin in PinExports.cs. PinQueue.cs shares these layouts. */
#include "htm16xx.h"

enum { QUEUES = 1024, CAPACITY = 254 };
enum move { STB_LOW, STB_HIGH, CLK_LOW, CLK_HIGH, DIO_LOW, DIO_HIGH, DIO_RELEASED };

struct queue {
    uint64_t handle; /* 0 while closed */
    htm16xx_time now, limit;
    int64_t count;
    struct change {
        htm16xx_time time;
        uint64_t move;
    } changes[CAPACITY];
};

/* One for each of the first slots of the handle table. Pages that no chip uses are never touched. */
static struct queue queues[QUEUES] __attribute__((aligned(64)));

struct queue *pin_queue_of_slot(int slot)
{
    return slot < QUEUES ? &queues[slot] : NULL;
}

static inline int enqueue(htm16xx_chip *chip, htm16xx_time time, enum move move)
{
    struct queue *queue = &queues[(uintptr_t)chip % QUEUES];
    if (chip == NULL || queue->handle != (uintptr_t)chip || time < queue->now || time > queue->limit || queue->count == CAPACITY)
        return 0;
    queue->changes[queue->count++] = (struct change){time, move};
    queue->now = time;
    return 1;
}

htm16xx_status direct_set_stb(htm16xx_chip *chip, htm16xx_time time, int level);
htm16xx_status direct_set_clk(htm16xx_chip *chip, htm16xx_time time, int level);
htm16xx_status direct_set_dio(htm16xx_chip *chip, htm16xx_time time, int level);
htm16xx_status direct_release_dio(htm16xx_chip *chip, htm16xx_time time);

htm16xx_status htm16xx_set_stb(htm16xx_chip *chip, htm16xx_time time, int level)
{
    return enqueue(chip, time, STB_LOW + (level != 0)) ? HTM16XX_OK : direct_set_stb(chip, time, level);
}

htm16xx_status htm16xx_set_clk(htm16xx_chip *chip, htm16xx_time time, int level)
{
    return enqueue(chip, time, CLK_LOW + (level != 0)) ? HTM16XX_OK : direct_set_clk(chip, time, level);
}

htm16xx_status htm16xx_set_dio(htm16xx_chip *chip, htm16xx_time time, int level)
{
    return enqueue(chip, time, DIO_LOW + (level != 0)) ? HTM16XX_OK : direct_set_dio(chip, time, level);
}

htm16xx_status htm16xx_release_dio(htm16xx_chip *chip, htm16xx_time time)
{
    return enqueue(chip, time, DIO_RELEASED) ? HTM16XX_OK : direct_release_dio(chip, time);
}
