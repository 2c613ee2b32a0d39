#include "ssi/march/trace.h"

#include "ssi/graph/merge.h"
#include "ssi/march/marcher.h"
#include "ssi/start/self.h"

enum {
    MAX_GATES_IN_PLACE = 8, /* More than meet at one point: the curve is being sent back and forth. */
    STEP_WORK = 8           /* In pairs of cells. */
};

/* The most that the tangent turns in one step, in radians. */
static const double MAX_TURN = 0.7;

/* The share of the way to where the slope would vanish that one step may go. */
static const double SLOPE_APPROACH = 0.6;

/* A quintic on a circle errs by about radius turn^6 / 46080; other curves do worse, so go half as far. */
static double first_step(const job *task, const station *start)
{
    double curvature = greater(norm(vec3_load(start->sample.second)), 0.5 / task->limit.size);
    for (int k = 0; k < PARAMETERS; ++k)
        if (start->per_length[k] > 0)
            curvature = greater(curvature, fabs(start->sample.second[FIT_EXTRA + k]) / start->per_length[k]);
    return 0.5 * cbrt(sqrt(46080 * task->limit.fit * curvature)) / curvature;
}

static double longest_safe_step(const marcher *m)
{
    const double curvature = norm(vec3_load(m->here.sample.second));
    double most = curvature * m->task->limit.size > MAX_TURN ? MAX_TURN / curvature : m->task->limit.size;
    if (-m->here.slope_rate * most > SLOPE_APPROACH * m->here.slope)
        most = SLOPE_APPROACH * m->here.slope / -m->here.slope_rate;
    return most;
}

/* Ends the current path, if there is one, at a vertex; at a new one here if `end` is NO_VERTEX. */
static void end_path(marcher *m, int end, chain *traced)
{
    if (m->route && end == NO_VERTEX) {
        const path_point tip = m->route->pieces.count ? ssi_path_end(m->route, 1) : (path_point){0};
        place at = ssi_station_place(&m->here);
        (void)ssi_hold_inside(m->task, &at, NULL, 0);
        end = ssi_graph_add_vertex(m->net, &at, tip.xyz);
    }
    if (m->task->memory.failed)
        return;
    if (m->route) {
        m->route->end[1] = end;
        traced->length += ssi_path_length(m->route);
        (void)ARRAY_PUSH(&m->task->memory, traced->paths, m->route);
    } else if (end != NO_VERTEX && end != m->vertex) {
        (void)ssi_merge_vertices(m->net, m->vertex, end);
    }
    m->route = NULL;
    m->vertex = end != NO_VERTEX ? end : m->vertex;
}

/* Takes the station into the next patch. Fails at a border, or if the curve cannot be found there. */
static bool pass_gate(marcher *m, gate way, chain *traced, ending *how)
{
    const int k = way.parameter;
    const surface_axis *axis = job_axis(m->task, k);
    const joint *line = gate_joint(m, way);
    if (joint_is_special(line)) {
        end_path(m, NO_VERTEX, traced);
        m->net->vertices.items[m->vertex].keep = true;
    }
    *how = ENDS_AT_BORDER;
    if (line->kind == JOINT_BORDER)
        return false;
    station next = m->here;
    next.span[k] = (next.span[k] + (way.end == 0 ? axis->spans - 1 : 1)) % axis->spans;
    if (joint_is_special(line))
        next.sample.value[FIT_EXTRA + k] = axis->joints[next.span[k] + 1 - way.end].at;

    /* The derivatives jump here, but the point must not. */
    const station on_line = next;
    *how = m->course.kind == TRACK_CROSSING ? ENDS_STUCK : ENDS_FADING;
    if (line->kind != JOINT_C2 && !m->course.settle(m->task, &m->course, -1, &next))
        return false;
    if (distance(station_point(&next), station_point(&on_line)) > station_reach(m->task, &m->here))
        return false;
    for (int i = 0; i < FIT_DIMENSION; ++i)
        next.sample.value[i] = on_line.sample.value[i];
    m->here = next;
    if (joint_is_special(line))
        ssi_gauge_begin(&m->judge, m->task, &m->course, &m->here);
    return true;
}

/* Home or a landmark that is straight ahead will be reached by the next step, with no need to bend the curve.
 */
