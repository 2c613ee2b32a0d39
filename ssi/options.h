/* Reading the caller's options, whichever release they were compiled against. */
#ifndef SSI_OPTIONS_H
#define SSI_OPTIONS_H

#include "ssi/intersect.h"

/* Some seconds of work. */
enum {
    DEFAULT_MAX_WORK = 4000000
};

/* Checks `given`, which may be NULL, and writes a copy with every default filled in.
 * `reach` is the largest coordinate of the data, by magnitude. */
ssi_status ssi_read_options(const ssi_options *given, double reach, ssi_options *options, ssi_error *error);

#endif
