/* The roots of one isoparametric Bezier curve on one cell: subdivision, then Newton's method where the root
 * is unique, or a model of the gap where the curve grazes the cell or lies in it. */
#ifndef SSI_START_ROOTS_H
#define SSI_START_ROOTS_H

#include "kernel/math/bezier.h"
#include "ssi/start/search.h"

typedef enum edge_role {
    EDGE_CROSSING, /* In a pair of cells where the surfaces are nowhere tangent. */
    EDGE_CUT,
    EDGE_SPECIAL,
    EDGE_POLE /* A special line that is one point. */
} edge_role;

/* The curve of a patch on which `parameter` is at `fraction` of its span. */
typedef struct edge {
    search *finder;
    int parameter;
    int span[2];
    double fraction;
    edge_role role;
    int degree;
    bool rational;
} edge;

/* The part of an edge from `low` to `high` of the patch's own parameter, in the job's coordinates. */
typedef struct edge_piece {
    vec4 net[MAX_ORDER];
    double low, high;
} edge_piece;

void ssi_edge_piece(const edge *line, double low, double high, edge_piece *piece);

/* Hands on a seed for every place where the piece comes within the contact limit of the cell. */
void ssi_edge_roots(const edge *line, const edge_piece *piece, cell *target);

#endif
