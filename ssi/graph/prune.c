#include "ssi/graph/prune.h"

static void drop(path *route, int *valence)
{
    route->dropped = true;
    --valence[route->end[0]];
    --valence[route->end[1]];
}

/* Where two borders cross at a tiny angle, both runs outlast the tip of the overlap between them, and one
 * outlasts the other. Its tail bounds nothing. */
static void release_tails(graph *net)
{
    int *bounds = ssi_arena_take_zeroed(&net->task->memory, net->vertices.count, sizeof *bounds);
    size_t count = 0;
    for (size_t i = 0; bounds && i < net->paths.count; ++i) {
        const path *route = net->paths.items[i];
        for (int end = 0; end < 2 && path_is_curve(route) && route->overlap != NO_OVERLAP; ++end) {
            ++bounds[route->end[end]];
            count += end;
        }
    }
    for (size_t i = 0; count > 2 && i < net->paths.count; ++i) {
        path *route = net->paths.items[i];
        int *ends[2] = {&bounds[route->end[0]], &bounds[route->end[1]]};
        if (path_is_curve(route) && route->overlap != NO_OVERLAP && *ends[0] % 2 == 1 && *ends[1] % 2 == 1 &&
            (*ends[0] == 1 || *ends[1] == 1) && ssi_path_length(route) <= net->task->limit.brief / 4) {
            route->overlap = NO_OVERLAP;
            --*ends[0];
            --*ends[1];
            --count;
        }
    }
}

/* A tangent stub is the part of a contact that outlasts a junction by the tolerance alone. */
static bool is_stub(const graph *net, const path *route, const int *valence)
{
    if (!route->landmark || route->overlap != NO_OVERLAP ||
        ssi_path_length(route) > net->task->limit.brief / 4)
        return false;
    for (int end = 0; end < 2; ++end)
        if (valence[route->end[end]] == 1 && !net->vertices.items[route->end[end]].keep &&
            valence[route->end[1 - end]] >= 3)
            return true;
    return false;
}

/* Merging can give two runs of one contact the same ends. */
static bool repeats_earlier(const graph *net, size_t index)
{
    const path *route = net->paths.items[index];
    const bool may_repeat = route->landmark && job_spend(net->task, index / 32);
    for (size_t i = 0; i < index && may_repeat; ++i) {
        const path *earlier = net->paths.items[i];
        if (!path_is_curve(earlier) || !earlier->landmark ||
            !path_joins(earlier, route->end[0], route->end[1]))
            continue;
        const path_point middle = ssi_path_along(route, ssi_path_length(route) / 2);
        const place at = ssi_path_place(net->task, route, &middle);
        path_point nearest;
        if (ssi_path_nearest(earlier, middle.xyz, greater(route->reach, earlier->reach), &nearest) &&
            ssi_is_connected(net->task, &at, middle.xyz, nearest.xyz))
            return true;
    }
    return false;
}

static void drop_specks(graph *net, int *valence)
{
    for (size_t i = 0; i < net->paths.count; ++i) {
        path *route = net->paths.items[i];
        if (!path_is_curve(route))
            continue;
        if (route->end[0] == route->end[1] && ssi_path_length(route) <= 4 * net->task->limit.same_place) {
            drop(route, valence);
            net->vertices.items[route->end[0]].alone = true;
        } else if (is_stub(net, route, valence) || repeats_earlier(net, i)) {
            drop(route, valence);
        }
    }
}

/* A corner or pole that is within tolerance of the other surface is no touch if a curve passes close by. */
static bool is_beside_curve(const graph *net, const vertex *point)
{
    job *task = net->task;
    site where;
    ssi_site_at(task, &point->at, &where);
    const double slope = point->singular ? 0 : norm(site_crossing(&where));
    const double reach = lesser(task->limit.same_place / slope, task->limit.brief);
    for (size_t i = 0; i < net->paths.count; ++i) {
        const path *route = net->paths.items[i];
        path_point nearest;
        if (!path_is_curve(route) || !ssi_path_nearest(route, point->xyz, reach, &nearest))
            continue;
        const place at = ssi_path_place(task, route, &nearest);
        if (ssi_is_connected(task, &at, nearest.xyz, point->xyz))
            return true;
    }
    return false;
}

static void settle_touch(graph *net, const overlaps *areas, vertex *point)
{
    point->alone = ssi_overlap_at(areas, &point->at) == NO_OVERLAP && !is_beside_curve(net, point);
    if (point->alone && point->centre_curvature > 0) {
        point->at = point->centre;
        point->xyz =
            lerp(ssi_place_point(net->task, &point->at, 0), ssi_place_point(net->task, &point->at, 1), 0.5);
    }
}

void ssi_prune_graph(graph *net, const overlaps *areas, int *valence)
{
    if (areas->list.count > 0)
        release_tails(net);
    drop_specks(net, valence);
    for (size_t i = 0; i < net->vertices.count; ++i)
        if (net->vertices.items[i].alone && valence[i] == 0 &&
            job_spend(net->task, 1 + net->paths.count / 32))
            settle_touch(net, areas, &net->vertices.items[i]);
}
