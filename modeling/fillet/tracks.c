/* The offset of a support tears at each crease, and is dear to prepare. So a support is divided at its
 * creases, and each part is narrowed to the patches that lie within the ball's diameter of the other support.
 */
#include "kernel/brep/definition.h"
#include "kernel/surface/joints.h"
#include "kernel/surface/patch_tree.h"
#include "modeling/fillet/context.h"

#include <string.h>

/* In radii: the diameter, and a little more so that no spine comes near the border of a narrowed part. */
static const double BALL_REACH = 2.1;

/* The spans from first[d] up to, but not including, end[d]. */
typedef struct span_window {
    int first[2];
    int end[2];
} span_window;

typedef struct window_form {
    const ssi_surface *whole;
    int first[2];
} window_form;

static void evaluate_window(const ssi_surface *surface, const int span[2], const double uv[2], int order,
                            surface_jet *jet)
{
    const window_form *form = surface->form;
    form->whole->evaluate(form->whole, (const int[]){span[0] + form->first[0], span[1] + form->first[1]}, uv,
                          order, jet);
}

static bool narrow_axis(arena *memory, int first, int end, surface_axis *axis)
{
    const int spans = end - first;
    joint *joints = ssi_arena_copy(memory, axis->joints + first, (size_t)spans + 1, sizeof *joints);
    if (!joints)
        return false;
    if (spans < axis->spans)
        joints[0].kind = joints[spans].kind = JOINT_BORDER;
    axis->joints = joints;
    axis->spans = spans;
    return true;
}

/* A surface that refers to `whole`, and lies in its own arena. False when memory runs out. */
static bool fill_window(const ssi_surface *whole, const span_window *window, ssi_surface *part)
{
    const window_form form = {whole, {window->first[0], window->first[1]}};
    part->evaluate = evaluate_window;
    part->form = ssi_arena_copy(&part->memory, &form, 1, sizeof form);
    part->form_size = sizeof form;
    for (int d = 0; d < 2; ++d)
        if (!narrow_axis(&part->memory, window->first[d], window->end[d], &part->axes[d]))
            return false;
    const size_t row = (size_t)part->axes[1].spans * (size_t)surface_net_size(whole);
    part->nets = ssi_arena_take(&part->memory, (size_t)part->axes[0].spans, row * sizeof(vec4));
    if (part->memory.failed)
        return false;
    for (int i = 0; i < part->axes[0].spans; ++i)
        memcpy(part->nets + (size_t)i * row,
               surface_net(whole, (i + form.first[0]) * whole->axes[1].spans + form.first[1]),
               row * sizeof(vec4));
    if (!ssi_patch_tree_build(part))
        return false;
    ssi_joints_measure(part, 0);
    ssi_joints_measure(part, 1);
    return true;
}

static const ssi_surface *make_window(arena *memory, const ssi_surface *whole, const span_window *window)
{
    ssi_surface *part = ssi_arena_copy(memory, whole, 1, sizeof *whole);
    if (!part)
        return NULL;
    part->memory = *memory; /* It is lent, and taken back below. */
    const bool filled = fill_window(whole, window, part);
    *memory = part->memory;
    part->memory = ssi_arena_create(&memory->allocator);
    return filled ? part : NULL;
}

/* Whether a box, in the surface's own coordinates, comes near some patch below a node of its tree. */
static bool comes_near(const ssi_surface *surface, int node, box3 box, double reach)
{
    const box_node *at = &surface->tree[node];
    return boxes_within(at->box, box, reach) &&
           (at->child == 0 || comes_near(surface, at->child, box, reach) ||
            comes_near(surface, at->child + 1, box, reach));
}

/* Widens `found` to the patches below a node that lie in `window` and come near the other surface. */
static void gather_near(const ssi_surface *surface, int node, const ssi_surface *other, double reach,
                        const span_window *window, span_window *found)
{
    const box_node *at = &surface->tree[node];
    if (!comes_near(other, 0, box_moved(at->box, sub(surface->origin, other->origin)), reach))
        return;
    if (at->child != 0) {
        gather_near(surface, at->child, other, reach, window, found);
        gather_near(surface, at->child + 1, other, reach, window, found);
        return;
    }
    const int span[2] = {at->item / surface->axes[1].spans, at->item % surface->axes[1].spans};
    for (int d = 0; d < 2; ++d)
        if (span[d] < window->first[d] || span[d] >= window->end[d])
            return;
    for (int d = 0; d < 2; ++d) {
        found->first[d] = span[d] < found->first[d] ? span[d] : found->first[d];
        found->end[d] = span[d] >= found->end[d] ? span[d] + 1 : found->end[d];
    }
}

