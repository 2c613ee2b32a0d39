#include "cli/exit.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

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

exit_status ssi_cli_flush(exit_status status)
{
    if (fflush(stdout) != 0)
        return ssi_cli_complain(STATUS_FAILED, "standard output: cannot write: %s", strerror(errno));
    return ferror(stdout) ? ssi_cli_complain(STATUS_FAILED, "standard output: cannot write") : status;
}
