#include "ssi/graph.h"

#include <string.h>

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

/* The path's last piece at one end, with that end moved to a vertex. Fails if that is out of tolerance. */
static bool moved_end(graph *net, const path *route, int end, const vertex *goal, piece *moved)
{
    job *task = net->task;
    const path_point tip = ssi_path_end(route, end);
    const place arrival = ssi_path_place(task, route, &tip);
    *moved = route->pieces.items[tip.piece];
    double *point = moved->curve.point[end == 0 ? 0 : FIT_DEGREE];
    const double shift = distance(tip.xyz, goal->xyz);
    vec3_store(goal->xyz, point);
    moved->box = box_with_point(moved->box, goal->xyz);
    moved->curve.deviation += shift;
    if (shift <= task->limit.converged)
        return true;

    memcpy(point + FIT_EXTRA, ssi_arrival_place(task, &arrival, &goal->at, goal->xyz).uv, sizeof arrival.uv);
    const track course = {.kind = route->kind};
    const station near = ssi_station_guess(&arrival, (vec3){0, 0, 0});
    gauge judge;
    ssi_gauge_begin(&judge, task, &course, &near);
    ssi_gauge_aim(&judge, task->limit.loose_fit, false, false);
    return ssi_fit_measure(&judge.source, &moved->curve) <= 1;
}

bool ssi_graph_merge(graph *net, int from, int into)
{
    vertex *goal = &net->vertices.items[into];
    for (int commit = 0; commit < 2; ++commit)
        for (size_t i = 0; i < net->paths.count; ++i) {
            path *route = net->paths.items[i];
            for (int end = 0; end < 2 && path_is_curve(route); ++end) {
                piece moved;
                if (route->end[end] != from)
                    continue;
                if (!moved_end(net, route, end, goal, &moved) && !commit)
                    return false;
                if (commit) {
                    route->pieces.items[ssi_path_end(route, end).piece] = moved;
                    route->box = box_union(route->box, moved.box);
                    route->end[end] = into;
                }
            }
            if (commit && route->stands_for == from)
                route->stands_for = into;
        }
    vertex *gone = &net->vertices.items[from];
    goal->keep |= gone->keep;
    goal->alone |= gone->alone;
    if (gone->landmark)
        ssi_graph_mark_vertex(net, into);
    gone->alone = gone->landmark = false;
    return true;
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

/* If a special line round the place is a pole at this point, puts the place on it. */
static bool arrive_at_pole(const job *task, place *at, int side, vec3 xyz)
{
    for (int k = 2 * side; k < 2 * side + 2; ++k) {
        const joint *lines[2] = {ssi_job_special_line(task, k, at->span[k], 0),
                                 ssi_job_special_line(task, k, at->span[k], 1)};
        const joint *nearer = lines[at->uv[k] - lines[0]->at <= lines[1]->at - at->uv[k] ? 0 : 1];
        if (job_is_pole(task, nearer) &&
            distance(add(nearer->centre, task->shift[side]), xyz) <= task->limit.capture) {
            at->uv[k] = nearer->at;
            return true;
        }
    }
    return false;
}

place ssi_arrival_place(job *task, const place *arrival, const place *goal, vec3 goal_xyz)
{
    place at = *arrival;
    for (int side = 0; side < 2; ++side) {
        if (arrive_at_pole(task, &at, side, goal_xyz))
            continue;
        place same = at;
        for (int k = 2 * side; k < 2 * side + 2; ++k)
            same.uv[k] = ssi_job_unwrap(task, k, goal->uv[k], at.uv[k]);
        (void)ssi_hold_inside(task, &same, NULL, 0);
        /* The goal's own parameters are no use if it lies on another sheet of the surface. */
        site nearest = {.at = at};
        const bool fits = distance(ssi_place_point(task, &same, side), goal_xyz) <= task->options.tolerance;
        if (!fits || task->self)
            (void)ssi_hold_inside(task, &nearest.at, NULL, 0);
        at = (!fits || task->self) && ssi_site_project(task, &nearest, side, goal_xyz, ROAM_SMOOTH)
                 ? nearest.at
                 : same;
    }
    (void)ssi_hold_inside(task, &at, NULL, 0);
    return at;
}
