/* Joins Bezier spans into one B-spline, with no more knots than their continuity needs. */
#ifndef SSI_FITTING_JOIN_H
#define SSI_FITTING_JOIN_H

#include "fitting/span.h"

#include <stddef.h>

/* The most control points that `span_count` spans can need. There are FIT_DEGREE + 1 more knots. */
static inline size_t joined_point_limit(size_t span_count)
{
    return FIT_DEGREE * span_count + 1;
}

/* Writes the knots and the control points, and returns the number of points. The parameter starts at 0 and
 * runs through the spans' lengths. No point of the curve moves by more than round-off. */
size_t ssi_join_spans(const fit_span *const *spans, size_t span_count, double *knots,
                      double (*points)[FIT_DIMENSION]);

#endif
