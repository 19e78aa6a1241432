/* The .NET runtime starts by ignoring SIGPIPE for the whole process, which is the host's decision to make.
 * The linker's --wrap sends the runtime's calls of signal() here; the host's own calls are untouched. */
#include <signal.h>

typedef void (*handler)(int);

handler __real_signal(int number, handler action);

__attribute__((visibility("hidden"))) handler __wrap_signal(int number, handler action)
{
    return number == SIGPIPE ? SIG_DFL : __real_signal(number, action);
}
