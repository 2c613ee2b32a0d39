#include "ssi/tidy.h"

#include "ssi/accounts.h"
#include "ssi/crossovers.h"
#include "ssi/merge.h"
#include "ssi/thin.h"

#include <stdlib.h>

typedef struct sorted_vertex {
    double key;
    int index;
} sorted_vertex;

static int by_key(const void *left, const void *right)
{
    const sorted_vertex *a = left;
    const sorted_vertex *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return a->index - b->index;
}

/* Of two vertices at one place, the one with more to stand for stays. */
static int standing(const vertex *point)
{
    return (point->singular ? 4 : 0) + (point->keep ? 2 : 0) + (point->landmark ? 1 : 0);
}

static bool merge_pair(graph *net, int *valence, int a, int b)
{
    const bool a_stays = standing(&net->vertices.items[a]) >= standing(&net->vertices.items[b]);
    for (int attempt = 0; attempt < 2 && job_spend(net->task, 1 + net->paths.count / 8); ++attempt) {
        const int into = a_stays == (attempt == 0) ? a : b;
        const int from = a + b - into;
        if (ssi_merge_vertices(net, from, into)) {
            valence[from] = valence[into] = 0;
            for (size_t i = 0; i < 2 * net->paths.count; ++i)
                valence[into] +=
                    path_is_curve(net->paths.items[i / 2]) && net->paths.items[i / 2]->end[i % 2] == into;
            return true;
        }
    }
    return false;
}

static bool is_present(const graph *net, const int *valence, int index)
{
    return valence[index] > 0 || net->vertices.items[index].alone;
}

static void merge_same_places(graph *net, int *valence)
{
    /* An oblique unit vector, so that aligned data does not give equal keys. */
    static const vec3 SWEEP = {0.48, 0.6, 0.64};
    const double near = greater(net->task->limit.same_place, net->task->limit.one_place);
    const size_t count = net->vertices.count;
    sorted_vertex *order = ssi_arena_take(&net->task->memory, count, sizeof *order);
    if (!order)
        return;
    for (size_t i = 0; i < count; ++i)
        order[i] = (sorted_vertex){dot(net->vertices.items[i].xyz, SWEEP), (int)i};
    qsort(order, count, sizeof *order, by_key);
    for (size_t i = 0; i < count; ++i)
        for (size_t j = i + 1; j < count && order[j].key - order[i].key <= near && job_spend(net->task, 1);
             ++j) {
            const int a = order[i].index;
            const int b = order[j].index;
            if (is_present(net, valence, a) && is_present(net, valence, b) &&
                distance(net->vertices.items[a].xyz, net->vertices.items[b].xyz) <= near)
                (void)merge_pair(net, valence, a, b);
        }
}

/* Within how far another vertex may stand for the same contact. */
static double contact_radius(const graph *net, const overlaps *areas, int index, int valence)
{
    job *task = net->task;
    const vertex *point = &net->vertices.items[index];
    if (!point->landmark || valence == 0 || ssi_overlap_at(areas, &point->at) != NO_OVERLAP)
        return 0;
    site where;
    ssi_site_at(task, &point->at, &where);
    if (!site_is_regular(&where))
        return 0;
    return ssi_contact_reach(task, norm(site_crossing(&where)), ssi_site_shape(&where).major);
}

static bool are_joined(const graph *net, int a, int b)
{
    for (size_t i = 0; i < net->landmark_paths.count; ++i) {
        const path *route = net->landmark_paths.items[i];
        if (path_is_curve(route) && path_joins(route, a, b))
            return true;
    }
    return false;
}

/* Where the surfaces are tangent to high order, the curves of one junction may each have met the contact in a
 * different place, and two runs may end side by side. */
