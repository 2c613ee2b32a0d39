/* Places that are one in space but not in the parameters. */
#include "kernel/base/sort.h"
#include "kernel/base/union_find.h"
#include "ssi/graph/graph.h"

enum {
    MAX_NEWTON_STEPS = 6
};

/* The sine of the least angle at which two curves are taken to cross, and not to run side by side. */
static const double LEAST_ANGLE = 0.01;

typedef struct crossover_search {
    graph *result;
    curve_point *spans; /* One for each box. */
    ARRAY_OF(curve_point) found;
} crossover_search;

/* Splitting from the far end of a curve leaves the earlier points where they were. */
static int furthest_first(const void *left, const void *right)
{
    const curve_point *a = left;
    const curve_point *b = right;
    if (a->curve != b->curve)
        return a->curve < b->curve ? -1 : 1;
    if (a->span != b->span)
        return a->span > b->span ? -1 : 1;
    return (a->t < b->t) - (a->t > b->t);
}

/* Whether a plane with this normal lies between the spans. */
static bool lies_aside(const fit_span *a, const fit_span *b, vec3 normal, double margin)
{
    double ranges[2][2] = {{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}};
    for (int i = 0; i < 2 * (FIT_DEGREE + 1); ++i) {
        const double height = dot(normal, vec3_load((i % 2 == 0 ? a : b)->point[i / 2]));
        ranges[i % 2][0] = lesser(ranges[i % 2][0], height);
        ranges[i % 2][1] = greater(ranges[i % 2][1], height);
    }
    return greater(ranges[0][0] - ranges[1][1], ranges[1][0] - ranges[0][1]) > margin * norm(normal);
}

/* Gauss-Newton for the nearest points of two spans. */
static bool find_crossing(const fit_span *const spans[2], double near, curve_point at[2])
{
    vec3 velocity[2];
    for (int k = 0; k < 2; ++k) {
        at[k].t = 0.5;
        at[k].xyz = ssi_span_point(spans[k], 0.5, &velocity[k]);
    }
    if (lies_aside(spans[0], spans[1], sub(at[1].xyz, at[0].xyz), near))
        return false;
    for (int step = 0; step < MAX_NEWTON_STEPS; ++step) {
        const vec3 n = cross(velocity[0], velocity[1]);
        const vec3 miss = sub(at[1].xyz, at[0].xyz);
        if (!(dot(n, n) >
              square(LEAST_ANGLE) * dot(velocity[0], velocity[0]) * dot(velocity[1], velocity[1])))
            return false;
        const double changes[2] = {dot(cross(miss, velocity[1]), n) / dot(n, n),
                                   dot(cross(miss, velocity[0]), n) / dot(n, n)};
        if (greater(fabs(at[0].t + changes[0] - 0.5), fabs(at[1].t + changes[1] - 0.5)) > 1.5)
            return false;
        for (int k = 0; k < 2; ++k) {
            at[k].t = clamp(at[k].t + changes[k], 0, 1);
            at[k].xyz = ssi_span_point(spans[k], at[k].t, &velocity[k]);
        }
    }
    return distance(at[0].xyz, at[1].xyz) <= near;
}

static bool share_an_end(const fit_span *a, const fit_span *b, double near)
{
    for (int i = 0; i < 4; ++i) {
        const vec3 apart =
            sub(vec3_load(a->point[i / 2 * FIT_DEGREE]), vec3_load(b->point[i % 2 * FIT_DEGREE]));
        if (dot(apart, apart) <= near * near)
            return true;
    }
    return false;
}

static bool compare_spans(void *user, size_t first, size_t second)
{
    crossover_search *search = user;
    pair_context *ctx = search->result->ctx;
    curve_point at[2] = {search->spans[first], search->spans[second]};
    const graph_curve *curves = search->result->curves.items;
    const fit_span *const spans[2] = {&curves[at[0].curve].path.spans.items[at[0].span],
                                      &curves[at[1].curve].path.spans.items[at[1].span]};
    /* Spans that share an end cannot turn far enough to cross. */
    if (share_an_end(spans[0], spans[1], ctx->limit.speck) || !find_crossing(spans, ctx->limit.capture, at))
        return context_may_step(ctx);
    return ARRAY_PUSH(&ctx->memory, search->found, at[0]) && ARRAY_PUSH(&ctx->memory, search->found, at[1]);
}

