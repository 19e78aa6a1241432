/* The pipes to the library. When it goes away, so does the runner. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "runner.h"

_Static_assert(sizeof(struct setup) == 68 && sizeof(struct event) == 64, "Messages.cs has the same sizes");

enum { BUFFERED_EVENTS = 256 };

static struct event buffer[BUFFERED_EVENTS];
static size_t buffered;
static uint64_t latest_cycle;
static int output;

/* simavr prints to standard output, so the events get a descriptor of their own. */
void link_open(void)
{
    output = dup(STDOUT_FILENO);
    if (output < 0 || dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
        exit(EXIT_FAILURE);
}

static size_t bytes_moved(ssize_t result)
{
    if (result > 0)
        return (size_t)result;
    if (result == 0 || errno != EINTR)
        exit(EXIT_FAILURE);
    return 0;
}

void link_receive(void *bytes, size_t count)
{
    for (size_t done = 0; done < count;)
        done += bytes_moved(read(STDIN_FILENO, (char *)bytes + done, count - done));
}

void link_flush(void)
{
    size_t count = buffered * sizeof *buffer;
    for (size_t done = 0; done < count;)
        done += bytes_moved(write(output, (const char *)buffer + done, count - done));
    buffered = 0;
}

void link_send(const struct event *event)
{
    if (event->cycle > latest_cycle)
        latest_cycle = event->cycle;
    buffer[buffered] = *event;
    buffer[buffered].cycle = latest_cycle;
    if (++buffered == BUFFERED_EVENTS)
        link_flush();
}

void *allocate(size_t bytes)
{
    void *memory = calloc(1, bytes);
    if (memory == NULL)
        exit(EXIT_FAILURE);
    return memory;
}