static bool is_goal_ahead(const marcher *m, const path *route, vec3 point)
{
    const double near = m->task->limit.same_place;
    bool is_goal = m->home && distance(point, station_point(m->home)) <= near;
    for (int end = 0; end < 2; ++end) {
        const vertex *tip = &m->net->vertices.items[route->end[end]];
        is_goal |= tip->landmark && distance(point, tip->xyz) <= near;
    }
    const vec3 away = sub(point, station_point(&m->here));
    return is_goal && dot(away, station_tangent(&m->here)) > 0.9 * norm(away);
}

/* Bends the curve's end to a vertex beside it, or else adds a short piece. */
static void close_onto(marcher *m, int met, chain *traced)
{
    if (!ssi_merge_vertices(m->net, m->vertex, met)) {
        path *bridge = ssi_bridge_vertices(m->net, m->vertex, met);
        if (!bridge) {
            const place at = ssi_station_place(&m->here);
            ssi_job_unresolved_at(m->task, &at, "a tangent curve could not be closed");
            return;
        }
        bridge->reach = lesser(station_reach(m->task, &m->here), m->task->limit.brief / 16);
        traced->length += ssi_path_length(bridge);
        (void)ARRAY_PUSH(&m->task->memory, traced->paths, bridge);
    }
    m->vertex = met;
}

/* A tangent curve may run into itself elsewhere than where it began. If so, ends it there. */
static bool rejoin_own_trail(marcher *m, chain *traced)
{
    const vec3 here = station_point(&m->here);
    const place at = ssi_station_place(&m->here);
    const double reach = station_reach(m->task, &m->here);
    for (size_t i = 0; m->route && i <= traced->paths.count; ++i) {
        path *route = i < traced->paths.count ? traced->paths.items[i] : m->route;
        path earlier = *route;
        double behind = route == m->route ? 0 : ssi_path_length(m->route);
        while (route == m->route && earlier.pieces.count > 0 && behind < 8 * reach)
            behind += earlier.pieces.items[--earlier.pieces.count].curve.length;
        path_point nearest;
        if (behind < 8 * reach || !ssi_path_nearest(&earlier, here, reach / 2, &nearest) ||
            is_goal_ahead(m, route, nearest.xyz) || !ssi_is_connected(m->task, &at, here, nearest.xyz))
            continue;
        end_path(m, NO_VERTEX, traced);
        const size_t paths_before = m->net->paths.count;
        const int met = ssi_graph_split(m->net, route, &nearest);
        if (met == NO_VERTEX ||
            (m->net->paths.count > paths_before &&
             !ARRAY_PUSH(&m->task->memory, traced->paths, m->net->paths.items[paths_before])))
            return true;
        close_onto(m, met, traced);
        return true;
    }
    return false;
}

/* Whether the curve ends because its two sheets have become one, or because it has come back onto itself. */
static bool meets_itself(marcher *m, chain *traced, ending *how)
{
    const place at = ssi_station_place(&m->here);
    *how = m->task->self && ssi_is_pinched(m->task, &at) ? ENDS_FADING : ENDS_AT_LANDMARK;
    return *how == ENDS_FADING ||
           ((m->course.kind == TRACK_VALLEY || m->course.kind == TRACK_BAND) && rejoin_own_trail(m, traced));
}

static ending march(marcher *m, int home_vertex, chain *traced)
{
    gate way = {-1, 0};
    int gates_in_place = 0;
    ending how = ENDS_STUCK;
    while (job_spend(m->task, STEP_WORK)) {
        if (way.parameter < 0)
            way = ssi_marcher_gate_here(m);
        if (way.parameter >= 0 && ++gates_in_place <= MAX_GATES_IN_PLACE) {
            if (!pass_gate(m, way, traced, &how))
                return how;
            way.parameter = -1;
            continue;
        }
        double most = longest_safe_step(m);
        m->step = lesser(m->step, m->task->limit.size);
        const int landmark = ssi_marcher_approach(m, &most);
        if (landmark != NO_VERTEX) {
            end_path(m, landmark, traced);
            return ENDS_AT_LANDMARK;
        }
        const double h = lesser(m->step, most);
        const step_outcome outcome = ssi_marcher_step(m, h, most, &way);
        if (outcome == STEP_CLOSED) {
            end_path(m, home_vertex, traced);
            return ENDS_CLOSED;
        }
        if (outcome == STEP_TAKEN) {
            gates_in_place = 0;
            if (meets_itself(m, traced, &how))
                return how;
        } else if (outcome == STEP_FADED) {
            return ENDS_FADING;
        } else if (outcome == STEP_REFUSED || gates_in_place >= MAX_GATES_IN_PLACE) {
            way.parameter = -1;
            m->step = lesser(m->step, h) / 2;
            if (m->step < m->task->limit.converged)
                return m->course.kind == TRACK_CROSSING ? ENDS_STUCK : ENDS_FADING;
        }
    }
    return ENDS_STUCK;
}

