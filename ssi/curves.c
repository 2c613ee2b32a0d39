#include "ssi/curves.h"

#include "ssi/contact/rim.h"
#include "ssi/march/crossing.h"
#include "ssi/march/landmark.h"
#include "ssi/march/trace.h"
#include "ssi/march/visited.h"

static bool is_held(const graph *net, const place *at, vec3 point, double slope)
{
    landmark holder;
    return ssi_landmark_holding(net, at, point, ssi_contact_reach(net->task, slope, 0), &holder);
}

static bool is_explained(const visited *trail, const station *start)
{
    const place at = ssi_station_place(start);
    return ssi_visited(trail, start) || is_held(trail->net, &at, station_point(start), start->slope);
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
    if (is_repeat(trail, traced)) {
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

static void trace_from(search *finder, visited *trail, const overlaps *areas, const seed *start)
{
    graph *net = trail->net;
    job *task = net->task;
    if (ssi_visited_surely(trail, start) || ssi_overlap_at(areas, &start->at) != NO_OVERLAP)
        return;
    const track course = ssi_crossing_track();
    station stop = ssi_station_guess(&start->at, (vec3){0, 0, 0});
    if (!job_spend(task, 1 + trail->paths.count / 64) || !course.settle(task, &course, start->line, &stop)) {
        if (!is_held(net, &start->at, start->xyz, start->slope))
            ssi_job_unresolved_at(task, &start->at, "a curve could not be started");
        return;
    }
    chain traced;
    if (!is_explained(trail, &stop) && ssi_trace(net, &course, &stop, &traced))
        record(finder, trail, &traced, start->line >= 0);
}

void ssi_trace_crossings(search *finder, graph *net, const overlaps *areas)
{
    job *task = net->task;
    const seeds *found = &finder->found;
    visited trail;
    if (found->entries.count + found->crossings.count == 0 || !ssi_visited_begin(&trail, net))
        return;
    /* Starting on a special line saves a vertex that nothing needs. The list of crossings may grow meanwhile.
     */
    for (size_t i = 0;
         i < found->entries.count + found->crossings.count && !task->memory.failed && !task->cancelled; ++i) {
        const seed start = i < found->entries.count ? found->entries.items[i]
                                                    : found->crossings.items[i - found->entries.count];
        trace_from(finder, &trail, areas, &start);
    }
}
