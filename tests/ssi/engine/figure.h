/* Surfaces as plain values, which can be made from formulas, moved and reparametrised. */
#ifndef SSI_TESTS_SSI_ENGINE_FIGURE_H
#define SSI_TESTS_SSI_ENGINE_FIGURE_H

#include "kernel/math/vector.h"
#include "ssi/ssi.h"

#include <stdint.h>

enum {
    FIGURE_SIDE = 28 /* The most control points along one direction. */
};

typedef struct figure {
    bool is_nurbs;
    ssi_analytic analytic;
    int degree[2];
    int count[2];
    double knots[2][2 * FIGURE_SIDE];
    vec4 net[FIGURE_SIDE][FIGURE_SIDE]; /* Homogeneous. */
} figure;

static const vec3 ORIGIN = {0, 0, 0};
static const vec3 X_AXIS = {1, 0, 0};
static const vec3 Y_AXIS = {0, 1, 0};
static const vec3 Z_AXIS = {0, 0, 1};

/* Each has its seam towards the x axis, or towards y if that is its axis. */
figure plane_figure(vec3 origin, vec3 axis, double half);
figure cylinder_figure(vec3 origin, vec3 axis, double radius, double half);
figure cone_figure(vec3 apex, vec3 axis, double half_angle, double height);
figure sphere_figure(vec3 centre, vec3 axis, double radius);
figure torus_figure(vec3 centre, vec3 axis, double radius, double minor_radius);

/* The exact Bezier patch of a map on [-1, 1]^2 that is a polynomial of these degrees. */
typedef vec3 polynomial_map(const void *user, double s, double t);
figure polynomial_figure(polynomial_map *map, const void *user, int degree_s, int degree_t);

/* A polynomial in x and y. */
typedef double field(const void *user, double x, double y);

/* z = bowl + f / 2 over [-1, 1]^2, and z = bowl over a larger, turned square: they meet where f is zero.
 * The field is turned by `angle` about the origin and then moved to `centre`. */
void graph_figures(field *f, const void *user, int degree, double angle, vec3 centre, figure pair[2]);

double bowl(double x, double y);

/* A square bicubic at z = height, with a block of control points in its middle lowered to z = 0. Along each
 * direction, three such points touch the plane at a knot, and each one more lays a span flat on it. */
figure dented_sheet(int spans, double width, double height, const int zeros[2]);

/* A small generator that gives the same numbers everywhere. */
typedef struct dice {
    uint64_t state;
} dice;

double roll_between(dice *rng, double low, double high);
int roll_below(dice *rng, int count);
vec3 roll_direction(dice *rng);

/* point -> factor (x axis[0] + y axis[1] + z axis[2]) + shift */
typedef struct motion {
    vec3 axis[3];
    double factor;
    vec3 shift;
} motion;

motion shifting(vec3 by);
motion roll_motion(dice *rng, double factor, double away);
vec3 moved_point(const motion *move, vec3 point);
void move_figure(figure *shape, const motion *move);

/* The same surface as a NURBS. The others below change only how a NURBS is written. */
void make_nurbs(figure *shape);
void insert_knot(figure *shape, int direction, double fraction);
void elevate_degree(figure *shape, int direction);
void reverse_parameter(figure *shape, int direction);
void swap_parameters(figure *shape);

/* Of a single patch: a rational change of parameter, `ratio` squared times as fast at one end. */
void skew_parameter(figure *shape, int direction, double ratio);

/* NULL if the library refuses it. */
ssi_surface *create_surface(const figure *shape);

#endif
