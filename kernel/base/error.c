#include "kernel/base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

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

static void begin(ssi_error *error, ssi_status status)
{
    error->status = status;
    error->message[0] = '\0';
    error->has_place = false;
    vec3_store((vec3){0, 0, 0}, error->place);
    error->faces[0] = error->faces[1] = SSI_NO_INDEX;
    memset(error->reserved, 0, sizeof error->reserved);
}

static void append(ssi_error *error, const char *text)
{
    size_t length = strlen(error->message);
    while (*text && length + 1 < sizeof error->message)
        error->message[length++] = *text++;
    error->message[length] = '\0';
}

ssi_status ssi_fail(ssi_error *error, ssi_status status, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        begin(error, status);
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return status;
}

ssi_status ssi_fail_at(ssi_error *error, ssi_status status, vec3 place, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        begin(error, status);
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
        error->has_place = true;
        vec3_store(place, error->place);
    }
    return status;
}

ssi_status ssi_fail_within(ssi_error *error, ssi_status status, const char *format, ...)
{
    if (!error)
        return status;
    const ssi_error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    append(error, ": ");
    append(error, cause.message);
    error->status = status;
    return status;
}

ssi_status ssi_name_face(ssi_error *error, ssi_status status, size_t source)
{
    if (error)
        error->faces[error->faces[0] == SSI_NO_INDEX ? 0 : 1] = source;
    return status;
}

ssi_status ssi_report(ssi_error *error, ssi_status status)
{
    if (error) {
        begin(error, status);
        append(error, status == SSI_OK ? "" : ssi_status_name(status));
    }
    return status;
}

void ssi_warn(const ssi_options *options, const char *format, ...)
{
    if (!options || options->size < offsetof(ssi_options, warn) + sizeof options->warn || !options->warn)
        return;
    ssi_error warning;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    options->warn(options->user, warning.message);
}
