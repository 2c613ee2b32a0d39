#include "ssi/graph/unite.h"

#include "kernel/base/sort.h"
#include "ssi/graph/merge.h"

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

bool ssi_unite_pair(graph *net, int *valence, int a, int b)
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

void ssi_unite_same_places(graph *net, int *valence)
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
    sort_items(order, count, sizeof *order, by_key);
    for (size_t i = 0; i < count; ++i)
        for (size_t j = i + 1; j < count && order[j].key - order[i].key <= near && job_spend(net->task, 1);
             ++j) {
            const int a = order[i].index;
            const int b = order[j].index;
            if (is_present(net, valence, a) && is_present(net, valence, b) &&
                distance(net->vertices.items[a].xyz, net->vertices.items[b].xyz) <= near)
                (void)ssi_unite_pair(net, valence, a, b);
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

static bool are_joined(const path_list *paths, int a, int b)
{
    for (size_t i = 0; i < paths->count; ++i)
        if (path_is_curve(paths->items[i]) && path_joins(paths->items[i], a, b))
            return true;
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
            /* Along a straight curve there is no gap, so only the narrower contact says that the curve is a
             * stub. */
            const bool within_both = distance(own.xyz, other) <= lesser(radius[i], radius[j]);
            const bool loose = (valence[a] == 1 || valence[b] == 1) &&
                               !are_joined(within_both ? &net->landmark_paths : &net->paths, a, b);
            if ((forks || loose) && ssi_is_connected(net->task, &own.at, own.xyz, other))
                (void)ssi_unite_pair(net, valence, radius[i] > radius[j] ? a : b,
                                     radius[i] > radius[j] ? b : a);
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
                (void)ssi_unite_pair(net, valence, route->end[0], route->end[1]);
    }
}

void ssi_unite_vertices(graph *net, const overlaps *areas, int *valence)
{
    ssi_unite_same_places(net, valence);
    merge_within_contacts(net, areas, valence);
    merge_across_slivers(net, valence);
}
