#include "bench/harness/nurbs_form.h"

#include "kernel/math/vector.h"

#include <string.h>

/* A plane curve. An analytic surface is the product of one along u and one along v. */
typedef struct profile {
    size_t degree;
    size_t count;
    double knots[MOST_ARC_KNOTS];
    double x[MOST_ARC_POINTS];
    double y[MOST_ARC_POINTS];
    double weights[MOST_ARC_POINTS];
} profile;

/* (offset + slope t, t) over the range. */
static profile line_profile(double offset, double slope, const double range[2])
{
    return (profile){.degree = 1,
                     .count = 2,
                     .knots = {range[0], range[0], range[1], range[1]},
                     .x = {offset + slope * range[0], offset + slope * range[1]},
                     .y = {range[0], range[1]},
                     .weights = {1, 1}};
}

/* (offset + radius cos t, radius sin t). The middle point of an arc of half-width h lies at radius / cos h
 * and weighs cos h. */
static profile arc_profile(double offset, double radius, const double range[2])
{
    const double width = range[1] - range[0];
    const size_t arcs = (size_t)clamp(ceil(width / (SSI_PI / 2)), 1, MOST_ARCS);
    const double half = width / (double)(2 * arcs);
    profile arc = {.degree = 2, .count = 2 * arcs + 1};
    for (size_t i = 0; i < arc.count; ++i) {
        const double angle = range[0] + (double)i * half;
        arc.weights[i] = i % 2 ? cos(half) : 1;
        arc.x[i] = offset + radius * cos(angle) / arc.weights[i];
        arc.y[i] = radius * sin(angle) / arc.weights[i];
        if (i % 2 == 0)
            arc.knots[i + 1] = arc.knots[i + 2] = angle;
    }
    arc.knots[0] = arc.knots[1];
    arc.knots[arc.count + 2] = arc.knots[arc.count + 1];
    return arc;
}

/* Distance from the axis, and height along it. */
static profile meridian(const ssi_analytic *analytic)
{
    const double *range = analytic->domain[1];
    if (analytic->type == SSI_SPHERE)
        return arc_profile(0, analytic->radius, range);
    if (analytic->type == SSI_TORUS)
        return arc_profile(analytic->radius, analytic->minor_radius, range);
    return line_profile(analytic->radius, analytic->type == SSI_CONE ? tan(analytic->half_angle) : 0, range);
}

static void convert_analytic(const ssi_analytic *analytic, nurbs_form *form)
{
    const vec3 z = unit(vec3_load(analytic->axis)), y = unit(cross(z, vec3_load(analytic->ref))),
               x = cross(y, z);
    const bool flat = analytic->type == SSI_PLANE;
    const profile u = flat ? line_profile(0, 0, analytic->domain[0]) : arc_profile(0, 1, analytic->domain[0]);
    const profile v = meridian(analytic);
    for (size_t i = 0; i < u.count; ++i) {
        for (size_t j = 0; j < v.count; ++j) {
            const vec3 local =
                flat ? (vec3){u.y[i], v.y[j], 0} : (vec3){u.x[i] * v.x[j], u.y[i] * v.x[j], v.y[j]};
            const vec3 offset = add_scaled(add_scaled(scale(x, local.x), local.y, y), local.z, z);
            vec3_store(add(vec3_load(analytic->origin), offset), form->points + 3 * (i * v.count + j));
            form->weights[i * v.count + j] = u.weights[i] * v.weights[j];
        }
    }
    memcpy(form->knots[0], u.knots, sizeof u.knots);
    memcpy(form->knots[1], v.knots, sizeof v.knots);
    form->nurbs = (ssi_nurbs){.degree = {u.degree, v.degree},
                              .count = {u.count, v.count},
                              .knots = {form->knots[0], form->knots[1]},
                              .points = form->points,
                              .weights = flat ? NULL : form->weights};
}

bool ssi_bench_nurbs_form(const ssi_definition *definition, nurbs_form *form)
{
    if (definition->type == SSI_DEFINITION_NURBS)
        form->nurbs = definition->nurbs;
    else if (definition->type == SSI_DEFINITION_ANALYTIC)
        convert_analytic(&definition->analytic, form);
    else
        return false;
    return true;
}
