/* The library as a guest in a C process: its signals, its threads and its children. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { THREADS = 4, CHIPS_EACH = 40 };

static const int untouched[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGCHLD, SIGALRM, SIGUSR1, SIGUSR2, SIGABRT, SIGWINCH};
static volatile sig_atomic_t caught;

static void on_signal(int number)
{
    caught = number;
}

static int reaches_host(int number)
{
    raise(number);
    return caught == number;
}

static void signals_stay_the_hosts(void)
{
    struct sigaction action;
    memset(&action, 0, sizeof action);
    action.sa_handler = on_signal;
    for (size_t i = 0; i < sizeof untouched / sizeof *untouched; i++)
        sigaction(untouched[i], &action, NULL);
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGFPE, &action, NULL);
    sigaction(SIGRTMIN, &action, NULL);

    htm16xx_chip *chip = create_showing_12(NULL);
    OK(htm16xx_start_vcd(chip, "run.vcd"));
    OK(htm16xx_destroy(chip));

    for (size_t i = 0; i < sizeof untouched / sizeof *untouched; i++) {
        CHECK(sigaction(untouched[i], NULL, &action) == 0 && action.sa_handler == on_signal);
        signal(untouched[i], SIG_DFL);
    }
    CHECK(reaches_host(SIGSEGV));
    CHECK(reaches_host(SIGFPE));
    CHECK(reaches_host(SIGRTMIN));
}

/* Enough chips and snapshots that the table of handles grows and garbage is collected while other threads are in calls. */
static void *drive_chips(void *argument)
{
    const char *digit = argument;
    const uint8_t shape = (const uint8_t[]){0x3F, 0x06, 0x5B, 0x4F}[*digit - '0'];
    htm16xx_chip *chips[CHIPS_EACH];
    for (int i = 0; i < CHIPS_EACH; i++)
        chips[i] = create_showing_12(NULL);
    CHECK(strcmp(htm16xx_error_message(), "") == 0);
    REFUSED(INPUT, "unknown key", htm16xx_press_key(chips[0], digit));
    for (int i = 0; i < 50 * CHIPS_EACH; i++) {
        htm16xx_chip *chip = chips[i % CHIPS_EACH];
        htm16xx_snapshot *snapshot;
        OK(htm16xx_save(chip, &snapshot));
        SEND(chip, 0xC0, shape, 0, 0);
        READS(digit, htm16xx_panel_text(chip, TEXT));
        OK(htm16xx_restore(chip, snapshot));
        OK(htm16xx_destroy_snapshot(snapshot));
        READS("12", htm16xx_panel_text(chip, TEXT));
    }
    for (int i = 0; i < CHIPS_EACH; i++)
        OK(htm16xx_destroy(chips[i]));
    CHECK(strstr(htm16xx_error_message(), (const char[]){'\'', *digit, '\'', '\0'}) != NULL);
    return NULL;
}

static void chips_run_on_separate_threads(void)
{
    static char digits[THREADS][2] = {"0", "1", "2", "3"};
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_create(&threads[i], NULL, drive_chips, digits[i]) == 0);
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
}

/* As under test frameworks that fork for each test. */
static void a_child_can_use_the_library(void)
{
    int status = -1;
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        drive_chips("3");
        fflush(stdout);
        _exit(failures != 0);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

int main(void)
{
    a_child_can_use_the_library();
    signals_stay_the_hosts();
    chips_run_on_separate_threads();
    return verdict();
}
