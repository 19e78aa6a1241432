/* glibc reserves 64 MB of address space for each thread that allocates. Under a cap on that space, this leaves no room for the heap
 * or for the next thread's stack. The runtime starts a thread before any managed code runs, so only C is early enough to prevent it. */
#include <malloc.h>
#include <sys/resource.h>

#ifdef M_ARENA_MAX
__attribute__((constructor)) static void share_one_arena_under_a_cap(void)
{
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY)
        mallopt(M_ARENA_MAX, 1);
}
#endif
