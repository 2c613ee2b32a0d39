#include "cli/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <unistd.h>

/* The state is one of these, or the number of a signal that came while they were held. */
enum {
    FREE = 0,
    HELD = -1,
    ENDING = -2
};

/* A handler can speak only through a global, and may run on any thread. */
static atomic_int state; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

static bool change_state(int from, int to)
{
    return atomic_compare_exchange_strong(&state, &from, to);
}

/* Ending by the signal, and not with a status, tells a calling shell to stop as well. */
static void end_by(int number)
{
    static const char message[] = "\nssi: interrupted\n";
    const size_t skipped =
        isatty(STDERR_FILENO) ? 0 : 1; /* A terminal has "^C" or the progress on its line. */
    (void)signal(number, SIG_DFL);     /* First, so that a second one ends a write that blocks. */
    const ssize_t written = write(STDERR_FILENO, message + skipped, sizeof message - 1 - skipped);
    (void)written;
    (void)raise(number);
    _exit(128 + number); /* The first process of a container outlives its own signal. */
}

static void on_signal(int number)
{
    while (atomic_load(&state) == FREE || atomic_load(&state) == HELD) {
        if (change_state(FREE, ENDING))
            end_by(number);
        (void)change_state(HELD, number);
    }
}

/* A signal that the caller ignores, as a shell does for a background job, stays ignored. */
static void catch_signal(int number)
{
    struct sigaction previous, action = {.sa_handler = on_signal, .sa_flags = SA_NODEFER};
    sigemptyset(&action.sa_mask);
    if (sigaction(number, NULL, &previous) == 0 && previous.sa_handler != SIG_IGN)
        sigaction(number, &action, NULL);
}

void ssi_cli_catch_signals(void)
{
    catch_signal(SIGINT);
    catch_signal(SIGTERM);
    catch_signal(SIGHUP);
    (void)signal(SIGXFSZ, SIG_IGN); /* A limit on file size then fails the write like a full disk. */
}

void ssi_cli_hold_signals(void)
{
    while (!change_state(FREE, HELD))
        pause(); /* Another thread is ending the program. */
}

bool ssi_cli_stop_requested(void *unused)
{
    (void)unused;
    return atomic_load(&state) > 0;
}

void ssi_cli_release_signals(void)
{
    if (!change_state(HELD, FREE) && ssi_cli_stop_requested(NULL))
        end_by(atomic_load(&state));
}
