/* A search's findings, for a person to read. */
#ifndef SSI_CLI_SUMMARY_H
#define SSI_CLI_SUMMARY_H

#include "cli/context.h"

/* Every pair that meets, then the wires and the totals, on standard output. */
void ssi_cli_print_findings(const cli_context *context, const ssi_findings *findings);

/* The counts of work, one "name: count" to a line, on standard error. */
void ssi_cli_print_work(const search_state *search);

void ssi_cli_print_point(const double xyz[3], double tolerance);

/* "s", unless the count is one. */
const char *ssi_cli_plural(size_t count);

#endif
