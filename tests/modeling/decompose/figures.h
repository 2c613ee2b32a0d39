/* Trimming curves for the tests, and what must hold of every decomposition. */
#ifndef SSI_TESTS_MODELING_DECOMPOSE_FIGURES_H
#define SSI_TESTS_MODELING_DECOMPOSE_FIGURES_H

#include "kernel/math/vector.h"
#include "ssi/decompose.h"

enum {
    MOST_CURVES = 40,
    MOST_POINTS = 64
};

/* Start from zero. It must stay where it is. */
typedef struct drawing {
    size_t count;
    ssi_spline curves[MOST_CURVES];
    double knots[MOST_CURVES][2 * MOST_POINTS];
    double points[MOST_CURVES][2 * MOST_POINTS];
    double weights[MOST_CURVES][MOST_POINTS];
} drawing;

/* Bezier segments end to end, from `count` points given as u, v pairs. */
void draw_segments(drawing *sheet, size_t degree, size_t count, const double *points);

void draw_box(drawing *sheet, double left, double bottom, double right, double top);

/* Four rational arcs, which start at an angle. */
void draw_circle(drawing *sheet, double u, double v, double radius, double start);

/* A closed uniform spline, star-shaped about (u, v), of random degree and with random weights or none. */
void draw_blob(drawing *sheet, double u, double v, double radius, unsigned *seed);

/* In [0, 1). */
double next_random(unsigned *seed);

/* By Green's theorem, on a closed curve: negative if it runs clockwise. */
double enclosed_area(const ssi_spline *curve);

/* Decomposes the drawing, and requires the form that the header promises and that no piece folds. */
ssi_decomposition *decompose_drawing(const drawing *sheet);

void assert_area(const ssi_decomposition *pieces, double expected);

/* How many pieces hold a point, by their outlines. */
int count_covers(const ssi_decomposition *pieces, double u, double v);

/* Whether a point is inside a closed curve; `clearance` is lowered to its distance from the curve. */
bool curve_encloses(const ssi_spline *curve, double u, double v, double *clearance);

#endif
