/* One isoparametric Bezier curve against one cell: subdivision, then Newton's method where the root is
 * unique, or a model of the gap where the curve grazes the cell or lies in it. */
#ifndef SSI_START_ROOTS_H
#define SSI_START_ROOTS_H

#include "kernel/math/bezier.h"
#include "ssi/pair/solve.h"
#include "ssi/start/cell.h"

/* Far beyond the halvings from a whole patch to round-off in all four parameters. */
enum {
    MAX_SEARCH_DEPTH = 240
};

typedef enum hit_kind {
    HIT_EXACT,    /* A root, to round-off. */
    HIT_ROOT,     /* A root of the model. */
    HIT_EXTREMUM, /* Of the gap. */
    HIT_NEAR,     /* The curve comes near the cell about here. */
    HIT_END       /* Of an interval. */
} hit_kind;

typedef struct hit {
    hit_kind kind;
    place at;
} hit;

/* Where the curve is in contact. */
typedef struct hit_interval {
    hit end[2];
    double start; /* In the parameter along the curve. */
} hit_interval;

/* The curve of a patch on which `parameter` is at `fraction` of its span. */
typedef struct isocurve {
    cell_store *cells;
    int parameter;
    int span[2];
    double fraction;
    int degree; /* 0 for a pole. */
    bool rational;

    bool wants_contact; /* Otherwise only roots matter. */
    bool grazes;        /* The root is not expected to be unique. */
    double widest_gap;  /* That is followed along the curve. */
    double accuracy;    /* Of the gap, for a model to be trusted. */

    ARRAY_OF(hit) hits;
    ARRAY_OF(hit_interval) intervals;
    int failed_depth; /* Where the search gave up, or 0. */
} isocurve;

/* The part of the curve from `low` to `high` of the patch's own parameter. */
typedef struct curve_piece {
    vec4 net[MAX_ORDER];
    double low, high;
} curve_piece;

/* Adds to the curve's hits and intervals. */
void ssi_find_roots(isocurve *line, const curve_piece *part, cell *target);

#endif
