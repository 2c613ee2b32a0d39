/* One step of the marcher: predict, correct, land on any line that the curve crosses, and fit. */
#include "ssi/march/marcher.h"
#include "ssi/march/visited.h"

#include <string.h>

enum {
    MAX_LANDING_STEPS = 8,
    MAX_LANDINGS = 5
};

/* The sine of the least angle at which a curve is taken to be crossing a line, and not running along it. */
static const double DEFINITE_CROSSING = 1e-3;

/* A step is stretched by this much to reach a line, rather than leave a sliver before it. */
static const double STRETCH = 1.2;

static const gate NO_GATE = {-1, 0};

static double outwards(gate way)
{
    return way.end == 0 ? -1 : 1;
}

/* How far a parameter may be from a line and still be on it. */
static double closeness(const marcher *m, const station *stop, int parameter)
{
    const limits *limit = &m->task->limit;
    const double sideways_noise = m->course.kind == TRACK_CROSSING ? 4 * limit->noise / stop->slope : 0;
    return stop->per_length[parameter] * (2 * limit->converged + sideways_noise);
}

/* How far a parameter may pass a line without crossing it. A run can lie along a special line of the other
 * surface within the tolerance, and beyond a border it ends by its gap. */
static double slack(const marcher *m, gate way)
{
    const joint *line = gate_joint(m, way);
    if (m->course.kind != TRACK_STRAIGHT || way.parameter / 2 == m->course.side || !joint_is_special(line))
        return closeness(m, &m->here, way.parameter);
    return line->kind == JOINT_BORDER ? HUGE_VAL
                                      : m->here.per_length[way.parameter] * m->task->limit.hold / 2;
}

gate ssi_marcher_gate_here(const marcher *m)
{
    const fit_sample *at = &m->here.sample;
    for (int k = 0; k < PARAMETERS; ++k) {
        const gate way = {k, at->first[FIT_EXTRA + k] > 0 ? 1 : 0};
        if (outwards(way) * (gate_joint(m, way)->at - at->value[FIT_EXTRA + k]) <=
                closeness(m, &m->here, k) &&
            fabs(at->first[FIT_EXTRA + k]) > DEFINITE_CROSSING * m->here.per_length[k])
            return way;
    }
    return NO_GATE;
}

/* The first gate that the osculating parabola passes within `*length`, which is then set to its distance. */
static gate predict_gate(const marcher *m, double *length)
{
    const fit_sample *at = &m->here.sample;
    gate first = NO_GATE;
    for (int i = 0; i < 2 * PARAMETERS; ++i) {
        const gate way = {i / 2, i % 2};
        const int k = FIT_EXTRA + way.parameter;
        const double room = outwards(way) * (gate_joint(m, way)->at - at->value[k]);
        const double rate = outwards(way) * at->first[k];
        const double bend = outwards(way) * at->second[k];
        const double speed_squared = rate * rate + 2 * bend * room;
        if ((rate <= 0 && bend <= 0) ||
            speed_squared <= square(DEFINITE_CROSSING * m->here.per_length[way.parameter]))
            continue;
        const double speed = sqrt(speed_squared);
        const double away = rate > 0 ? 2 * room / (rate + speed) : (speed - rate) / bend;
        if (away > m->task->limit.converged && away < *length && !job_is_pole(m->task, gate_joint(m, way))) {
            *length = away;
            first = way;
        }
    }
    return first;
}

/* Moves a guess onto the curve where it crosses a gate. */
static bool land(marcher *m, gate way, station *stop)
{
    const int k = FIT_EXTRA + way.parameter;
    const double level = gate_joint(m, way)->at;
    const double length = distance(station_point(&m->here), station_point(stop));
    station direct = *stop;
    direct.sample.value[k] = level;
    if (m->course.settle(m->task, &m->course, way.parameter, &direct) &&
        distance(station_point(&direct), station_point(stop)) <= length / 2 + m->task->limit.contact) {
        *stop = direct;
        return true;
    }
    /* At a glancing angle, or for a track that cannot hold the parameter, slide along the curve instead. */
    for (int step = 0; step < MAX_LANDING_STEPS && m->course.settle(m->task, &m->course, -1, stop); ++step) {
        const double miss = level - stop->sample.value[k];
        if (fabs(miss) <= closeness(m, stop, way.parameter) / 4) {
            stop->sample.value[k] = level;
            return true;
        }
        if (!(fabs(miss) <= fabs(stop->sample.first[k]) * length / 2))
            return false;
        *stop = ssi_station_ahead(stop, miss / stop->sample.first[k]);
    }
    return false;
}

