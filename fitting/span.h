/* Quintic spans of a curve in seven dimensions: a point in space, then four more values that share its
 * parameter. The parameter is close to arc length in space. */
#ifndef SSI_FITTING_SPAN_H
#define SSI_FITTING_SPAN_H

#include "kernel/math/vector.h"

enum {
    FIT_DIMENSION = 7,
    FIT_DEGREE = 5,
    FIT_EXTRA = 3 /* Where the values after the point begin. */
};

/* A point of the curve with its derivatives by arc length. */
typedef struct fit_sample {
    double value[FIT_DIMENSION];
    double first[FIT_DIMENSION];
    double second[FIT_DIMENSION];
} fit_sample;

/* Bezier control points over t in [0, 1], which takes `length` of the curve's parameter. */
typedef struct fit_span {
    double point[FIT_DEGREE + 1][FIT_DIMENSION];
    double length;
    double deviation;
} fit_span;

/* The arc length between two samples, to fifth order. */
double ssi_arc_length(const fit_sample *from, const fit_sample *to);

/* The span that matches both samples to second order. Its error falls as length^6. */
void ssi_span_between(const fit_sample *from, const fit_sample *to, double length, fit_span *span);

/* The t of the i-th of the FIT_DEGREE + 1 Chebyshev-Lobatto points, from 0 to 1. */
double ssi_span_node(int i);

/* The span through values at those points, for a curve whose derivatives are not known. */
void ssi_span_through(double values[FIT_DEGREE + 1][FIT_DIMENSION], fit_span *span);

/* Replaces one coordinate of the first (0) or last (1) of such values by what the others extend to. */
void ssi_span_extrapolate(double values[FIT_DEGREE + 1][FIT_DIMENSION], int coordinate, int end);

void ssi_span_value(const fit_span *span, double t, double value[FIT_DIMENSION]);

/* The value and the unit tangent in space; the other derivatives are zero. */
void ssi_span_sample(const fit_span *span, double t, fit_sample *sample);

/* The point in space, and its derivative by t. */
vec3 ssi_span_point(const fit_span *span, double t, vec3 *velocity);

/* The t in [0, 1] nearest to a point, for a span that turns by less than a right angle. */
double ssi_span_nearest(const fit_span *span, vec3 target, vec3 *nearest);

/* Writes, in order, the t at which one coordinate has an extremum, and returns how many (at most 4). */
int ssi_span_extrema(const fit_span *span, int coordinate, double *t);

/* Writes, in order, the t at which one coordinate passes `level`, and returns how many (at most 5). */
int ssi_span_crossings(const fit_span *span, int coordinate, double level, double *t);

box3 ssi_span_box(const fit_span *span);

/* Either output may be the input. */
void ssi_span_split(const fit_span *span, double t, fit_span *low, fit_span *high);

void ssi_span_reverse(fit_span *span);

#endif
