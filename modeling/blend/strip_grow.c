/* A strip that sweeps grows a span at a time. Each span interpolates exact sections, and is shortened until
 * probes between those are near enough. Spans end where a contact crosses a knot line, as the blend is less
 * smooth there. */
#include "modeling/blend/strip.h"

#include <string.h>

enum {
    MOST_SPANS = 4096,
    KNOT_STEPS = 12
};

/* Near the nodes that make the error of a Hermite span least. An end without a derivative has a node beside
 * it. */
static const double NODES[SWEEP_ORDER] = {0, 0.06, 0.2, 0.395, 0.605, 0.8, 0.94, 1};

/* The error peaks between the nodes. */
static const double PROBES[] = {0.5, 0.3, 0.7, 0.1, 0.9};

/* Of the tolerance. The rest is left to the edges that trim the strip, and to what the probes miss. */
static const double GOAL_SHARE = 0.05;

/* In tolerances: no span is shorter. */
static const double SHORTEST_SPAN = 256;

/* Of a span: the step of the differences that give the derivatives at its ends. */
static const double DIFFERENCE_STEP = 1e-4;

/* Of a step's change in a parameter: a contact that is this near to a knot line is on it. */
static const double ON_KNOT = 1e-6;

typedef struct trial_span {
    const roller *tool;
    roller_pose ends[2];
    span_levels levels;
    blend_span span;
} trial_span;

static bool is_pinched(const roller *tool, const roller_pose *pose)
{
    return distance(pose->contacts[0].point, pose->contacts[1].point) <= tool->tolerance;
}

static bool section_at(const trial_span *trial, double s, blend_section *section)
{
    const int near = is_pinched(trial->tool, &trial->ends[s > 0.5]) ? s <= 0.5 : s > 0.5;
    const double r = 1 - s;
    const vec3 bow = sub(scale(trial->ends[0].heading, r), scale(trial->ends[1].heading, s));
    const vec3 level = level_at(&trial->levels, s);
    roller_pose pose = trial->ends[near];
    pose.centre =
        add_scaled(level, s * r * trial->levels.length, across_axis(bow, unit(trial->levels.chord)));
    if (!ssi_roller_settle(trial->tool, level, trial->levels.chord, &pose))
        return false;
    *section = ssi_roller_section(trial->tool, &pose);
    return ssi_roller_tight_side(trial->tool, &pose) < 0;
}

/* f' = (4 f(h) - f(2h) - 3 f(0)) / 2h, from inside the span. */
static bool rate_at(const trial_span *trial, int end, const blend_section *tip, blend_section *rate)
{
    const double step = end ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
    blend_section near[2];
    if (!section_at(trial, end + step, &near[0]) || !section_at(trial, end + 2 * step, &near[1]))
        return false;
    for (int i = 0; i < SECTION_VALUES; ++i)
        rate->values[i] = scale4(
            sub4(scale4(sub4(near[0].values[i], tip->values[i]), 4), sub4(near[1].values[i], tip->values[i])),
            0.5 / step);
    return true;
}

static bool interpolate(trial_span *trial)
{
    const vec3 headings[2] = {trial->ends[0].heading, trial->ends[1].heading};
    if (!ssi_levels_lay_out(trial->ends[0].centre, trial->ends[1].centre, headings, &trial->levels))
        return false;
    double nodes[SWEEP_ORDER];
    blend_section data[SWEEP_ORDER];
    memcpy(nodes, NODES, sizeof nodes);
    data[0] = ssi_roller_section(trial->tool, &trial->ends[0]);
    data[SWEEP_DEGREE] = ssi_roller_section(trial->tool, &trial->ends[1]);
    for (int k = 1; k < SWEEP_DEGREE; ++k) {
        const int end = k > 1;
        const bool hermite = (k == 1 || k == SWEEP_DEGREE - 1) && !is_pinched(trial->tool, &trial->ends[end]);
        nodes[k] = hermite ? end : nodes[k];
        if (!(hermite ? rate_at(trial, end, &data[end * SWEEP_DEGREE], &data[k])
                      : section_at(trial, nodes[k], &data[k])))
            return false;
    }
    trial->span.length = trial->levels.length;
    ssi_blend_interpolate(nodes, data, &trial->span);
    return true;
}

