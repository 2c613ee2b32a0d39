/* A blend is a cylinder or a torus if its first section is merely moved along a line or turned about an axis.
 * A few of its points propose that motion, and samples in every span test it. */
#include "fitting/shape.h"
#include "kernel/surface/revolve.h"
#include "modeling/fillet/context.h"

enum {
    SAMPLES_PER_SPAN = 8
};

/* Of the tolerance: how far the exact surface may lie from the fitted one. */
static const double EXACT_SHARE = 0.25;

/* For a cylinder, z runs along the spine from its start. For a torus it is the axis, and the spine starts at
 * origin + radius x. */
typedef struct motion {
    vec3 origin;
    axis_frame frame;
    double radius; /* 0 for a cylinder. */
} motion;

static motion slide_along(const ssi_blend *blend)
{
    const vec3 start = curve_end(&blend->spine, 0);
    const vec3 z = unit(sub(curve_end(&blend->spine, 1), start));
    const vec3 y = unit(cross(z, sub(curve_end(&blend->contacts[0], 0), start)));
    return (motion){start, {cross(y, z), y, z}, 0};
}

/* The knot nearest to a share of the way along, where the fit has no error; or that place itself. */
static double exact_parameter(const ssi_spline *spine, double share)
{
    const double wanted = curve_parameter(spine, share);
    double best = wanted;
    double least = (curve_high(spine) - curve_low(spine)) / 8;
    for (size_t i = spine->degree; i < spine->count; ++i)
        if (fabs(spine->knots[i] - wanted) < least) {
            least = fabs(spine->knots[i] - wanted);
            best = spine->knots[i];
        }
    return best;
}

/* The circle through p, p + a and p + b has its centre at p + (a.a b - b.b a) x n / 2 n.n, for n = a x b. */
static motion turn_along(const ssi_blend *blend)
{
    const ssi_spline *spine = &blend->spine;
    const vec3 start = curve_end(spine, 0);
    const vec3 a = sub(curve_point(spine, exact_parameter(spine, 0.3)), start);
    const vec3 b = sub(curve_point(spine, exact_parameter(spine, 0.7)), start);
    const vec3 n = cross(a, b);
    const vec3 inward = scale(cross(sub(scale(b, dot(a, a)), scale(a, dot(b, b))), n), 0.5 / dot(n, n));
    const vec3 x = unit(scale(inward, -1));
    return (motion){add(start, inward), {x, cross(unit(n), x), unit(n)}, norm(inward)};
}

/* The coordinates that the motion keeps: (x, y) across a cylinder, and (distance from the axis, z) on a
 * torus. */
static vec3 kept_coordinates(const motion *move, vec3 point)
{
    const vec3 from_origin = sub(point, move->origin);
    const double x = dot(from_origin, move->frame.x);
    const double y = dot(from_origin, move->frame.y);
    return move->radius > 0 ? (vec3){hypot(x, y) - move->radius, dot(from_origin, move->frame.z), 0}
                            : (vec3){x, y, 0};
}

/* How far a curve strays from the path that the motion gives its start. */
static double stray(const motion *move, const ssi_spline *curve)
{
    const vec3 start = kept_coordinates(move, curve_end(curve, 0));
    double worst = 0;
    for (size_t span = curve->degree; span < curve->count; ++span)
        for (int i = 1; curve_has_span(curve, span) && i <= SAMPLES_PER_SPAN; ++i) {
            const double *knots = curve->knots + span;
            const vec3 point = curve_point(curve, knots[0] + (knots[1] - knots[0]) * i / SAMPLES_PER_SPAN);
            worst = greater(worst, distance(kept_coordinates(move, point), start));
        }
    return worst;
}

/* The rising range of angles, less than a half turn, between the contacts of the first section. */
static void arc_range(const motion *move, const ssi_blend *blend, double range[2])
{
    const vec3 a = kept_coordinates(move, curve_end(&blend->contacts[0], 0));
    const vec3 b = kept_coordinates(move, curve_end(&blend->contacts[1], 0));
    const double turn = atan2(cross(a, b).z, dot(a, b));
    const vec3 first = turn > 0 ? a : b;
    range[0] = atan2(first.y, first.x);
    range[1] = range[0] + fabs(turn);
}

static double spine_extent(const motion *move, const ssi_spline *spine, double tolerance)
{
    const vec3 end = sub(curve_end(spine, 1), move->origin);
    if (move->radius == 0)
        return norm(end);
    if (distance(curve_end(spine, 0), curve_end(spine, 1)) <= tolerance)
        return FULL_TURN;
    const double angle = atan2(dot(end, move->frame.y), dot(end, move->frame.x));
    return angle > 0 ? angle : angle + FULL_TURN;
}

static ssi_analytic describe(const fillet_context *context, const motion *move, const ssi_blend *blend)
{
    const bool torus = move->radius > 0;
    ssi_analytic surface = {.type = torus ? SSI_TORUS : SSI_CYLINDER,
                            .radius = torus ? move->radius : context->radius,
                            .minor_radius = torus ? context->radius : 0};
    vec3_store(move->origin, surface.origin);
    vec3_store(move->frame.z, surface.axis);
    vec3_store(move->frame.x, surface.ref);
    arc_range(move, blend, surface.domain[torus]);
    surface.domain[!torus][1] = spine_extent(move, &blend->spine, context->tolerance);
    return surface;
}

void ssi_fillet_simplify(const fillet_context *context, ssi_blend *blend)
{
    const double allowed = EXACT_SHARE * context->tolerance;
    const ssi_shape_type shape = ssi_recognise_shape(&blend->spine, allowed).type;
    if (shape != SSI_SHAPE_LINE && shape != SSI_SHAPE_CIRCLE)
        return;
    const motion move = shape == SSI_SHAPE_LINE ? slide_along(blend) : turn_along(blend);
    const double spine_stray = stray(&move, &blend->spine);
    const double contact_stray =
        greater(stray(&move, &blend->contacts[0]), stray(&move, &blend->contacts[1]));
    const double deviation = blend->deviation + greater(spine_stray, contact_stray);
    if (!(greater(spine_stray, contact_stray) <= allowed && deviation <= context->tolerance))
        return;
    blend->surface =
        (ssi_definition){.type = SSI_DEFINITION_ANALYTIC, .analytic = describe(context, &move, blend)};
    blend->reversed = !blend->reversed; /* These surfaces' normals point away from the ball. */
    blend->deviation = deviation;
    blend->angle = greater(blend->angle, (spine_stray + contact_stray) / context->radius);
}
