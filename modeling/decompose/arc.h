/* Rational Bezier curves in the (u, v) plane, as homogeneous points with u in x, v in y and z = 0. */
#ifndef SSI_MODELING_DECOMPOSE_ARC_H
#define SSI_MODELING_DECOMPOSE_ARC_H

#include "kernel/base/memory.h"
#include "kernel/math/bezier.h"

enum {
    MOST_TERMS = 3 * SSI_MAX_DEGREE /* Of the polynomials that are formed from two arcs. */
};

/* Along which v only rises or only falls. */
typedef struct arc {
    int degree;
    vec4 *points;
    vec3 ends[2];       /* Its first and last point. Their v are the levels that it is cut at, to the bit. */
    double left, right; /* Bounds on u. */
} arc;

/* An arc, or a part of one, with room for its own points. */
typedef struct arc_part {
    int degree;
    vec4 points[MAX_ORDER];
} arc_part;

/* A polynomial on [0, 1] in the Bernstein basis. */
typedef struct bernstein {
    int degree;
    double terms[MOST_TERMS];
} bernstein;

static inline vec3 part_control(const arc_part *part, int index)
{
    const vec4 point = part->points[index];
    return (vec3){point.x / point.w, point.y / point.w, 0};
}

static inline arc_part part_of_line(vec3 from, vec3 to)
{
    arc_part line;
    line.degree = 1;
    line.points[0] = homogenise(from, 1);
    line.points[1] = homogenise(to, 1);
    return line;
}

/* sum += factor a b, where the degree of `sum` is that of the product. */
void ssi_bernstein_add_product(const bernstein *a, const bernstein *b, double factor, bernstein *sum);

/* Writes, in order, the places inside (0, 1) where the sign changes. Terms within `noise` of zero have no
 * sign. Returns how many: at most the degree. */
int ssi_bernstein_crossings(const bernstein *polynomial, double noise, double *roots);

/* a b' - a' b: the numerator of the derivative of b / a. */
bernstein ssi_bernstein_wronskian(const bernstein *a, const bernstein *b);

/* u w, v w and w. A nearby origin keeps the digits that their products would cancel. */
void ssi_arc_forms(const arc_part *part, vec3 origin, bernstein forms[3]);

/* An arc with a copy of the points. False when memory runs out. */
bool ssi_arc_create(arena *memory, const vec4 *points, int degree, arc *curve);

/* In place. */
void ssi_arc_reverse(arc *curve);

vec3 ssi_arc_point(const arc *curve, double t);

/* The parameter at which v reaches a level; an end if it does not. */
double ssi_arc_parameter(const arc *curve, double level);

/* The part over [from, to] of a curve of that degree. */
void ssi_arc_cut(const vec4 *points, int degree, double from, double to, arc_part *part);

/* The part of a rising arc between two levels, which its ends are put on. */
void ssi_arc_between(const arc *curve, double low, double high, arc_part *part);

/* The same points with a higher degree, and with weights of 1 at both ends. */
void ssi_arc_standardise(arc_part *part, int degree);

#endif
