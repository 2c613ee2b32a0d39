#include "modeling/fillet/spine_samples.h"

enum {
    SAMPLES_PER_SPAN = 4,
    BISECTIONS = 48
};

/* In tolerances: crossings that are nearer to each other are one sample. */
static const double SAME_SAMPLE = 2;

/* Of a span: a contact that runs along a knot line wavers across it by round-off. */
static const double WAVER = 1e-9;

typedef struct crossing {
    double t;
    ball_axis axis;
    int step; /* To the next span: 1 or -1. */
} crossing;

bool ssi_fillet_sample_spine_at(const fillet_path *path, double t, const ball *like, spine_sample *found)
{
    double point[3];
    double tangent[3];
    ball_motion motion;
    ssi_spline_evaluate(path->spine, t, point, tangent);
    *found = (spine_sample){t, ssi_ball_guess(path, t, like)};
    return ssi_ball_motion(&found->at, &motion) &&
           ssi_ball_settle(path, vec3_load(point), vec3_load(tangent), &found->at);
}

/* An end that the guide has on a border or a seam stays exactly on it. */
static spine_sample end_sample(const fillet_path *path, double t, const ball *like)
{
    spine_sample end = {t, ssi_ball_guess(path, t, like)};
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
    (void)ssi_fillet_sample_spine_at(path, t, like, &end);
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

/* Adds a sample on the knot line, unless the last one is there already, and passes into the next span. */
static bool cross_over(const fillet_path *path, const crossing *exit, arena *memory,
                       spine_sample_list *samples)
{
    const spine_sample *last = &samples->items[samples->count - 1];
    const ball_axis which = exit->axis;
    if (exit->t - last->t > SAME_SAMPLE * path->context->tolerance) {
        const int line = last->at.on[which.side].span[which.direction] + (exit->step > 0);
        spine_sample next;
        if (ssi_fillet_sample_spine_at(path, exit->t, &last->at, &next))
            (void)ssi_ball_pin(path, which, path_axis(path, which)->joints[line].at, &next.at);
        if (!ARRAY_PUSH(memory, *samples, next))
            return false;
    }
    ball_contact *contact = &samples->items[samples->count - 1].at.on[which.side];
    contact->span[which.direction] += exit->step;
    ssi_ball_stand(path->tracks[which.side], contact);
    return true;
}

static bool add_crossings(const fillet_path *path, double from, double to, arena *memory,
                          spine_sample_list *samples)
{
    crossing exit;
    while (first_crossing(path, &samples->items[samples->count - 1].at, from, to, &exit)) {
        if (!cross_over(path, &exit, memory, samples))
            return false;
        from = exit.t;
    }
    return true;
}

bool ssi_fillet_sample_spine(const fillet_path *path, arena *memory, spine_sample_list *samples)
{
    if (!ARRAY_PUSH(memory, *samples, end_sample(path, path->range[0], NULL)))
        return false;
    const double *knots = path->spine->knots;
    for (size_t span = path->spine->degree; span < path->spine->count; ++span) {
        const double low = greater(knots[span], path->range[0]);
        const double step = (lesser(knots[span + 1], path->range[1]) - low) / SAMPLES_PER_SPAN;
        for (int i = 0; step > 0 && i < SAMPLES_PER_SPAN; ++i)
            if (!add_crossings(path, low + i * step, low + (i + 1) * step, memory, samples))
                return false;
    }
    if (samples->count > 1 &&
        path->range[1] - samples->items[samples->count - 1].t <= SAME_SAMPLE * path->context->tolerance)
        --samples->count;
    const spine_sample end = end_sample(path, path->range[1], &samples->items[samples->count - 1].at);
    return ARRAY_PUSH(memory, *samples, end);
}
