#include "cli/signals.h"

#include <stdatomic.h>
#include <windows.h>

typedef enum signal_state {
    FREE,
    HELD,
    PENDING, /* Ctrl-C came while it was held. */
    ENDING
} signal_state;

/* The handler takes no argument of ours, and runs on a thread of its own. */
static atomic_int state;
static UINT callers_code_page;

static bool change_state(int from, int to)
{
    return atomic_compare_exchange_strong(&state, &from, to);
}

/* The status tells a calling batch file that Ctrl-C ended the program. */
static void end(void)
{
    static const char message[] = "\r\nssi: interrupted\r\n";
    DWORD written = 0;
    (void)WriteFile(GetStdHandle(STD_ERROR_HANDLE), message, sizeof message - 1, &written, NULL);
    (void)SetConsoleOutputCP(callers_code_page);
    ExitProcess(STATUS_CONTROL_C_EXIT);
}

/* It never returns, as the system would then end the process at once if its console is being closed. */
static BOOL WINAPI on_event(DWORD event)
{
    (void)event;
    while (atomic_load(&state) == FREE || atomic_load(&state) == HELD) {
        if (change_state(FREE, ENDING))
            end();
        (void)change_state(HELD, PENDING);
    }
    Sleep(INFINITE);
    return TRUE;
}

void ssi_cli_catch_signals(void)
{
    callers_code_page = GetConsoleOutputCP();
    (void)SetConsoleCtrlHandler(on_event, TRUE);
}

void ssi_cli_hold_signals(void)
{
    if (!change_state(FREE, HELD))
        Sleep(INFINITE); /* The handler is ending the program. */
}

bool ssi_cli_stop_requested(void *unused)
{
    (void)unused;
    return atomic_load(&state) == PENDING;
}

void ssi_cli_release_signals(void)
{
    if (!change_state(HELD, FREE) && ssi_cli_stop_requested(NULL))
        end();
}