static void split_crossovers(graph *result)
{
    pair_context *ctx = result->ctx;
    size_t count = 0;
    for (size_t i = 0; i < result->curves.count; ++i)
        count += result->curves.items[i].path.spans.count;
    crossover_search search = {.result = result,
                               .spans = ssi_arena_take(&ctx->memory, count, sizeof(curve_point))};
    box3 *boxes = ssi_arena_take(&ctx->memory, count, sizeof *boxes);
    if (ctx->memory.failed)
        return;
    count = 0;
    for (size_t i = 0; i < result->curves.count; ++i)
        for (size_t j = 0; j < result->curves.items[i].path.spans.count; ++j, ++count) {
            search.spans[count] = (curve_point){.curve = i, .span = j};
            boxes[count] =
                box_grown(ssi_span_box(&result->curves.items[i].path.spans.items[j]), ctx->limit.contact);
        }
    box_tree tree;
    if (!ssi_box_tree_build_watched(&ctx->hook, &ctx->memory, boxes, count, &tree) ||
        !ssi_box_tree_own_pairs(&tree, compare_spans, &search))
        return;
    ctx->memory.failed |=
        !ssi_sort(&ctx->hook, search.found.items, search.found.count, sizeof(curve_point), furthest_first);
    for (size_t i = 0; i < search.found.count && !ctx->memory.failed; ++i)
        ssi_split_curve(result, &search.found.items[i]);
}

typedef struct vertex_merge {
    const graph *result;
    size_t *sets;
} vertex_merge;

static bool merge_if_near(void *user, size_t first, size_t second)
{
    const vertex_merge *merge = user;
    const graph_vertex *vertices = merge->result->vertices.items;
    if (distance(vertices[set_of(merge->sets, first)].xyz, vertices[set_of(merge->sets, second)].xyz) <=
        merge->result->ctx->limit.merge)
        unite_sets(merge->sets, first, second);
    return true;
}

static void merge_vertices(graph *result)
{
    pair_context *ctx = result->ctx;
    vertex_merge merge = {result, make_sets(&ctx->memory, result->vertices.count)};
    box3 *boxes = ssi_arena_take(&ctx->memory, result->vertices.count, sizeof *boxes);
    for (size_t i = 0; boxes && i < result->vertices.count; ++i)
        boxes[i] = box_grown(box_of_point(result->vertices.items[i].xyz), ctx->limit.merge);
    box_tree tree;
    if (ctx->memory.failed ||
        !ssi_box_tree_build_watched(&ctx->hook, &ctx->memory, boxes, result->vertices.count, &tree))
        return;
    (void)ssi_box_tree_own_pairs(&tree, merge_if_near, &merge);
    for (size_t i = 0; i < result->vertices.count; ++i)
        result->vertices.items[i].is_touch &= set_of(merge.sets, i) == i;
    for (size_t i = 0; i < 2 * result->curves.count; ++i)
        result->curves.items[i / 2].end[i % 2] = set_of(merge.sets, result->curves.items[i / 2].end[i % 2]);
}

static bool passes_near(const marched_curve *path, vec3 point, double near)
{
    for (size_t i = 0; i < path->spans.count; ++i) {
        vec3 nearest;
        if (!boxes_within(ssi_span_box(&path->spans.items[i]), box_of_point(point), near))
            continue;
        (void)ssi_span_nearest(&path->spans.items[i], point, &nearest);
        if (distance(nearest, point) <= near)
            return true;
    }
    return false;
}

/* Where a surface covers a line twice, as a border that doubles back does, each sheet gives the same curve.
 */
static bool repeats(const graph *result, const graph_curve *curve, const graph_curve *earlier)
{
    if (curve->overlap != earlier->overlap ||
        curve->end[0] + curve->end[1] != earlier->end[0] + earlier->end[1] ||
        (curve->end[0] != earlier->end[0] && curve->end[0] != earlier->end[1]))
        return false;
    for (size_t i = 0; i < curve->path.spans.count; ++i) {
        vec3 velocity;
        if (!passes_near(&earlier->path, ssi_span_point(&curve->path.spans.items[i], 0.5, &velocity),
                         2 * result->ctx->limit.deviation))
            return false;
    }
    return true;
}

static void drop_repeats(graph *result)
{
    pair_context *ctx = result->ctx;
    /* The curves that are kept, chained by the lesser of their vertices. */
    size_t *last = ssi_arena_take_zeroed(&ctx->memory, result->vertices.count, sizeof *last);
    size_t *previous = ssi_arena_take(&ctx->memory, result->curves.count + 1, sizeof *previous);
    size_t count = 0;
    for (size_t i = 0; i < result->curves.count && context_may_step(ctx); ++i) {
        const graph_curve curve = result->curves.items[i];
        size_t *first = &last[curve.end[curve.end[1] < curve.end[0]]];
        size_t other = *first;
        while (other > 0 && !repeats(result, &curve, &result->curves.items[other - 1]))
            other = previous[other];
        if (other > 0)
            continue;
        result->curves.items[count++] = curve;
        previous[count] = *first;
        *first = count;
    }
    result->curves.count = count;
}

void ssi_join_sheets(graph *result)
{
    split_crossovers(result);
    if (result->vertices.count > 1 && context_may_step(result->ctx))
        merge_vertices(result);
    if (result->curves.count > 1)
        drop_repeats(result);
}
