/* The gap along one path through a model: an edge, or the floor of a valley. */
#ifndef SSI_START_PROFILE_H
#define SSI_START_PROFILE_H

#include "kernel/math/polynomial.h"
#include "ssi/start/gap.h"

/* The chart cell's two parameters, and the position across the model's own window. */
enum {
    PROFILE_ACROSS = 2,
    PROFILE_BOUNDS = 3,
    MAX_PROFILE_POINTS = 64
};

/* Polynomials on [-1, 1]. The path counts where |bounded[k]| <= room[k] for every k. */
typedef struct profile {
    polynomial gap;
    polynomial bounded[PROFILE_BOUNDS];
    double room[PROFILE_BOUNDS];
} profile;

typedef enum profile_feature {
    PROFILE_MIDDLE,
    PROFILE_END,
    PROFILE_ROOT,
    PROFILE_EXTREMUM
} profile_feature;

typedef struct profile_point {
    double x, gap;
    profile_feature feature;
} profile_point;

/* The profile along the line where variable `fixed` of a model equals `at`. */
profile ssi_line_profile(const gap_model *model, int fixed, double at);

/* The profile along a valley or ridge of the gap. Fails unless the gap is convex or concave throughout along
 * one variable, which is written to `across`, and then has at most one extremum on each line across.
 * The profile runs along the other variable. Its gap is negated on a ridge, so that it is always a floor. */
bool ssi_valley_profile(const gap_model *model, profile *floor, int *across);

/* Lists the middle, ends, roots and extrema of each stretch that counts: the gap is least in size at one of
 * them. Variation below `noise` is not searched, nor a gap that stays above `wanted`. Returns how many, or -1
 * if they are too many. */
int ssi_profile_points(const profile *path, double noise, double wanted,
                       profile_point points[MAX_PROFILE_POINTS]);

/* Whether a curve may cross or touch the path at this point. */
bool ssi_profile_point_seeds(const profile *path, const profile_point *point, double contact);

#endif
