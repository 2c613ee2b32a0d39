/* Messages are built from the inside out: a field's fault first, then its surface, then the file. */
#ifndef SSI_EXCHANGE_MESSAGE_H
#define SSI_EXCHANGE_MESSAGE_H

#include "kernel/base/error.h"

/* Each of these puts a place and ": " before the message, and returns `status`. With SSI_OK they do nothing
 * else, so they can wrap a call. */
ssi_status ssi_within(ssi_error *error, ssi_status status, const char *place);
ssi_status ssi_within_surface(ssi_error *error, ssi_status status, size_t index, const char *name);
ssi_status ssi_within_file(ssi_error *error, ssi_status status, const char *path);

/* SSI_IO_ERROR, with the message "cannot <action>: <what errno `code` means>"; but SSI_NO_MEMORY for ENOMEM.
 */
ssi_status ssi_fail_system(ssi_error *error, const char *action, int code);

#endif
