/* The path that -o names. */
#ifndef SSI_CLI_DESTINATION_H
#define SSI_CLI_DESTINATION_H

#include "cli/exit.h"
#include "ssi/exchange.h"

/* Explains, before any work is spent, why the content could not or should not go there. `path` may be NULL.
 */
exit_status ssi_cli_check_destination(const char *path, ssi_content content, const char *const *inputs,
                                      size_t input_count);

/* Whether faces that are written there become triangles. `path` may be NULL. */
bool ssi_cli_takes_only_triangles(const char *path);

/* Whether writing goes through a temporary file, as it does not for a pipe or a device. `path` may be NULL.
 */
bool ssi_cli_is_replaced(const char *path);

#endif
