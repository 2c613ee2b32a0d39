#include "ssi/graph/link.h"

#include "kernel/base/union_find.h"
#include "ssi/graph/accounts.h"
#include "ssi/graph/crossovers.h"
#include "ssi/graph/merge.h"
#include "ssi/graph/unite.h"

enum {
    CONTACT_STOPS = 12
};

/* In brief lengths: the furthest apart that two vertices of one contact are looked for. */
static const double LINK_RANGE = 2.5;

/* A forest in which the vertices of each connected part of the graph share a root. */
static size_t *find_parts(const graph *net)
{
    size_t *parent = make_sets(&net->task->memory, net->vertices.count);
    for (size_t i = 0; parent && i < net->paths.count; ++i) {
        const path *route = net->paths.items[i];
        if (path_is_curve(route))
            parent[set_of(parent, route->end[0])] = set_of(parent, route->end[1]);
    }
    return parent;
}

static bool may_link(const graph *net, const overlaps *areas, const int *valence, int index)
{
    const vertex *point = &net->vertices.items[index];
    return point->landmark && !point->singular && (valence[index] > 0 || point->alone) &&
           ssi_overlap_at(areas, &point->at) == NO_OVERLAP;
}

/* Whether the gap stays within the contact limit from one vertex to the other, on the same sheets. */
static bool is_one_contact(job *task, const vertex *from, const vertex *to)
{
    site walker = {.at = from->at};
    for (int i = 1; i <= CONTACT_STOPS; ++i)
        if (!job_spend(task, 1) ||
            !ssi_site_walk(task, &walker, lerp(from->xyz, to->xyz, (double)i / CONTACT_STOPS), ROAM_FREE) ||
            site_distance(&walker) > (i < CONTACT_STOPS ? task->limit.contact : task->limit.capture))
            return false;
    return distance(site_middle(&walker), to->xyz) <= task->limit.capture;
}

static double slope_at(job *task, const vertex *point)
{
    site where;
    ssi_site_at(task, &point->at, &where);
    return norm(site_crossing(&where));
}

/* Whether a tangent curve fades at a vertex while heading for a point close by. */
static bool fades_towards(const graph *net, const int *valence, int index, vec3 goal)
{
    const vertex *point = &net->vertices.items[index];
    const vec3 away = sub(goal, point->xyz);
    if (valence[index] != 1 || point->keep || norm(away) > net->task->limit.brief / 16)
        return false;
    for (size_t i = 0; i < 2 * net->landmark_paths.count; ++i) {
        const path_end tip = {net->landmark_paths.items[i / 2], (int)(i % 2)};
        if (path_is_curve(tip.route) && tip.route->end[tip.end] == index)
            return tip.route->line < 0 && dot(ssi_path_outward(&tip), away) < -0.5 * norm(away);
    }
    return false;
}

static bool are_parted(const graph *net, const int *valence, size_t *parent, const int ends[2])
{
    return set_of(parent, ends[0]) != set_of(parent, ends[1]) ||
           fades_towards(net, valence, ends[0], net->vertices.items[ends[1]].xyz) ||
           fades_towards(net, valence, ends[1], net->vertices.items[ends[0]].xyz);
}

/* Of two vertices in one contact, a touch says nothing more. Ends that are side by side are merged. */
static bool link_pair(graph *net, int *valence, const int ends[2])
{
    job *task = net->task;
    vertex *points[2] = {&net->vertices.items[ends[0]], &net->vertices.items[ends[1]]};
    const double slopes[2] = {slope_at(task, points[0]), slope_at(task, points[1])};
    if (valence[ends[0]] == 0 || valence[ends[1]] == 0) {
        points[valence[ends[1]] > 0 || (valence[ends[0]] == 0 && slopes[0] > slopes[1]) ? 0 : 1]->alone =
            false;
        return true;
    }
    const bool near = distance(points[0]->xyz, points[1]->xyz) <= task->limit.brief / 16;
    if (near && ssi_unite_pair(net, valence, ends[0], ends[1]))
        return true;
    if (greater(slopes[0], slopes[1]) > STEEP_SLOPE || !ssi_bridge_vertices(net, ends[0], ends[1]))
        return false;
    ++valence[ends[0]];
    ++valence[ends[1]];
    return true;
}

/* A curve that ends in a contact just short of a border ends on that border. */
static void reach_border(graph *net, int index)
{
    job *task = net->task;
    const vertex point = net->vertices.items[index];
    site where;
    ssi_site_at(task, &point.at, &where);
    const double reach = lesser(point.extent, task->limit.brief / 64);
    for (int k = 0; k < PARAMETERS; ++k)
        if (ssi_is_on_special_line(task, &point.at, k))
            return;
    for (int i = 0; i < 2 * PARAMETERS && site_is_regular(&where); ++i) {
        const int k = i / 2;
        const joint *line = ssi_job_special_line(task, k, point.at.span[k], i % 2);
        const double away = fabs(line->at - point.at.uv[k]) / norm(where.on[k / 2].dual[k % 2]);
        if (line->kind != JOINT_BORDER || away > reach || job_is_pole(task, line))
            continue;
        if (away <= task->limit.same_place)
            return;
        site edge = where;
        (void)ssi_place_move(task, &edge.at, k, 2 * (line->at - point.at.uv[k]), ROAM_FREE);
        ssi_site_evaluate(task, &edge, k / 2, 2);
        if (!ssi_site_project(task, &edge, 1 - k / 2, edge.on[k / 2].jet.point, ROAM_FREE) ||
            site_distance(&edge) > task->limit.contact)
            continue;
        const int end = ssi_graph_add_vertex(net, &edge.at, site_middle(&edge));
        if (end == NO_VERTEX || ssi_merge_vertices(net, index, end))
            return;
    }
}

void ssi_link_contacts(graph *net, const overlaps *areas, int *valence)
{
    job *task = net->task;
    const size_t count = net->landmark_vertices.count;
    const size_t paths_before = net->paths.count;
    size_t *parent = count > 1 && !task->self ? find_parts(net) : NULL;
    for (size_t i = 1; parent && i < count && job_spend(task, 1 + i / 64); ++i) {
        for (size_t j = 0; j < i; ++j) {
            const int ends[2] = {net->landmark_vertices.items[i], net->landmark_vertices.items[j]};
            const vertex *from = &net->vertices.items[ends[0]];
            const vertex *to = &net->vertices.items[ends[1]];
            if (distance(from->xyz, to->xyz) <= LINK_RANGE * task->limit.brief &&
                are_parted(net, valence, parent, ends) && may_link(net, areas, valence, ends[0]) &&
                may_link(net, areas, valence, ends[1]) && is_one_contact(task, from, to) &&
                link_pair(net, valence, ends))
                parent[set_of(parent, ends[0])] = set_of(parent, ends[1]);
        }
    }
    for (size_t i = 0; i < count && !task->self && job_spend(task, 1); ++i) {
        const int index = net->landmark_vertices.items[i];
        if (valence[index] == 1 && may_link(net, areas, valence, index) &&
            net->vertices.items[index].extent > 0)
            reach_border(net, index);
    }
    if (net->paths.count == paths_before || task->memory.failed)
        return;
    /* A link may cross a curve that runs through the contact. */
    ssi_split_crossovers(net);
    int *fresh = task->memory.failed ? NULL : ssi_graph_valences(net);
    if (fresh)
        ssi_unite_same_places(net, fresh);
}
