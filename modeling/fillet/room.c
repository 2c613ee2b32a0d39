#include "modeling/fillet/room.h"

#include "kernel/surface/analytic.h"
#include "ssi/query.h"

enum {
    SAMPLES_PER_SPAN = 4,
    CLEARANCE_STEPS = 24 /* Along a path. */
};

/* In tolerances. A ball on the guide may be off by one, so a shallower cut is no evidence. */
static const double LEAST_DEPTH = 4;

/* A part of the blend that moves at less than this share of the centre's speed has stopped. */
static const double STANDSTILL = 1e-6;

/* The offset's tangents are the support's under I - r W, for its shape operator W. So the eigenvalues of that
 * map are 1 - r k, for the principal curvatures k towards the ball. */
static double least_stretch(const ball_contact *contact)
{
    const vec3 *below = contact->tangents;
    const vec3 *above = contact->slopes;
    const vec3 area = cross(below[0], below[1]);
    const vec3 unit_area = scale(area, 1 / dot(area, area));
    const double product = dot(cross(above[0], above[1]), unit_area);
    const double mean = dot(add(cross(above[0], below[1]), cross(below[0], above[1])), unit_area) / 2;
    return mean - sqrt(greater(square(mean) - product, 0));
}

bool ssi_fillet_offset_folds(const ball_contact *contact)
{
    return contact->regular && !(least_stretch(contact) > 0);
}

ssi_status ssi_fillet_check_contact(const fillet_context *context, int side, const ball_contact *contact)
{
    if (!ssi_fillet_offset_folds(contact))
        return SSI_OK;
    return ssi_fail_at(
        context->error, SSI_BAD_INPUT, contact->point,
        "radius: %g is too large for the %s support, which curves with radius %.4g at " POINT_FORMAT,
        context->radius, support_name(side), context->radius / (1 - least_stretch(contact)),
        POINT_VALUES(contact->point));
}

/* The point of the arc at centre - r n advances at 1 + r K.n times the centre's speed, for the spine's
 * curvature vector K. The speeds of the two contacts give r K, in parts along the arc's bisector and chord.
 * Returns r |K| if the spine curves towards a point of the arc, where that speed is least; else 0. */
static double bend_towards_arc(const ball *at, const ball_motion *motion)
{
    const double gains[2] = {dot(motion->points[0], motion->centre) - 1,
                             dot(motion->points[1], motion->centre) - 1};
    const double cosine = norm(add(at->on[0].normal, at->on[1].normal)) / 2;
    const double sine = distance(at->on[0].normal, at->on[1].normal) / 2;
    const double outward = -(gains[0] + gains[1]) / (2 * cosine);
    const double sideways = (gains[0] - gains[1]) / (2 * sine);
    return fabs(sideways) * cosine < outward * sine ? hypot(outward, sideways) : 0;
}

ssi_status ssi_fillet_check_ball(const fillet_context *context, const ball *at)
{
    if (ssi_fillet_check_contact(context, 0, &at->on[0]) != SSI_OK ||
        ssi_fillet_check_contact(context, 1, &at->on[1]) != SSI_OK)
        return SSI_BAD_INPUT;
    ball_motion motion;
    const double bend = ssi_ball_motion(at, &motion) ? bend_towards_arc(at, &motion) : 0;
    if (bend < 1 - STANDSTILL)
        return SSI_OK;
    return ssi_fail_at(context->error, SSI_BAD_INPUT, at->centre,
                       "radius: %g is too large for the spine, which curves with radius %.4g at " POINT_FORMAT
                       ", so that the blend would fold",
                       context->radius, context->radius / bend, POINT_VALUES(at->centre));
}

ssi_status ssi_fillet_check_curvature(const fillet_path *path)
{
    const double *knots = path->spine->knots;
    ssi_status status = SSI_OK;
    for (size_t span = path->spine->degree; status == SSI_OK && span < path->spine->count; ++span) {
        const double low = greater(knots[span], path->range[0]);
        const double high = lesser(knots[span + 1], path->range[1]);
        for (int i = 0; status == SSI_OK && low < high && i < SAMPLES_PER_SPAN; ++i) {
            const ball at = ssi_ball_guess(path, low + (high - low) * (i + 0.5) / SAMPLES_PER_SPAN, NULL);
            status = ssi_fillet_check_ball(path->context, &at);
        }
    }
    return status;
}

static ssi_status check_clearance(const fillet_context *context, int side, vec3 centre)
{
    const ssi_face *face = context->faces[side];
    const double depth = LEAST_DEPTH * context->tolerance;
    ssi_closest nearest;
    double xyz[3];
    vec3_store(centre, xyz);
    const ssi_status status =
        ssi_closest_on_surface(face->surface, xyz, &context->fillet->options, &nearest, context->error);
    if (status != SSI_OK && status != SSI_INCOMPLETE)
        return status;
    if (nearest.distance >= context->radius - depth ||
        (!face->whole && ssi_face_locate(face, nearest.parameter, NULL) == SSI_OUTSIDE))
        return SSI_OK;
    return ssi_fail_at(context->error, SSI_BAD_INPUT, centre,
                       "radius: a ball of %g has no room at " POINT_FORMAT
                       ", where it cuts %.3g deep into another part of the %s support",
                       context->radius, POINT_VALUES(centre), context->radius - nearest.distance,
                       support_name(side));
}

/* A plane cannot come back to the ball, and a surface without nets would be fitted anew for each query. */
static bool needs_clearance(const ssi_face *face)
{
    const analytic_form *form = ssi_surface_analytic_form(face->surface);
    return form ? form->type != SSI_PLANE : face->surface->nets != NULL;
}

ssi_status ssi_fillet_check_path(const fillet_path *path)
{
    ssi_status status = ssi_fillet_check_curvature(path);
    for (int side = 0; side < 2; ++side)
        for (int i = 0;
             status == SSI_OK && needs_clearance(path->context->faces[side]) && i <= CLEARANCE_STEPS; ++i) {
            const double t = path->range[0] + (path->range[1] - path->range[0]) * i / CLEARANCE_STEPS;
            status = check_clearance(path->context, side, curve_point(path->spine, t));
        }
    return status;
}
