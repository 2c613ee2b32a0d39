/* Exact signs of determinants in mesh coordinates. Each is first computed in floating point, with a bound on
 * its round-off; only a value within that bound is computed again in exact numbers. */
#ifndef SSI_KERNEL_MATH_PREDICATES_H
#define SSI_KERNEL_MATH_PREDICATES_H

#include "kernel/math/vector.h"

/* Coordinates are zero or between these in magnitude, which holds every single-precision number. So no
 * product in a floating-point filter overflows or underflows, and exact numbers have a bounded length. */
#define MESH_LEAST_COORDINATE 1e-60
#define MESH_GREATEST_COORDINATE 1e50

/* Zero, and never minus zero, for what is too small to keep. Equal coordinates then have equal bits. */
static inline double flush_coordinate(double value)
{
    return fabs(value) < MESH_LEAST_COORDINATE ? 0 : value;
}

static inline bool same_position(const double a[3], const double b[3])
{
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

/* Its length is twice the triangle's area. */
static inline vec3 triangle_normal(const double a[3], const double b[3], const double c[3])
{
    return cross(sub(vec3_load(b), vec3_load(a)), sub(vec3_load(c), vec3_load(a)));
}

/* The next and the previous of three corners or axes. */
static inline int after(int k)
{
    return k == 2 ? 0 : k + 1;
}

static inline int before(int k)
{
    return k == 0 ? 2 : k - 1;
}

#include <float.h>

/* Round-off over the sum of the terms' magnitudes. No term passes through more than eight roundings. */
#define PREDICATE_ROUND_OFF (5 * DBL_EPSILON)

static inline int sign_of(double value)
{
    return (value > 0) - (value < 0);
}

/* Whether a value has the right sign. A bound of zero means that every term is zero. */
static inline bool sign_is_sure(double value, double bound)
{
    return fabs(value) > bound || bound == 0;
}

/* The plane through three points, ready for many tests. */
typedef struct side_test {
    const double *corner[3];
    vec3 normal;
    vec3 bound; /* On the round-off in a height, for each unit of each coordinate. */
} side_test;

static inline vec3 magnitudes(vec3 a)
{
    return (vec3){fabs(a.x), fabs(a.y), fabs(a.z)};
}

static inline side_test side_test_of(const double a[3], const double b[3], const double c[3])
{
    const vec3 u = sub(vec3_load(b), vec3_load(a)), v = sub(vec3_load(c), vec3_load(a));
    const vec3 terms = {fabs(u.y * v.z) + fabs(u.z * v.y), fabs(u.z * v.x) + fabs(u.x * v.z),
                        fabs(u.x * v.y) + fabs(u.y * v.x)};
    return (side_test){{a, b, c}, cross(u, v), scale(terms, PREDICATE_ROUND_OFF)};
}

int ssi_side_exactly(const side_test *plane, const double point[3]);

/* 1 on the side that (b - a) x (c - a) points to, -1 on the other, and 0 in the plane. */
static inline int side_of(const side_test *plane, const double point[3])
{
    const vec3 offset = sub(vec3_load(point), vec3_load(plane->corner[0]));
    const double height = dot(plane->normal, offset);
    return sign_is_sure(height, dot(plane->bound, magnitudes(offset))) ? sign_of(height)
                                                                       : ssi_side_exactly(plane, point);
}

int ssi_orient_3d(const double a[3], const double b[3], const double c[3], const double d[3]);

/* The sign of one coordinate of (b - a) x (c - a): 1 if a, b, c turn anticlockwise about that axis. */
int ssi_orient_2d(const double a[3], const double b[3], const double c[3], int axis);

/* The sign of ax + by + cz + d, for coefficients in the range of coordinates. */
int ssi_side_of_equation(const double plane[4], const double point[3]);

/* An axis along which a triangle is seen with area, and the way that it then turns. */
typedef struct facing {
    int axis;
    int sign; /* Zero if the triangle has no area. */
} facing;

facing ssi_facing_of(const double a[3], const double b[3], const double c[3]);

/* The axis of the greatest magnitude. */
static inline int dominant_axis(vec3 a)
{
    const vec3 size = magnitudes(a);
    if (size.x >= size.y && size.x >= size.z)
        return 0;
    return size.y >= size.z ? 1 : 2;
}

#endif
