#include "ssi/graph/graph.h"

size_t ssi_add_span_vertex(graph *result, const fit_span *span, int end)
{
    const double *value = span->point[end * FIT_DEGREE];
    graph_vertex vertex = {.xyz = vec3_load(value)};
    for (int k = 0; k < PARAMETERS; ++k) {
        vertex.at.uv[k] = value[FIT_EXTRA + k];
        vertex.at.span[k] = ssi_axis_span(context_axis(result->ctx, k), value[FIT_EXTRA + k]);
    }
    return ARRAY_PUSH(&result->ctx->memory, result->vertices, vertex) ? result->vertices.count - 1
                                                                      : SSI_NO_INDEX;
}

void ssi_reverse_curve(graph_curve *curve)
{
    marched_curve *path = &curve->path;
    double length = 0;
    for (size_t i = 0; i < path->spans.count; ++i) {
        length += path->spans.items[i].length;
        ssi_span_reverse(&path->spans.items[i]);
    }
    for (size_t i = 0; i < path->turns.count; ++i)
        path->turns.items[i].t = greater(length - path->turns.items[i].t, 0);
    for (size_t i = 0; 2 * i + 1 < path->spans.count; ++i) {
        const fit_span first = path->spans.items[i];
        path->spans.items[i] = path->spans.items[path->spans.count - 1 - i];
        path->spans.items[path->spans.count - 1 - i] = first;
    }
    for (size_t i = 0; 2 * i + 1 < path->turns.count; ++i) {
        const ssi_turn first = path->turns.items[i];
        path->turns.items[i] = path->turns.items[path->turns.count - 1 - i];
        path->turns.items[path->turns.count - 1 - i] = first;
    }
    const size_t start = curve->end[0];
    curve->end[0] = curve->end[1];
    curve->end[1] = start;
}

void ssi_split_curve(graph *result, const curve_point *at)
{
    arena *memory = &result->ctx->memory;
    graph_curve rest = result->curves.items[at->curve];
    marched_curve *first = &result->curves.items[at->curve].path;
    for (int end = 0; end < 2; ++end)
        if (at->span >= first->spans.count ||
            (at->span == (end == 0 ? 0 : first->spans.count - 1) &&
             distance(at->xyz, result->vertices.items[rest.end[end]].xyz) <= result->ctx->limit.speck))
            return;
    vec3 xyz;
    fit_span *span = &first->spans.items[at->span];
    const double t = ssi_span_nearest(span, at->xyz, &xyz);
    const size_t kept = at->span + (t > 0);
    const size_t skipped = at->span + (t == 1);
    rest.path.spans.count = first->spans.count - skipped;
    rest.path.spans.items =
        ssi_arena_copy(memory, &first->spans.items[skipped], rest.path.spans.count, sizeof *span);
    if (!rest.path.spans.items || kept == 0 || rest.path.spans.count == 0)
        return;
    if (t > 0 && t < 1)
        ssi_span_split(span, t, span, &rest.path.spans.items[0]);
    first->spans.count = kept;
    double length = 0;
    for (size_t i = 0; i < kept; ++i)
        length += first->spans.items[i].length;
    while (first->turns.count > 0 && first->turns.items[first->turns.count - 1].t > length)
        first->turns.items[--first->turns.count].t -= length;
    rest.path.turns.count -= first->turns.count;
    rest.path.turns.items = rest.path.turns.count > 0 ? &first->turns.items[first->turns.count] : NULL;
    rest.end[0] = result->curves.items[at->curve].end[1] =
        ssi_add_span_vertex(result, &rest.path.spans.items[0], 0);
    (void)ARRAY_PUSH(memory, result->curves, rest);
}
