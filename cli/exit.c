#include "cli/exit.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>

/* A signal handler can speak only through a global. */
static volatile sig_atomic_t stop_signal; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

exit_status ssi_cli_complain(exit_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("ssi: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return status;
}

ssi_status ssi_cli_no_memory(ssi_error *error)
{
    error->status = SSI_NO_MEMORY;
    (void)snprintf(error->message, sizeof error->message, "%s", ssi_status_name(SSI_NO_MEMORY));
    return SSI_NO_MEMORY;
}

static void request_stop(int number)
{
    stop_signal = number;
}

/* Without SA_RESTART, so that a read from a terminal or pipe ends too. A signal that the caller ignores, as a
 * shell does for a background job, stays ignored. */
static void catch_once(int number)
{
    struct sigaction previous, action = {.sa_handler = request_stop, .sa_flags = (int)SA_RESETHAND};
    sigemptyset(&action.sa_mask);
    if (sigaction(number, NULL, &previous) == 0 && previous.sa_handler != SIG_IGN)
        sigaction(number, &action, NULL);
}

void ssi_cli_catch_signals(void)
{
    catch_once(SIGINT);
    catch_once(SIGTERM);
    (void)signal(SIGXFSZ, SIG_IGN); /* A limit on file size then fails the write like a full disk. */
}

bool ssi_cli_stop_requested(void *unused)
{
    (void)unused;
    return stop_signal != 0;
}

int ssi_cli_finish(exit_status status)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        status = ssi_cli_complain(STATUS_FAILED, "standard output: cannot write");
    if (stop_signal != 0) {
        (void)ssi_cli_complain(STATUS_FAILED, "interrupted");
        (void)raise(stop_signal);
        return STATUS_FAILED;
    }
    return (int)status;
}