static void merge_within_contacts(graph *net, const overlaps *areas, int *valence)
{
    const size_t count = net->landmark_vertices.count;
    double *radius = count > 1 ? ssi_arena_take(&net->task->memory, count, sizeof *radius) : NULL;
    for (size_t i = 0; radius && i < count && job_spend(net->task, 1 + i / 64); ++i) {
        const int a = net->landmark_vertices.items[i];
        radius[i] = contact_radius(net, areas, a, valence[a]);
        for (size_t j = 0; j < i && valence[a] > 0 && radius[i] > 0; ++j) {
            const int b = net->landmark_vertices.items[j];
            const vertex own = net->vertices.items[a];
            const vec3 other = net->vertices.items[b].xyz;
            if (radius[j] == 0 || valence[b] == 0 || distance(own.xyz, other) > greater(radius[i], radius[j]))
                continue;
            const bool forks = valence[a] > 2 && valence[b] > 2;
            const bool loose = (valence[a] == 1 || valence[b] == 1) && !are_joined(net, a, b);
            if ((forks || loose) && ssi_is_connected(net->task, &own.at, own.xyz, other))
                (void)merge_pair(net, valence, radius[i] > radius[j] ? a : b, radius[i] > radius[j] ? b : a);
        }
    }
}

static bool run_together(const graph *net, const path *a, const path *b)
{
    const path_point middle = ssi_path_along(a, ssi_path_length(a) / 2);
    path_point nearest;
    return path_joins(b, a->end[0], a->end[1]) &&
           ssi_path_nearest(b, middle.xyz, 2 * net->task->options.tolerance, &nearest);
}

/* Two curves that come to a vertex together may have met just before it. */
static void merge_across_slivers(graph *net, int *valence)
{
    for (size_t i = 0; i < net->paths.count && net->landmark_vertices.count > 0; ++i) {
        const path *route = net->paths.items[i];
        if (!path_is_curve(route) || route->end[0] == route->end[1] || valence[route->end[0]] < 3 ||
            valence[route->end[1]] < 3 || ssi_path_length(route) > net->task->limit.brief / 4)
            continue;
        for (size_t j = 0; j < net->paths.count && !route->dropped && job_spend(net->task, j % 16 == 0); ++j)
            if (j != i && path_is_curve(net->paths.items[j]) && run_together(net, route, net->paths.items[j]))
                (void)merge_pair(net, valence, route->end[0], route->end[1]);
    }
}

