/* The clock, and a line on a terminal that shows how far a long computation has come. */
#ifndef SSI_CLI_PROGRESS_H
#define SSI_CLI_PROGRESS_H

#include "ssi/intersect.h"

typedef struct progress_line {
    double next_time; /* Nothing is shown before it. */
    size_t step;      /* The hook's fractions are of this step, out of `step_count`. */
    size_t step_count;
    bool shown;
} progress_line;

double ssi_cli_seconds(void);

/* Sets the options' progress hook and `user`, if standard error is a terminal. */
void ssi_cli_progress_begin(progress_line *line, ssi_options *options);

/* For work in several calls: the next is call `step` of `step_count`. */
void ssi_cli_progress_step(const ssi_options *options, size_t step, size_t step_count);

/* Erases the line and takes the hook away. */
void ssi_cli_progress_end(ssi_options *options);

#endif
