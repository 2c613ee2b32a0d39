/* The global minimum of the distance from a point to a net, by branch and bound. */
#ifndef SSI_QUERY_NEAREST_H
#define SSI_QUERY_NEAREST_H

#include "ssi/query/context.h"
#include "ssi/query/foot.h"

/* Scratch for nets of one pair of degrees. */
typedef struct nearest_finder {
    query_context *context;
    double accuracy;   /* The least gain in distance worth looking for. */
    vec4 *cell;        /* The net over the present window. */
    double *binomials; /* For each control point, the product of its two. */
    double *squares;   /* Bernstein coefficients of w^2 |S - target|^2, then of the squared distance. */
    double *weights;   /* Those of w^2. */
} nearest_finder;

/* False when memory runs out. */
bool ssi_nearest_prepare(nearest_finder *finder, query_context *context, const query_net *like,
                         double accuracy);

/* Replaces `best` and is true if it finds a foot in the window nearer than best->distance, the only field
 * it reads. Unless the call stops, nothing in the window is then nearer by more than the accuracy. */
bool ssi_nearest_improve(const nearest_finder *finder, const query_net *net, const net_window *window,
                         vec3 target, net_foot *best);

#endif
