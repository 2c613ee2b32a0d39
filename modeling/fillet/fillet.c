/* Making a fillet: offset the supports, intersect the offsets, and follow each curve. */
#include "kernel/base/geometry_check.h"
#include "kernel/base/options.h"
#include "modeling/fillet/room.h"
#include "ssi/intersect.h"

/* In tolerances: a smaller ball could not be told from a sharp edge. */
static const double LEAST_RADIUS = 16;

/* Offsets that cross take far less work than this; those that take more are nearly tangent all along a curve.
 * A caller's own limit replaces it. */
enum {
    OFFSET_WORK = 300000,
    OFFSET_WORK_PER_PATCH = 768
};

/* The meeting of two tracks. The engine's operand A is track `first`, which makes curves run along n0 x n1.
 */
typedef struct meeting {
    fillet_context *context;
    const fillet_track *tracks[2];
    int first;
    ssi_result *result;
} meeting;

static fillet_path path_of(const meeting *pair, const ssi_graph_curve *curve)
{
    fillet_path path = {.context = pair->context,
                        .tracks = {pair->tracks[0], pair->tracks[1]},
                        .spine = &curve->curve,
                        .range = {curve_low(&curve->curve), curve_high(&curve->curve)}};
    path.pcurves[pair->first] = &curve->on_a;
    path.pcurves[1 - pair->first] = &curve->on_b;
    return path;
}

/* The engine or the fit may give up beside a fold of an offset, which is then the fault to name. */
static ssi_status blame_folds(const meeting *pair)
{
    for (size_t i = 0; i < ssi_result_curve_count(pair->result); ++i) {
        const fillet_path path = path_of(pair, ssi_result_curve(pair->result, i));
        if (ssi_fillet_check_curvature(&path) != SSI_OK)
            return SSI_BAD_INPUT;
    }
    return SSI_INCOMPLETE;
}

static ssi_status report_unresolved(const meeting *pair)
{
    const ssi_unresolved *region = ssi_result_unresolved(pair->result, 0);
    const ball_contact contact =
        ssi_ball_contact(pair->tracks[pair->first], (region->on_a[0][0] + region->on_a[0][1]) / 2,
                         (region->on_a[1][0] + region->on_a[1][1]) / 2);
    return ssi_fail_at(pair->context->error, SSI_INCOMPLETE, contact.centre,
                       "the spine could not be resolved near " POINT_FORMAT ": %s",
                       POINT_VALUES(contact.centre), region->reason);
}

/* Where the offsets touch, the supports are tangent and need no blend, or they hold the ball between them. */
static ssi_status check_tangent(const fillet_path *path)
{
    const ball at = ssi_ball_guess(path, (path->range[0] + path->range[1]) / 2, NULL);
    if (dot(at.on[0].normal, at.on[1].normal) > 0)
        return SSI_OK;
    return ssi_fail_at(path->context->error, SSI_BAD_INPUT, at.centre,
                       "radius: a ball of %g just fits between the supports at " POINT_FORMAT
                       ", so a blend could lie on either side of it",
                       path->context->radius, POINT_VALUES(at.centre));
}

static ssi_status intersect_tracks(meeting *pair)
{
    const fillet_context *context = pair->context;
    const ssi_surface *a = pair->tracks[pair->first]->centres;
    const ssi_surface *b = pair->tracks[1 - pair->first]->centres;
    ssi_options options = context->fillet->options;
    if ((!a->nets || !b->nets) && options.max_work == DEFAULT_MAX_WORK) {
        const int patches = a->axes[0].spans * a->axes[1].spans + b->axes[0].spans * b->axes[1].spans;
        options.max_work = OFFSET_WORK + OFFSET_WORK_PER_PATCH * (size_t)patches;
    }
    const ssi_status status = ssi_intersect(a, b, &options, &pair->result, context->error);
    return status == SSI_INCOMPLETE ? report_unresolved(pair) : status;
}

static ssi_status roll_on_tracks(fillet_context *context, const fillet_track *a, const fillet_track *b)
{
    meeting pair = {context, {a, b}, context->offsets[0] * context->offsets[1] < 0, NULL};
    ssi_status status = intersect_tracks(&pair);
    for (size_t i = 0; status == SSI_OK && i < ssi_result_curve_count(pair.result); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(pair.result, i);
        const fillet_path path = path_of(&pair, curve);
        status = curve->contact == SSI_CONTACT_TRANSVERSAL ? ssi_fillet_follow(&path) : check_tangent(&path);
    }
    if (status == SSI_INCOMPLETE)
        status = blame_folds(&pair);
    ssi_result_free(pair.result);
    return status;
}

static void tell_progress(const ssi_options *given, double fraction)
{
    if (given->progress)
        given->progress(given->user, fraction);
}