/* Whether a corrected point continues the same branch. The next one may be as near as slope / curvature. */
static bool follows_on(const marcher *m, const station *guess, const station *stop)
{
    const vec3 chord = sub(station_point(stop), station_point(&m->here));
    const vec3 correction = sub(station_point(stop), station_point(guess));
    const vec3 tangent = station_tangent(stop);
    const double sideways = norm(add_scaled(correction, -dot(correction, tangent), tangent));
    const bool crossing = m->course.kind == TRACK_CROSSING;
    const double leeway = crossing ? 4 * m->task->limit.noise / stop->slope : m->task->limit.capture;
    return dot(tangent, station_tangent(&m->here)) > 0.5 && dot(chord, station_tangent(&m->here)) > 0 &&
           sideways <= 0.2 * norm(chord) + leeway &&
           (!crossing || (sideways - leeway) * fabs(stop->curvature) <= stop->slope / 2);
}

static bool probe(marcher *m, double h, double most, station *stop, gate *way)
{
    double length = lesser(STRETCH * h, most);
    *way = predict_gate(m, &length);
    const station guess = ssi_station_ahead(&m->here, way->parameter < 0 ? h : length);
    *stop = guess;
    if (way->parameter < 0 || !land(m, *way, stop)) {
        *way = NO_GATE;
        *stop = guess;
        if (!m->course.settle(m->task, &m->course, -1, stop))
            return false;
    }
    /* The parabola may promise a crossing where the curve only grazes. */
    if (way->parameter >= 0 && outwards(*way) * stop->sample.first[FIT_EXTRA + way->parameter] <=
                                   DEFINITE_CROSSING * stop->per_length[way->parameter])
        *way = NO_GATE;
    return stop->gap <= m->task->limit.hold && follows_on(m, &guess, stop);
}

/* Bisects for the longest step that stays in the contact. Fails if that is too short to matter. */
static bool probe_to_fade(marcher *m, double h, station *stop, gate *way)
{
    const limits *limit = &m->task->limit;
    const double resolution =
        greater(lesser(station_reach(m->task, &m->here), limit->brief / 16) / 16, limit->contact / 4);
    double good = 0;
    for (double bad = h; bad - good > resolution && bad > 2 * resolution;) {
        const double middle = (good + bad) / 2;
        station trial;
        gate reached;
        if (!probe(m, middle, middle, &trial, &reached)) {
            bad = middle;
            continue;
        }
        good = middle;
        *stop = trial;
        *way = reached;
        if (reached.parameter >= 0)
            return true;
    }
    return good > 2 * resolution;
}

/* The first t at which a span is beyond a gate by more than its slack, or 2. */
static double first_excess(const marcher *m, const fit_span *span, gate way)
{
    const int k = FIT_EXTRA + way.parameter;
    const double level = gate_joint(m, way)->at;
    double furthest = -HUGE_VAL;
    for (int i = 1; i <= FIT_DEGREE; ++i)
        furthest = greater(furthest, outwards(way) * (span->point[i][k] - level));
    if (furthest <= 0 || furthest <= slack(m, way))
        return 2;
    double t[FIT_DEGREE];
    const int count = ssi_span_extrema(span, k, t);
    t[count] = 1;
    for (int i = 0; i <= count; ++i) {
        double value[FIT_DIMENSION];
        ssi_span_value(span, t[i], value);
        if (outwards(way) * (value[k] - level) > slack(m, way))
            return t[i];
    }
    return 2;
}

/* The gate that a span leaves by, and the t at which it does. */
static gate first_exit(const marcher *m, const fit_span *span, double *t)
{
    gate first = NO_GATE;
    *t = 2;
    for (int i = 0; i < 2 * PARAMETERS; ++i) {
        const gate way = {i / 2, i % 2};
        const double excess = first_excess(m, span, way);
        if (excess > 1)
            continue;
        const double crossing =
            ssi_span_last_crossing(span, FIT_EXTRA + way.parameter, gate_joint(m, way)->at, excess);
        if (crossing < *t) {
            *t = crossing;
            first = way;
        }
    }
    return first;
}

/* Shortens the step until its span stays within the patches. */
static step_outcome stop_at_first_exit(marcher *m, station *stop, gate *way, fit_span *span)
{
    for (int landing = 0; landing < MAX_LANDINGS; ++landing) {
        ssi_span_between(&m->here.sample, &stop->sample, ssi_arc_length(&m->here.sample, &stop->sample),
                         span);
        double t;
        const gate exit = first_exit(m, span, &t);
        if (exit.parameter < 0)
            return STEP_TAKEN;
        *way = exit;
        if (t * span->length <= m->task->limit.converged)
            return STEP_AT_GATE;
        ssi_span_sample(span, t, &stop->sample);
        const station guess = *stop;
        if (!land(m, exit, stop) || stop->gap > m->task->limit.hold || !follows_on(m, &guess, stop))
            break;
    }
    return STEP_REFUSED;
}