/* An analytic part stays analytic, so that its offset is exact. */
static ssi_status make_part(fillet_context *context, const ssi_face *face, const span_window *window,
                            const ssi_surface **part)
{
    const surface_axis *axes = face->surface->axes;
    *part = face->surface;
    if (window->end[0] - window->first[0] == axes[0].spans &&
        window->end[1] - window->first[1] == axes[1].spans)
        return SSI_OK;
    if (face->definition->type != SSI_DEFINITION_ANALYTIC) {
        *part = make_window(&context->scratch, face->surface, window);
        return *part ? SSI_OK : ssi_report(context->error, SSI_NO_MEMORY);
    }
    ssi_definition definition = *face->definition;
    for (int d = 0; d < 2; ++d) {
        definition.analytic.domain[d][0] = axes[d].joints[window->first[d]].at;
        definition.analytic.domain[d][1] = axes[d].joints[window->end[d]].at;
    }
    return ssi_definition_prepare(&context->scratch, &definition, part, context->error);
}

static ssi_status add_track(fillet_context *context, int side, const span_window *window)
{
    fillet_track track = {0};
    ssi_error cause = {0};
    ssi_status status = make_part(context, context->faces[side], window, &track.base);
    if (status != SSI_OK)
        return status;
    status = ssi_surface_create_offset(track.base, context->offsets[side], &context->fillet->options,
                                       &track.centres, &cause);
    if (status == SSI_BAD_INPUT) {
        const vec3 middle = track.base->origin;
        return ssi_fail_at(context->error, status, middle,
                           "radius: %g is too large for the curvature of the %s support, round " POINT_FORMAT
                           " (%s)",
                           context->radius, support_name(side), POINT_VALUES(middle), cause.message);
    }
    if (status == SSI_OK && ARRAY_PUSH(&context->scratch, context->tracks[side], track))
        return SSI_OK;
    ssi_surface_free(track.centres);
    return ssi_report(context->error, status == SSI_OK ? SSI_NO_MEMORY : status);
}

static ssi_status add_track_if_near(fillet_context *context, int side, const span_window *window)
{
    const ssi_face *face = context->faces[side];
    if (!face->surface->nets)
        return add_track(context, side, window);
    const ssi_surface *other = context->faces[1 - side]->surface;
    span_window near = {{window->end[0], window->end[1]}, {window->first[0], window->first[1]}};
    gather_near(face->surface, 0, other, BALL_REACH * context->radius + other->net_error, window, &near);
    if (near.first[0] >= near.end[0])
        return SSI_OK;
    return add_track(context, side, face->definition->type == SSI_DEFINITION_ANALYTIC ? window : &near);
}

static int next_crease(const ssi_surface *surface, int direction, int after)
{
    const surface_axis *axis = &surface->axes[direction];
    int index = surface->nets ? after + 1 : axis->spans;
    while (index < axis->spans && axis->joints[index].kind != JOINT_CREASE)
        ++index;
    return index;
}

ssi_status ssi_fillet_lay_tracks(fillet_context *context, int side)
{
    const ssi_surface *surface = context->faces[side]->surface;
    ssi_status status = SSI_OK;
    span_window window = {{0, 0}, {0, 0}};
    for (; status == SSI_OK && window.first[0] < surface->axes[0].spans; window.first[0] = window.end[0]) {
        window.end[0] = next_crease(surface, 0, window.first[0]);
        for (window.first[1] = 0; status == SSI_OK && window.first[1] < surface->axes[1].spans;
             window.first[1] = window.end[1]) {
            window.end[1] = next_crease(surface, 1, window.first[1]);
            status = fillet_proceed(context);
            if (status == SSI_OK)
                status = add_track_if_near(context, side, &window);
        }
    }
    return status;
}
