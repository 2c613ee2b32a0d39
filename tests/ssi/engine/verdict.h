/* Checks a result against everything that the library promises, using only the public API. */
#ifndef SSI_TESTS_SSI_ENGINE_VERDICT_H
#define SSI_TESTS_SSI_ENGINE_VERDICT_H

#include "tests/ssi/engine/figure.h"

/* What does not depend on how the surfaces are written. */
typedef struct topology {
    int components; /* Of the curves. */
    int loops;      /* Independent cycles. */
    int ends;       /* Vertices with one curve. */
    int branches;   /* Vertices with more than two. */
    int most_valence;
    int touches;
    int overlaps;
    double length;
    double tangent_length;
} topology;

typedef struct verdict {
    bool incomplete;
    char fault[200]; /* Empty if the result keeps every promise. */
    topology shape;
    ssi_statistics work;
} verdict;

/* `b` is NULL for a surface against itself. A complete result must also hold every point of intersection that
 * Newton's method finds from a grid of starts. */
verdict judge_result(const ssi_surface *a, const ssi_surface *b, const ssi_result *result);

/* Intersects and judges. */
verdict judge_surfaces(const ssi_surface *a, const ssi_surface *b, double tolerance);
verdict judge_figures(const figure *a, const figure *b, double tolerance);

/* Intersects by marching (0) and by the mesh route (1). Each result must also hold the points of the other.
 */
void judge_both_routes(const figure *a, const figure *b, double tolerance, verdict found[2]);

/* Equal counts, and lengths within `slack`. */
bool same_topology(const topology *a, const topology *b, double slack);

/* The distance to the nearest curve or vertex. */
double distance_to_result(const ssi_result *result, vec3 point);

#endif
