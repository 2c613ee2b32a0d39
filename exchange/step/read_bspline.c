/* B-spline curves and surfaces of every subtype, and polylines. */
#include "exchange/step/reader.h"
#include "kernel/curve/spline.h"

#include <string.h>

/* The knots that a subtype without a list of them implies. */
static double implied_knot(step_type type, size_t degree, size_t count, size_t index)
{
    const double place = (double)index - (double)degree;
    if (type == STEP_UNIFORM_CURVE || type == STEP_UNIFORM_SURFACE)
        return place;
    const double clamped = clamp(place, 0, (double)(count - degree));
    return type == STEP_BEZIER_CURVE || type == STEP_BEZIER_SURFACE ? ceil(clamped / (double)degree)
                                                                    : clamped;
}

static void expand_knots(const step_entity *entity, size_t repeats_at, size_t values_at, size_t size,
                         double *knots)
{
    const step_entity repeats = ssi_step_list(entity, repeats_at), values = ssi_step_list(entity, values_at);
    if (repeats.count != values.count)
        ssi_step_fail(entity, "it has %zu knots but %zu multiplicities", values.count, repeats.count);
    size_t total = 0;
    for (size_t i = 0; i < values.count; ++i) {
        const double value = ssi_step_number(&values, i);
        const size_t end = total + ssi_step_whole(&repeats, i, 0, size);
        for (size_t k = total; k < end && k < size; ++k)
            knots[k] = value;
        total = end;
    }
    if (total != size)
        ssi_step_fail(entity, "its multiplicities add up to %zu, but its degree and control points need %zu",
                      total, size);
}

static const double *read_knots(const step_entity *entity, size_t degree, size_t count, size_t repeats_at,
                                size_t values_at)
{
    if (count <= degree)
        ssi_step_fail(entity, "%zu control points are too few for degree %zu", count, degree);
    const size_t size = count + degree + 1;
    double *knots = ssi_step_take(entity->file, entity->file->values, size, sizeof *knots);
    if (!knots)
        return NULL;
    if (entity->type == STEP_B_SPLINE_CURVE_WITH_KNOTS || entity->type == STEP_B_SPLINE_SURFACE_WITH_KNOTS) {
        expand_knots(entity, repeats_at, values_at, size, knots);
        return knots;
    }
    for (size_t i = 0; i < size; ++i)
        knots[i] = implied_knot(entity->type, degree, count, i);
    return knots;
}

static void read_points(const step_entity *list, size_t dimension, double length, double *points)
{
    for (size_t i = 0; points && i < list->count; ++i) {
        double xyz[3];
        vec3_store(ssi_step_point(list, i, length), xyz);
        memcpy(points + i * dimension, xyz, dimension * sizeof *xyz);
    }
}

static void read_weights(const step_entity *list, size_t count, double *weights)
{
    if (list->count != count)
        ssi_step_fail(list, "it has %zu weights for %zu control points", list->count, count);
    for (size_t i = 0; weights && i < count; ++i)
        weights[i] = ssi_step_number(list, i);
}

static ssi_spline read_polygon(const step_entity *entity, size_t degree, size_t points_at, size_t dimension,
                               double length)
{
    step_file *file = entity->file;
    const step_entity list = ssi_step_list(entity, points_at);
    double *points = ssi_step_take(file, file->values, list.count, dimension * sizeof *points);
    read_points(&list, dimension, length, points);
    return (ssi_spline){dimension, degree, list.count, read_knots(entity, degree, list.count, 6, 7),
                        points,    NULL};
}

static ssi_spline checked(const step_entity *entity, ssi_spline curve)
{
    if (step_ok(entity->file))
        (void)ssi_step_check(entity, ssi_spline_check(&curve, "curve", entity->file->error));
    return curve;
}

ssi_spline ssi_step_polyline(const step_entity *entity, size_t dimension, double length)
{
    return checked(entity, read_polygon(entity, 1, 1, dimension, length));
}

ssi_spline ssi_step_bspline_curve(const step_entity *entity, size_t dimension, double length)
{
    ssi_spline curve =
        read_polygon(entity, ssi_step_whole(entity, 1, 1, SSI_MAX_DEGREE), 2, dimension, length);
    step_entity rational;
    if (ssi_step_part(entity, STEP_RATIONAL_B_SPLINE_CURVE, &rational)) {
        const step_entity list = ssi_step_list(&rational, 0);
        double *weights = ssi_step_take(entity->file, entity->file->values, curve.count, sizeof *weights);
        read_weights(&list, curve.count, weights);
        curve.weights = weights;
    }
    return checked(entity, curve);
}

static const double *read_weight_net(const step_entity *rational, const size_t count[2])
{
    const step_entity rows = ssi_step_list(rational, 0);
    if (rows.count != count[0])
        ssi_step_fail(rational, "it has %zu rows of weights for %zu of control points", rows.count, count[0]);
    double *weights = ssi_step_take(rows.file, rows.file->values, count[0], count[1] * sizeof *weights);
    for (size_t i = 0; weights && i < rows.count; ++i) {
        const step_entity row = ssi_step_list(&rows, i);
        read_weights(&row, count[1], weights + i * count[1]);
    }
    return weights;
}

ssi_nurbs ssi_step_bspline_surface(const step_entity *entity, double length)
{
    const step_entity rows = ssi_step_list(entity, 3);
    ssi_nurbs nurbs = {.count = {rows.count, ssi_step_list(&rows, 0).count}};
    for (size_t i = 1; i < rows.count; ++i) {
        if (ssi_step_list(&rows, i).count != nurbs.count[1])
            ssi_step_fail(entity, "rows 1 and %zu of its control points differ in length", i + 1);
    }
    for (size_t d = 0; d < 2; ++d) {
        nurbs.degree[d] = ssi_step_whole(entity, 1 + d, 1, SSI_MAX_DEGREE);
        nurbs.knots[d] = read_knots(entity, nurbs.degree[d], nurbs.count[d], 8 + d, 10 + d);
    }
    double *points =
        ssi_step_take(rows.file, rows.file->values, rows.count, 3 * nurbs.count[1] * sizeof *points);
    for (size_t i = 0; points && i < rows.count; ++i) {
        const step_entity row = ssi_step_list(&rows, i);
        read_points(&row, 3, length, points + 3 * i * nurbs.count[1]);
    }
    nurbs.points = points;
    step_entity rational;
    if (ssi_step_part(entity, STEP_RATIONAL_B_SPLINE_SURFACE, &rational))
        nurbs.weights = read_weight_net(&rational, nurbs.count);
    return nurbs;
}
