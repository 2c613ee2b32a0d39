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
#if defined(__MINGW32__) && !defined(__clang__)
__attribute__((format(gnu_printf, 2, 3)))
#elif defined(__GNUC__)
__attribute__((format(printf, 2, 3)))
#endif
exit_status
ssi_cli_complain(exit_status status, const char *format, ...);

/* Sets the error for the program's own lack of memory, and returns SSI_NO_MEMORY. */
ssi_status ssi_cli_no_memory(ssi_error *error);

/* Flushes standard output. Returns the status, unless something that was printed is lost. */
exit_status ssi_cli_flush(exit_status status);

#endif
