#include "ssi/contact/runs.h"

#include "ssi/contact/arrange.h"
#include "ssi/contact/collapse.h"
#include "ssi/march/landmark.h"
#include "ssi/march/straight.h"

enum {
    MAX_ROOT_STEPS = 40
};

typedef struct run {
    chain traced;
    int parameter;
    double value;
    bool is_point;
} run;

typedef ARRAY_OF(run) run_list;

static void add_singular_point(graph *net, const seed *start)
{
    landmark holder;
    if (ssi_landmark_holding(net, &start->at, start->xyz, net->task->limit.same_place, &holder))
        return;
    const int index = ssi_add_contact_vertex(net, &start->at, start->xyz);
    if (index != NO_VERTEX)
        net->vertices.items[index].singular = true;
}

static bool settle_on_line(job *task, const seed *start, track *course, station *stop)
{
    *course = ssi_line_track(start->line);
    *stop = ssi_station_guess(&start->at, (vec3){0, 0, 0});
    return course->settle(task, course, -1, stop);
}

static bool is_covered(const graph *net, const run_list *runs, const seed *start)
{
    const double near = net->task->limit.same_place;
    for (size_t i = 0; i < runs->count; ++i) {
        const run *known = &runs->items[i];
        if (known->parameter != start->line || known->value != start->at.uv[start->line])
            continue;
        if (distance(net->vertices.items[known->traced.start].xyz, start->xyz) <= near)
            return true;
        path_point nearest;
        for (size_t j = 0; j < known->traced.paths.count; ++j)
            if (ssi_path_nearest(known->traced.paths.items[j], start->xyz, near, &nearest))
                return true;
    }
    landmark holder;
    return ssi_landmark_holding(net, &start->at, start->xyz, near, &holder);
}

/* A line with overlap on both sides is no curve, and a smooth knot line is one only where it bounds one. */
static bool is_worth_tracing(const overlaps *areas, const seed *start)
{
    int beside[2];
    ssi_overlaps_beside(areas, &start->at, start->line, beside);
    const int sides = (beside[0] != NO_OVERLAP ? 1 : 0) + (beside[1] != NO_OVERLAP ? 1 : 0);
    return sides == 1 || (sides == 0 && ssi_is_on_special_line(areas->task, &start->at, start->line));
}

static void trace_run(search *finder, const overlaps *areas, graph *net, const seed *start, run_list *runs)
{
    job *task = net->task;
    track course;
    station stop;
    if (is_covered(net, runs, start) || ssi_is_on_spike(net, start) || !is_worth_tracing(areas, start) ||
        !settle_on_line(task, start, &course, &stop))
        return;
    /* The line passes near the true curve, but not near enough to stand for it. */
    if (stop.gap > task->limit.hold) {
        ssi_seed_near(task, &finder->found, &start->at);
        return;
    }
    run fresh = {.parameter = start->line, .value = start->at.uv[start->line]};
    if (ssi_trace(net, &course, &stop, &fresh.traced))
        (void)ARRAY_PUSH(&task->memory, *runs, fresh);
}

/* The gap (order 0) or its slope along the line (order 1), where the line's own parameter is t. */
static double line_gap(job *task, site *where, int parameter, double t, int order)
{
    const int side = parameter / 2;
    (void)ssi_place_move(task, &where->at, parameter ^ 1, t - where->at.uv[parameter ^ 1], ROAM_SMOOTH);
    ssi_site_evaluate(task, where, side, 2);
    const surface_jet *own = &where->on[side].jet;
    (void)ssi_site_project(task, where, 1 - side, own->point, ROAM_SMOOTH);
    const sheet *other = &where->on[1 - side];
    return dot(order == 0 ? sub(own->point, other->jet.point) : (parameter % 2 == 0 ? own->dv : own->du),
               other->normal);
}