/* If the span passes through home, shortens the step to end there. */
static bool stop_at_home(marcher *m, const fit_span *span, station *stop)
{
    const limits *limit = &m->task->limit;
    const vec3 home = station_point(m->home);
    const double leeway = m->course.kind == TRACK_CROSSING
                              ? limit->contact / 4 + 8 * limit->noise / m->home->slope
                          : m->course.kind == TRACK_STRAIGHT ? limit->same_place
                                                             : station_reach(m->task, m->home) / 4;
    const double margin = span->length / 16 + leeway;
    vec3 nearest;
    if (distance(home, station_point(stop)) > span->length + margin)
        return false;
    const double t = ssi_span_nearest(span, home, &nearest);
    if (t * span->length <= limit->converged || distance(nearest, home) > margin)
        return false;
    station there = *stop;
    if (distance(home, station_point(stop)) > limit->contact / 4) {
        if (t == 1)
            return false;
        ssi_span_sample(span, t, &there.sample);
        for (int pass = 0; pass < 2; ++pass) {
            if (pass > 0)
                there =
                    ssi_station_ahead(&there, dot(sub(home, station_point(&there)), station_tangent(&there)));
            if (!m->course.settle(m->task, &m->course, -1, &there))
                return false;
        }
    }
    place at = ssi_station_place(&there);
    const place home_place = ssi_station_place(m->home);
    if (distance(home, station_point(&there)) > leeway ||
        !ssi_snap_to_same_sheets(m->task, &at, &home_place, there.per_length, 4 * leeway + limit->same_place))
        return false;
    /* If home is just beyond a special line, the curve ends on the line, within the tolerance of it. */
    if (ssi_hold_inside(m->task, &at, there.per_length, limit->converged)) {
        vec3_store(home, there.sample.value);
        memcpy(there.sample.value + FIT_EXTRA, at.uv, sizeof at.uv);
    }
    *stop = there;
    return true;
}

void ssi_marcher_append(marcher *m, const fit_span *spans, int count)
{
    if (!m->route)
        m->route = ssi_graph_add_path(m->net, &m->course, m->vertex);
    for (int i = 0; m->route && i < count; ++i)
        (void)ssi_path_append(m->net, m->route, &spans[i], m->here.span);
    if (m->route)
        m->route->reach =
            greater(m->route->reach, lesser(station_reach(m->task, &m->here), m->task->limit.brief / 16));
}

/* The error grows as the sixth power of the length. A step that was cut short says nothing against longer. */
static void choose_next_step(marcher *m, double length, double share)
{
    double growth = 0.9 / cbrt(sqrt(clamp(share, 1e-3, 1e3)));
    /* In a contact most of the error is the gap, which no shorter step would lessen. */
    if (m->course.kind != TRACK_CROSSING && share <= 1)
        growth = greater(growth, m->here.gap > m->task->limit.converged ? 1.5 : 1);
    m->step = growth >= 1 ? greater(m->step, growth * length) : growth * length;
}

step_outcome ssi_marcher_step(marcher *m, double h, double most, gate *way)
{
    station stop;
    if (!probe(m, h, most, &stop, way)) {
        if (m->course.kind == TRACK_CROSSING)
            return STEP_REFUSED;
        if (!probe_to_fade(m, h, &stop, way))
            return STEP_FADED;
    }
    fit_span span;
    const step_outcome outcome = stop_at_first_exit(m, &stop, way, &span);
    if (outcome != STEP_TAKEN)
        return outcome;
    const bool closes = m->home && stop_at_home(m, &span, &stop);

    fit_result fitted;
    const bool exact = m->here.exact && stop.exact;
    ssi_gauge_aim(&m->judge, greater(m->here.half_gap, stop.half_gap), exact, exact);
    if (!ssi_fit_interval(&m->judge.source, &m->here.sample, &stop.sample, &fitted)) {
        m->step = lesser(m->step, span.length);
        return STEP_REFUSED;
    }
    ssi_marcher_append(m, fitted.spans, fitted.count);
    choose_next_step(m, span.length, fitted.first_share);
    m->here = stop;
    return closes ? STEP_CLOSED : STEP_TAKEN;
}