static void drop(path *route, int *valence)
{
    route->dropped = true;
    --valence[route->end[0]];
    --valence[route->end[1]];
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

static bool is_valley(const path *route)
{
    return route->kind == TRACK_VALLEY || route->kind == TRACK_BAND;
}

static bool continues_smoothly(const graph *net, const path_end tips[2])
{
    const path *a = tips[0].route;
    const path *b = tips[1].route;
    if (a == b || a->line != b->line || a->overlap != b->overlap ||
        (a->kind != b->kind && !(is_valley(a) && is_valley(b))) ||
        (a->kind == TRACK_CROSSING && tips[0].end == tips[1].end))
        return false;
    const path_point at[2] = {ssi_path_end(a, tips[0].end), ssi_path_end(b, tips[1].end)};
    const place places[2] = {ssi_path_place(net->task, a, &at[0]), ssi_path_place(net->task, b, &at[1])};
    for (int k = 0; k < PARAMETERS; ++k) {
        const surface_axis *axis = job_axis(net->task, k);
        if (fabs(places[0].uv[k] - places[1].uv[k]) >
            1e-13 * greater(fabs(axis_low(axis)), fabs(axis_high(axis))))
            return false;
    }
    return dot(ssi_path_outward(&tips[0]), ssi_path_outward(&tips[1])) < -0.9;
}

/* Appends the second path to the first, and keeps the list of ends true. */
static void join(graph *net, junction *junctions, const path_end tips[2])
{
    const int first = tips[0].end == 1 || tips[1].end == 0 ? 0 : 1;
    const int kept = tips[first].end == 0 && tips[1 - first].end == 1 ? 1 - first : first;
    path *a = tips[kept].route;
    path *b = tips[1 - kept].route;
    if (tips[kept].end == 0)
        ssi_path_reverse(a);
    if (tips[1 - kept].end == 1)
        ssi_path_reverse(b);
    for (size_t i = 0; i < b->pieces.count; ++i)
        (void)ssi_path_append(net, a, &b->pieces.items[i].curve, b->pieces.items[i].span);
    a->end[1] = b->end[1];
    b->dropped = true;
    for (int end = 0; end < 2; ++end) {
        junction *far = &junctions[a->end[end]];
        const path *was = end == 0 ? a : b;
        for (size_t i = far->count; i-- > 0;)
            if (far->ends[i].route == was) {
                far->ends[i] = (path_end){a, end};
                break;
            }
    }
}

static void join_at_plain_vertices(graph *net)
{
    junction *junctions = ssi_graph_junctions(net);
    for (size_t i = 0; junctions && i < net->vertices.count && !net->task->memory.failed; ++i) {
        if (junctions[i].count != 2 || net->vertices.items[i].keep ||
            !continues_smoothly(net, junctions[i].ends))
            continue;
        const path_end tips[2] = {junctions[i].ends[0], junctions[i].ends[1]};
        join(net, junctions, tips);
        net->vertices.items[i].alone = false;
    }
}

/* By the votes of its pieces: a run may be tangent in one place and open out in another. */
static void classify_run(job *task, path *route)
{
    int steepness = 0;
    int flatness = 0;
    double direction = 0;
    for (size_t i = 0; i < route->pieces.count; ++i) {
        const path_point middle = {.piece = i, .t = 0.5};
        const place at = ssi_path_place(task, route, &middle);
        site where;
        ssi_site_at(task, &at, &where);
        const double slope = ssi_path_slope(task, route, &middle);
        const double curvature = site_is_regular(&where) ? fabs(ssi_site_shape(&where).major) : 0;
        steepness += fabs(slope) > STEEP_SLOPE / 2 ? 1 : -1;
        /* Flat if a valley's floor is within the contact: it lies slope^2 / (2 curvature) deeper. */
        flatness +=
            fabs(slope) <= 4 * task->limit.flat_slope || square(slope) <= 2 * task->limit.capture * curvature
                ? 1
                : -1;
        direction += clamp(slope, -STEEP_SLOPE, STEEP_SLOPE);
    }
    route->contact = steepness < 0 && flatness > 0 ? SSI_CONTACT_TANGENT : SSI_CONTACT_TRANSVERSAL;
    if (route->contact == SSI_CONTACT_TRANSVERSAL && direction < 0)
        ssi_path_reverse(route);
}

static void classify(job *task, path *route)
{
    if (route->overlap != NO_OVERLAP)
        route->contact = SSI_CONTACT_OVERLAP;
    else if (route->kind == TRACK_STRAIGHT)
        classify_run(task, route);
    else
        route->contact = is_valley(route) ? SSI_CONTACT_TANGENT : SSI_CONTACT_TRANSVERSAL;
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

void ssi_tidy_graph(graph *net, const overlaps *areas)
{
    ssi_split_crossovers(net);
    int *valence = net->vertices.count && !net->task->memory.failed ? ssi_graph_valences(net) : NULL;
    if (!valence)
        return;
    merge_same_places(net, valence);
    merge_within_contacts(net, areas, valence);
    merge_across_slivers(net, valence);
    drop_specks(net, valence);
    for (size_t i = 0; i < net->vertices.count; ++i)
        if (net->vertices.items[i].alone && valence[i] == 0 &&
            job_spend(net->task, 1 + net->paths.count / 32))
            settle_touch(net, areas, &net->vertices.items[i]);
    join_at_plain_vertices(net);
    for (size_t i = 0; i < net->paths.count && !net->task->memory.failed; ++i)
        if (path_is_curve(net->paths.items[i])) {
            ssi_thin_path(net->task, net->paths.items[i]);
            classify(net->task, net->paths.items[i]);
        }
    ssi_check_accounts(net);
}
