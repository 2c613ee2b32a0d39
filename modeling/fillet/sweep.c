/* Fitting a blend: spans that interpolate exact sections, halved until they are near enough and tangent. */
#include "modeling/fillet/room.h"
#include "modeling/fillet/spine_samples.h"

enum {
    MAX_DEPTH = 30,
    SPANS_PER_SAMPLE = 64, /* With the next, the limit on the spans that are tried. */
    SPARE_SPANS = 1 << 14,
    ARC_PROBES = 4
};

/* Near the nodes that make the error of a Hermite span least. An end without a derivative has a node beside
 * it. */
static const double NODES[SWEEP_ORDER] = {0, 0.06, 0.2, 0.395, 0.605, 0.8, 0.94, 1};

/* The error peaks between the nodes, and its slope at them. */
static const double PROBES[] = {0.5, 0.3, 0.7, 0.1, 0.9, 0.395, 0.605, 0.2, 0.8, 0.03, 0.97};

/* The greatest error may exceed the greatest at the probes by this factor. */
static const double PROBE_EXCESS = 1.25;

/* Of the tolerance. The rest is left to those who trim with the blend. */
static const double GOAL_SHARE = 0.1;

/* In tolerances: a span that is shorter is not halved, and need only be within the tolerance. */
static const double SHORTEST_SPAN = 64;

/* Of a span: the step from which the direction at a singular end is extrapolated. */
static const double LIMIT_STEP = 1.0 / 32;

/* The true weights are at least 1/3. */
static const double LEAST_WEIGHT = 0.25;

typedef struct sweep {
    const fillet_path *path;
    const fillet_context *context;
    arena memory;
    ARRAY_OF(blend_span) spans;
    size_t tries_left;
    double deviation, angle;
} sweep;

/* The stretch between two samples that one span is tried on. */
typedef struct leg {
    const spine_sample *ends[2];
    span_levels levels;
    blend_span span;
    double deviation, angle;
    double error; /* The greater of the deviation and of what the angle amounts to. */
} leg;

static bool ball_within(const sweep *fit, const leg *part, double s, ball *at)
{
    const spine_sample *start = part->ends[0];
    *at = ssi_ball_guess(fit->path, start->t + s * (part->ends[1]->t - start->t), &start->at);
    return ssi_ball_settle(fit->path, level_at(&part->levels, s), part->levels.chord, at);
}

/* The spine's direction at one end. Where the ball has none, it is the limit of those at 1, 2 and 3 steps
 * inside, by a parabola; and failing that the guide's. */
static vec3 heading_at(const sweep *fit, const leg *part, int end)
{
    static const double weights[] = {3, -3, 1};
    const spine_sample *tip = part->ends[end];
    ball_motion motion;
    if (ssi_ball_motion(&tip->at, &motion))
        return motion.centre;
    const double step = LIMIT_STEP * (part->ends[!end]->t - tip->t);
    vec3 limit = {0, 0, 0};
    for (int i = 0; i < 3; ++i) {
        spine_sample inside;
        if (!ssi_fillet_sample_spine_at(fit->path, tip->t + (i + 1) * step, &tip->at, &inside) ||
            !ssi_ball_motion(&inside.at, &motion)) {
            double point[3];
            double tangent[3];
            ssi_spline_evaluate(fit->path->spine, tip->t, point, tangent);
            return unit(vec3_load(tangent));
        }
        limit = add_scaled(limit, weights[i], motion.centre);
    }
    return unit(limit);
}

