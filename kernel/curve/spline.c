#include "kernel/curve/spline.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/curve/knots.h"
#include "kernel/math/bezier.h"

#include <stdio.h>

enum {
    PREFIX_SIZE = 96
};

static knot_vector knots_of(const ssi_spline *spline)
{
    return (knot_vector){spline->degree, spline->count, spline->knots};
}

static control_points control_of(const ssi_spline *spline)
{
    return (control_points){spline->count, 0, spline->dimension, spline->points, spline->weights};
}

box3 ssi_spline_box(const ssi_spline *spline)
{
    const control_points control = control_of(spline);
    return ssi_control_box(&control);
}

static ssi_status check_tears(const ssi_spline *spline, const char *prefix, ssi_error *error)
{
    const knot_vector knots = knots_of(spline);
    const control_points control = control_of(spline);
    const box3 box = ssi_control_box(&control);
    knot_tear tear = {0, 0};
    while (ssi_knots_next_tear(&knots, &tear)) {
        const double gap =
            distance(control_point(&control, tear.knot - 1), control_point(&control, tear.resume));
        if (gap > coincidence_distance(box_reach(box), box_diagonal(box)))
            return ssi_fail(error, SSI_BAD_INPUT,
                            "%sknots[%zu]: %g is repeated more often than the degree, and the curve has a "
                            "gap of %g there",
                            prefix, tear.knot, spline->knots[tear.knot], gap);
    }
    return SSI_OK;
}

static ssi_status check_fields(const ssi_spline *spline, const char *prefix, ssi_error *error)
{
    if (spline->dimension != 2 && spline->dimension != 3)
        return ssi_fail(error, SSI_BAD_INPUT, "%sdimension: %zu is not 2 or 3", prefix, spline->dimension);
    const knot_vector knots = knots_of(spline);
    const control_points control = control_of(spline);
    if (ssi_knots_check(&knots, prefix, "", error) != SSI_OK ||
        ssi_check_control_points(&control, prefix, error) != SSI_OK)
        return SSI_BAD_INPUT;
    return check_tears(spline, prefix, error);
}

ssi_status ssi_spline_check(const ssi_spline *spline, const char *field, ssi_error *error)
{
    if (!spline)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", field);
    char prefix[PREFIX_SIZE];
    (void)snprintf(prefix, sizeof prefix, "%s.", field);
    return check_fields(spline, prefix, error);
}

bool ssi_spline_cut(const ssi_spline *spline, vec3 origin, arena *memory, bezier_chain *chain)
{
    const knot_vector knots = knots_of(spline);
    const control_points control = control_of(spline);
    knot_plan plan;
    if (!ssi_knots_plan(&knots, memory, &plan))
        return false;
    vec4 *points = ssi_arena_take(memory, spline->count, sizeof(vec4));
    vec4 *segments = ssi_arena_take(memory, (size_t)plan.spans * (spline->degree + 1), sizeof(vec4));
    if (!points || !segments)
        return false;
    const bool rational = ssi_control_homogenise(&control, origin, points);
    ssi_knots_cut_curve(&plan, points, segments);
    *chain = (bezier_chain){plan.degree, plan.spans, rational, plan.breaks, plan.multiplicity, segments};
    return true;
}

/* The i with knots[i] <= t < knots[i + 1], or the last span that is not empty. */
static size_t find_span(const ssi_spline *spline, double t)
{
    const double end = spline->knots[spline->count];
    size_t low = spline->degree;
    size_t high = spline->count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (spline->knots[middle] <= t && spline->knots[middle] < end)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static void store_point(vec3 point, size_t dimension, double *values)
{
    values[0] = point.x;
    values[1] = point.y;
    if (dimension == 3)
        values[2] = point.z;
}

/* The Bernstein sum of `count` points, by Horner's rule; exact at both ends. */
static inline vec4 bernstein_sum(const vec4 *points, size_t count, double s)
{
    vec4 sum = points[0];
    double factor = 1;
    for (size_t k = 1; k < count; ++k) {
        factor *= s * ((double)(count - k) / (double)k);
        sum = add_scaled4(scale4(sum, 1 - s), s == 1 && k + 1 == count ? 1 : factor, points[k]);
    }
    return sum;
}

/* De Boor's algorithm about a nearby control point. Its last two points give the derivative. */
void ssi_spline_evaluate(const ssi_spline *spline, double t, double *point, double *tangent)
{
    if (spline->count == 0) {
        for (size_t k = 0; k < spline->dimension; ++k) {
            point[k] = (double)NAN;
            if (tangent)
                tangent[k] = (double)NAN;
        }
        return;
    }
    const size_t degree = spline->degree;
    const control_points control = control_of(spline);
    t = clamp(t, spline->knots[degree], spline->knots[spline->count]);
    const size_t first = find_span(spline, t) - degree;
    const double *knots = spline->knots + first;
    const vec3 origin = control_point(&control, t < knots[degree + 1] ? first : first + degree);
    vec4 level[MAX_ORDER];
    for (size_t k = 0; k <= degree; ++k)
        level[k] = homogenise(sub(control_point(&control, first + k), origin),
                              spline->weights ? spline->weights[first + k] : 1);
    vec4 slope = {0, 0, 0, 0};
    size_t done = 0;
    if (degree > 2 && knots[1] == knots[degree] && knots[degree + 1] == knots[2 * degree]) {
        /* A Bezier span, as fitted curves have, gives the last two points in linear time. */
        const double s = (t - knots[degree]) / (knots[degree + 1] - knots[degree]);
        const vec4 before = bernstein_sum(level, degree, s);
        level[1] = bernstein_sum(level + 1, degree, s);
        level[0] = before;
        done = degree - 1;
    }
    for (size_t r = done + 1; r <= degree; ++r) {
        if (r == degree)
            slope = scale4(sub4(level[1], level[0]), (double)degree / (knots[degree + 1] - knots[degree]));
        for (size_t k = 0; k + r <= degree; ++k) {
            const double share = (t - knots[k + r]) / (knots[k + degree + 1] - knots[k + r]);
            level[k] = add_scaled4(scale4(level[k], 1 - share), share, level[k + 1]);
        }
    }
    const vec3 local = dehomogenise(level[0]);
    store_point(add(origin, local), spline->dimension, point);
    if (tangent)
        store_point(scale(add_scaled(spatial_part(slope), -slope.w, local), 1 / level[0].w),
                    spline->dimension, tangent);
}
