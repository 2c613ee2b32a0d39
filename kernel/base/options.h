/* Reading the caller's options, whichever release they were compiled against. */
#ifndef SSI_KERNEL_BASE_OPTIONS_H
#define SSI_KERNEL_BASE_OPTIONS_H

#include "ssi/options.h"

/* Some seconds of work. */
enum {
    DEFAULT_MAX_WORK = 4000000
};

/* Checks a struct that starts with its size, and that has `known` bytes in this release. It may come from a
 * later one, unless it sets a field that would then be ignored. `start` names its initialiser. */
ssi_status ssi_check_struct_size(const void *given, size_t least, size_t known, const char *field,
                                 const char *start, ssi_error *error);

/* Copies `given`, which may be NULL, with zero in each field that the caller's release does not have. */
ssi_status ssi_copy_options(const ssi_options *given, ssi_options *options, ssi_error *error);

/* The allocator of options that ssi_copy_options accepts; NULL for the default. */
const ssi_allocator *ssi_options_allocator(const ssi_options *given);

/* Options that set nothing but an allocator, valid to the end of the enclosing block. */
#define OPTIONS_FOR(source) (&(ssi_options){.size = sizeof(ssi_options), .allocator = (source)})

/* Checks `given`, which may be NULL, and writes a copy with every default filled in.
 * `reach` is the largest coordinate of the data, by magnitude. */
ssi_status ssi_read_options(const ssi_options *given, double reach, ssi_options *options, ssi_error *error);

#endif
