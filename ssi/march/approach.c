/* Ending a curve at a landmark. Near one the curve's own equations are singular, so the last span is aimed at
 * the landmark and then measured against the surfaces like any other. */
#include "ssi/graph/merge.h"
#include "ssi/march/landmark.h"
#include "ssi/march/marcher.h"
#include "ssi/march/straight.h"

/* The cosine of the half-angle of the cone within which a landmark is ahead. A step turns by less. */
static const double AHEAD = 0.7;

/* The share of the way to a landmark that one step may go. */
static const double APPROACH = 0.8;

/* How many steps ahead a landmark is aimed at. */
static const double LOOK_AHEAD = 1.5;

enum {
    MEETING_STEPS = 6
};

typedef struct goal {
    landmark mark;
    place at;
    vec3 xyz;
    bool holds; /* The curve is already within its contact. */
} goal;

/* A run is traced whole and arranged among the other runs later, but no parameter can pass through a pole. */
static bool attracts(const marcher *m, size_t index)
{
    const graph *net = m->net;
    return m->course.kind != TRACK_STRAIGHT ||
           (index < net->landmark_vertices.count &&
            net->vertices.items[net->landmark_vertices.items[index]].singular);
}

static vec3 point_ahead(const marcher *m, double length)
{
    const station guess = ssi_station_ahead(&m->here, length);
    return station_point(&guess);
}

/* Moves a point of a curve to where the marcher's parabola passes through that curve. Fails if it does not.
 */
static bool find_meeting(const marcher *m, landmark *mark, double reach)
{
    double length = 0;
    for (int step = 0; step < MEETING_STEPS; ++step) {
        const station guess = ssi_station_ahead(&m->here, length);
        const vec3 point = station_point(&guess);
        if (step > 0 && !ssi_path_nearest(mark->route, point, length + reach, &mark->at))
            return false;
        const vec3 along = ssi_path_tangent(mark->route, &mark->at);
        const vec3 heading = station_tangent(&guess);
        const vec3 across = add_scaled(heading, -dot(heading, along), along);
        const double change = dot(sub(mark->at.xyz, point), across) / dot(heading, across);
        length += change;
        if (!(length > 0 && length <= LOOK_AHEAD * m->step + reach))
            return false;
        if (fabs(change) <= 1e-4 * length)
            return true;
    }
    return false;
}

static goal goal_of(const marcher *m, landmark mark, bool holds, double reach)
{
    ssi_landmark_prefer_end(m->net, &mark, holds ? reach : 0);
    if (mark.vertex == NO_VERTEX)
        return (goal){mark, ssi_path_place(m->task, mark.route, &mark.at), mark.at.xyz, holds};
    const vertex *end = &m->net->vertices.items[mark.vertex];
    return (goal){mark, end->at, end->xyz, holds};
}

static bool is_in_line(const marcher *m, const goal *aim, double reach)
{
    const vec3 away = sub(aim->xyz, station_point(&m->here));
    const double length = norm(away);
    if (aim->holds)
        return dot(away, station_tangent(&m->here)) >= -0.2 * length || length <= m->task->limit.contact;
    return length <= LOOK_AHEAD * m->step &&
           distance(point_ahead(m, length), aim->xyz) <= length / 10 + reach;
}

/* Whether a landmark is worth aiming at. Lowers `most` if it is ahead. */
static bool consider(marcher *m, landmark mark, double reach, double *most, goal *aim)
{
    const vec3 here = station_point(&m->here);
    const place at = ssi_station_place(&m->here);
    const double nearest = distance(mark.at.xyz, here);
    const bool holds = nearest <= reach && ssi_is_connected(m->task, &at, here, mark.at.xyz);
    landmark met = mark;
    if (mark.vertex == NO_VERTEX && find_meeting(m, &met, reach) &&
        (!holds || distance(met.at.xyz, here) <= 4 * reach))
        mark = met;
    else if (mark.vertex == NO_VERTEX && holds)
        /* Running alongside: merge into the curve a little further on. */
        (void)ssi_path_nearest(mark.route, point_ahead(m, 3 * nearest), 9 * nearest, &mark.at);
    const vec3 away = sub(mark.at.xyz, here);
    const double along = dot(away, station_tangent(&m->here));
    const bool ahead = along > AHEAD * norm(away);
    if (ahead)
        *most = lesser(*most, greater(APPROACH * along, m->task->limit.contact / 4));
    if (!holds && !ahead)
        return false;
    *aim = goal_of(m, mark, holds, reach);
    return is_in_line(m, aim, reach);
}