static ssi_status roll(fillet_context *context, const ssi_options *hooks)
{
    ssi_status status = ssi_fillet_lay_tracks(context, 0);
    if (status == SSI_OK)
        status = ssi_fillet_lay_tracks(context, 1);
    for (int side = 0; side < 2; ++side)
        for (size_t i = 0; status == SSI_OK && i < context->tracks[side].count; ++i)
            if (!context->tracks[side].items[i].centres->nets)
                status = ssi_fillet_check_folds(context, side, &context->tracks[side].items[i]);
    const size_t columns = context->tracks[1].count;
    const size_t pairs = context->tracks[0].count * columns;
    for (size_t i = 0; status == SSI_OK && i < pairs; ++i) {
        tell_progress(hooks, (double)i / (double)pairs);
        status = roll_on_tracks(context, &context->tracks[0].items[i / columns],
                                &context->tracks[1].items[i % columns]);
    }
    if (status == SSI_OK)
        status = ssi_fillet_round_edges(context);
    if (status != SSI_OK)
        return status;
    tell_progress(hooks, 1);
    return context->fillet->blends.count ? ssi_report(context->error, SSI_OK)
                                         : ssi_fillet_report_no_place(context);
}

static ssi_status fill_fillet(ssi_fillet *fillet, const ssi_options *hooks, ssi_error *error)
{
    fillet_context context = {.fillet = fillet,
                              .scratch = ssi_arena_create(&fillet->memory.allocator),
                              .error = error,
                              .radius = fillet->radius,
                              .tolerance = fillet->options.tolerance};
    for (int side = 0; side < 2; ++side) {
        context.faces[side] = &fillet->supports->faces[side];
        context.offsets[side] = context.faces[side]->reversed == (fillet->sides[side] == SSI_BALL_BEHIND)
                                    ? context.radius
                                    : -context.radius;
    }
    const ssi_status status = roll(&context, hooks);
    for (int side = 0; side < 2; ++side)
        for (size_t i = 0; i < context.tracks[side].count; ++i)
            ssi_surface_free(context.tracks[side].items[i].centres);
    ssi_arena_release(&context.scratch);
    return status;
}

static ssi_status check_call(const ssi_model *supports, double radius, const ssi_ball_side sides[2],
                             ssi_error *error)
{
    if (!supports || !sides)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", supports ? "sides" : "supports");
    if (supports->face_count != 2)
        return ssi_fail(error, SSI_BAD_INPUT, "supports: a fillet needs two faces, not %zu",
                        supports->face_count);
    for (int side = 0; side < 2; ++side)
        if (sides[side] != SSI_BALL_IN_FRONT && sides[side] != SSI_BALL_BEHIND)
            return ssi_fail(error, SSI_BAD_INPUT, "sides[%d]: %d is not a side", side, (int)sides[side]);
    return ssi_check_positive(radius, "radius", error);
}

/* The calls below derive their other lengths from the tolerance. */
static ssi_options inner_options(const ssi_options *read, const ssi_allocator *allocator)
{
    return (ssi_options){.size = sizeof(ssi_options),
                         .tolerance = read->tolerance,
                         .allocator = allocator,
                         .cancel = read->cancel,
                         .user = read->user,
                         .max_work = read->max_work};
}

ssi_status ssi_fillet_create(const ssi_model *supports, double radius, const ssi_ball_side sides[2],
                             const ssi_options *options, ssi_fillet **fillet, ssi_error *error)
{
    if (!fillet)
        return ssi_fail(error, SSI_BAD_INPUT, "fillet: is NULL");
    *fillet = NULL;
    if (check_call(supports, radius, sides, error) != SSI_OK)
        return SSI_BAD_INPUT;
    const double reach =
        greater(ssi_surface_reach(supports->faces[0].surface), ssi_surface_reach(supports->faces[1].surface));
    ssi_options read;
    if (ssi_read_options(options, reach + radius, &read, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (radius < LEAST_RADIUS * read.tolerance)
        return ssi_fail(error, SSI_BAD_INPUT,
                        "radius: %g is too small for the tolerance, %g; the least is %g", radius,
                        read.tolerance, LEAST_RADIUS * read.tolerance);
    arena memory = ssi_arena_create(read.allocator);
    ssi_fillet *made = ssi_arena_take(&memory, 1, sizeof *made);
    if (!made)
        return ssi_report(error, SSI_NO_MEMORY);
    *made =
        (ssi_fillet){.memory = memory, .supports = supports, .radius = radius, .sides = {sides[0], sides[1]}};
    made->options = inner_options(&read, &made->memory.allocator);
    const ssi_status status = fill_fillet(made, &read, error);
    if (status == SSI_OK)
        *fillet = made;
    else
        ssi_fillet_free(made);
    return status;
}

void ssi_fillet_free(ssi_fillet *fillet)
{
    if (fillet)
        ssi_arena_release(&fillet->memory);
}

size_t ssi_fillet_blend_count(const ssi_fillet *fillet)
{
    return fillet->blends.count;
}

const ssi_blend *ssi_fillet_blend(const ssi_fillet *fillet, size_t index)
{
    return index < fillet->blends.count ? &fillet->blends.items[index] : NULL;
}