/* The strip folds where a point of its section moves backwards. */
static bool moves_forward(const trial_span *trial, const blend_section *section, const blend_section *rate)
{
    const vec3 heading = spatial_part(rate->values[SECTION_CENTRE]);
    for (int i = 0; i < ARC_POINTS; ++i) {
        const vec4 point = section->values[i], drift = rate->values[i];
        const bool at_pivot = (i % ARC_DEGREE == 0 || trial->tool->may_fold) &&
                              trial->tool->supports[2 * i > ARC_DEGREE].is_pivot;
        if (!at_pivot && !(point.w > 0 &&
                           dot(add_scaled(spatial_part(drift), -drift.w, dehomogenise(point)), heading) > 0))
            return false;
    }
    return true;
}

/* Infinite if a section is not found, or the strip folds. */
static double measure(const trial_span *trial, double enough)
{
    double error = 0;
    for (size_t i = 0; i < sizeof PROBES / sizeof *PROBES && error <= enough; ++i) {
        blend_section exact, fitted, rate;
        ssi_blend_evaluate(&trial->span, PROBES[i], &fitted, &rate);
        if (!section_at(trial, PROBES[i], &exact) || !moves_forward(trial, &fitted, &rate))
            return HUGE_VAL;
        error = greater(error, distance(spatial_part(fitted.values[SECTION_CENTRE]),
                                        spatial_part(exact.values[SECTION_CENTRE])));
        for (int k = 0; k <= 2; ++k)
            error =
                greater(error, distance(ssi_blend_point(&fitted, k / 2.0), ssi_blend_point(&exact, k / 2.0)));
    }
    return error;
}

static bool step_from(const roller *tool, const roller_pose *from, double length, roller_pose *to)
{
    *to = *from;
    to->centre = add_scaled(from->centre, length, from->heading);
    const vec3 guess = to->centre;
    return ssi_roller_settle(tool, guess, from->heading, to) &&
           distance(to->centre, guess) < fabs(length) / 2;
}

/* The change in one parameter of a contact, the short way round. */
static double parameter_change(const roller *tool, const roller_pose *from, const roller_pose *to, int which)
{
    const double period = tool->supports[which / 2].surface.period[which % 2];
    const double change = to->contacts[which / 2].uv[which % 2] - from->contacts[which / 2].uv[which % 2];
    return period > 0 ? remainder(change, period) : change;
}

/* The change that reaches the first knot line on the way, or 0 if there is none. */
static double change_to_knot(const carrier *surface, int direction, double start, double change)
{
    const surface_axis *axis = &surface->surface->axes[direction];
    const double period = surface->period[direction];
    double nearest = 0;
    for (int i = period > 0 ? 0 : 1; i < axis->spans; ++i) {
        const double way =
            period > 0 ? remainder(axis->joints[i].at - start, period) : axis->joints[i].at - start;
        const bool clear = fabs(way) > ANGLE_SLACK * (axis_high(axis) - axis_low(axis));
        if (clear && way / change > ON_KNOT && way / change < 1 - ON_KNOT &&
            (nearest == 0 || way / nearest < 1))
            nearest = way;
    }
    return nearest;
}

/* Shortens a step to the first knot line, by the secant method. True if it did. */
static bool stop_at_knots(const roller *tool, const roller_pose *from, roller_pose *to)
{
    bool stopped = false;
    for (int which = 0; which < 4; ++which) {
        const blend_support *support = &tool->supports[which / 2];
        if (support->is_pivot || !support->surface.surface)
            continue;
        double changes[2] = {0, parameter_change(tool, from, to, which)};
        double lengths[2] = {0, dot(sub(to->centre, from->centre), from->heading)};
        const double goal =
            change_to_knot(&support->surface, which % 2, from->contacts[which / 2].uv[which % 2], changes[1]);
        if (fabs(goal / changes[1] * lengths[1]) < SHORTEST_SPAN * tool->tolerance)
            continue;
        for (int i = 0; goal != 0 && i < KNOT_STEPS && fabs(changes[1] / goal - 1) > square(ON_KNOT); ++i) {
            const double length =
                lengths[1] + (goal - changes[1]) * (lengths[1] - lengths[0]) / (changes[1] - changes[0]);
            if (!(length / lengths[1] > 0) || !step_from(tool, from, length, to))
                break;
            stopped = true;
            lengths[0] = lengths[1];
            changes[0] = changes[1];
            lengths[1] = length;
            changes[1] = parameter_change(tool, from, to, which);
        }
    }
    return stopped;
}

