#include "modeling/imprint/subcurve.h"

#include "kernel/curve/curve.h"

#include <string.h>

/* When an end moves, the control points within this many times as far follow it, so that it makes no hook. */
static const double MOVE_BLEND = 16;

/* The angle of a conic's point, in (-pi, pi]. */
static double conic_angle(const ssi_shape *conic, vec3 point)
{
    const vec3 offset = sub(point, vec3_load(conic->origin));
    const vec3 x = vec3_load(conic->ref);
    return atan2(dot(offset, cross(vec3_load(conic->axis), x)) / conic->minor_radius,
                 dot(offset, x) / conic->radius);
}

/* Fits the range of a shape to a curve that follows it. A conic's angle is summed over sixths of the curve's
 * length, each of which is less than a half turn. */
static void bound_shape(const ssi_spline *curve, ssi_shape *shape)
{
    enum {
        STEPS = 6
    };
    const vec3 start = curve_control(curve, 0);
    if (shape->type == SSI_SHAPE_LINE) {
        const vec3 axis = vec3_load(shape->axis);
        const vec3 origin = vec3_load(shape->origin);
        vec3_store(add_scaled(origin, dot(sub(start, origin), axis), axis), shape->origin);
        shape->range[0] = 0;
        shape->range[1] = dot(sub(curve_control(curve, curve->count - 1), start), axis);
    } else if (shape->type != SSI_SHAPE_NONE) {
        double angle = shape->range[0] = conic_angle(shape, start);
        for (int step = 1; step <= STEPS; ++step) {
            const double t = curve_low(curve) + (curve_high(curve) - curve_low(curve)) * step / STEPS;
            /* Steps go forward, so the remainder is taken about a quarter turn. */
            angle += SSI_PI / 2 +
                     remainder(conic_angle(shape, curve_point(curve, t)) - angle - SSI_PI / 2, 2 * SSI_PI);
        }
        shape->range[1] = lesser(angle, shape->range[0] + 2 * SSI_PI);
    }
}

static void move_end(curve_draft *spline, int end, const double *point)
{
    const size_t dimension = spline->spline.dimension;
    memcpy(spline->points + (end ? dimension * (spline->spline.count - 1) : 0), point,
           dimension * sizeof *point);
}

static void take_splines(const curve_draft splines[3], ssi_graph_curve *curve)
{
    curve->curve = splines[0].spline;
    curve->on_a = splines[1].spline;
    curve->on_b = splines[2].spline;
    curve->polyline = NULL;
    curve->polyline_count = 0;
    bound_shape(&curve->curve, &curve->shape);
}

bool ssi_subcurve_between(arena *memory, const ssi_graph_curve *curve, const double range[2],
                          const ssi_graph_vertex *const ends[2], ssi_graph_curve *part)
{
    *part = *curve;
    if (range[0] == curve_low(&curve->curve) && range[1] == curve_high(&curve->curve) && !ends[0] && !ends[1])
        return true;
    const ssi_spline *whole[3] = {&curve->curve, &curve->on_a, &curve->on_b};
    curve_draft splines[3];
    for (int k = 0; k < 3; ++k) {
        if (!ssi_spline_part(memory, whole[k], range[0], range[1], &splines[k]))
            return false;
        for (int end = 0; end < 2; ++end)
            if (ends[end])
                move_end(&splines[k], end, k == 0 ? ends[end]->xyz : vertex_parameters(ends[end], k - 1));
    }
    take_splines(splines, part);
    for (; part->turn_count > 0 && part->turns[0].t <= range[0]; ++part->turns)
        --part->turn_count;
    while (part->turn_count > 0 && part->turns[part->turn_count - 1].t >= range[1])
        --part->turn_count;
    return true;
}

