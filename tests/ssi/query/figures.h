/* Curves and surfaces with known equations, and checked calls of the queries. */
#ifndef SSI_TESTS_SSI_QUERY_FIGURES_H
#define SSI_TESTS_SSI_QUERY_FIGURES_H

#include "kernel/math/vector.h"
#include "ssi/ssi.h"

#include <stdint.h>

enum {
    FIGURE_POINTS = 64,
    FIGURE_HITS = 64
};

/* A spline that holds its own arrays. */
typedef struct figure {
    size_t dimension, degree, count;
    double knots[FIGURE_POINTS + SSI_MAX_DEGREE + 1];
    double points[3 * FIGURE_POINTS];
    double weights[FIGURE_POINTS];
} figure;

typedef struct hit_list {
    size_t count;
    ssi_hit items[FIGURE_HITS];
} hit_list;

double random_between(uint64_t *state, double low, double high);

ssi_spline spline_of(const figure *curve);
vec3 figure_point(const figure *curve, double t);
vec3 surface_point(const ssi_surface *surface, double u, double v);

/* A clamped spline on [0, 1] with even knots. */
figure figure_from_points(size_t degree, size_t count, const vec3 *points);
figure line_figure(vec3 from, vec3 to);

/* The Bezier curve (x, sum of power[k] x^k, 0) for x from `from` to `to`. */
figure graph_figure(size_t degree, const double *power, double from, double to);

/* The rational arc centre + x cos a + y sin a, in four even spans. */
figure arc_figure(vec3 centre, vec3 x, vec3 y, double from, double to);
figure unit_arc(double from, double to);

figure random_figure(uint64_t *state, size_t degree, size_t count);

/* The same curve, parameter for parameter, with one more knot. */
figure with_knot(figure curve, double t);
figure reversed(figure curve);
figure flattened(figure curve); /* To 2D. */

/* Turns a point by a fixed rotation about no special axis, then shifts it. */
vec3 placed_point(vec3 point, vec3 shift);
figure placed(figure curve, vec3 shift);

/* About the z axis, with a radius of 1 and a minor radius of 0.25, a half angle of 45 degrees. */
ssi_surface *analytic_surface(ssi_analytic_type type, double u_low, double u_high, double v_low,
                              double v_high);

/* A rational bicubic of 3 x 3 patches on [0, 1]^2, over about the square [-1, 1]^2. */
typedef struct bumpy_sheet {
    double knots[10];
    double points[6 * 6 * 3];
    double weights[6 * 6];
} bumpy_sheet;

ssi_surface *random_sheet(uint64_t *state, bumpy_sheet *sheet);

/* These require SSI_OK, hits in order, and that each hit's fields agree with the operands. */
hit_list curve_hits(figure a, figure b, double tolerance);
hit_list surface_hits(figure curve, const ssi_surface *surface, double tolerance);

/* Requires a kind, and the two ends within `error`. */
void expect_hit(const ssi_hit *hit, ssi_hit_kind kind, vec3 start, vec3 end, double error);
void expect_one_point(hit_list hits, ssi_hit_kind kind, vec3 point, double error);
void expect_one_overlap(hit_list hits, vec3 start, vec3 end, double error);

#endif
