#include "ssi/graph/graph.h"

int ssi_graph_add_vertex(graph *net, const place *at, vec3 xyz)
{
    const vertex fresh = {.at = *at, .xyz = xyz};
    return ARRAY_PUSH(&net->task->memory, net->vertices, fresh) ? (int)net->vertices.count - 1 : NO_VERTEX;
}

static path *add_path_like(graph *net, const path *model, int start)
{
    path *route = ssi_arena_take(&net->task->memory, 1, sizeof *route);
    if (!route || start == NO_VERTEX || !ARRAY_PUSH(&net->task->memory, net->paths, route))
        return NULL;
    *route = (path){.end = {start, start},
                    .box = box_of_point(net->vertices.items[start].xyz),
                    .kind = model->kind,
                    .line = model->line,
                    .reach = model->reach,
                    .stands_for = model->stands_for,
                    .overlap = model->overlap};
    return route;
}

path *ssi_graph_add_path(graph *net, const track *course, int start)
{
    const path model = {
        .kind = course->kind, .line = course->line, .stands_for = NO_VERTEX, .overlap = NO_OVERLAP};
    return add_path_like(net, &model, start);
}

void ssi_graph_mark_vertex(graph *net, int index)
{
    if (index != NO_VERTEX && !net->vertices.items[index].landmark)
        net->vertices.items[index].landmark = ARRAY_PUSH(&net->task->memory, net->landmark_vertices, index);
}

void ssi_graph_mark_path(graph *net, path *route)
{
    if (!route->landmark)
        route->landmark = ARRAY_PUSH(&net->task->memory, net->landmark_paths, route);
    for (int end = 0; end < 2 && route->stands_for == NO_VERTEX; ++end)
        ssi_graph_mark_vertex(net, route->end[end]);
}

int ssi_graph_split(graph *net, path *route, const path_point *at)
{
    const piece whole = route->pieces.items[at->piece];
    const double sliver = net->task->limit.converged / whole.curve.length;
    const bool inside = at->t > sliver && at->t < 1 - sliver;
    const path_point cut = {at->piece, inside ? at->t : round(at->t), at->xyz};
    const size_t kept = at->piece + (cut.t > 0 ? 1 : 0);
    if (!inside && (kept == 0 || kept == route->pieces.count))
        return route->end[kept == 0 ? 0 : 1];

    vec3 velocity;
    const place where = ssi_path_place(net->task, route, &cut);
    const int middle = ssi_graph_add_vertex(net, &where, ssi_span_point(&whole.curve, cut.t, &velocity));
    path *rest = add_path_like(net, route, middle);
    if (!rest)
        return NO_VERTEX;
    if (inside) {
        fit_span second;
        ssi_span_split(&whole.curve, cut.t, &route->pieces.items[at->piece].curve, &second);
        (void)ssi_path_append(net, rest, &second, where.span);
    }
    for (size_t i = kept; i < route->pieces.count; ++i)
        (void)ssi_path_append(net, rest, &route->pieces.items[i].curve, route->pieces.items[i].span);
    route->pieces.count = kept;
    rest->end[1] = route->end[1];
    route->end[1] = middle;
    rest->dropped = net->task->memory.failed;
    if (route->landmark)
        ssi_graph_mark_path(net, rest);
    return middle;
}

int *ssi_graph_valences(const graph *net)
{
    int *valence = ssi_arena_take_zeroed(&net->task->memory, net->vertices.count, sizeof *valence);
    for (size_t i = 0; valence && i < net->paths.count; ++i)
        for (int end = 0; end < 2 && path_is_curve(net->paths.items[i]); ++end)
            ++valence[net->paths.items[i]->end[end]];
    return valence;
}

bool ssi_path_append(graph *net, path *route, const fit_span *curve, const int span[PARAMETERS])
{
    const piece fresh = {*curve, {span[0], span[1], span[2], span[3]}, ssi_span_box(curve)};
    route->box = box_union(route->box, fresh.box);
    return ARRAY_PUSH(&net->task->memory, route->pieces, fresh);
}

void ssi_path_reverse(path *route)
{
    piece *pieces = route->pieces.items;
    for (size_t i = 0; i < route->pieces.count; ++i)
        ssi_span_reverse(&pieces[i].curve);
    for (size_t i = 0, j = route->pieces.count; i + 1 < j; ++i, --j) {
        const piece first = pieces[i];
        pieces[i] = pieces[j - 1];
        pieces[j - 1] = first;
    }
    const int start = route->end[0];
    route->end[0] = route->end[1];
    route->end[1] = start;
}

double ssi_path_length(const path *route)
{
    double length = 0;
    for (size_t i = 0; i < route->pieces.count; ++i)
        length += route->pieces.items[i].curve.length;
    return length;
}

path_point ssi_path_along(const path *route, double length)
{
    path_point at = {0};
    while (at.piece + 1 < route->pieces.count && length > route->pieces.items[at.piece].curve.length)
        length -= route->pieces.items[at.piece++].curve.length;
    const fit_span *curve = &route->pieces.items[at.piece].curve;
    vec3 velocity;
    at.t = clamp(length / curve->length, 0, 1);
    at.xyz = ssi_span_point(curve, at.t, &velocity);
    return at;
}

place ssi_path_place(const job *task, const path *route, const path_point *at)
{
    const piece *part = &route->pieces.items[at->piece];
    double value[FIT_DIMENSION];
    ssi_span_value(&part->curve, at->t, value);
    return ssi_place_near_spans(task, value + FIT_EXTRA, part->span);
}

vec3 ssi_path_tangent(const path *route, const path_point *at)
{
    vec3 velocity;
    (void)ssi_span_point(&route->pieces.items[at->piece].curve, at->t, &velocity);
    return unit(velocity);
}

double ssi_path_slope(job *task, const path *route, const path_point *at)
{
    site where = {.at = ssi_path_place(task, route, at)};
    for (int k = 0; k < PARAMETERS; ++k) {
        const surface_axis *axis = job_axis(task, k);
        if (where.at.span[k] + 1 < axis->spans && where.at.uv[k] >= axis->joints[where.at.span[k] + 1].at)
            ++where.at.span[k];
    }
    ssi_site_evaluate(task, &where, 0, 1);
    ssi_site_evaluate(task, &where, 1, 1);
    return dot(site_crossing(&where), ssi_path_tangent(route, at));
}

path_point ssi_path_end(const path *route, int end)
{
    const size_t index = end == 0 ? 0 : route->pieces.count - 1;
    return (path_point){index, end,
                        vec3_load(route->pieces.items[index].curve.point[end == 0 ? 0 : FIT_DEGREE])};
}

bool ssi_path_nearest(const path *route, vec3 target, double radius, path_point *nearest)
{
    bool found = false;
    if (!boxes_within(route->box, box_of_point(target), radius))
        return false;
    for (size_t i = 0; i < route->pieces.count; ++i) {
        if (!boxes_within(route->pieces.items[i].box, box_of_point(target), radius))
            continue;
        path_point candidate = {.piece = i};
        candidate.t = ssi_span_nearest(&route->pieces.items[i].curve, target, &candidate.xyz);
        if (distance(candidate.xyz, target) <= radius) {
            radius = distance(candidate.xyz, target);
            *nearest = candidate;
            found = true;
        }
    }
    return found;
}
