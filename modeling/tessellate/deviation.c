/* Points of a surface, with the size of triangle that its curvature allows there. */
#include "modeling/tessellate/deviation.h"

#include "kernel/brep/model.h"

/* Where a feature is smaller than the chord tolerance, the normal may turn this far along a triangle's edge.
 */
static const double EDGE_TURN = SSI_PI / 3;

/* No curvature asks for an edge shorter than this many chord tolerances or, on a small face, this share of
 * its size. */
static const double SHORTEST_EDGE = 2;
static const double SHORTEST_SHARE = 1.0 / 16;

/* Where nothing bends, edges may be this many times the face's size. It only keeps the metric definite. */
static const double FLAT_REACH = 4;

/* A tangent plane this much smaller than the face, over the whole domain, belongs to a pole. Its normal and
 * curvatures are then taken a share POLE_STEP of the way to the middle of the domain. */
static const double POLE_AREA = 1e-9;
static const double POLE_STEP = 1e-4;

/* A point within this share of the domain from a crease is on it. */
static const double CREASE_WIDTH = 1e-7;

static double domain_width(const face_surface *surface, int direction)
{
    return surface->domain[direction][1] - surface->domain[direction][0];
}

static double domain_middle(const face_surface *surface, int direction)
{
    return (surface->domain[direction][0] + surface->domain[direction][1]) / 2;
}

static bool is_inner_crease(const face_surface *surface, int direction, const joint *line)
{
    const double margin = CREASE_WIDTH * domain_width(surface, direction);
    return line->kind == JOINT_CREASE && line->at > surface->domain[direction][0] + margin &&
           line->at < surface->domain[direction][1] - margin;
}

face_surface ssi_face_surface_create(const ssi_face *face, double chord)
{
    face_surface made = {.surface = face->surface, .chord = chord, .size = box_diagonal(face_box(face))};
    made.shortest = lesser(SHORTEST_EDGE * chord, SHORTEST_SHARE * made.size);
    for (int direction = 0; direction < 2; ++direction) {
        const surface_axis *axis = &face->surface->axes[direction];
        made.domain[direction][0] = face->domain[direction][0];
        made.domain[direction][1] = face->domain[direction][1];
        for (int i = 1; i < axis->spans; ++i)
            made.creased |= is_inner_crease(&made, direction, &axis->joints[i]);
    }
    /* A crease in an analytic surface is a point on its axis, beyond which the closed forms change sign. */
    made.form = made.creased ? NULL : ssi_surface_analytic_form(face->surface);
    if (made.form) {
        const double v = domain_middle(&made, 1);
        const bool round = made.form->type == SSI_SPHERE || made.form->type == SSI_TORUS;
        made.axis_side =
            copysign(1, made.form->radius + (round ? made.form->tube * cos(v) : made.form->slope * v));
    }
    return made;
}

joint_window ssi_crease_window(const face_surface *surface, const double uv[2])
{
    joint_window window;
    for (int direction = 0; direction < 2; ++direction) {
        const surface_axis *axis = &surface->surface->axes[direction];
        int *ends = window.joints[direction];
        ends[0] = surface->creased ? ssi_axis_span(axis, uv[direction]) : 0;
        ends[1] = surface->creased ? ends[0] + 1 : axis->spans;
        while (ends[0] > 0 && axis->joints[ends[0]].kind != JOINT_CREASE)
            --ends[0];
        while (ends[1] < axis->spans && axis->joints[ends[1]].kind != JOINT_CREASE)
            ++ends[1];
    }
    return window;
}

void ssi_face_surface_evaluate(face_surface *surface, const joint_window *window, const double uv[2],
                               int order, surface_jet *jet)
{
    double at[2];
    for (int direction = 0; direction < 2; ++direction) {
        const surface_axis *axis = &surface->surface->axes[direction];
        const int first = window ? window->joints[direction][0] : 0;
        const int last = window ? window->joints[direction][1] : axis->spans;
        int span = surface->span[direction];
        at[direction] = clamp(uv[direction], axis->joints[first].at, axis->joints[last].at);
        if (span < first || at[direction] < axis->joints[span].at ||
            at[direction] > axis->joints[span + 1].at)
            span = ssi_axis_span(axis, at[direction]);
        surface->span[direction] = span < last ? span : last - 1;
    }
    surface->surface->evaluate(surface->surface, surface->span, at, order, jet);
}

