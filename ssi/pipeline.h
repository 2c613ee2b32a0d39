/* The stages of one intersection, in order. */
#ifndef SSI_PIPELINE_H
#define SSI_PIPELINE_H

#include "ssi/intersect.h"

/* `options` has been read by ssi_read_options(). `surfaces[1]` is NULL for a surface against itself. */
ssi_status ssi_intersect_with(const ssi_surface *const surfaces[2], const ssi_options *options,
                              ssi_result **result, ssi_error *error);

#endif