/* The Illinois method for a change of sign between two places on the line. */
static bool find_sign_change(job *task, site *where, int parameter, double t[2], int order)
{
    double value[2] = {line_gap(task, where, parameter, t[0], order),
                       line_gap(task, where, parameter, t[1], order)};
    const double precision = 1e-7 * fabs(t[1] - t[0]);
    if (!(value[0] * value[1] < 0))
        return false;
    for (int step = 0; step < MAX_ROOT_STEPS && value[1] != 0 && fabs(t[1] - t[0]) > precision; ++step) {
        const double next = t[1] - value[1] * (t[1] - t[0]) / (value[1] - value[0]);
        const double there = line_gap(task, where, parameter, next, order);
        const bool crossed = there * value[1] < 0;
        t[0] = crossed ? t[1] : t[0];
        value[0] = crossed ? value[1] : value[0] / 2;
        t[1] = next;
        value[1] = there;
    }
    return true;
}

/* Where the line is tangent to the other surface, or else where it passes through it. */
static int vertex_for_run(graph *net, const run *brief)
{
    job *task = net->task;
    const chain *traced = &brief->traced;
    const int moving = brief->parameter ^ 1;
    for (int order = 1; order >= 0; --order) {
        double t[2] = {net->vertices.items[traced->end[0]].at.uv[moving],
                       net->vertices.items[traced->end[1]].at.uv[moving]};
        site where = {.at = net->vertices.items[traced->start].at};
        if (!find_sign_change(task, &where, brief->parameter, t, order) ||
            site_distance(&where) > task->limit.hold)
            continue;
        double per_length[PARAMETERS];
        ssi_site_per_length(&where, per_length);
        if (ssi_hold_inside(task, &where.at, per_length, task->limit.contact / 4))
            return ssi_graph_add_vertex(net, &where.at, site_middle(&where));
    }
    return traced->start;
}

static bool touches_overlap(const overlaps *areas, const run *known)
{
    for (size_t i = 0;
         i < known->traced.paths.count && known->traced.length > 2 * areas->task->limit.same_place; ++i) {
        const path *route = known->traced.paths.items[i];
        for (size_t j = 0; j < route->pieces.count; ++j)
            if (ssi_piece_role(areas, route, j) != NO_OVERLAP)
                return true;
    }
    return false;
}

void ssi_trace_runs(search *finder, const overlaps *areas, graph *net)
{
    job *task = net->task;
    const seeds *found = &finder->found;
    for (size_t i = 0; i < found->poles.count; ++i)
        add_singular_point(net, &found->poles.items[i]);
    for (size_t i = 0; i < found->lines.count && job_spend(task, 1); ++i) {
        track course;
        station stop;
        if (found->lines.items[i].slope == 0 && !ssi_is_on_spike(net, &found->lines.items[i]) &&
            !settle_on_line(task, &found->lines.items[i], &course, &stop))
            add_singular_point(net, &found->lines.items[i]);
    }
    run_list runs = {0};
    for (size_t i = 0; i < found->lines.count && job_spend(task, 1); ++i)
        trace_run(finder, areas, net, &found->lines.items[i], &runs);

    path_list lasting = {0};
    for (size_t i = 0; i < runs.count && !task->memory.failed; ++i) {
        run *known = &runs.items[i];
        known->is_point = !touches_overlap(areas, known) && ssi_chain_is_point(task, &known->traced);
        for (size_t j = 0; j < known->traced.paths.count; ++j) {
            known->traced.paths.items[j]->dropped = known->is_point;
            if (!known->is_point)
                (void)ARRAY_PUSH(&task->memory, lasting, known->traced.paths.items[j]);
        }
    }
    ssi_arrange_runs(net, areas, &lasting);
    for (size_t i = 0; i < runs.count && !task->memory.failed; ++i) {
        const run *known = &runs.items[i];
        if (!known->is_point ||
            !ssi_is_on_special_line(task, &net->vertices.items[known->traced.start].at, known->parameter))
            continue;
        const int anchor =
            ssi_chain_anchor(net, &known->traced, lesser(known->traced.reach, task->limit.brief / 16));
        ssi_collapse_chain(net, &known->traced, anchor != NO_VERTEX ? anchor : vertex_for_run(net, known));
    }
}