/* One over the square of the longest edge along a curvature k. A chord of length L sags by k L^2 / 8. */
static double edge_density(const face_surface *surface, double curvature)
{
    const double wanted = greater(fabs(curvature) / (8 * surface->chord), square(curvature / EDGE_TURN));
    return greater(lesser(wanted, 1 / square(surface->shortest)), 1 / square(FLAT_REACH * surface->size));
}

/* In an orthonormal basis of the tangent plane, Su = (a, 0) and Sv = (b, c). There the shape operator has
 * each of its two curvatures replaced by its edge density, and the result is taken back to (u, v). */
static metric size_metric(const face_surface *surface, const surface_jet *jet, vec3 normal, double area)
{
    const double a = norm(jet->du);
    const double b = dot(jet->du, jet->dv) / a;
    const double c = area / a;
    const double skew = b / a;
    const metric bend = {dot(jet->duu, normal), dot(jet->duv, normal), dot(jet->dvv, normal)};
    const metric shape = {bend.uu / (a * a), (bend.uv - skew * bend.uu) / (a * c),
                          (bend.vv - skew * (2 * bend.uv - skew * bend.uu)) / (c * c)};
    const double mean = (shape.uu + shape.vv) / 2;
    const double spread = sqrt(square((shape.uu - shape.vv) / 2) + square(shape.uv));
    const double high = edge_density(surface, mean + spread);
    const double low = edge_density(surface, mean - spread);
    const double slope = spread > 0 ? (high - low) / (2 * spread) : 0;
    const metric local = {(high + low) / 2 + slope * (shape.uu - mean), slope * shape.uv,
                          (high + low) / 2 + slope * (shape.vv - mean)};
    return (metric){a * a * local.uu, a * (b * local.uu + c * local.uv),
                    b * b * local.uu + 2 * b * c * local.uv + c * c * local.vv};
}

spot ssi_face_surface_spot(face_surface *surface, const double uv[2])
{
    surface_jet jet;
    ssi_face_surface_evaluate(surface, NULL, uv, face_surface_is_flat(surface) ? 1 : 2, &jet);
    spot made = {.uv = {uv[0], uv[1]}, .point = jet.point, .normal = cross(jet.du, jet.dv), .pole = NONE};
    if (face_surface_is_flat(surface)) {
        made.size = (metric){1, 0, 1};
        return made;
    }
    const double widths[2] = {domain_width(surface, 0), domain_width(surface, 1)};
    if (!(norm(made.normal) * widths[0] * widths[1] > POLE_AREA * square(surface->size))) {
        double beside[2];
        for (int direction = 0; direction < 2; ++direction)
            beside[direction] =
                uv[direction] + POLE_STEP * (domain_middle(surface, direction) - uv[direction]);
        ssi_face_surface_evaluate(surface, NULL, beside, 2, &jet);
        made.normal = cross(jet.du, jet.dv);
    }
    const double area = norm(made.normal);
    made.normal = unit(made.normal);
    made.size = size_metric(surface, &jet, made.normal, area);
    if (!isfinite(made.size.uu + made.size.uv + made.size.vv))
        made.size = (metric){1 / square(widths[0]), 0, 1 / square(widths[1])};
    return made;
}

int ssi_crease_at(const face_surface *surface, int direction, double at)
{
    const surface_axis *axis = &surface->surface->axes[direction];
    const int span = ssi_axis_span(axis, at);
    for (int i = span; i <= span + 1; ++i)
        if (is_inner_crease(surface, direction, &axis->joints[i]) &&
            fabs(at - axis->joints[i].at) <= CREASE_WIDTH * domain_width(surface, direction))
            return i;
    return NONE;
}

bool ssi_reaches_crease(const face_surface *surface, int direction, double from, double to, double *at)
{
    const surface_axis *axis = &surface->surface->axes[direction];
    const double width = CREASE_WIDTH * domain_width(surface, direction);
    const int step = to > from ? 1 : -1;
    for (int i = ssi_axis_span(axis, from); i >= 0 && i <= axis->spans; i += step) {
        const joint *line = &axis->joints[i];
        if ((line->at - to) * step > width)
            break;
        if ((line->at - from) * step > width && is_inner_crease(surface, direction, line)) {
            *at = fabs(line->at - to) <= width ? to : line->at;
            return true;
        }
    }
    return false;
}
