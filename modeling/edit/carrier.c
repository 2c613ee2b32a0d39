#include "modeling/edit/carrier.h"

enum {
    FOOT_STEPS = 24
};

/* Of the tolerance. After so short a step, the next would be round-off. */
static const double LAST_STEP = 1e-2;

/* Of the way to the middle of a face's domain: where the normal at a pole is taken. */
static const double POLE_STEP = 1e-6;

static surface_jet continued_jet(const ssi_surface *surface, const double uv[2], int order)
{
    const int span[2] = {ssi_axis_span(&surface->axes[0], uv[0]), ssi_axis_span(&surface->axes[1], uv[1])};
    surface_jet jet;
    surface->evaluate(surface, span, uv, order, &jet);
    jet.point = add(jet.point, surface->origin);
    return jet;
}

surface_jet ssi_face_jet(const ssi_face *face, const double uv[2], int order)
{
    return continued_jet(face->surface, uv, order);
}

vec3 ssi_face_normal(const ssi_face *face, const double uv[2])
{
    surface_jet jet = ssi_face_jet(face, uv, 1);
    const double sides[2] = {norm(jet.du) * (face->domain[0][1] - face->domain[0][0]),
                             norm(jet.dv) * (face->domain[1][1] - face->domain[1][0])};
    if (lesser(sides[0], sides[1]) <= ANGLE_SLACK * greater(sides[0], sides[1])) {
        double inside[2];
        for (int d = 0; d < 2; ++d)
            inside[d] = uv[d] + POLE_STEP * ((face->domain[d][0] + face->domain[d][1]) / 2 - uv[d]);
        jet = ssi_face_jet(face, inside, 1);
    }
    return scale(unit(cross(jet.du, jet.dv)), face->reversed ? -1 : 1);
}

/* The unit vector along `arm`, or along `last` where that is too short to have a direction. */
static vec3 direction_or(vec3 arm, vec3 last, double tolerance)
{
    return unit(norm(arm) > tolerance || !(norm(last) > 0) ? arm : last);
}

static void analytic_foot(const carrier *surface, vec3 point, carrier_foot *foot)
{
    const analytic_form *form = &surface->form;
    const vec3 axis = form->frame.z;
    const vec3 arm = sub(point, form->centre);
    const vec3 last = foot->known ? sub(foot->point, form->centre) : form->frame.x;
    vec3 normal = axis;
    double height = dot(arm, axis);
    if (form->type == SSI_SPHERE) {
        normal = direction_or(arm, last, surface->tolerance);
        height = dot(arm, normal) - form->tube;
    } else if (form->type != SSI_PLANE) {
        const vec3 out = direction_or(across_axis(arm, axis), across_axis(last, axis), surface->tolerance);
        const vec3 from_rim = add_scaled(arm, -form->radius, out);
        normal = form->type == SSI_TORUS
                     ? direction_or(from_rim, add_scaled(last, -form->radius, out), surface->tolerance)
                     : unit(add_scaled(out, -form->slope, axis));
        height = dot(from_rim, normal) - (form->type == SSI_TORUS ? form->tube : 0);
    }
    *foot = (carrier_foot){add_scaled(point, -height, normal), scale(normal, surface->sign),
                           height * surface->sign, .known = true};
}

/* Newton's step on the squared distance, or Gauss's where that is not convex. */
static void foot_step(const surface_jet *jet, vec3 miss, double step[2])
{
    const double pull[2] = {dot(miss, jet->du), dot(miss, jet->dv)};
    const double first[3] = {dot(jet->du, jet->du), dot(jet->du, jet->dv), dot(jet->dv, jet->dv)};
    const double second[3] = {first[0] - dot(miss, jet->duu), first[1] - dot(miss, jet->duv),
                              first[2] - dot(miss, jet->dvv)};
    const double *form = second[0] > 0 && second[0] * second[2] > square(second[1]) ? second : first;
    const double determinant = form[0] * form[2] - square(form[1]);
    step[0] = (pull[0] * form[2] - pull[1] * form[1]) / determinant;
    step[1] = (pull[1] * form[0] - pull[0] * form[1]) / determinant;
}

/* Takes a step of at most a quarter of the domain, and stays within one more domain on either side. */
static bool advance(const carrier *surface, const double step[2], double uv[2])
{
    for (int d = 0; d < 2; ++d) {
        const double low = axis_low(&surface->surface->axes[d]);
        const double width = axis_high(&surface->surface->axes[d]) - low;
        uv[d] += clamp(step[d], -width / 4, width / 4);
        if (surface->period[d] > 0)
            uv[d] -= width * floor((uv[d] - low) / width);
        if (!(isfinite(step[d]) && uv[d] > low - width && uv[d] < low + 2 * width))
            return false;
    }
    return true;
}

