#include "ssi/graph/merge.h"

#include "ssi/march/straight.h"

#include <string.h>

/* In same places: the most that a curve's last control point is moved. */
static const double STRETCH = 8;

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

/* The new end of a path: it replaces `replaced` pieces. */
typedef struct new_end {
    piece part;
    size_t replaced;
} new_end;

/* The piece that is `count` from one end, running towards that end. */
static piece piece_from_end(const path *route, int end, size_t count)
{
    piece part = route->pieces.items[end == 0 ? count : route->pieces.count - 1 - count];
    if (end == 0)
        ssi_span_reverse(&part.curve);
    return part;
}

/* A small shift moves the last control point. A larger one needs a new span, from far enough back. */
static void redirect(job *task, const path *route, int end, const vertex *goal, double small, new_end *moved)
{
    const path_point tip = ssi_path_end(route, end);
    const place arrival = ssi_path_place(task, route, &tip);
    const double shift = distance(tip.xyz, goal->xyz);
    double target[FIT_DIMENSION];
    vec3_store(goal->xyz, target);
    memcpy(target + FIT_EXTRA, ssi_arrival_place(task, &arrival, &goal->at, goal->xyz).uv, sizeof arrival.uv);
    if (shift <= small && 8 * shift <= moved->part.curve.length) {
        memcpy(moved->part.curve.point[FIT_DEGREE], target, sizeof target);
        return;
    }
    while (moved->replaced < route->pieces.count &&
           distance(vec3_load(moved->part.curve.point[0]), goal->xyz) < 2 * shift)
        moved->part = piece_from_end(route, end, moved->replaced++);
    fit_sample start;
    ssi_span_start(&moved->part.curve, &start);
    ssi_span_towards(&start, target, &moved->part.curve);
}

static bool try_redirect(job *task, const path *route, int end, const vertex *goal, double small,
                         new_end *moved)
{
    *moved = (new_end){piece_from_end(route, end, 0), 1};
    redirect(task, route, end, goal, small, moved);
    const track course = {.kind = route->kind};
    station near = {0};
    memcpy(near.span, moved->part.span, sizeof near.span);
    gauge judge;
    ssi_gauge_begin(&judge, task, &course, &near);
    ssi_gauge_aim(&judge, task->limit.loose_fit, false, false);
    return moved->part.curve.length > 0 && ssi_fit_measure(&judge.source, &moved->part.curve) <= 1;
}

/* Fails if the path cannot end at the goal within the tolerance. */
static bool move_end(job *task, const path *route, int end, const vertex *goal, new_end *moved)
{
    *moved = (new_end){piece_from_end(route, end, 0), 1};
    fit_span *curve = &moved->part.curve;
    const double shift = distance(vec3_load(curve->point[FIT_DEGREE]), goal->xyz);
    bool fits = true;
    if (shift <= task->limit.converged && curve->deviation + shift <= task->options.tolerance) {
        vec3_store(goal->xyz, curve->point[FIT_DEGREE]);
        curve->deviation += shift;
    } else {
        /* A long span may not bear being made anew, and yet be stretched along its own way. */
        const double near = task->limit.same_place;
        fits = try_redirect(task, route, end, goal, near, moved) ||
               (shift > near && shift <= STRETCH * near &&
                try_redirect(task, route, end, goal, STRETCH * near, moved));
    }
    /* An end that is within the tolerance of its vertex may stay where it is. */
    if (!fits && shift <= task->limit.one_place) {
        *moved = (new_end){piece_from_end(route, end, 0), 1};
        fits = true;
    }
    if (end == 0)
        ssi_span_reverse(curve);
    moved->part.box = ssi_span_box(curve);
    return fits;
}

static void replace_end(path *route, int end, const new_end *moved)
{
    piece *pieces = route->pieces.items;
    route->pieces.count -= moved->replaced - 1;
    if (end == 0)
        memmove(pieces, pieces + moved->replaced - 1, route->pieces.count * sizeof *pieces);
    pieces[end == 0 ? 0 : route->pieces.count - 1] = moved->part;
    route->box = box_union(route->box, moved->part.box);
}

/* A curve between the two vertices that goes nowhere else shrinks to nothing. */
static bool vanishes(const graph *net, const path *route, int from, int into)
{
    const double apart = distance(net->vertices.items[from].xyz, net->vertices.items[into].xyz);
    return (path_joins(route, from, into) || path_joins(route, from, from)) &&
           ssi_path_length(route) <= 2 * apart + net->task->limit.same_place;
}

/* Moves the ends of the paths if `commit`, and otherwise only tries. */
static bool move_ends(graph *net, int from, int into, bool commit)
{
    for (size_t i = 0; i < net->paths.count; ++i) {
        path *route = net->paths.items[i];
        if (commit && route->stands_for == from)
            route->stands_for = into;
        if (!path_is_curve(route))
            continue;
        const bool gone = vanishes(net, route, from, into);
        route->dropped = gone && commit;
        net->vertices.items[into].alone |= route->dropped;
        for (int end = 0; end < 2 && !gone; ++end) {
            new_end moved;
            if (route->end[end] != from)
                continue;
            if (!move_end(net->task, route, end, &net->vertices.items[into], &moved) && !commit)
                return false;
            if (commit) {
                replace_end(route, end, &moved);
                route->end[end] = into;
            }
        }
    }
    return true;
}

bool ssi_merge_vertices(graph *net, int from, int into)
{
    if (!move_ends(net, from, into, false))
        return false;
    (void)move_ends(net, from, into, true);
    vertex *goal = &net->vertices.items[into];
    vertex *gone = &net->vertices.items[from];
    goal->keep |= gone->keep;
    goal->impasse |= gone->impasse;
    goal->alone |= gone->alone;
    if (gone->landmark)
        ssi_graph_mark_vertex(net, into);
    gone->alone = gone->landmark = gone->impasse = false;
    return true;
}

path *ssi_bridge_vertices(graph *net, int from, int to)
{
    job *task = net->task;
    const vertex ends[2] = {net->vertices.items[from], net->vertices.items[to]};
    const place arrival = ssi_arrival_place(task, &ends[0].at, &ends[1].at, ends[1].xyz);
    const place goal = ssi_place_near_spans(task, arrival.uv, arrival.span);
    station start = ssi_station_guess(&ends[0].at, unit(sub(ends[1].xyz, ends[0].xyz)));
    vec3_store(ends[0].xyz, start.sample.value);
    fit_result fitted;
    if (!ssi_fit_straight(task, &start, &goal, ends[1].xyz, &fitted))
        return NULL;
    path *route = ssi_graph_add_path(net, &(track){.kind = TRACK_BAND, .line = -1}, from);
    for (int i = 0; route && i < fitted.count; ++i)
        (void)ssi_path_append(net, route, &fitted.spans[i], ends[0].at.span);
    if (!route || task->memory.failed)
        return NULL;
    route->end[1] = to;
    return route;
}