/* The first landmark on the way. A vertex whose contact holds the curve goes before a point of a curve. */
static bool choose_goal(marcher *m, double *most, goal *chosen)
{
    const vec3 here = station_point(&m->here);
    const double reach = station_reach(m->task, &m->here);
    double best = HUGE_VAL;
    for (size_t i = 0; i < landmark_count(m->net); ++i) {
        landmark mark;
        goal aim;
        if (!attracts(m, i) ||
            !ssi_landmark_near(m->net, i, here, greater(LOOK_AHEAD * m->step, reach), &mark) ||
            !consider(m, mark, reach, most, &aim))
            continue;
        const double cost =
            distance(here, aim.xyz) * (aim.holds ? 1 : 4) * (aim.mark.vertex != NO_VERTEX ? 1 : 2);
        if (cost < best) {
            *chosen = aim;
            best = cost;
        }
    }
    return best < HUGE_VAL;
}

static bool lies_in_patches(const marcher *m, const place *at)
{
    for (int k = 0; k < PARAMETERS; ++k) {
        const double room = m->here.per_length[k] * m->task->limit.converged;
        if (at->uv[k] < gate_joint(m, (gate){k, 0})->at - room ||
            at->uv[k] > gate_joint(m, (gate){k, 1})->at + room)
            return false;
    }
    return true;
}

/* The goal is an ordinary point of the curve, as where it passes through a corner. */
static bool bridge_exactly(marcher *m, const place *arrival, vec3 xyz, fit_result *fitted)
{
    station end = ssi_station_ahead(&m->here, distance(station_point(&m->here), xyz));
    const vec3 heading = unit(station_tangent(&end));
    ssi_sample_place(&end.sample, arrival, xyz);
    if (!lies_in_patches(m, arrival) || !m->course.settle(m->task, &m->course, -1, &end) ||
        distance(station_point(&end), xyz) > m->task->limit.contact / 8 ||
        dot(heading, station_tangent(&end)) < 0.9 ||
        (m->course.kind == TRACK_CROSSING && end.slope < m->here.slope / 4))
        return false;
    ssi_sample_place(&end.sample, arrival, xyz);
    ssi_gauge_aim(&m->judge, greater(m->here.half_gap, end.half_gap), m->here.exact, false);
    return ssi_fit_interval(&m->judge.source, &m->here.sample, &end.sample, fitted);
}

static bool bridge_smoothly(marcher *m, const place *arrival, vec3 xyz, bool strict, fit_result *fitted)
{
    fit_sample end;
    ssi_sample_place(&end, arrival, xyz);
    ssi_span_towards(&m->here.sample, end.value, &fitted->spans[0]);
    ssi_gauge_aim(&m->judge, strict ? m->here.half_gap : m->task->limit.loose_fit, strict, false);
    fitted->count = 1;
    return ssi_fit_measure(&m->judge.source, &fitted->spans[0]) <= 1;
}

static bool bridge(marcher *m, const goal *aim, fit_result *fitted)
{
    job *task = m->task;
    const double length = distance(station_point(&m->here), aim->xyz);
    fitted->count = 0;
    if (length <= task->limit.converged || (!m->route && length <= task->limit.contact))
        return true;
    const station guess = ssi_station_ahead(&m->here, length);
    const place predicted = ssi_station_place(&guess);
    place arrival = ssi_arrival_place(task, &predicted, &aim->at, aim->xyz);
    if (m->course.line >= 0)
        arrival.uv[m->course.line] = predicted.uv[m->course.line];
    if (bridge_exactly(m, &arrival, aim->xyz, fitted) ||
        (m->here.exact && bridge_smoothly(m, &arrival, aim->xyz, true, fitted)))
        return true;
    /* Only a short last span may leave the true curve for the landmark. */
    const bool near = aim->holds || !m->here.exact ||
                      length <= greater(4 * station_reach(task, &m->here), 32 * task->limit.same_place);
    if (near && bridge_smoothly(m, &arrival, aim->xyz, false, fitted))
        return true;
    return aim->holds && ssi_fit_straight(task, &m->here, &arrival, aim->xyz, fitted);
}

int ssi_marcher_approach(marcher *m, double *most)
{
    goal aim = {0};
    fit_result fitted;
    if (landmark_count(m->net) == 0 || !choose_goal(m, most, &aim) || !bridge(m, &aim, &fitted))
        return NO_VERTEX;
    if (fitted.count > 0)
        ssi_marcher_append(m, fitted.spans, fitted.count);
    return ssi_landmark_vertex(m->net, &aim.mark);
}
