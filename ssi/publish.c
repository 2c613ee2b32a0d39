#include "ssi/publish.h"

#include "fitting/join.h"
#include "fitting/polyline.h"
#include "fitting/shape.h"

#include <string.h>

enum {
    STEPS_PER_PIECE = 256 /* For the watch. */
};

/* Writes the vertices that are used, and each one's new index into `numbers`, which starts as zeros. */
static void report_vertices(const graph *net, ssi_result *result, size_t *numbers)
{
    ssi_vertex_kind *kinds = ssi_arena_take(&net->ctx->memory, net->vertices.count, sizeof *kinds);
    if (!kinds)
        return;
    ssi_vertex_kinds(net, kinds, numbers);
    for (size_t i = 0; i < net->vertices.count && !net->ctx->memory.failed; ++i) {
        const graph_vertex *point = &net->vertices.items[i];
        if (numbers[i] == 0 && !point->is_touch)
            continue;
        numbers[i] = result->vertex_count++;
        ssi_graph_vertex *out = &result->vertices[numbers[i]];
        vec3_store(add(point->xyz, net->ctx->origin), out->xyz);
        memcpy(out->on_a, point->at.uv, sizeof out->on_a);
        memcpy(out->on_b, point->at.uv + 2, sizeof out->on_b);
        out->kind = kinds[i];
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

static bool report_splines(pair_context *ctx, const marched_curve *route, arena *memory,
                           ssi_graph_curve *curve)
{
    static const double NO_OFFSET[3] = {0, 0, 0};
    const size_t span_count = route->spans.count;
    const fit_span **spans = ssi_arena_take(&ctx->memory, span_count, sizeof(fit_span *));
    double(*joined)[FIT_DIMENSION] =
        ssi_arena_take(&ctx->memory, joined_point_limit(span_count), sizeof *joined);
    double *knots = ssi_arena_take(memory, joined_point_limit(span_count) + FIT_DEGREE + 1, sizeof *knots);
    if (!spans || !joined || !knots)
        return false;
    for (size_t i = 0; i < span_count; ++i) {
        spans[i] = &route->spans.items[i];
        curve->deviation = greater(curve->deviation, spans[i]->deviation);
    }
    /* Joining the spans and moving to model coordinates both round. */
    curve->deviation =
        lesser(curve->deviation + 16 * ctx->limit.noise, greater(curve->deviation, ctx->options.tolerance));
    ctx->statistics.spans += span_count;
    const size_t count = ssi_join_spans(spans, span_count, knots, joined);
    double origin[3];
    vec3_store(ctx->origin, origin);
    curve->curve = take_spline(memory, knots, joined, count, 0, 3, origin);
    curve->on_a = take_spline(memory, knots, joined, count, FIT_EXTRA, 2, NO_OFFSET);
    curve->on_b = take_spline(memory, knots, joined, count, FIT_EXTRA + 2, 2, NO_OFFSET);
    return !memory->failed;
}

static void report_curves(const graph *net, const size_t *numbers, ssi_result *result)
{
    pair_context *ctx = net->ctx;
    for (size_t i = 0; i < net->curves.count; ++i) {
        const graph_curve *route = &net->curves.items[i];
        if (!watch_goes_on(&ctx->hook, STEPS_PER_PIECE * route->path.spans.count))
            return;
        ssi_graph_curve *curve = &result->curves[result->curve_count++];
        *curve = (ssi_graph_curve){
            .start = numbers[route->end[0]], .end = numbers[route->end[1]], .contact = route->contact};
        if (!report_splines(ctx, &route->path, &result->memory, curve))
            return;
        curve->turn_count = route->path.turns.count;
        if (curve->turn_count > 0)
            curve->turns =
                ssi_arena_copy(&result->memory, route->path.turns.items, curve->turn_count, sizeof(ssi_turn));
        curve->shape = ssi_recognise_shape(&curve->curve, ctx->options.tolerance);
        if (ctx->options.optimisation_tolerance > 0)
            (void)ssi_fit_polyline(&result->memory, &curve->curve, ctx->options.optimisation_tolerance,
                                   &curve->polyline, &curve->polyline_count);
    }
}

static void report_overlap(const graph *net, const overlap_list *areas, size_t index, ssi_result *result)
{
    const overlap *area = &areas->items[index];
    ARRAY_OF(size_t) bounds = {0};
    for (size_t i = 0; i < net->curves.count; ++i)
        if (net->curves.items[i].overlap == index)
            (void)ARRAY_PUSH(&result->memory, bounds, i);
    const double *uv = area->inside.uv;
    result->overlaps[result->overlap_count++] = (ssi_graph_overlap){.curve_count = bounds.count,
                                                                    .curves = bounds.items,
                                                                    .on_a = {uv[0], uv[1]},
                                                                    .on_b = {uv[2], uv[3]},
                                                                    .same_normal = area->same_normal};
}

static ssi_coverage coverage_of(const pair_context *ctx)
{
    if (ctx->unresolved.count > 0)
        return SSI_COVERAGE_INCOMPLETE;
    return ctx->surface[0]->sampled || ctx->surface[1]->sampled ? SSI_COVERAGE_SAMPLED
                                                                : SSI_COVERAGE_COMPLETE;
}

static void fill_result(const graph *net, const overlap_list *areas, ssi_result *result)
{
    pair_context *ctx = net->ctx;
    arena *memory = &result->memory;
    size_t *numbers = ssi_arena_take_zeroed(&ctx->memory, net->vertices.count, sizeof *numbers);
    result->vertices = ssi_arena_take(memory, net->vertices.count, sizeof *result->vertices);
    result->curves = ssi_arena_take(memory, net->curves.count, sizeof *result->curves);
    result->overlaps = ssi_arena_take(memory, areas->count, sizeof *result->overlaps);
    result->unresolved = ssi_arena_take(memory, ctx->unresolved.count, sizeof *result->unresolved);
    if (memory->failed || ctx->memory.failed)
        return;
    report_vertices(net, result, numbers);
    report_curves(net, numbers, result);
    for (size_t i = 0; i < areas->count; ++i)
        report_overlap(net, areas, i, result);
    for (; result->unresolved_count < ctx->unresolved.count; ++result->unresolved_count)
        result->unresolved[result->unresolved_count] = ctx->unresolved.items[result->unresolved_count];
    result->coverage = coverage_of(ctx);
    result->tolerance = ctx->options.tolerance;
    result->statistics = ctx->statistics;
}

ssi_result *ssi_publish_graph(const graph *net, const overlap_list *areas)
{
    arena memory = ssi_arena_create(net->ctx->options.allocator);
    ssi_result *result = ssi_arena_take(&memory, 1, sizeof *result);
    if (!result)
        return NULL;
    *result = (ssi_result){.memory = memory};
    fill_result(net, areas, result);
    if (!result->memory.failed && !net->ctx->memory.failed && !net->ctx->hook.cancelled)
        return result;
    ssi_result_free(result);
    return NULL;
}
