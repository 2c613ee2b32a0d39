#include "ssi/report.h"

#include "fitting/join.h"
#include "fitting/polyline.h"
#include "fitting/shape.h"
#include "ssi/graph/accounts.h"
#include "ssi/graph/turns.h"

#include <string.h>

enum {
    STEPS_PER_PIECE = 256 /* For the watch. */
};

/* Writes the vertices that are used, and each one's new index. */
static void report_vertices(const graph *net, const junction *junctions, ssi_result *result, size_t *numbers)
{
    for (size_t i = 0; i < net->vertices.count; ++i) {
        const vertex *point = &net->vertices.items[i];
        if (junctions[i].count == 0 && !point->alone)
            continue;
        numbers[i] = result->vertex_count++;
        ssi_graph_vertex *out = &result->vertices[numbers[i]];
        vec3_store(add(point->xyz, net->task->origin), out->xyz);
        memcpy(out->on_a, point->at.uv, sizeof out->on_a);
        memcpy(out->on_b, point->at.uv + 2, sizeof out->on_b);
        out->kind = ssi_vertex_kind_of(net, point, &junctions[i]);
    }
}

/* One of the three splines: `dimension` of the joined coordinates from `first` on, plus an offset. */
static ssi_spline take_spline(arena *memory, const double *knots, double (*joined)[FIT_DIMENSION],
                              size_t count, int first, int dimension, const double offset[3])
{
    double *points = ssi_arena_take(memory, count * (size_t)dimension, sizeof *points);
    for (size_t i = 0; points && i < count; ++i)
        for (int k = 0; k < dimension; ++k)
            points[i * (size_t)dimension + (size_t)k] = joined[i][first + k] + offset[k];
    return (ssi_spline){(size_t)dimension, FIT_DEGREE, count, knots, points, NULL};
}

static bool report_splines(job *task, const path *route, arena *memory, ssi_graph_curve *curve)
{
    static const double NO_OFFSET[3] = {0, 0, 0};
    const size_t span_count = route->pieces.count;
    const fit_span **spans = ssi_arena_take(&task->memory, span_count, sizeof(fit_span *));
    double(*joined)[FIT_DIMENSION] =
        ssi_arena_take(&task->memory, joined_point_limit(span_count), sizeof *joined);
    double *knots = ssi_arena_take(memory, joined_point_limit(span_count) + FIT_DEGREE + 1, sizeof *knots);
    if (!spans || !joined || !knots)
        return false;
    for (size_t i = 0; i < span_count; ++i) {
        spans[i] = &route->pieces.items[i].curve;
        curve->deviation = greater(curve->deviation, spans[i]->deviation);
    }
    /* Joining the spans and moving to model coordinates both round. */
    curve->deviation =
        lesser(curve->deviation + 16 * task->limit.noise, greater(curve->deviation, task->options.tolerance));
    task->statistics.spans += span_count;
    const size_t count = ssi_join_spans(spans, span_count, knots, joined);
    double origin[3];
    vec3_store(task->origin, origin);
    curve->curve = take_spline(memory, knots, joined, count, 0, 3, origin);
    curve->on_a = take_spline(memory, knots, joined, count, FIT_EXTRA, 2, NO_OFFSET);
    curve->on_b = take_spline(memory, knots, joined, count, FIT_EXTRA + 2, 2, NO_OFFSET);
    return !memory->failed;
}

static void report_curves(const graph *net, const size_t *numbers, ssi_result *result)
{
    job *task = net->task;
    for (size_t i = 0; i < net->paths.count; ++i) {
        const path *route = net->paths.items[i];
        if (!path_is_curve(route))
            continue;
        if (!watch_goes_on(&task->hook, STEPS_PER_PIECE * route->pieces.count))
            return;
        ssi_graph_curve *curve = &result->curves[result->curve_count++];
        *curve = (ssi_graph_curve){
            .start = numbers[route->end[0]], .end = numbers[route->end[1]], .contact = route->contact};
        if (!report_splines(task, route, &result->memory, curve))
            return;
        ssi_find_turns(task, route, &result->memory, curve);
        curve->shape = ssi_recognise_shape(&curve->curve, task->options.tolerance);
        if (task->options.optimisation_tolerance > 0)
            (void)ssi_fit_polyline(&result->memory, &curve->curve, task->options.optimisation_tolerance,
                                   &curve->polyline, &curve->polyline_count);
    }
}

static void report_overlap(const graph *net, const overlaps *areas, int index, ssi_result *result)
{
    const overlap *area = &areas->list.items[index];
    ARRAY_OF(size_t) bounds = {0};
    size_t number = 0;
    for (size_t i = 0; i < net->paths.count; ++i) {
        if (!path_is_curve(net->paths.items[i]))
            continue;
        if (net->paths.items[i]->overlap == index)
            (void)ARRAY_PUSH(&result->memory, bounds, number);
        ++number;
    }
    const double *uv = area->inside.uv;
    result->overlaps[result->overlap_count++] = (ssi_graph_overlap){.curve_count = bounds.count,
                                                                    .curves = bounds.items,
                                                                    .on_a = {uv[0], uv[1]},
                                                                    .on_b = {uv[2], uv[3]},
                                                                    .same_normal = area->same_normal};
}

static ssi_coverage coverage_of(const job *task)
{
    if (task->unresolved.count > 0)
        return SSI_COVERAGE_INCOMPLETE;
    return task->surface[0]->sampled || task->surface[1]->sampled ? SSI_COVERAGE_SAMPLED
                                                                  : SSI_COVERAGE_COMPLETE;
}

static void fill_result(const graph *net, const overlaps *areas, ssi_result *result)
{
    job *task = net->task;
    arena *memory = &result->memory;
    const junction *junctions = ssi_graph_junctions(net);
    size_t *numbers = ssi_arena_take(&task->memory, net->vertices.count, sizeof *numbers);
    result->vertices = ssi_arena_take(memory, net->vertices.count, sizeof *result->vertices);
    result->curves = ssi_arena_take(memory, net->paths.count, sizeof *result->curves);
    result->overlaps = ssi_arena_take(memory, areas->list.count, sizeof *result->overlaps);
    result->unresolved = ssi_arena_take(memory, task->unresolved.count, sizeof *result->unresolved);
    if (memory->failed || task->memory.failed)
        return;
    report_vertices(net, junctions, result, numbers);
    report_curves(net, numbers, result);
    for (size_t i = 0; i < areas->list.count; ++i)
        report_overlap(net, areas, (int)i, result);
    for (; result->unresolved_count < task->unresolved.count; ++result->unresolved_count)
        result->unresolved[result->unresolved_count] = task->unresolved.items[result->unresolved_count];
    result->coverage = coverage_of(task);
    result->tolerance = task->options.tolerance;
    result->statistics = task->statistics;
}

ssi_result *ssi_report_graph(const graph *net, const overlaps *areas)
{
    arena memory = ssi_arena_create(net->task->options.allocator);
    ssi_result *result = ssi_arena_take(&memory, 1, sizeof *result);
    if (!result)
        return NULL;
    *result = (ssi_result){.memory = memory};
    fill_result(net, areas, result);
    if (!result->memory.failed && !net->task->memory.failed && !net->task->hook.cancelled)
        return result;
    ssi_result_free(result);
    return NULL;
}
