/* What the commands that intersect have in common: read the files, try some pairs, report. */
#ifndef SSI_CLI_JOB_H
#define SSI_CLI_JOB_H

#include "cli/arguments.h"
#include "cli/operand.h"

/* A pair that meets, or that is not known to be apart. */
typedef struct found_pair {
    size_t a;
    size_t b;
    ssi_result *result;
} found_pair;

typedef struct job_findings {
    found_pair *pairs;
    size_t count;
    size_t capacity;
    size_t tried;
    size_t incomplete;
    size_t sampled;
    double tolerance; /* The greatest that any pair used. */
    ssi_statistics work;
} job_findings;

typedef struct pair_job pair_job;

/* What differs between the commands. */
typedef struct job_plan {
    /* Optional: sees the files once, before the clock starts. It explains any failure itself. */
    exit_status (*arrange)(pair_job *job);
    /* Tries each pair with `options`, and hands the outcome to ssi_cli_job_record(). */
    ssi_status (*search)(pair_job *job);
    /* Set where B is a plane, not a surface of a file: gives the frame of plane `index`. */
    ssi_analytic (*plane_frame)(const cli_arguments *arguments, size_t index);
} job_plan;

struct pair_job {
    const job_plan *plan;
    const cli_arguments *arguments;
    ssi_options options;
    cli_operand files[2];
    const cli_operand *a;
    const cli_operand *b; /* The same as `a` where there is one file. */
    job_findings findings;
    ssi_error error;
};

exit_status ssi_cli_job_run(const job_plan *plan, const cli_arguments *arguments);

/* Takes the status and result of a call that was given `&job->error`. Anything but SSI_OK ends the search;
 * an incomplete result does not. */
ssi_status ssi_cli_job_record(pair_job *job, size_t a, size_t b, ssi_status status, ssi_result *result);

/* Writes which two things a pair is, such as "surface 0 (wing) and plane 3". */
void ssi_cli_job_describe_pair(const pair_job *job, size_t a, size_t b, char *text, size_t size);

#endif
