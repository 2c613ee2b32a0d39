/* The carrier of a face is its surface, continued beyond the face and beyond its own domain. Local operations
 * see it as a signed distance, so that every point and curve that they need solves a few such equations. */
#ifndef SSI_MODELING_EDIT_CARRIER_H
#define SSI_MODELING_EDIT_CARRIER_H

#include "kernel/brep/chart.h"
#include "kernel/surface/invert.h"

typedef struct carrier {
    const ssi_definition *definition;
    bool reversed;              /* The face's normal is -(Su x Sv) of the definition. */
    const ssi_surface *surface; /* NULL if `form` serves instead. */
    double period[2];           /* Of a closed direction of `surface`, else 0. */
    analytic_form form;         /* In model coordinates, with the face's profile on the positive side of the
                                   axis. */
    double sign;                /* Turns the form's or the surface's own normal into the face's. */
    double tolerance;
    watch *hook; /* Optional. */
} carrier;

/* The point of a carrier that is nearest to another. Start from zero; a foot then guides the next search. */
typedef struct carrier_foot {
    vec3 point;
    vec3 normal;   /* The face's, as a unit vector. */
    double height; /* Of the other point, along the normal. */
    double uv[2];  /* Only on a free-form surface. */
    bool known;
} carrier_foot;

/* A free-form face that is a plane, cylinder, cone, sphere or torus within the tolerance gets that as its
 * carrier, with a definition in `memory`. False when that runs out. */
bool ssi_carrier_of_face(arena *memory, const ssi_face *face, double tolerance, carrier *made);

/* The carrier of a valid analytic definition, whose normal at the point `on` is near to `normal`. */
carrier ssi_carrier_of_analytic(const ssi_definition *definition, vec3 on, vec3 normal, double tolerance);

/* Where many feet are equally near, as from the axis of a cylinder, the one towards the last foot is taken.
 * False if Newton's method finds no foot. */
bool ssi_carrier_foot(const carrier *surface, vec3 point, carrier_foot *foot);

/* The least radius with which a carrier curves towards the side `side` (1 or -1) of its normal at a foot;
 * infinite if it does not. */
double ssi_carrier_hollow_radius(const carrier *surface, const carrier_foot *foot, double side);

/* The analytic surface that a face lies on within the tolerance, if there is one. A few points propose it,
 * and a grid in every patch tests it. */
bool ssi_recognise_surface(const ssi_face *face, double tolerance, ssi_analytic *analytic);

/* A face's surface in model coordinates, with derivatives up to `order`. */
surface_jet ssi_face_jet(const ssi_face *face, const double uv[2], int order);

/* The face's own unit normal. At a pole it is the limit from the middle of the face's domain. */
vec3 ssi_face_normal(const ssi_face *face, const double uv[2]);

static inline bool carrier_is(const carrier *surface, ssi_analytic_type type)
{
    return !surface->surface && surface->form.type == type;
}

/* The point x with normals[i] . x = heights[i]. It is not finite if the planes do not meet in a point. */
static inline vec3 meet_planes(const vec3 normals[3], const double heights[3])
{
    vec3 sum = {0, 0, 0};
    for (int i = 0; i < 3; ++i)
        sum = add_scaled(sum, heights[i], cross(normals[(i + 1) % 3], normals[(i + 2) % 3]));
    return scale(sum, 1 / dot(normals[0], cross(normals[1], normals[2])));
}

/* The part of a vector at right angles to a unit vector. */
static inline vec3 across_axis(vec3 a, vec3 axis)
{
    return add_scaled(a, -dot(a, axis), axis);
}

/* The circle through p, p + a and p + b has its centre at p + (a.a b - b.b a) x n / 2 n.n, for n = a x b. */
static inline vec3 circle_centre(const vec3 points[3], vec3 *axis)
{
    const vec3 a = sub(points[1], points[0]);
    const vec3 b = sub(points[2], points[0]);
    const vec3 n = cross(a, b);
    *axis = unit(n);
    return add_scaled(points[0], 0.5 / dot(n, n), cross(sub(scale(b, dot(a, a)), scale(a, dot(b, b))), n));
}

#endif
