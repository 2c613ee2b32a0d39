#include "ssi/contact/contacts.h"

#include "kernel/base/sort.h"
#include "ssi/contact/collapse.h"
#include "ssi/contact/rim.h"
#include "ssi/contact/runs.h"
#include "ssi/contact/valley.h"
#include "ssi/march/landmark.h"

/* Each round finds contacts beside those of the last; a contact that spawns more than this is not settling.
 */
enum {
    MAX_ROUNDS = 8
};

/* In brief lengths: the widest contact that a band can follow. */
static const double WIDE_CONTACT = 4;

/* The sharpest contacts have the surest directions, so they are traced first and explain the rest. */
static int sharpest_first(const void *left, const void *right)
{
    const seed *a = left;
    const seed *b = right;
    if (fabs(a->curvature) != fabs(b->curvature))
        return fabs(a->curvature) > fabs(b->curvature) ? -1 : 1;
    for (int k = 0; k < PARAMETERS; ++k)
        if (a->at.uv[k] != b->at.uv[k])
            return a->at.uv[k] < b->at.uv[k] ? -1 : 1;
    return 0;
}

/* Where the Hessian is definite the surfaces touch, and where it is indefinite two branches cross. Either way
 * the contact is a point, if the smaller curvature still closes it within the reach of the greater. */
static bool is_round(const job *task, const site *where)
{
    const gap_shape shape = ssi_site_shape(where);
    return 12 * fabs(shape.minor) >= fabs(shape.major) &&
           fabs(shape.minor) * square(task->limit.brief / 8) >= 2 * task->limit.contact;
}

/* The flattest seed of a contact is nearest to its centre. */
static void note_centre(graph *net, const landmark *holder, const seed *start)
{
    if (holder->vertex == NO_VERTEX || start->curvature == 0 ||
        !ssi_is_tangent(net->task, start->slope, start->curvature))
        return;
    vertex *point = &net->vertices.items[holder->vertex];
    if (!point->singular &&
        (point->centre_curvature == 0 || fabs(start->curvature) < point->centre_curvature)) {
        point->centre = start->at;
        point->centre_curvature = fabs(start->curvature);
    }
}

/* Refines each centre, and moves its vertex there unless a line or a curve pins it. */
static void move_to_centres(graph *net)
{
    job *task = net->task;
    const int *valence = NULL;
    for (size_t i = 0; i < net->landmark_vertices.count; ++i) {
        const int index = net->landmark_vertices.items[i];
        vertex *point = &net->vertices.items[index];
        if (point->centre_curvature == 0)
            continue;
        site centre;
        site own;
        ssi_site_at(task, &point->centre, &centre);
        ssi_site_at(task, &point->at, &own);
        ssi_site_flatten(task, &centre, task->limit.brief / 4, 0);
        const bool is_better = site_distance(&centre) <= task->limit.contact &&
                               (!ssi_is_tangent(task, 64 * norm(site_crossing(&own)), 0) ||
                                2 * fabs(ssi_site_shape(&centre).major) < fabs(ssi_site_shape(&own).major));
        point->centre = is_better ? centre.at : point->at;
        valence = valence || !is_better ? valence : ssi_graph_valences(net);
        bool pinned = !is_better || !valence || valence[index] > 0;
        for (int k = 0; k < PARAMETERS; ++k)
            pinned |= ssi_is_on_special_line(task, &point->at, k);
        if (!pinned) {
            point->extent += distance(point->xyz, site_middle(&centre));
            point->at = centre.at;
            point->xyz = site_middle(&centre);
        }
    }
}

/* The point of least slope near the middle of a chain. */
static int vertex_for_valley(graph *net, const chain *traced)
{
    job *task = net->task;
    const place middle = traced->paths.count ? ssi_chain_place(task, traced, traced->length / 2)
                                             : net->vertices.items[traced->start].at;
    site where = {.at = middle};
    if (!ssi_site_walk(task, &where, ssi_place_point(task, &middle, 0), ROAM_FREE))
        return traced->start;
    site flattest = where;
    ssi_site_flatten(task, &flattest, traced->length / 2 + traced->reach / 4, 0);
    const site *best = site_distance(&flattest) <= task->limit.hold ? &flattest : &where;
    if (site_distance(best) > task->limit.hold)
        return traced->start;
    landmark holder;
    const double reach = ssi_contact_reach(task, norm(site_crossing(best)), ssi_site_shape(best).major);
    if (!ssi_landmark_holding(net, &best->at, site_middle(best), reach, &holder))
        return ssi_graph_add_vertex(net, &best->at, site_middle(best));
    ssi_landmark_prefer_end(net, &holder, reach);
    return ssi_landmark_vertex(net, &holder);
}

