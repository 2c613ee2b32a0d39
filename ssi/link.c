#include "ssi/link.h"

#include "ssi/crossovers.h"
#include "ssi/march/straight.h"
#include "ssi/merge.h"
#include "ssi/unite.h"

enum {
    CONTACT_STOPS = 12
};

/* In brief lengths: the furthest apart that two vertices of one contact are looked for. */
static const double LINK_RANGE = 2.5;

static int part_of(int *parent, int index)
{
    while (parent[index] != index)
        index = parent[index] = parent[parent[index]];
    return index;
}

/* A forest in which the vertices of each connected part of the graph share a root. */
static int *find_parts(const graph *net)
{
    int *parent = ssi_arena_take(&net->task->memory, net->vertices.count, sizeof *parent);
    for (size_t i = 0; parent && i < net->vertices.count; ++i)
        parent[i] = (int)i;
    for (size_t i = 0; parent && i < net->paths.count; ++i) {
        const path *route = net->paths.items[i];
        if (path_is_curve(route))
            parent[part_of(parent, route->end[0])] = part_of(parent, route->end[1]);
    }
    return parent;
}

static bool may_link(const graph *net, const overlaps *areas, const int *valence, int index)
{
    const vertex *point = &net->vertices.items[index];
    return point->landmark && !point->singular && (valence[index] > 0 || point->alone) &&
           ssi_overlap_at(areas, &point->at) == NO_OVERLAP;
}

/* Whether the gap stays within the contact limit from one vertex to the other, on the same sheets. Sets
 * `arrival` to the parameters with which the way reaches the second. */
static bool is_one_contact(job *task, const vertex *from, const vertex *to, place *arrival)
{
    site walker = {.at = from->at};
    for (int i = 1; i <= CONTACT_STOPS; ++i)
        if (!job_spend(task, 1) ||
            !ssi_site_walk(task, &walker, lerp(from->xyz, to->xyz, (double)i / CONTACT_STOPS), ROAM_FREE) ||
            site_distance(&walker) > (i < CONTACT_STOPS ? task->limit.contact : task->limit.capture))
            return false;
    *arrival = walker.at;
    return distance(site_middle(&walker), to->xyz) <= task->limit.capture;
}

/* A straight way in one domain, if it crosses no special line and keeps the tolerance. */
static bool add_link(graph *net, const int ends[2], const place *arrival)
{
    job *task = net->task;
    const vertex *from = &net->vertices.items[ends[0]];
    const vertex *to = &net->vertices.items[ends[1]];
    const place goal = ssi_arrival_place(task, arrival, &to->at, to->xyz);
    for (int k = 0; k < PARAMETERS; ++k)
        if (ssi_job_special_line(task, k, goal.span[k], 0) !=
                ssi_job_special_line(task, k, from->at.span[k], 0) ||
            ssi_job_unwrap(task, k, goal.uv[k], from->at.uv[k]) != goal.uv[k])
            return false;
    station start = ssi_station_guess(&from->at, unit(sub(to->xyz, from->xyz)));
    vec3_store(from->xyz, start.sample.value);
    fit_result fitted;
    if (!ssi_fit_straight(task, 0, &start, &goal, to->xyz, &fitted))
        return false;
    path *route = ssi_graph_add_path(net, &(track){.kind = TRACK_BAND, .line = -1}, ends[0]);
    for (int i = 0; route && i < fitted.count; ++i)
        (void)ssi_path_append(net, route, &fitted.spans[i], from->at.span);
    if (task->memory.failed)
        return false;
    route->end[1] = ends[1];
    return true;
}

static double slope_at(job *task, const vertex *point)
{
    site where;
    ssi_site_at(task, &point->at, &where);
    return norm(site_crossing(&where));
}

/* Of two vertices in one contact, a touch says nothing more. Ends that are side by side are merged. */
static bool link_pair(graph *net, int *valence, const int ends[2], const place *arrival)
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
    if (greater(slopes[0], slopes[1]) > STEEP_SLOPE || !add_link(net, ends, arrival))
        return false;
    ++valence[ends[0]];
    ++valence[ends[1]];
    return true;
}

void ssi_link_contacts(graph *net, const overlaps *areas, int *valence)
{
    job *task = net->task;
    const size_t count = net->landmark_vertices.count;
    const size_t paths_before = net->paths.count;
    int *parent = count > 1 && !task->self ? find_parts(net) : NULL;
    for (size_t i = 1; parent && i < count && job_spend(task, 1 + i / 64); ++i) {
        for (size_t j = 0; j < i; ++j) {
            const int ends[2] = {net->landmark_vertices.items[i], net->landmark_vertices.items[j]};
            const vertex *from = &net->vertices.items[ends[0]];
            const vertex *to = &net->vertices.items[ends[1]];
            place arrival;
            if (distance(from->xyz, to->xyz) <= LINK_RANGE * task->limit.brief &&
                part_of(parent, ends[0]) != part_of(parent, ends[1]) &&
                may_link(net, areas, valence, ends[0]) && may_link(net, areas, valence, ends[1]) &&
                is_one_contact(task, from, to, &arrival) && link_pair(net, valence, ends, &arrival))
                parent[part_of(parent, ends[0])] = part_of(parent, ends[1]);
        }
    }
    if (net->paths.count == paths_before || task->memory.failed)
        return;
    /* A link may cross a curve that runs through the contact. */
    ssi_split_crossovers(net);
    int *fresh = task->memory.failed ? NULL : ssi_graph_valences(net);
    if (fresh)
        ssi_unite_same_places(net, fresh);
}
