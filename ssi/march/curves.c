#include "ssi/march/curves.h"

#include "ssi/contact/collapse.h"
#include "ssi/contact/rim.h"
#include "ssi/march/crossing.h"
#include "ssi/march/landmark.h"
#include "ssi/march/trace.h"
#include "ssi/march/visited.h"

enum {
    MAX_ESCAPE_STEPS = 24
};

/* Stations on crossing curves that were passed over because a contact holds them. */
typedef ARRAY_OF(station) station_list;

static bool is_held(const graph *net, const place *at, vec3 point, double slope, landmark *holder)
{
    return ssi_landmark_holding(net, at, point, ssi_contact_reach(net->task, slope, 0), holder);
}

/* Near a contact a curve may leave the true one, so a seed there can lead along a curve that is known. */
static bool is_repeat(const visited *trail, const chain *traced)
{
    job *task = trail->net->task;
    if (traced->paths.count == 0 || landmark_count(trail->net) == 0)
        return false;
    const track course = ssi_crossing_track();
    for (int i = 1; i <= 3; ++i) {
        const place at = ssi_chain_place(task, traced, i * traced->length / 4);
        station stop = ssi_station_guess(&at, (vec3){0, 0, 0});
        if (!course.settle(task, &course, -1, &stop) || !ssi_visited(trail, &stop))
            return false;
    }
    return true;
}

/* Where a surface folds back on itself, a curve has a cusp that no step can pass. It becomes a landmark, so
 * that the curve beyond it is seeded and ends there too. If none does, the vertex's accounts will show it. */
static void mark_impasse(search *finder, graph *net, int index)
{
    vertex *point = &net->vertices.items[index];
    point->keep = point->singular = point->impasse = true;
    ssi_graph_mark_vertex(net, index);
    ssi_cut_rims(finder, net, index);
}

static void record(search *finder, visited *trail, const chain *traced, bool on_line)
{
    graph *net = trail->net;
    if (is_repeat(trail, traced) || ssi_chain_is_spike(net, traced)) {
        for (size_t i = 0; i < traced->paths.count; ++i)
            traced->paths.items[i]->dropped = true;
        return;
    }
    net->vertices.items[traced->start].keep |= on_line;
    net->vertices.items[traced->start].alone |=
        traced->paths.count == 0 && traced->how[0] == ENDS_AT_BORDER && traced->how[1] == ENDS_AT_BORDER;
    for (int end = 0; end < 2; ++end)
        if (traced->how[end] == ENDS_STUCK)
            mark_impasse(finder, net, traced->end[end]);
    for (size_t i = 0; i < traced->paths.count; ++i)
        ssi_visited_add(trail, traced->paths.items[i]);
}

/* Whether a held station may be the only seed of a curve. A steep curve is clear of a contact at once, and
 * one that runs along a landmark leaves at its end; rims seed both. */
static bool may_outlast(const landmark *holder, const station *stop)
{
    return stop->slope <= STEEP_SLOPE &&
           (holder->vertex != NO_VERTEX ||
            fabs(dot(ssi_path_tangent(holder->route, &holder->at), station_tangent(stop))) < 0.99);
}

static void trace_from(search *finder, visited *trail, const overlaps *areas, const seed *start,
                       station_list *held)
{
    graph *net = trail->net;
    job *task = net->task;
    if (ssi_visited_surely(trail, start) || ssi_overlap_at(areas, &start->at) != NO_OVERLAP)
        return;
    const track course = ssi_crossing_track();
    station stop = ssi_station_guess(&start->at, (vec3){0, 0, 0});
    if (!job_spend(task, 1 + trail->paths.count / 64) || !course.settle(task, &course, start->line, &stop)) {
        if (!is_held(net, &start->at, start->xyz, start->slope, &(landmark){0}))
            ssi_job_unresolved_at(task, &start->at, "a curve could not be started");
        return;
    }
    if (ssi_visited(trail, &stop))
        return;
    const place at = ssi_station_place(&stop);
    chain traced;
    landmark holder;
    if (is_held(net, &at, station_point(&stop), stop.slope, &holder)) {
        if (may_outlast(&holder, &stop))
            (void)ARRAY_PUSH(&task->memory, *held, stop);
    } else if (ssi_trace(net, &course, &stop, &traced)) {
        record(finder, trail, &traced, start->line >= 0);
    }
}

/* One step along the true curve, short enough to keep to its branch. Fails at a tangency or a special line.
 */
static bool step_along(job *task, const track *course, station *stop)
{
    const double bend = norm(vec3_load(stop->sample.second));
    const double h = lesser(ssi_contact_reach(task, stop->slope, 0),
                            0.5 / greater(bend, greater(-stop->slope_rate, 0) / stop->slope));
    const station guess = ssi_station_ahead(stop, h);
    const place ahead = ssi_place_near_spans(task, guess.sample.value + FIT_EXTRA, guess.span);
    *stop = ssi_station_guess(&ahead, station_tangent(&guess));
    if (!job_spend(task, 1) || !course->settle(task, course, -1, stop))
        return false;
    place at = ssi_station_place(stop);
    return ssi_hold_inside(task, &at, stop->per_length, 0) &&
           !ssi_is_tangent(task, stop->slope, stop->curvature) &&
           distance(station_point(stop), station_point(&guess)) <= h / 2;
}

/* A contact explains a seed only if the seed's curve stays in it. If the curve leaves, seeds it out there. */
static void follow_out(search *finder, const visited *trail, const station *start, double sense)
{
    job *task = trail->net->task;
    track course = ssi_crossing_track();
    course.roam = ROAM_SMOOTH;
    course.sense = sense;
    station stop = *start;
    if (!course.settle(task, &course, -1, &stop))
        return;
    for (int step = 0; step < MAX_ESCAPE_STEPS && step_along(task, &course, &stop); ++step) {
        const place at = ssi_station_place(&stop);
        if (!is_held(trail->net, &at, station_point(&stop), stop.slope, &(landmark){0})) {
            ssi_seed_crossing(task, &finder->found, &at, station_point(&stop));
            return;
        }
    }
}

/* Starting on a special line saves a vertex that nothing needs. The list of crossings may grow meanwhile. */
static void trace_seeds(search *finder, visited *trail, const overlaps *areas, size_t *done,
                        station_list *held)
{
    job *task = finder->task;
    const seeds *found = &finder->found;
    for (; *done < found->entries.count + found->crossings.count && job_may_step(task); ++*done) {
        const seed start = *done < found->entries.count
                               ? found->entries.items[*done]
                               : found->crossings.items[*done - found->entries.count];
        trace_from(finder, trail, areas, &start, held);
    }
}

void ssi_trace_crossings(search *finder, graph *net, const overlaps *areas)
{
    job *task = net->task;
    const seeds *found = &finder->found;
    visited trail;
    if (found->entries.count + found->crossings.count == 0 || !ssi_visited_begin(&trail, net))
        return;
    station_list held = {0};
    size_t done = 0;
    trace_seeds(finder, &trail, areas, &done, &held);
    for (size_t i = 0, count = held.count; i < count && job_spend(task, 1 + trail.paths.count / 64); ++i) {
        for (int sense = -1; sense <= 1 && !ssi_visited(&trail, &held.items[i]); sense += 2) {
            follow_out(finder, &trail, &held.items[i], sense);
            trace_seeds(finder, &trail, areas, &done, &held);
        }
    }
}