/* A goal where the strip narrows to a point has no heading of its own, and gets the mirror image of the
 * tip's. */
static bool aim(const blend_strip *strip, int end, const roller_pose *goal, roller_pose *to)
{
    const roller_pose *tip = &strip->tips[end];
    const double length = end ? strip->steps[end] : -strip->steps[end];
    const vec3 chord = goal ? sub(goal->centre, tip->centre) : (vec3){0, 0, 0};
    if (goal && norm(chord) < 1.5 * fabs(length) && dot(chord, tip->heading) / length > 0) {
        *to = *goal;
        if (is_pinched(&strip->tool, goal))
            to->heading = add_scaled(tip->heading, -2, across_axis(tip->heading, unit(chord)));
        return true;
    }
    return step_from(&strip->tool, tip, length, to);
}

static bool keep_span(blend_strip *strip, int end, const trial_span *trial, arena *memory)
{
    const carrier_foot *feet = trial->ends[0].contacts;
    const span_start start = {end ? strip->reach[1] : strip->reach[0] - trial->span.length,
                              {{feet[0].uv[0], feet[0].uv[1]}, {feet[1].uv[0], feet[1].uv[1]}}};
    if (!ARRAY_PUSH(memory, strip->starts, start) || !ARRAY_PUSH(memory, strip->spans, trial->span))
        return false;
    strip->reach[end] += end ? trial->span.length : -trial->span.length;
    strip->tips[end] = trial->ends[end];
    if (end == 0) {
        const size_t moved = strip->spans.count - 1;
        memmove(strip->spans.items + 1, strip->spans.items, moved * sizeof *strip->spans.items);
        memmove(strip->starts.items + 1, strip->starts.items, moved * sizeof *strip->starts.items);
        strip->spans.items[0] = trial->span;
        strip->starts.items[0] = start;
    }
    return true;
}

bool ssi_strip_grow(blend_strip *strip, int end, const roller_pose *goal, arena *memory)
{
    const roller *tool = &strip->tool;
    const double allowed = GOAL_SHARE * tool->tolerance;
    while (strip->steps[end] >= SHORTEST_SPAN * tool->tolerance && strip->spans.count < MOST_SPANS &&
           watch_goes_on(tool->hook, 1)) {
        trial_span trial = {.tool = tool};
        trial.ends[!end] = strip->tips[end];
        double error = HUGE_VAL;
        bool clipped = false;
        if (aim(strip, end, goal, &trial.ends[end])) {
            clipped = stop_at_knots(tool, &strip->tips[end], &trial.ends[end]);
            error = interpolate(&trial) ? measure(&trial, allowed) : HUGE_VAL;
        }
        /* The error goes with the eighth power of the length. */
        const double factor = clamp(0.85 * pow(allowed / error, 1.0 / SWEEP_ORDER), 0.4, 2);
        const double tried = clipped ? lesser(trial.levels.length, strip->steps[end]) : strip->steps[end];
        if (!(error <= allowed)) {
            strip->steps[end] = tried * factor;
            continue;
        }
        const bool arrived = goal && distance(trial.ends[end].centre, goal->centre) == 0;
        strip->steps[end] = arrived ? 0 : clipped ? strip->steps[end] : tried * factor;
        strip->deviation = greater(strip->deviation, error);
        return keep_span(strip, end, &trial, memory);
    }
    strip->steps[end] = 0;
    return false;
}

void ssi_strip_grow_to(blend_strip *strip, double t, arena *memory)
{
    const int end = t > strip->reach[1];
    while ((end ? t > strip->reach[1] : t < strip->reach[0]) && ssi_strip_grow(strip, end, NULL, memory))
        continue;
}