static bool interpolate(const sweep *fit, leg *part)
{
    const vec3 headings[2] = {heading_at(fit, part, 0), heading_at(fit, part, 1)};
    if (!ssi_levels_lay_out(part->ends[0]->at.centre, part->ends[1]->at.centre, headings, &part->levels) ||
        !(norm(part->levels.chord) > fit->context->tolerance / SHORTEST_SPAN))
        return false;
    part->span.length = part->levels.length;
    double nodes[SWEEP_ORDER];
    blend_section data[SWEEP_ORDER];
    for (int k = 0; k < SWEEP_ORDER; ++k) {
        const int end = 2 * k > SWEEP_DEGREE;
        const int inset = end ? SWEEP_DEGREE - k : k;
        ball at = part->ends[end]->at;
        ball_motion motion;
        if (inset == 1 && ssi_ball_motion(&at, &motion)) {
            nodes[k] = end;
            data[k] = ssi_ball_section_rate(fit->context, &at, &motion, part->span.length);
            continue;
        }
        if (inset > 0 && !ball_within(fit, part, NODES[k], &at))
            return false;
        nodes[k] = NODES[k];
        data[k] = ssi_ball_section(fit->context, &at, headings[end]);
    }
    ssi_blend_interpolate(nodes, data, &part->span);
    for (int i = 0; i < SWEEP_ORDER * ARC_POINTS; ++i)
        if (!(part->span.sections[i / ARC_POINTS].values[i % ARC_POINTS].w > LEAST_WEIGHT))
            return false;
    return true;
}

/* How far a fitted section lies from the exact ball's. */
static double section_miss(const sweep *fit, const leg *part, const blend_section *section, const ball *at)
{
    const blend_section exact = ssi_ball_section(fit->context, at, part->levels.chord);
    double miss = distance(spatial_part(section->values[SECTION_CENTRE]), at->centre);
    for (int i = 0; i <= ARC_PROBES; ++i)
        miss = greater(miss, distance(ssi_blend_point(section, (double)i / ARC_PROBES),
                                      ssi_blend_point(&exact, (double)i / ARC_PROBES)));
    return miss;
}

/* Measures the gap to a support and the tilt against it, both at the fitted p-curve. A tilt counts as the
 * distance by which it would move a point as far away as the blend is wide, or as the radius if that is less.
 */
static void probe_contact(const sweep *fit, int side, const blend_section *section, const blend_section *rate,
                          const ball *at, leg *part)
{
    ball_contact contact = at->on[side];
    contact.uv[0] = section->values[SECTION_UV + side].x;
    contact.uv[1] = section->values[SECTION_UV + side].y;
    ssi_ball_stand(fit->path->tracks[side], &contact);
    const vec3 point = spatial_part(section->values[side * ARC_DEGREE]);
    const vec3 along = spatial_part(rate->values[side * ARC_DEGREE]);
    const vec3 across = sub(dehomogenise(section->values[1 + side]), point);
    const vec3 normal = unit(cross(along, across));
    const double angle = asin(lesser(norm(cross(normal, contact.normal)), 1));
    const double lever = lesser(fit->context->radius, distance(at->on[0].point, at->on[1].point));
    part->deviation = greater(part->deviation, PROBE_EXCESS * distance(point, contact.point));
    part->angle = greater(part->angle, PROBE_EXCESS * angle);
    part->error = greater(part->error, PROBE_EXCESS * angle * lesser(lever, part->span.length));
}

/* Stops once the error exceeds `enough`. It is infinite if a ball is not found. */
static ssi_status measure(const sweep *fit, double enough, leg *part)
{
    for (size_t i = 0; i < sizeof PROBES / sizeof *PROBES && part->error <= enough; ++i) {
        ball at;
        if (!ball_within(fit, part, PROBES[i], &at)) {
            part->error = HUGE_VAL;
            break;
        }
        blend_section section;
        blend_section rate;
        ssi_blend_evaluate(&part->span, PROBES[i], &section, &rate);
        part->deviation = greater(part->deviation, PROBE_EXCESS * section_miss(fit, part, &section, &at));
        probe_contact(fit, 0, &section, &rate, &at, part);
        probe_contact(fit, 1, &section, &rate, &at, part);
        part->error = greater(part->error, part->deviation);
        if (part->error <= enough && ssi_fillet_check_ball(fit->context, &at) != SSI_OK)
            return SSI_BAD_INPUT;
    }
    return SSI_OK;
}

