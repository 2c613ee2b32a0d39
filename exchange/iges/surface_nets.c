/* Surfaces of control points (128) and of bicubic polynomials (114). Both keep the standard's parameters. */
#include "exchange/iges/surfaces.h"
#include "kernel/base/error.h"
#include "kernel/curve/knots.h"

#include <string.h>

enum {
    PATCH_COEFFICIENTS = 48 /* Sixteen for each of x, y and z. */
};

static ssi_status set_net(const iges_file *file, const ssi_nurbs *nurbs, iges_surface *surface)
{
    for (size_t i = 0; i < 2; ++i) {
        const knot_vector knots = {nurbs->degree[i], nurbs->count[i], nurbs->knots[i]};
        TRY(ssi_iges_within(file, surface->entity,
                            ssi_knots_check(&knots, "", i ? "[1]" : "[0]", file->error)));
        surface->map[i].scale = 1;
    }
    surface->definition = (ssi_definition){.type = SSI_DEFINITION_NURBS, .nurbs = *nurbs};
    return SSI_OK;
}

/* In the file the first index runs fastest. */
ssi_status ssi_iges_read_nurbs_surface(iges_file *file, const iges_entity *entity,
                                       const ssi_placement *placement, iges_surface *surface)
{
    ssi_nurbs nurbs = {0};
    size_t knots[2], at = 10;
    for (size_t i = 0; i < 2; ++i) {
        TRY(ssi_iges_count(file, entity, 1 + i, i == 0 ? 4 : 4 * nurbs.count[0], &nurbs.count[i]));
        TRY(ssi_iges_count(file, entity, 3 + i, 1, &nurbs.degree[i]));
        ++nurbs.count[i];
        knots[i] = at;
        at += nurbs.count[i] + nurbs.degree[i] + 1;
    }
    const size_t count = nurbs.count[0] * nurbs.count[1], range = at + 4 * count;
    TRY(ssi_iges_require(file, entity, 10, range - 1));
    double *weights = ssi_arena_take(file->memory, count, 4 * sizeof *weights);
    if (!weights)
        return ssi_report(file->error, SSI_NO_MEMORY);
    double *points = weights + count;
    for (size_t from = 0; from < count; ++from) {
        const size_t to = from % nurbs.count[0] * nurbs.count[1] + from / nurbs.count[0];
        weights[to] = entity->values[at + from];
        vec3_store(place_point(placement, iges_vector(entity, at + count + 3 * from)), points + 3 * to);
    }
    nurbs.points = points;
    nurbs.weights = ssi_iges_weights_if_rational(weights, count);
    for (size_t i = 0; i < 2; ++i) {
        nurbs.knots[i] = entity->values + knots[i];
        surface->closed[i] = entity->values[5 + i] == 1 || entity->values[8 + i] == 1;
        for (size_t end = 0; end < 2; ++end)
            surface->range[i][end] = iges_real(entity, range + 2 * i + end);
    }
    return set_net(file, &nurbs, surface);
}

/* The coefficient of s^i t^j is at 4 j + i, and becomes the Bezier value (i, j) at [i][j]. */
static void bicubic_to_bezier(const double *coefficients, const double widths[2], double bezier[4][4])
{
    for (size_t j = 0; j < 4; ++j) {
        double row[4];
        memcpy(row, coefficients + 4 * j, sizeof row);
        ssi_iges_cubic_to_bezier(row, widths[0]);
        for (size_t i = 0; i < 4; ++i)
            bezier[i][j] = row[i];
    }
    for (size_t i = 0; i < 4; ++i)
        ssi_iges_cubic_to_bezier(bezier[i], widths[1]);
}

static void store_patch(const double *coefficients, const double widths[2], const ssi_placement *placement,
                        size_t row_length, double *corner)
{
    double bezier[3][4][4];
    for (size_t axis = 0; axis < 3; ++axis)
        bicubic_to_bezier(coefficients + 16 * axis, widths, bezier[axis]);
    for (size_t i = 0; i < 4; ++i) {
        for (size_t j = 0; j < 4; ++j) {
            const vec3 point = {bezier[0][i][j], bezier[1][i][j], bezier[2][i][j]};
            vec3_store(place_point(placement, point), corner + 3 * (i * row_length + j));
        }
    }
}

/* Each row of patches ends in one more that means nothing. */
ssi_status ssi_iges_read_power_surface(iges_file *file, const iges_entity *entity,
                                       const ssi_placement *placement, iges_surface *surface)
{
    size_t segments[2];
    TRY(ssi_iges_count(file, entity, 3, PATCH_COEFFICIENTS, &segments[0]));
    TRY(ssi_iges_count(file, entity, 4, PATCH_COEFFICIENTS * segments[0], &segments[1]));
    if (segments[0] == 0 || segments[1] == 0)
        return ssi_iges_fail(file, entity, "it has no patches");
    const size_t first = 7 + segments[0] + segments[1], patches = segments[0] * (segments[1] + 1) - 1;
    TRY(ssi_iges_require(file, entity, 5, first + PATCH_COEFFICIENTS * patches - 1));
    const double *const breaks[2] = {entity->values + 5, entity->values + 6 + segments[0]};
    ssi_nurbs nurbs = {.degree = {3, 3}, .count = {3 * segments[0] + 1, 3 * segments[1] + 1}};
    double *points = ssi_arena_take(file->memory, nurbs.count[0] * nurbs.count[1], 3 * sizeof *points);
    for (size_t i = 0; i < 2; ++i) {
        double *knots = ssi_arena_take(file->memory, nurbs.count[i] + 4, sizeof *knots);
        if (!points || !knots)
            return ssi_report(file->error, SSI_NO_MEMORY);
        ssi_iges_cubic_knots(breaks[i], segments[i], knots);
        nurbs.knots[i] = knots;
    }
    for (size_t i = 0; i < segments[0]; ++i) {
        for (size_t j = 0; j < segments[1]; ++j) {
            const double widths[2] = {breaks[0][i + 1] - breaks[0][i], breaks[1][j + 1] - breaks[1][j]};
            store_patch(entity->values + first + PATCH_COEFFICIENTS * (i * (segments[1] + 1) + j), widths,
                        placement, nurbs.count[1], points + 9 * (i * nurbs.count[1] + j));
        }
    }
    nurbs.points = points;
    return set_net(file, &nurbs, surface);
}