/* The way back has gone all the way round, so the way out is in the chain twice. */
static void drop_first_paths(chain *traced, size_t count)
{
    path **paths = traced->paths.items;
    for (size_t i = 0; i < count; ++i) {
        paths[i]->dropped = true;
        traced->length -= ssi_path_length(paths[i]);
    }
    traced->paths.count -= count;
    for (size_t i = 0; i < traced->paths.count; ++i)
        paths[i] = paths[i + count];
}

/* `home` is where the curve would close, and is set to where this half ends. */
static void march_half(graph *net, const track *course, const station *start, int end, station *home,
                       chain *traced)
{
    marcher m = {.task = net->task,
                 .net = net,
                 .course = *course,
                 .here = *start,
                 .step = first_step(net->task, start),
                 .vertex = traced->start};
    /* A contact may fade at one point and yet go on beyond it, so the way back can come round to that end. */
    m.home = end == 1 || traced->how[1] == ENDS_FADING || traced->how[1] == ENDS_STUCK ? home : NULL;
    /* A loop that brushes a landmark may be caught by it one way round and not the other. */
    const bool may_lap = end == 0 && traced->how[1] == ENDS_AT_LANDMARK && course->kind == TRACK_CROSSING;
    if (may_lap)
        m.home = start;
    if (end == 0) {
        m.course.sense = -course->sense;
        m.here.slope_rate = -start->slope_rate;
        for (int k = 0; k < FIT_DIMENSION; ++k)
            m.here.sample.first[k] = -start->sample.first[k];
    }
    ssi_gauge_begin(&m.judge, m.task, &m.course, &m.here);
    const size_t paths_before = traced->paths.count;
    traced->how[end] = march(&m, end == 1 || may_lap ? traced->start : traced->end[1], traced);
    end_path(&m, NO_VERTEX, traced);
    traced->end[end] = m.vertex;
    if (traced->paths.count == paths_before)
        traced->start = m.vertex;
    if (traced->how[end] == ENDS_CLOSED)
        traced->how[1] = ENDS_CLOSED;
    *home = m.here;
}

/* Turns the paths from `first` on round, and puts them in front. */
static void prepend_reversed(chain *traced, size_t first)
{
    path **paths = traced->paths.items;
    for (size_t i = first; i < traced->paths.count; ++i) {
        path *route = paths[i];
        ssi_path_reverse(route);
        for (size_t j = i; j > 0; --j)
            paths[j] = paths[j - 1];
        paths[0] = route;
    }
}

bool ssi_trace(graph *net, const track *course, const station *start, chain *traced)
{
    job *task = net->task;
    place at = ssi_station_place(start);
    (void)ssi_hold_inside(task, &at, NULL, 0);
    *traced = (chain){.start = ssi_graph_add_vertex(net, &at, station_point(start)),
                      .reach = station_reach(task, start)};
    if (traced->start == NO_VERTEX)
        return false;
    station home = *start;
    march_half(net, course, start, 1, &home, traced);
    size_t forward_count = traced->paths.count;
    traced->end[0] = traced->start;
    traced->how[0] = ENDS_CLOSED;
    const ending forward = traced->how[1];
    if (forward != ENDS_CLOSED && !task->memory.failed)
        march_half(net, course, start, 0, &home, traced);
    if (forward == ENDS_AT_LANDMARK && traced->how[0] == ENDS_CLOSED) {
        drop_first_paths(traced, forward_count);
        forward_count = 0;
    }
    if (forward_count == 0)
        traced->end[1] = traced->start;
    prepend_reversed(traced, forward_count);
    return !task->memory.failed;
}

place ssi_chain_place(const job *task, const chain *traced, double length)
{
    size_t i = 0;
    while (i + 1 < traced->paths.count && length > ssi_path_length(traced->paths.items[i]))
        length -= ssi_path_length(traced->paths.items[i++]);
    const path_point at = ssi_path_along(traced->paths.items[i], length);
    return ssi_path_place(task, traced->paths.items[i], &at);
}