bool ssi_subcurve_join(arena *memory, const ssi_graph_curve *first, const ssi_graph_curve *second,
                       ssi_graph_curve *joined)
{
    const ssi_spline parts[3][2] = {
        {first->curve, second->curve}, {first->on_a, second->on_a}, {first->on_b, second->on_b}};
    const size_t turn_count = first->turn_count + second->turn_count;
    ssi_turn *turns = ssi_arena_take(memory, turn_count, sizeof *turns);
    curve_draft splines[3];
    for (int k = 0; k < 3; ++k)
        if (!turns || !ssi_spline_join(memory, parts[k], 2, &splines[k]))
            return false;
    for (size_t i = 0; i < first->turn_count; ++i)
        turns[i] = first->turns[i];
    for (size_t i = 0; i < second->turn_count; ++i) {
        turns[first->turn_count + i] = second->turns[i];
        turns[first->turn_count + i].t += curve_high(&first->curve) - curve_low(&second->curve);
    }
    ssi_graph_curve both = *first;
    both.end = second->end;
    both.deviation = greater(first->deviation, second->deviation);
    both.turns = turns;
    both.turn_count = turn_count;
    take_splines(splines, &both);
    *joined = both;
    return true;
}

static const void *copy_of(arena *memory, const void *items, size_t count, size_t item_size)
{
    void *copy = items && count ? ssi_arena_take(memory, count, item_size) : NULL;
    return copy ? memcpy(copy, items, count * item_size) : NULL;
}

bool ssi_subcurve_keep(arena *memory, ssi_graph_curve *curve)
{
    const size_t count = curve->curve.count;
    const double *knots = copy_of(memory, curve->curve.knots, count + curve->curve.degree + 1, sizeof *knots);
    ssi_spline *splines[3] = {&curve->curve, &curve->on_a, &curve->on_b};
    for (int k = 0; k < 3; ++k) {
        splines[k]->knots = knots;
        splines[k]->points =
            copy_of(memory, splines[k]->points, count * splines[k]->dimension, sizeof(double));
        splines[k]->weights = copy_of(memory, splines[k]->weights, count, sizeof(double));
    }
    curve->turns = copy_of(memory, curve->turns, curve->turn_count, sizeof *curve->turns);
    curve->polyline = NULL;
    curve->polyline_count = 0;
    return !memory->failed;
}

ssi_graph_vertex ssi_subcurve_vertex_at(const ssi_graph_curve *curve, double t, ssi_vertex_kind kind)
{
    ssi_graph_vertex vertex = {.kind = kind};
    ssi_spline_evaluate(&curve->curve, t, vertex.xyz, NULL);
    ssi_spline_evaluate(&curve->on_a, t, vertex.on_a, NULL);
    ssi_spline_evaluate(&curve->on_b, t, vertex.on_b, NULL);
    return vertex;
}

bool ssi_curve_move_end(arena *memory, ssi_spline *curve, int end, vec3 to, double near)
{
    curve_draft moved;
    if (!ssi_spline_copy(memory, curve, &moved))
        return false;
    const vec3 from = curve_end(curve, end), move = sub(to, from);
    const double blend = MOVE_BLEND * near;
    for (size_t i = 0; i + 1 < curve->count; ++i) {
        const size_t at = end ? curve->count - 1 - i : i;
        const vec3 point = curve_control(curve, at);
        if (i > 0 && !(distance(point, from) < blend))
            break;
        draft_set(&moved, at, i ? add_scaled(point, 1 - distance(point, from) / blend, move) : to,
                  curve->weights ? curve->weights[at] : 1);
    }
    *curve = moved.spline;
    return true;
}

double ssi_snap_to_knot(const ssi_spline *curve, double t, double reach)
{
    size_t span = curve->degree;
    while (span + 1 < curve->count && curve->knots[span + 1] <= t)
        ++span;
    const double knot = curve->knots[span + (t - curve->knots[span] > curve->knots[span + 1] - t)];
    return knot > curve_low(curve) && knot < curve_high(curve) &&
                   distance(curve_point(curve, knot), curve_point(curve, t)) <= reach
               ? knot
               : t;
}
