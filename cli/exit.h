/* How the program ends, and what it says on standard error. */
#ifndef SSI_CLI_EXIT_H
#define SSI_CLI_EXIT_H

#include "ssi/base.h"

typedef enum exit_status {
    STATUS_DONE = 0,
    STATUS_FAILED = 1, /* Bad input, or a failed write. */
    STATUS_BAD_USAGE = 2,
    STATUS_INCOMPLETE = 3
} exit_status;

/* Prints "ssi: <message>" as one line, and returns the status. */
#if defined(__GNUC__)
__attribute__((format(printf, 2, 3)))
#endif
exit_status
ssi_cli_complain(exit_status status, const char *format, ...);

/* Sets the error for the program's own lack of memory, and returns SSI_NO_MEMORY. */
ssi_status ssi_cli_no_memory(ssi_error *error);

/* Turns Ctrl-C and SIGTERM into a request to stop, so that no file is left half-written. A second one ends
 * the program at once. */
void ssi_cli_catch_signals(void);

/* Whether such a request came. It has the form of the library's cancel hook; `unused` may be NULL. */
bool ssi_cli_stop_requested(void *unused);

/* The value for main to return. After a request to stop, this raises the signal again instead, which tells
 * a calling shell to stop as well. */
int ssi_cli_finish(exit_status status);

#endif
