/* Continuing a free-form surface beyond its domain, by the formulas of its outermost spans. Its parameters
 * stay the same, so its p-curves do too. */
#include "modeling/edit/edit.h"

#include <string.h>

/* A side moves out by this multiple of what the points need. */
static const double OVERSHOOT = 1.25;

/* Control points, of which those of one row lie `stride` apart. */
typedef struct point_rows {
    size_t degree, count;
    double *knots;
    vec4 *points;
    size_t stride, row_count, row_stride;
} point_rows;

/* The blossom of a span, by de Boor's algorithm with another argument at each level. */
static vec4 blossom(const point_rows *rows, const vec4 *row, size_t span, const double *arguments)
{
    const size_t degree = rows->degree;
    vec4 points[MAX_ORDER];
    for (size_t i = 0; i <= degree; ++i)
        points[i] = row[(span - degree + i) * rows->stride];
    for (size_t level = 1; level <= degree; ++level)
        for (size_t i = degree; i >= level; --i) {
            const double low = rows->knots[span - degree + i];
            const double high = rows->knots[span + i + 1 - level];
            points[i] = lerp4(points[i - 1], points[i], (arguments[level - 1] - low) / (high - low));
        }
    return points[degree];
}

/* Moves the knots at one end to `value`. Control point i is the blossom at knots i + 1 to i + degree. */
static void move_end(const point_rows *rows, int end, double value)
{
    const size_t degree = rows->degree;
    const size_t span = end ? rows->count - 1 : degree;
    double *local = rows->knots + span - degree;
    double knots[2 * MAX_ORDER];
    memcpy(knots, local, 2 * (degree + 1) * sizeof *knots);
    for (size_t i = 0; i <= degree; ++i)
        knots[end ? degree + 1 + i : i] = value;
    for (size_t r = 0; r < rows->row_count; ++r) {
        vec4 *row = rows->points + r * rows->row_stride;
        vec4 moved[MAX_ORDER];
        for (size_t i = 0; i <= degree; ++i)
            moved[i] = blossom(rows, row, span, knots + i + 1);
        for (size_t i = 0; i <= degree; ++i)
            row[(span - degree + i) * rows->stride] = moved[i];
    }
    memcpy(local, knots, 2 * (degree + 1) * sizeof *knots);
}

/* A curve is a surface whose second count is 1. */
static bool extend_net(arena *memory, double range[2][2], ssi_nurbs *net)
{
    const size_t count = net->count[0] * net->count[1];
    vec4 *points = ssi_arena_take(memory, count, sizeof *points);
    double *values = ssi_arena_take(memory, count, 4 * sizeof *values);
    if (!points || !values)
        return false;
    for (size_t i = 0; i < count; ++i)
        points[i] = homogenise(vec3_load(net->points + 3 * i), net->weights ? net->weights[i] : 1);
    for (int d = 0; d < 2 && net->count[d] > 1; ++d) {
        double *knots =
            ssi_arena_copy(memory, net->knots[d], net->count[d] + net->degree[d] + 1, sizeof *knots);
        if (!knots)
            return false;
        const point_rows rows = {net->degree[d], net->count[d],        knots, points, d ? 1 : net->count[1],
                                 net->count[!d], d ? net->count[1] : 1};
        if (range[d][0] < knots[rows.degree])
            move_end(&rows, 0, range[d][0]);
        if (range[d][1] > knots[rows.count])
            move_end(&rows, 1, range[d][1]);
        net->knots[d] = knots;
    }
    for (size_t i = 0; i < count; ++i) {
        vec3_store(dehomogenise(points[i]), values + 3 * i);
        values[3 * count + i] = points[i].w;
    }
    net->points = values;
    net->weights = net->weights ? values + 3 * count : NULL;
    return true;
}

static bool extend_curve(arena *memory, const double range[2], ssi_spline *curve)
{
    ssi_nurbs net = {
        {curve->degree, 0}, {curve->count, 1}, {curve->knots, NULL}, curve->points, curve->weights};
    if (!extend_net(memory, (double[2][2]){{range[0], range[1]}, {0, 0}}, &net))
        return false;
    *curve = (ssi_spline){3, curve->degree, curve->count, net.knots[0], net.points, net.weights};
    return true;
}

static bool extend_definition(arena *memory, double range[2][2], ssi_definition *definition)
{
    if (definition->type == SSI_DEFINITION_OFFSET) {
        ssi_definition *base = ssi_arena_copy(memory, definition->base, 1, sizeof *base);
        definition->base = base;
        return base && extend_definition(memory, range, base);
    }
    if (definition->type == SSI_DEFINITION_EXTRUDED) {
        memcpy(definition->extruded.range, range[1], sizeof range[1]);
        return extend_curve(memory, range[0], &definition->extruded.curve);
    }
    if (definition->type == SSI_DEFINITION_REVOLVED) {
        definition->revolved.range[0] = range[0][0];
        definition->revolved.range[1] = lesser(range[0][1], range[0][0] + FULL_TURN);
        return extend_curve(memory, range[1], &definition->revolved.curve);
    }
    return definition->type != SSI_DEFINITION_NURBS || extend_net(memory, range, &definition->nurbs);
}

bool ssi_extend_surface(arena *memory, const carrier *surface, const vec3 *points, size_t count, size_t run,
                        ssi_definition *extended)
{
    double domain[2][2];
    double range[2][2];
    ssi_surface_domain(surface->surface, domain);
    memcpy(range, domain, sizeof range);
    bool grows = false;
    carrier_foot foot = {0};
    for (size_t i = 0; i < count; ++i) {
        /* The last foot is a guide only along one edge. */
        foot.known = foot.known && i % run != 0;
        if (!ssi_carrier_foot(surface, points[i], &foot))
            continue;
        double held[3];
        ssi_surface_evaluate(surface->surface, foot.uv[0], foot.uv[1], held, NULL, NULL);
        if (distance(vec3_load(held), foot.point) <= surface->tolerance / 4)
            continue;
        grows = true;
        for (int d = 0; d < 2; ++d) {
            range[d][0] = lesser(range[d][0], domain[d][0] + OVERSHOOT * (foot.uv[d] - domain[d][0]));
            range[d][1] = greater(range[d][1], domain[d][1] + OVERSHOOT * (foot.uv[d] - domain[d][1]));
        }
    }
    *extended = *surface->definition;
    return !grows || extend_definition(memory, range, extended);
}
