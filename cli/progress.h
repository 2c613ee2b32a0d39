/* A line on a terminal that shows what a long command is doing, and how far that has come. */
#ifndef SSI_CLI_PROGRESS_H
#define SSI_CLI_PROGRESS_H

#include "ssi/options.h"

typedef struct progress_line {
    const char *activity; /* Such as "reading". Nothing is shown while it is NULL. */
    double start_time;
    double next_time; /* Nothing is shown before it. */
    double share;     /* Of the activity. */
    size_t step;      /* The hook's fractions are of this step, out of `step_count`. */
    size_t step_count;
    int width; /* Of what is shown. */
} progress_line;

progress_line ssi_cli_progress_line(void);

/* Sets the options' hooks and `user`. They show the line only if standard error is a terminal. The functions
 * below take options that have been through this one. */
void ssi_cli_progress_attach(progress_line *line, ssi_options *options);

/* Starts again at 0%. NULL erases the line, so that something else can be printed. */
void ssi_cli_progress_begin(const ssi_options *options, const char *activity);

/* For an activity of several calls: the next is call `step` of `step_count`. */
void ssi_cli_progress_step(const ssi_options *options, size_t step, size_t step_count);

#endif
