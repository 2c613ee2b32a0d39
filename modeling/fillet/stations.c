#include "modeling/fillet/stations.h"

enum {
    SAMPLES_PER_SPAN = 4,
    BISECTIONS = 48
};

/* In tolerances: crossings that are nearer to each other are one station. */
static const double SAME_STATION = 2;

/* Of a span: a contact that runs along a knot line wavers across it by round-off. */
static const double WAVER = 1e-9;

typedef struct crossing {
    double t;
    ball_axis axis;
    int step; /* To the next span: 1 or -1. */
} crossing;

bool ssi_fillet_station_across(const fillet_path *path, double t, const ball *like, station *found)
{
    double point[3];
    double tangent[3];
    ball_motion motion;
    ssi_spline_evaluate(path->spine, t, point, tangent);
    *found = (station){t, ssi_ball_guess(path, t, like)};
    return ssi_ball_motion(&found->at, &motion) &&
           ssi_ball_settle(path, vec3_load(point), vec3_load(tangent), &found->at);
}

/* An end that the guide has on a border or a seam stays exactly on it. */
static station end_station(const fillet_path *path, double t, const ball *like)
{
    station end = {t, ssi_ball_guess(path, t, like)};
    ball_motion motion;
    if (!ssi_ball_motion(&end.at, &motion))
        return end;
    for (int i = 0; i < 4; ++i) {
        const ball_axis which = {i / 2, i % 2};
        const surface_axis *axis = path_axis(path, which);
        const double value = end.at.on[which.side].uv[which.direction];
        if ((value == axis_low(axis) || value == axis_high(axis)) &&
            ssi_ball_pin(path, which, value, &end.at))
            return end;
    }
    (void)ssi_fillet_station_across(path, t, like, &end);
    return end;
}

static double guide_value(const fillet_path *path, ball_axis which, double t)
{
    double uv[2];
    ssi_spline_evaluate(path->pcurves[which.side], t, uv, NULL);
    return uv[which.direction];
}

/* Finds where one parameter leaves its span, if it has left it at `to`. */
static bool leaves_span(const fillet_path *path, int span, double from, double to, crossing *exit)
{
    const surface_axis *axis = path_axis(path, exit->axis);
    const joint *ends = axis->joints + span;
    const double margin = WAVER * (ends[1].at - ends[0].at);
    const double value = guide_value(path, exit->axis, to);
    const bool above = span + 1 < axis->spans && value > ends[1].at + margin;
    if (!above && !(span > 0 && value < ends[0].at - margin))
        return false;
    exit->step = above ? 1 : -1;
    for (int i = 0; i < BISECTIONS; ++i) {
        const double middle = (from + to) / 2;
        if ((guide_value(path, exit->axis, middle) - ends[above].at) * exit->step > 0)
            to = middle;
        else
            from = middle;
    }
    exit->t = to;
    return true;
}

static bool first_crossing(const fillet_path *path, const ball *at, double from, double to, crossing *first)
{
    *first = (crossing){.t = HUGE_VAL};
    for (int i = 0; i < 4; ++i) {
        crossing exit = {.axis = {i / 2, i % 2}};
        if (leaves_span(path, at->on[i / 2].span[i % 2], from, to, &exit) && exit.t < first->t)
            *first = exit;
    }
    return first->t < HUGE_VAL;
}

/* Adds a station on the knot line, unless the last one is there already, and passes into the next span. */
static bool cross_over(const fillet_path *path, const crossing *exit, arena *memory, station_list *stations)
{
    const station *last = &stations->items[stations->count - 1];
    const ball_axis which = exit->axis;
    if (exit->t - last->t > SAME_STATION * path->job->tolerance) {
        const int line = last->at.on[which.side].span[which.direction] + (exit->step > 0);
        station next;
        if (ssi_fillet_station_across(path, exit->t, &last->at, &next))
            (void)ssi_ball_pin(path, which, path_axis(path, which)->joints[line].at, &next.at);
        if (!ARRAY_PUSH(memory, *stations, next))
            return false;
    }
    ball_contact *contact = &stations->items[stations->count - 1].at.on[which.side];
    contact->span[which.direction] += exit->step;
    ssi_ball_stand(path->tracks[which.side], contact);
    return true;
}

static bool add_crossings(const fillet_path *path, double from, double to, arena *memory,
                          station_list *stations)
{
    crossing exit;
    while (first_crossing(path, &stations->items[stations->count - 1].at, from, to, &exit)) {
        if (!cross_over(path, &exit, memory, stations))
            return false;
        from = exit.t;
    }
    return true;
}

bool ssi_fillet_list_stations(const fillet_path *path, arena *memory, station_list *stations)
{
    if (!ARRAY_PUSH(memory, *stations, end_station(path, path->range[0], NULL)))
        return false;
    const double *knots = path->spine->knots;
    for (size_t span = path->spine->degree; span < path->spine->count; ++span) {
        const double low = greater(knots[span], path->range[0]);
        const double step = (lesser(knots[span + 1], path->range[1]) - low) / SAMPLES_PER_SPAN;
        for (int i = 0; step > 0 && i < SAMPLES_PER_SPAN; ++i)
            if (!add_crossings(path, low + i * step, low + (i + 1) * step, memory, stations))
                return false;
    }
    if (stations->count > 1 &&
        path->range[1] - stations->items[stations->count - 1].t <= SAME_STATION * path->job->tolerance)
        --stations->count;
    const station end = end_station(path, path->range[1], &stations->items[stations->count - 1].at);
    return ARRAY_PUSH(memory, *stations, end);
}
