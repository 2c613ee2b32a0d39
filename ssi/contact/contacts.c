#include "ssi/contact/contacts.h"

#include "ssi/contact/collapse.h"
#include "ssi/contact/runs.h"
#include "ssi/contact/valley.h"
#include "ssi/march/landmark.h"
#include "ssi/start/edge.h"

#include <stdlib.h>

/* Each round finds contacts beside those of the last; a contact that spawns more than this is not settling.
 */
enum {
    MAX_ROUNDS = 8
};

/* In brief lengths: the widest contact that a band can follow. */
static const double WIDE_CONTACT = 4;

/* The curvature, times the distance from the tip, of a cone a few degrees wide. */
static const double SPIKE_SHARPNESS = 16;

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

/* A contact with no direction is a point only if it ends. If it leads on to another landmark, it is an area.
 */
static void add_shapeless_contact(graph *net, const seed *start, const site *where)
{
    job *task = net->task;
    landmark holder;
    if (site_is_regular(where) && !is_round(task, where) &&
        ssi_landmark_holding(net, &start->at, start->xyz, WIDE_CONTACT * task->limit.brief, &holder)) {

        ssi_job_unresolved_at(task, &start->at, "the gap is near the tolerance over a wide area");
        return;
    }
    const int index = ssi_add_contact_vertex(net, &start->at, start->xyz);
    if (index != NO_VERTEX)
        net->vertices.items[index].singular = !site_is_regular(where);
}

/* A surface that narrows to a spike, as a horn torus does, is thinner than the tolerance for some way from
 * its tip. Its normals there mean nothing. */
static bool is_on_spike(const graph *net, const seed *start)
{
    const limits *limit = &net->task->limit;
    const double length = 16 * sqrt(limit->contact * limit->size);
    for (size_t i = 0; i < net->landmark_vertices.count; ++i) {
        const vertex *tip = &net->vertices.items[net->landmark_vertices.items[i]];
        const double away = distance(tip->xyz, start->xyz);
        if (tip->singular && away <= length &&
            (start->slope == 0 || fabs(start->curvature) * away > SPIKE_SHARPNESS))
            return true;
    }
    return false;
}

static void resolve_seed(graph *net, const seed *start)
{
    job *task = net->task;
    if (is_on_spike(net, start))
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

/* Outside the vertex's own contact, yet short of the next vertex. */
static double rim_radius(const graph *net, const vertex *centre)
{
    const limits *limit = &net->task->limit;
    double nearest = centre->extent + 4 * limit->brief;
    for (size_t i = 0; i < net->landmark_vertices.count; ++i) {
        const double away = distance(net->vertices.items[net->landmark_vertices.items[i]].xyz, centre->xyz);
        if (away > centre->extent + limit->same_place)
            nearest = lesser(nearest, away);
    }
    return centre->extent + 0.37 * (nearest - centre->extent);
}

/* The half-widths of a box of one side's parameters that holds a disc, and the larger share of the domain
 * that they take. With no tangent plane, a parameter that does not move the point is taken whole. */
static double rim_box(const job *task, const site *centre, int side, double radius, double half[2])
{
    const sheet *on = &centre->on[side];
    double largest = 0;
    for (int direction = 0; direction < 2; ++direction) {
        const surface_axis *axis = job_axis(task, 2 * side + direction);
        const double range = axis_high(axis) - axis_low(axis);
        const double per_length =
            on->regular ? norm(on->dual[direction]) : 1 / norm(direction == 0 ? on->jet.du : on->jet.dv);
        half[direction] = lesser(radius * per_length, range);
        largest = greater(largest, half[direction] / range);
    }
    if (largest == 1 && !on->regular && norm(on->jet.du) + norm(on->jet.dv) <= 64 * task->limit.noise)
        for (int direction = 0; direction < 2; ++direction)
            half[direction] /= 64;
    return largest;
}

/* A curve from one contact to another may cross no cell's edge, so each contact gets a rim of its own. */
static void cut_rim(search *finder, const graph *net, int index)
{
    job *task = net->task;
    const vertex *point = &net->vertices.items[index];
    const double radius = rim_radius(net, point);
    site centre;
    ssi_site_at(task, &point->at, &centre);
    double half[2][2];
    const double share_a = rim_box(task, &centre, 0, radius, half[0]);
    const int side = rim_box(task, &centre, 1, radius, half[1]) < share_a ? 1 : 0;
    for (int i = 0; i < 4; ++i) {
        const int fixed = 2 * side + i / 2;
        const double middle = point->at.uv[fixed ^ 1];
        const double width = half[side][i / 2];
        const double length = half[side][1 - i / 2];
        if (width < axis_high(job_axis(task, fixed)) - axis_low(job_axis(task, fixed)))
            ssi_cut_anywhere(finder, fixed, point->at.uv[fixed] + (i % 2 == 0 ? -width : width),
                             middle - length, middle + length);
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
        if (resolved < contacts->count)
            qsort(contacts->items + resolved, contacts->count - resolved, sizeof(seed), sharpest_first);
        for (; resolved < contacts->count; ++resolved) {
            const seed *start = &contacts->items[resolved];
            if (round == MAX_ROUNDS || !job_spend(task, 1 + landmark_count(net) / 16))
                ssi_job_unresolved_at(task, &start->at, "a contact could not be resolved");
            else if (ssi_overlap_at(areas, &start->at) == NO_OVERLAP)
                resolve_seed(net, start);
        }
        if (round == 0)
            move_to_centres(net);
        for (; rimmed < net->landmark_vertices.count && !task->memory.failed; ++rimmed)
            cut_rim(finder, net, net->landmark_vertices.items[rimmed]);
        if (task->memory.failed || task->cancelled)
            return;
    }
}
