/* The exact balls between which a blend is analytic: at the ends of a path, and where a contact crosses a
 * knot line. An offset has one derivative fewer than its support, so no span of a fit may hold such a
 * crossing. */
#ifndef SSI_MODELING_FILLET_SPINE_SAMPLES_H
#define SSI_MODELING_FILLET_SPINE_SAMPLES_H

#include "modeling/fillet/ball.h"

typedef struct spine_sample {
    double t; /* The guide's parameter. */
    ball at;  /* In the spans that serve as far as the next sample. */
} spine_sample;

typedef ARRAY_OF(spine_sample) spine_sample_list;

/* The exact ball across the guide at t, in the spans of `like` as for ssi_ball_guess(). Where Newton's method
 * fails it is the guide's own, and the result is false. */
bool ssi_fillet_sample_spine_at(const fillet_path *path, double t, const ball *like, spine_sample *found);

/* Lists at least two, in order. False when memory runs out. */
bool ssi_fillet_sample_spine(const fillet_path *path, arena *memory, spine_sample_list *samples);

#endif