static void trace_valley(graph *net, const track *course, const station *start)
{
    chain traced;
    if (!ssi_trace(net, course, start, &traced))
        return;
    if (ssi_chain_is_point(net->task, &traced)) {
        const int anchor = ssi_chain_anchor(net, &traced, traced.reach);
        ssi_collapse_chain(net, &traced, anchor != NO_VERTEX ? anchor : vertex_for_valley(net, &traced));
        return;
    }
    for (size_t i = 0; i < traced.paths.count; ++i)
        ssi_graph_mark_path(net, traced.paths.items[i]);
}

/* Surfaces that part at an angle from a pole or an apex are within the contact limit for a short way. The
 * curvature there is so great that round-off makes them seem tangent. */
static bool parts_from_tip(const graph *net, const landmark *holder, const seed *start)
{
    const limits *limit = &net->task->limit;
    return holder->vertex != NO_VERTEX && net->vertices.items[holder->vertex].singular &&
           start->slope > limit->flat_slope && distance(holder->at.xyz, start->xyz) <= limit->brief / 16 &&
           distance(holder->at.xyz, start->xyz) * start->slope <= 2 * limit->same_place;
}

/* A contact with no direction is a point only if it ends. If it leads on to another landmark, it is an area.
 */
static void add_shapeless_contact(graph *net, const seed *start, const site *where)
{
    job *task = net->task;
    landmark holder;
    if (site_is_regular(where) && !is_round(task, where) &&
        ssi_landmark_holding(net, &start->at, start->xyz, WIDE_CONTACT * task->limit.brief, &holder)) {
        if (!parts_from_tip(net, &holder, start))
            ssi_job_unresolved_at(task, &start->at, "the gap is near the tolerance over a wide area");
        return;
    }
    const int index = ssi_add_contact_vertex(net, &start->at, start->xyz);
    if (index != NO_VERTEX)
        net->vertices.items[index].singular = !site_is_regular(where);
}

static void resolve_seed(graph *net, const seed *start)
{
    job *task = net->task;
    if (ssi_is_on_spike(net, start))
        return;
    landmark holder;
    if (ssi_landmark_holding(net, &start->at, start->xyz,
                             ssi_contact_reach(task, start->slope, start->curvature), &holder)) {
        note_centre(net, &holder, start);
        return;
    }
    site where;
    ssi_site_at(task, &start->at, &where);
    const bool tangent = ssi_is_tangent(task, start->slope, start->curvature);
    track course;
    station stop;
    if (site_is_regular(&where) && !(tangent && is_round(task, &where)) &&
        ssi_start_valley(task, &where, &course, &stop)) {
        place at = ssi_station_place(&stop);
        /* A floor beyond a special line has its own seeds there, or is met by a run on that line. */
        if (ssi_hold_inside(task, &at, stop.per_length, task->limit.converged) &&
            !ssi_landmark_holding(net, &at, station_point(&stop), station_reach(task, &stop), &holder))
            trace_valley(net, &course, &stop);
    } else if (tangent) {
        add_shapeless_contact(net, start, &where);
    }
}

void ssi_resolve_contacts(search *finder, graph *net, overlaps *areas)
{
    job *task = net->task;
    seed_list *contacts = &finder->found.contacts;
    ssi_find_overlaps(finder, areas);
    ssi_trace_runs(finder, areas, net);
    size_t resolved = 0;
    size_t rimmed = 0;
    for (int round = 0; resolved < contacts->count || rimmed < net->landmark_vertices.count; ++round) {
        if (resolved < contacts->count && !ssi_sort(&task->hook, contacts->items + resolved,
                                                    contacts->count - resolved, sizeof(seed), sharpest_first))
            task->memory.failed = true;
        for (; resolved < contacts->count && job_may_step(task); ++resolved) {
            const seed *start = &contacts->items[resolved];
            if (round == MAX_ROUNDS || !job_spend(task, 1 + landmark_count(net) / 16))
                ssi_job_unresolved_at(task, &start->at, "a contact could not be resolved");
            else if (!ssi_is_by_overlap(areas, &start->at))
                resolve_seed(net, start);
        }
        if (round == 0)
            move_to_centres(net);
        for (; rimmed < net->landmark_vertices.count && job_may_step(task); ++rimmed)
            ssi_cut_rims(finder, net, net->landmark_vertices.items[rimmed]);
        if (task->memory.failed || task->hook.cancelled)
            return;
    }
}
