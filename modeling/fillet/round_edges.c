/* The offset of a support tears at a crease, so the blends on its two sides stop short of each other. Between
 * them the ball rolls round the crease, as it does round an edge of a solid. */
#include "modeling/blend/strip.h"
#include "modeling/fillet/context.h"

enum {
    TILT_PROBES = 17
};

/* The greatest error may exceed the greatest at the probes by this factor. */
static const double PROBE_EXCESS = 1.25;

/* In radii. The balls on the two sides of a sharp edge are about a diameter apart, and more if it leans. */
static const double PIVOT_REACH = 4;

/* In tolerances, as ssi_blend_join() takes them: the derivatives at a joint come from differences. */
static const double JOINT_NOISE = 16;

/* The line of a support on which one end of a blend lies, if that is a crease or a seam; else -1. Both lines
 * of a seam are 0. */
static int crease_at(const fillet_context *context, const ssi_blend *blend, int end, int side, int direction)
{
    const surface_axis *axis = &context->faces[side]->surface->axes[direction];
    const vec3 tip = curve_end(&blend->pcurves[side], end);
    for (int i = 0; i <= axis->spans; ++i)
        if ((axis->joints[i].kind == JOINT_CREASE || axis->joints[i].kind == JOINT_SEAM) &&
            axis->joints[i].at == (direction ? tip.y : tip.x))
            return i % axis->spans;
    return -1;
}

/* The blend that starts nearest to the end of one, on the same crease; NULL if there is none, or if one
 * starts just there. */
static const ssi_blend *blend_beyond(const fillet_context *context, const ssi_blend *blend, int side,
                                     int direction)
{
    const ssi_fillet *fillet = context->fillet;
    const int line = crease_at(context, blend, 1, side, direction);
    const ssi_blend *best = NULL;
    double least = PIVOT_REACH * context->radius;
    for (const ssi_blend *other = fillet->blends.items; line >= 0 && other != ARRAY_END(fillet->blends);
         ++other) {
        const double gap = distance(curve_end(&other->spine, 0), curve_end(&blend->spine, 1));
        if (gap <= fillet_sewing_gap(fillet))
            return NULL;
        if (gap < least && !other->pivots[0] && !other->pivots[1] &&
            crease_at(context, other, 0, side, direction) == line) {
            least = gap;
            best = other;
        }
    }
    return best;
}

/* The supports face away from the ball, so that the roller heads the way of the spines. */
static roller make_roller(const fillet_context *context, watch *hook)
{
    roller tool = {.may_fold = true, .keeps_parameters = true, context->radius, -1, context->tolerance, hook};
    for (int side = 0; side < 2; ++side)
        tool.supports[side].surface = (carrier){.surface = context->faces[side]->surface,
                                                .sign = context->offsets[side] > 0 ? -1 : 1,
                                                .tolerance = context->tolerance,
                                                .hook = hook};
    return tool;
}

static bool pose_at_end(const roller *tool, const ssi_blend *blend, int end, roller_pose *pose)
{
    *pose =
        (roller_pose){curve_end(&blend->spine, end),
                      .heading = unit(spline_tangent(&blend->spine, curve_parameter(&blend->spine, end)))};
    for (int side = 0; side < 2; ++side) {
        const vec3 uv = curve_end(&blend->pcurves[side], end);
        pose->contacts[side] = (carrier_foot){.uv = {uv.x, uv.y}, .known = true};
    }
    return ssi_roller_settle(tool, pose->centre, pose->heading, pose);
}

static bool stays_on_face(const ssi_face *face, const blend_strip *strip, int side)
{
    for (size_t i = 1; i < strip->starts.count; ++i)
        if (ssi_face_locate(face, strip->starts.items[i].uv[side], NULL) == SSI_OUTSIDE)
            return false;
    return true;
}

/* Between a strip and the ball, along one contact. */
static double greatest_tilt(const blend_strip *strip, int side)
{
    double tilt = 0;
    for (size_t i = 0; i < strip->spans.count * TILT_PROBES; ++i) {
        blend_section section, rate;
        ssi_blend_evaluate(&strip->spans.items[i / TILT_PROBES],
                           (double)(i % TILT_PROBES) / (TILT_PROBES - 1), &section, &rate);
        const vec3 point = spatial_part(section.values[side * ARC_DEGREE]);
        const vec3 normal = cross(spatial_part(rate.values[side * ARC_DEGREE]),
                                  sub(dehomogenise(section.values[1 + side]), point));
        tilt = greater(
            tilt, norm(cross(unit(normal), unit(sub(spatial_part(section.values[SECTION_CENTRE]), point)))));
    }
    return PROBE_EXCESS * tilt;
}

/* False when memory runs out. */
static bool keep_strip(const fillet_context *context, const blend_strip *strip, int side)
{
    ssi_fillet *fillet = context->fillet;
    ssi_blend blend = {.reversed = fillet->sides[0] == SSI_BALL_BEHIND,
                       .deviation = PROBE_EXCESS * strip->deviation,
                       .angle = greatest_tilt(strip, !side),
                       .pivots = {side == 0, side == 1}};
    if (!ssi_blend_join(strip->spans.items, strip->spans.count, 0, JOINT_NOISE * context->tolerance,
                        &fillet->memory, &blend))
        return false;
    ssi_fillet_simplify(context, &blend);
    return ARRAY_PUSH(&fillet->memory, fillet->blends, blend);
}

/* A ball that leaves the other support on its way round adds nothing. False when memory runs out. */
static bool round_crease(fillet_context *context, size_t index, int side, int direction, watch *hook)
{
    const ssi_blend *blend = &context->fillet->blends.items[index];
    const ssi_blend *next = blend_beyond(context, blend, side, direction);
    if (!next)
        return true;
    roller tool = make_roller(context, hook);
    const vec3 tip = curve_end(&blend->pcurves[side], 1);
    tool.supports[side].is_pivot = true;
    tool.supports[side].along = !direction;
    tool.supports[side].level = direction ? tip.y : tip.x;
    roller_pose ends[2];
    blend_strip strips[2];
    size_t count = pose_at_end(&tool, blend, 1, &ends[0]) && pose_at_end(&tool, next, 0, &ends[1])
                       ? ssi_strips_round_pivot(&tool, ends, &context->scratch, strips)
                       : 0;
    for (size_t i = 0; i < count; ++i)
        count = stays_on_face(context->faces[!side], &strips[i], !side) ? count : 0;
    for (size_t i = 0; i < count; ++i)
        if (!keep_strip(context, &strips[i], side))
            return false;
    return !context->scratch.failed;
}

ssi_status ssi_fillet_round_edges(fillet_context *context)
{
    ssi_fillet *fillet = context->fillet;
    watch hook = ssi_watch(&fillet->options);
    bool fits = true;
    for (size_t i = 0, count = fillet->blends.count; i < 4 * count && fits; ++i)
        fits = round_crease(context, i / 4, (int)(i % 2), (int)(i / 2 % 2), &hook);
    return ssi_report(context->error, watch_status(&hook, fits ? SSI_OK : SSI_NO_MEMORY));
}
