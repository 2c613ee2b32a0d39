/* Points, homogeneous points and boxes. */
#ifndef SSI_KERNEL_MATH_VECTOR_H
#define SSI_KERNEL_MATH_VECTOR_H

#include <math.h>
#include <stdbool.h>

#define SSI_PI 3.14159265358979323846
#define FULL_TURN (2 * SSI_PI)
/* An angle written with ten digits misses the one that is meant by less than this. */
#define ANGLE_SLACK 1e-9

typedef struct vec3 {
    double x, y, z;
} vec3;

/* (w x, w y, w z, w), or any four values that are combined alike. */
typedef struct vec4 {
    double x, y, z, w;
} vec4;

typedef struct box3 {
    vec3 low, high;
} box3;

/* Orthonormal and right-handed. */
typedef struct axis_frame {
    vec3 x, y, z;
} axis_frame;

/* Unlike fmin and fmax these compile to one instruction. They return b if either is NaN. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return lesser(greater(value, low), high);
}

static inline double square(double value)
{
    return value * value;
}

static inline vec3 vec3_load(const double xyz[3])
{
    return (vec3){xyz[0], xyz[1], xyz[2]};
}

static inline void vec3_store(vec3 a, double xyz[3])
{
    xyz[0] = a.x;
    xyz[1] = a.y;
    xyz[2] = a.z;
}

static inline vec3 add(vec3 a, vec3 b)
{
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec3 sub(vec3 a, vec3 b)
{
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec3 scale(vec3 a, double k)
{
    return (vec3){a.x * k, a.y * k, a.z * k};
}

/* a + k b */
static inline vec3 add_scaled(vec3 a, double k, vec3 b)
{
    return (vec3){a.x + k * b.x, a.y + k * b.y, a.z + k * b.z};
}

static inline vec3 lerp(vec3 a, vec3 b, double t)
{
    return add_scaled(a, t, sub(b, a));
}

static inline double dot(vec3 a, vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 cross(vec3 a, vec3 b)
{
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double norm(vec3 a)
{
    return sqrt(dot(a, a));
}

static inline double distance(vec3 a, vec3 b)
{
    return norm(sub(a, b));
}

/* The zero vector stays zero. */
static inline vec3 unit(vec3 a)
{
    const double length = norm(a);
    return length > 0 ? scale(a, 1 / length) : a;
}

/* Some unit vector at right angles to a, which must not be zero. */
static inline vec3 perpendicular(vec3 a)
{
    return unit(fabs(a.x) > fabs(a.z) ? (vec3){-a.y, a.x, 0} : (vec3){0, -a.z, a.y});
}

static inline vec4 add4(vec4 a, vec4 b)
{
    return (vec4){a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w};
}

static inline vec4 sub4(vec4 a, vec4 b)
{
    return (vec4){a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w};
}

static inline vec4 scale4(vec4 a, double k)
{
    return (vec4){a.x * k, a.y * k, a.z * k, a.w * k};
}

static inline vec4 add_scaled4(vec4 a, double k, vec4 b)
{
    return (vec4){a.x + k * b.x, a.y + k * b.y, a.z + k * b.z, a.w + k * b.w};
}

static inline vec4 lerp4(vec4 a, vec4 b, double t)
{
    return add_scaled4(a, t, sub4(b, a));
}

static inline vec3 spatial_part(vec4 a)
{
    return (vec3){a.x, a.y, a.z};
}

static inline vec3 dehomogenise(vec4 a)
{
    return scale(spatial_part(a), 1 / a.w);
}

static inline vec4 homogenise(vec3 a, double weight)
{
    return (vec4){a.x * weight, a.y * weight, a.z * weight, weight};
}

static inline box3 box_of_point(vec3 p)
{
    return (box3){p, p};
}

static inline box3 box_union(box3 a, box3 b)
{
    return (box3){{lesser(a.low.x, b.low.x), lesser(a.low.y, b.low.y), lesser(a.low.z, b.low.z)},
                  {greater(a.high.x, b.high.x), greater(a.high.y, b.high.y), greater(a.high.z, b.high.z)}};
}

static inline box3 box_with_point(box3 a, vec3 p)
{
    return box_union(a, box_of_point(p));
}

static inline box3 box_moved(box3 a, vec3 by)
{
    return (box3){add(a.low, by), add(a.high, by)};
}

static inline bool boxes_within(box3 a, box3 b, double margin)
{
    return a.low.x <= b.high.x + margin && b.low.x <= a.high.x + margin && a.low.y <= b.high.y + margin &&
           b.low.y <= a.high.y + margin && a.low.z <= b.high.z + margin && b.low.z <= a.high.z + margin;
}

static inline double box_diagonal(box3 a)
{
    return distance(a.low, a.high);
}

#endif
