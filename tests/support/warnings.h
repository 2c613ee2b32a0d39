/* Collecting what a call warns of. */
#ifndef SSI_TESTS_SUPPORT_WARNINGS_H
#define SSI_TESTS_SUPPORT_WARNINGS_H

#include "ssi/options.h"

#include <stdio.h>
#include <string.h>

/* Each warning is a line of the text. */
typedef struct warning_log {
    char text[4096];
} warning_log;

static inline void log_warning(void *user, const char *message)
{
    warning_log *log = user;
    const size_t used = strlen(log->text);
    (void)snprintf(log->text + used, sizeof log->text - used, "%s\n", message);
}

/* Empties the log. */
static inline ssi_options options_that_log(warning_log *log)
{
    log->text[0] = '\0';
    return (ssi_options){.size = sizeof(ssi_options), .user = log, .warn = log_warning};
}

#endif
