#include "kernel/error.h"

#include <stdarg.h>
#include <stdio.h>

const char *ssi_status_name(ssi_status status)
{
    switch (status) {
    case SSI_OK:
        return "ok";
    case SSI_INCOMPLETE:
        return "incomplete";
    case SSI_BAD_INPUT:
        return "bad input";
    case SSI_NO_MEMORY:
        return "out of memory";
    case SSI_CANCELLED:
        return "cancelled";
    case SSI_IO_ERROR:
        return "input or output failed";
    }
    return "unknown status";
}

ssi_status ssi_fail(ssi_error *error, ssi_status status, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        error->status = status;
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return status;
}

ssi_status ssi_report(ssi_error *error, ssi_status status)
{
    return ssi_fail(error, status, "%s", status == SSI_OK ? "" : ssi_status_name(status));
}
