/* What is done with one input, alike by the fuzzers and by the tests that replay what they found. */
#ifndef SSI_FUZZ_EXERCISE_H
#define SSI_FUZZ_EXERCISE_H

#include "ssi/surface.h"

typedef struct outcome {
    ssi_error error;    /* Of the first call that refused the input, or SSI_OK. */
    const char *breach; /* The first promise that the library broke, or NULL. */
} outcome;

/* Reads a file, prepares its surfaces, and checks what comes of it. */
outcome ssi_exercise_file(const char *path);

/* Makes the surface that a recipe describes, evaluates it and cuts it with a plane.
 * @param hurried  Cancel after a few polls of the hook. */
outcome ssi_exercise_surface(const char *recipe, bool hurried);

/* Records a breach unless the promise holds. */
void ssi_exercise_require(outcome *seen, bool holds, const char *promise);

/* Takes note of a call that must either succeed or refuse its input with a message. True on success. */
bool ssi_exercise_call(outcome *seen, ssi_status status, const ssi_error *error);

/* The domain and the box must be finite, and the box must hold the points of a grid. */
void ssi_exercise_evaluate(outcome *seen, const ssi_surface *surface, bool bounded);

#endif
