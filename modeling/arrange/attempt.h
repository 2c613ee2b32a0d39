/* Running an operation until its result holds together.
 *
 * Features that are about one tolerance apart can be taken as one in one place and as two in another. The
 * result then fails its checks. No input is that way at every tolerance, so others are tried. */
#ifndef SSI_MODELING_ARRANGE_ATTEMPT_H
#define SSI_MODELING_ARRANGE_ATTEMPT_H

#include "modeling/arrange/imprint.h"

/* Runs the stages on an empty imprint and makes a model; false as a stage is. */
typedef bool imprint_operation(imprint *work, const void *user, ssi_model **result);

/* Checks the caller's options against the task's operands, and stores them with their defaults. */
ssi_status ssi_imprint_read_options(imprint_task *task, const ssi_options *options, ssi_error *error);

/* If every attempt fails, the error is that of the first. */
ssi_status ssi_imprint_attempt(const imprint_task *task, imprint_operation *operation, const void *user,
                               ssi_model **result, ssi_error *error);

static inline void imprint_progress(const imprint_task *task, double fraction)
{
    if (task->options.progress)
        task->options.progress(task->options.user, fraction);
}

#endif
