#include "ssi/contact/arrange.h"

enum {
    BISECTIONS = 30
};

static path_point piece_point(const path *route, size_t index, double t)
{
    vec3 velocity;
    return (path_point){index, t, ssi_span_point(&route->pieces.items[index].curve, t, &velocity)};
}

int ssi_piece_role(const overlaps *areas, const path *route, size_t index)
{
    if (areas->list.count == 0)
        return NO_OVERLAP;
    const path_point middle = piece_point(route, index, 0.5);
    const place at = ssi_path_place(areas->task, route, &middle);
    int beside[2];
    ssi_overlaps_beside(areas, &at, route->line, beside);
    if (beside[0] != NO_OVERLAP && beside[1] != NO_OVERLAP)
        return WITHIN_OVERLAP;
    return beside[0] != NO_OVERLAP ? beside[0] : beside[1];
}

/* Splits a run and lists the rest, which is looked at in its own turn. Returns the vertex between them. */
static int split_run(graph *net, path_list *runs, path *route, const path_point *at)
{
    const size_t paths_before = net->paths.count;
    const int middle = ssi_graph_split(net, route, at);
    if (net->paths.count > paths_before && middle != NO_VERTEX)
        (void)ARRAY_PUSH(&net->task->memory, *runs, net->paths.items[paths_before]);
    return middle;
}

static void split_to_keep(graph *net, path_list *runs, path *route, const path_point *at)
{
    const int middle = split_run(net, runs, route, at);
    if (middle != NO_VERTEX)
        net->vertices.items[middle].keep = true;
}

/* Roles change only at knot lines, which pieces end on. A sliver is too near a corner to be probed. */
static void assign_role(graph *net, const overlaps *areas, path_list *runs, path *route)
{
    bool known = false;
    int role = NO_OVERLAP;
    for (size_t i = 0; i < route->pieces.count && areas->list.count > 0; ++i) {
        if (route->pieces.items[i].curve.length <= 16 * net->task->limit.same_place &&
            (known || i + 1 < route->pieces.count))
            continue;
        const int own = ssi_piece_role(areas, route, i);
        if (known && own != role) {
            const path_point start = piece_point(route, i, 0);
            split_to_keep(net, runs, route, &start);
            break;
        }
        known = true;
        role = own;
    }
    const path_point start = ssi_path_end(route, 0);
    const place at = ssi_path_place(net->task, route, &start);
    route->overlap = role == WITHIN_OVERLAP ? NO_OVERLAP : role;
    route->dropped = role == WITHIN_OVERLAP ||
                     (role == NO_OVERLAP && !ssi_is_on_special_line(net->task, &at, route->line));
    if (role != NO_OVERLAP)
        route->reach = net->task->limit.same_place;
}

/* A curve runs along Na x Nb, so it needs a vertex where that turns round. */
static void split_at_reversal(graph *net, path_list *runs, path *route)
{
    job *task = net->task;
    double known = 0;
    double known_at = 0;
    double start = 0;
    for (size_t i = 0; i < route->pieces.count; ++i) {
        const double length = route->pieces.items[i].curve.length;
        for (int half = 0; half <= 2; ++half) {
            const path_point at = piece_point(route, i, 0.02 + 0.48 * half);
            const double slope = ssi_path_slope(task, route, &at);
            double bounds[2] = {known_at, start + at.t * length};
            if (fabs(slope) <= STEEP_SLOPE / 4)
                continue;
            if (slope * known >= 0) {
                known = slope;
                known_at = bounds[1];
                continue;
            }
            path_point middle = at;
            for (int step = 0; step < BISECTIONS; ++step) {
                const double between = (bounds[0] + bounds[1]) / 2;
                middle = ssi_path_along(route, between);
                bounds[ssi_path_slope(task, route, &middle) * known > 0 ? 0 : 1] = between;
            }
            split_to_keep(net, runs, route, &middle);
            return;
        }
        start += length;
    }
}

static bool holds(const graph *net, const path *route, const place *at, vec3 point, path_point *nearest)
{
    return !route->dropped && ssi_path_nearest(route, point, route->reach, nearest) &&
           ssi_is_connected(net->task, at, point, nearest->xyz);
}

/* Gives every run that passes a vertex a vertex of its own there. Near vertices are merged at the end. */
static void split_others_at(graph *net, path_list *runs, int index)
{
    const vertex point = net->vertices.items[index];
    const size_t count = runs->count;
    for (size_t i = 0; i < count; ++i) {
        path *route = runs->items[i];
        path_point nearest;
        if (route->end[0] == index || route->end[1] == index ||
            !holds(net, route, &point.at, point.xyz, &nearest))
            continue;
        const double from_ends = lesser(distance(nearest.xyz, ssi_path_end(route, 0).xyz),
                                        distance(nearest.xyz, ssi_path_end(route, 1).xyz));
        if (from_ends > net->task->limit.same_place)
            (void)split_run(net, runs, route, &nearest);
    }
}

static bool repeats(const graph *net, const path *route, const path *earlier)
{
    static const double STOPS[] = {0.5, 0.13, 0.87};
    if (!boxes_within(route->box, earlier->box, earlier->reach))
        return false;
    const double length = ssi_path_length(route);
    for (size_t i = 0; i < sizeof STOPS / sizeof STOPS[0]; ++i) {
        const path_point own = ssi_path_along(route, STOPS[i] * length);
        const place at = ssi_path_place(net->task, route, &own);
        path_point nearest;
        /* Beyond the other's end is a continuation, however short. */
        if (!holds(net, earlier, &at, own.xyz, &nearest) ||
            fabs(dot(sub(own.xyz, nearest.xyz), ssi_path_tangent(earlier, &nearest))) >
                lesser(length / 16, net->task->limit.same_place) + distance(own.xyz, nearest.xyz) / 4)
            return false;
    }
    return true;
}

void ssi_arrange_runs(graph *net, const overlaps *areas, path_list *runs)
{
    job *task = net->task;
    for (size_t i = 0; i < runs->count && !task->memory.failed; ++i) {
        assign_role(net, areas, runs, runs->items[i]);
        if (!runs->items[i]->dropped && runs->items[i]->overlap == NO_OVERLAP)
            split_at_reversal(net, runs, runs->items[i]);
    }
    const size_t traced_count = runs->count;
    ARRAY_OF(int) ends = {0};
    for (size_t i = 0; i < 2 * traced_count; ++i)
        if (!runs->items[i / 2]->dropped)
            (void)ARRAY_PUSH(&task->memory, ends, runs->items[i / 2]->end[i % 2]);
    for (size_t i = 0; i < ends.count && job_spend(task, 1 + runs->count / 16); ++i)
        split_others_at(net, runs, ends.items[i]);
    for (size_t i = 0; i < runs->count && job_spend(task, 1 + i / 16); ++i) {
        path *route = runs->items[i];
        for (size_t j = 0; j < i && !route->dropped; ++j)
            route->dropped = repeats(net, route, runs->items[j]);
        if (!route->dropped)
            ssi_graph_mark_path(net, route);
    }
}