static ssi_status fit_between(sweep *fit, const spine_sample *from, const spine_sample *to, int depth)
{
    const fillet_context *context = fit->context;
    spine_sample middle;
    const bool divisible = depth < MAX_DEPTH && fit->tries_left > 0 &&
                           to->t - from->t > SHORTEST_SPAN * context->tolerance &&
                           ssi_fillet_sample_spine_at(fit->path, (from->t + to->t) / 2, &from->at, &middle);
    const double allowed = divisible ? GOAL_SHARE * context->tolerance : context->tolerance;
    fit->tries_left -= fit->tries_left > 0;
    leg part = {.ends = {from, to}};
    part.error = interpolate(fit, &part) ? 0 : HUGE_VAL;
    ssi_status status = fillet_proceed(context);
    if (status == SSI_OK)
        status = measure(fit, allowed, &part);
    if (status != SSI_OK)
        return status;
    if (part.error <= allowed) {
        fit->deviation = greater(fit->deviation, part.deviation);
        fit->angle = greater(fit->angle, part.angle);
        return ARRAY_PUSH(&fit->memory, fit->spans, part.span) ? SSI_OK
                                                               : ssi_report(context->error, SSI_NO_MEMORY);
    }
    if (!divisible)
        return ssi_fail_at(context->error, SSI_INCOMPLETE, from->at.centre,
                           "the blend could not be fitted to within %g near " POINT_FORMAT,
                           context->tolerance, POINT_VALUES(from->at.centre));
    status = fit_between(fit, from, &middle, depth + 1);
    return status == SSI_OK ? fit_between(fit, &middle, to, depth + 1) : status;
}

/* The next sample as it is seen from the spans before it. */
static spine_sample approach(const fillet_path *path, const spine_sample *from, const spine_sample *next)
{
    spine_sample end = *next;
    for (int side = 0; side < 2; ++side) {
        end.at.on[side].span[0] = from->at.on[side].span[0];
        end.at.on[side].span[1] = from->at.on[side].span[1];
        ssi_ball_stand(path->tracks[side], &end.at.on[side]);
    }
    return end;
}

/* A blend that comes back to its start does so exactly, so that it has a seam. */
static void close_up(sweep *fit)
{
    const blend_section *first = &fit->spans.items[0].sections[0];
    blend_section *last = &fit->spans.items[fit->spans.count - 1].sections[SWEEP_DEGREE];
    double gap = 0;
    for (int i = 0; i <= ARC_PROBES; ++i)
        gap = greater(gap, distance(ssi_blend_point(first, (double)i / ARC_PROBES),
                                    ssi_blend_point(last, (double)i / ARC_PROBES)));
    if (gap > fit->context->tolerance / 2)
        return;
    for (int i = 0; i < SECTION_UV; ++i)
        last->values[i] = first->values[i];
    fit->deviation = greater(fit->deviation, gap);
}

static ssi_status fit_path(sweep *fit, ssi_blend *blend)
{
    const fillet_context *context = fit->context;
    spine_sample_list samples = {0};
    if (!ssi_fillet_sample_spine(fit->path, &fit->memory, &samples))
        return ssi_report(context->error, SSI_NO_MEMORY);
    fit->tries_left = SPANS_PER_SAMPLE * samples.count + SPARE_SPANS;
    for (size_t i = 0; i + 1 < samples.count; ++i) {
        const spine_sample end = approach(fit->path, &samples.items[i], &samples.items[i + 1]);
        const ssi_status status = fit_between(fit, &samples.items[i], &end, 0);
        if (status != SSI_OK)
            return status;
    }
    close_up(fit);
    /* Su x Sv points to the ball, as the spine runs along n0 x n1. */
    *blend = (ssi_blend){.reversed = context->fillet->sides[0] == SSI_BALL_BEHIND,
                         .deviation = fit->deviation,
                         .angle = fit->angle};
    return ssi_blend_join(fit->spans.items, fit->spans.count, 0, context->tolerance, &context->fillet->memory,
                          blend)
               ? SSI_OK
               : ssi_report(context->error, SSI_NO_MEMORY);
}

ssi_status ssi_fillet_sweep(const fillet_path *path, ssi_blend *blend)
{
    sweep fit = {.path = path,
                 .context = path->context,
                 .memory = ssi_arena_create(&path->context->scratch.allocator)};
    const ssi_status status = fit_path(&fit, blend);
    ssi_arena_release(&fit.memory);
    return status;
}
