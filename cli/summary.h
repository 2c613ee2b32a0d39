/* A job's findings, for a person to read. */
#ifndef SSI_CLI_SUMMARY_H
#define SSI_CLI_SUMMARY_H

#include "cli/job.h"

/* Every pair that meets, then the totals, on standard output. */
void ssi_cli_summary_print(const pair_job *job);

/* The counts of work, one "name: count" to a line, on standard error. */
void ssi_cli_summary_print_work(const job_findings *findings);

#endif