/* The kernel's inversion stays within the domain, and a carrier goes on beyond it. */
static bool descend(const carrier *surface, vec3 point, const double start[2], carrier_foot *foot)
{
    double uv[2] = {start[0], start[1]};
    for (int i = 0; i < FOOT_STEPS; ++i) {
        const surface_jet jet = continued_jet(surface->surface, uv, 2);
        double step[2];
        foot_step(&jet, sub(point, jet.point), step);
        if (!watch_goes_on(surface->hook, 8 + (size_t)surface_net_size(surface->surface)) ||
            !advance(surface, step, uv))
            return false;
        if (norm(add_scaled(scale(jet.du, step[0]), step[1], jet.dv)) > LAST_STEP * surface->tolerance)
            continue;
        const vec3 du = add_scaled(add_scaled(jet.du, step[0], jet.duu), step[1], jet.duv);
        const vec3 dv = add_scaled(add_scaled(jet.dv, step[0], jet.duv), step[1], jet.dvv);
        const vec3 normal = scale(unit(cross(du, dv)), surface->sign);
        const double height = dot(sub(point, jet.point), normal);
        *foot = (carrier_foot){add_scaled(point, -height, normal), normal, height, {uv[0], uv[1]}, true};
        return true;
    }
    return false;
}

bool ssi_carrier_foot(const carrier *surface, vec3 point, carrier_foot *foot)
{
    if (!isfinite(point.x + point.y + point.z))
        return false;
    if (!surface->surface) {
        analytic_foot(surface, point, foot);
        return true;
    }
    if (foot->known && descend(surface, point, foot->uv, foot))
        return true;
    surface_chart chart = {.surface = surface->surface,
                           .period = {surface->period[0], surface->period[1]},
                           .tolerance = surface->tolerance,
                           .hook = surface->hook};
    ssi_surface_domain(surface->surface, chart.domain);
    double uv[2];
    (void)ssi_chart_invert(&chart, point, uv);
    return descend(surface, point, uv, foot);
}

/* The greatest principal curvature towards a unit normal is H + sqrt(H^2 - K). */
static double greatest_curvature(const surface_jet *jet, vec3 normal)
{
    const double first[3] = {dot(jet->du, jet->du), dot(jet->du, jet->dv), dot(jet->dv, jet->dv)};
    const double second[3] = {dot(normal, jet->duu), dot(normal, jet->duv), dot(normal, jet->dvv)};
    const double area = first[0] * first[2] - square(first[1]);
    const double mean = (first[0] * second[2] + first[2] * second[0] - 2 * first[1] * second[1]) / (2 * area);
    return mean + sqrt(greater(square(mean) - (second[0] * second[2] - square(second[1])) / area, 0));
}

double ssi_carrier_hollow_radius(const carrier *surface, const carrier_foot *foot, double side)
{
    const analytic_form *form = &surface->form;
    const vec3 normal = scale(foot->normal, side);
    double curvature = 0;
    if (surface->surface) {
        const surface_jet jet = continued_jet(surface->surface, foot->uv, 2);
        curvature = greatest_curvature(&jet, normal);
    } else if (form->type != SSI_PLANE) {
        const vec3 out = across_axis(sub(foot->point, form->centre), form->frame.z);
        if (form->type != SSI_SPHERE)
            curvature = -dot(normal, out) / dot(out, out);
        if (form->type == SSI_SPHERE || form->type == SSI_TORUS)
            curvature = greater(curvature, -side * surface->sign / form->tube);
    }
    return curvature > 0 ? 1 / curvature : HUGE_VAL;
}

carrier ssi_carrier_of_analytic(const ssi_definition *definition, vec3 on, vec3 normal, double tolerance)
{
    carrier made = {.definition = definition, .sign = 1, .tolerance = tolerance};
    (void)ssi_analytic_read(&definition->analytic, &made.form, NULL);
    carrier mirrored = made;
    mirrored.form.radius *= -1;
    mirrored.form.slope *= -1;
    carrier_foot feet[2] = {0};
    analytic_foot(&made, on, &feet[0]);
    analytic_foot(&mirrored, on, &feet[1]);
    const bool far = fabs(feet[1].height) + tolerance < fabs(feet[0].height);
    made = far ? mirrored : made;
    made.sign = dot(feet[far].normal, normal) < 0 ? -1 : 1;
    /* On the inner sheet of a spindle torus, Su x Sv points into the tube. */
    made.reversed = (made.sign < 0) != (far && made.form.type == SSI_TORUS);
    return made;
}

bool ssi_carrier_of_face(arena *memory, const ssi_face *face, double tolerance, carrier *made)
{
    const ssi_definition *definition = face->definition;
    ssi_definition exact = {.type = SSI_DEFINITION_ANALYTIC};
    if (definition->type != SSI_DEFINITION_ANALYTIC) {
        if (!ssi_recognise_surface(face, tolerance, &exact.analytic)) {
            const surface_chart chart = ssi_chart_of_surface(face->surface, tolerance, 0);
            *made = (carrier){definition,
                              face->reversed,
                              face->surface,
                              {chart.period[0], chart.period[1]},
                              .sign = face->reversed ? -1 : 1,
                              .tolerance = tolerance};
            return true;
        }
        definition = ssi_arena_copy(memory, &exact, 1, sizeof exact);
        if (!definition)
            return false;
    }
    const double uv[2] = {(face->domain[0][0] + face->domain[0][1]) / 2,
                          (face->domain[1][0] + face->domain[1][1]) / 2};
    *made = ssi_carrier_of_analytic(definition, ssi_face_jet(face, uv, 0).point, ssi_face_normal(face, uv),
                                    tolerance);
    return true;
}
