/* Exact curves and surfaces from a few points. */
#ifndef SSI_MODELING_EDIT_SHAPES_H
#define SSI_MODELING_EDIT_SHAPES_H

#include "kernel/curve/curve.h"

static inline ssi_analytic analytic_at(ssi_analytic_type type, vec3 origin, vec3 axis, vec3 ref)
{
    return (ssi_analytic){
        type, {origin.x, origin.y, origin.z}, {axis.x, axis.y, axis.z}, .ref = {ref.x, ref.y, ref.z}};
}

static inline ssi_shape line_between(vec3 from, vec3 to)
{
    const vec3 axis = unit(sub(to, from));
    return (ssi_shape){
        SSI_SHAPE_LINE, {from.x, from.y, from.z}, {axis.x, axis.y, axis.z}, .range = {0, distance(from, to)}};
}

/* The arc that a point makes as it turns by a positive angle about a unit axis. */
static inline ssi_shape arc_about(vec3 origin, vec3 axis, vec3 from, double angle)
{
    const vec3 centre = add_scaled(origin, dot(sub(from, origin), axis), axis);
    ssi_shape arc = {SSI_SHAPE_CIRCLE, .radius = distance(from, centre), .range = {0, angle}};
    arc.minor_radius = arc.radius;
    vec3_store(centre, arc.origin);
    vec3_store(axis, arc.axis);
    vec3_store(unit(sub(from, centre)), arc.ref);
    return arc;
}

/* From a to b about a unit axis, in [-pi, pi]. */
static inline double angle_about(vec3 axis, vec3 a, vec3 b)
{
    return atan2(dot(cross(a, b), axis), dot(a, b) - dot(a, axis) * dot(b, axis));
}

/* The same in (0, 2 pi]. */
static inline double positive_angle_about(vec3 axis, vec3 a, vec3 b)
{
    const double angle = angle_about(axis, a, b);
    return angle > 0 ? angle : angle + FULL_TURN;
}

/* The plane, cylinder or cone that a segment sweeps about a unit axis in its plane. Ends that differ by less
 * than `slack` in height or in radius are level or upright. */
static inline ssi_analytic turned_segment(vec3 origin, vec3 axis, vec3 from, vec3 to, double slack)
{
    const vec3 arm = sub(lerp(from, to, 0.5), origin);
    const vec3 centre = add_scaled(origin, dot(arm, axis), axis);
    const vec3 out = add_scaled(arm, -dot(arm, axis), axis);
    const double rise = dot(sub(to, from), axis);
    const double flare = dot(sub(to, from), unit(out));
    const ssi_analytic_type type = fabs(rise) <= slack    ? SSI_PLANE
                                   : fabs(flare) <= slack ? SSI_CYLINDER
                                                          : SSI_CONE;
    ssi_analytic surface = analytic_at(type, centre, axis, out);
    surface.radius = type == SSI_PLANE ? 0 : norm(out);
    surface.half_angle = type == SSI_CONE ? atan(flare / rise) : 0;
    return surface;
}

/* The sphere or torus that a circle sweeps likewise, on the sheet that holds its point `on`. */
static inline ssi_analytic turned_circle(vec3 origin, vec3 axis, vec3 centre, vec3 on, double slack)
{
    const vec3 foot = add_scaled(origin, dot(sub(centre, origin), axis), axis);
    const bool ball = distance(centre, foot) <= slack;
    const vec3 out = ball ? cross(cross(axis, sub(on, foot)), axis) : sub(centre, foot);
    ssi_analytic surface = analytic_at(ball ? SSI_SPHERE : SSI_TORUS, foot, axis, out);
    surface.radius = ball ? distance(on, centre) : norm(out);
    surface.minor_radius = ball ? 0 : distance(on, centre);
    const double v = atan2(dot(sub(on, centre), axis), dot(sub(on, centre), unit(out)));
    surface.domain[1][0] = ball ? 0 : v - ANGLE_SLACK;
    surface.domain[1][1] = ball ? 0 : v + ANGLE_SLACK;
    return surface;
}

#endif
