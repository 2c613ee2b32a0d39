#include "fitting/join.h"

#include <float.h>
#include <string.h>

/* Control points are sums of a few rounded terms, and so are the tests on them. */
static const double JOINT_ROUND_OFF = 32 * DBL_EPSILON;

/* The order of continuity, 0 to 2, where `left` ends and `right` begins. With a knot of multiplicity 3 one
 * control point, `corner`, replaces the three about the joint: the lines through the two before it and the
 * two after it meet there. */
static int continuity(const fit_span *left, const fit_span *right, const double noise[FIT_DIMENSION],
                      double corner[FIT_DIMENSION])
{
    const double t = left->length / (left->length + right->length);
    int order = 2;
    for (int k = 0; k < FIT_DIMENSION; ++k) {
        const double l3 = left->point[3][k];
        const double l4 = left->point[4][k];
        const double r1 = right->point[1][k];
        const double r2 = right->point[2][k];
        const double joint = l4 + t * (r1 - l4);
        if (fabs(joint - left->point[5][k]) > noise[k] || fabs(joint - right->point[0][k]) > noise[k])
            return 0;
        /* Extrapolating from the longer side at most doubles the round-off. */
        corner[k] = t >= 0.5 ? l3 + (l4 - l3) / t : r2 + (r1 - r2) / (1 - t);
        if (fabs(l3 + t * (corner[k] - l3) - l4) > noise[k] ||
            fabs(corner[k] + t * (r2 - corner[k]) - r1) > noise[k])
            order = 1;
    }
    return order;
}

static void measure_noise(const fit_span *const *spans, size_t span_count, double noise[FIT_DIMENSION])
{
    memset(noise, 0, FIT_DIMENSION * sizeof *noise);
    for (size_t s = 0; s < span_count; ++s)
        for (int i = 0; i <= FIT_DEGREE; ++i)
            for (int k = 0; k < FIT_DIMENSION; ++k)
                noise[k] = greater(noise[k], JOINT_ROUND_OFF * fabs(spans[s]->point[i][k]));
}

size_t ssi_join_spans(const fit_span *const *spans, size_t span_count, double *knots,
                      double (*points)[FIT_DIMENSION])
{
    double noise[FIT_DIMENSION];
    measure_noise(spans, span_count, noise);
    size_t knot_count = 0;
    size_t point_count = 0;
    double at = 0;
    for (int i = 0; i <= FIT_DEGREE; ++i)
        knots[knot_count++] = at;

    int first = 0;
    for (size_t s = 0; s < span_count; ++s) {
        const bool is_last = s + 1 == span_count;
        double corner[FIT_DIMENSION];
        const int order = is_last ? 0 : continuity(spans[s], spans[s + 1], noise, corner);
        for (int i = first; i <= FIT_DEGREE - order; ++i)
            memcpy(points[point_count++], spans[s]->point[i], sizeof corner);
        if (order == 2)
            memcpy(points[point_count++], corner, sizeof corner);
        first = order == 2 ? 2 : 1;
        at = greater(at + spans[s]->length, nextafter(at, HUGE_VAL));
        for (int i = 0; i < FIT_DEGREE - order + (is_last ? 1 : 0); ++i)
            knots[knot_count++] = at;
    }
    return point_count;
}
