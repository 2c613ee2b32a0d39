/* The result graph: vertices, and marched curves between them. */
#ifndef SSI_GRAPH_GRAPH_H
#define SSI_GRAPH_GRAPH_H

#include "ssi/contact/loops.h"
#include "ssi/march/march.h"

typedef struct graph_vertex {
    place at;
    vec3 xyz;
    bool is_touch; /* It is reported although no curve uses it. */
} graph_vertex;

typedef struct graph_curve {
    marched_curve path;
    size_t end[2];
    ssi_contact contact;
    size_t overlap; /* The overlap that it bounds, or SSI_NO_INDEX. */
} graph_curve;

/* A point of a curve. */
typedef struct curve_point {
    size_t curve, span;
    double t;
    vec3 xyz;
} curve_point;

typedef struct graph {
    pair_context *ctx;
    ARRAY_OF(graph_vertex) vertices;
    ARRAY_OF(graph_curve) curves;
} graph;

/* Divides the chosen links into chains at the nodes that must be vertices, and marches each. */
void ssi_trace_graph(network *net, const index_list *touches, graph *result);

/* Where a surface passes through itself, curves on its different sheets can cross or end together in space,
 * though they share no parameters. Gives each such place one vertex. */
void ssi_join_sheets(graph *result);

/* Adds a vertex at the start (0) or the end (1) of a span, and returns it; SSI_NO_INDEX when memory runs out.
 */
size_t ssi_add_span_vertex(graph *result, const fit_span *span, int end);

void ssi_reverse_curve(graph_curve *curve);

/* Ends a curve at one of its points, and adds the rest as a new curve. Near an end, it does nothing. */
void ssi_split_curve(graph *result, const curve_point *at);

/* Writes the kind of each vertex, and adds to `valences` the number of curve ends at it. */
void ssi_vertex_kinds(const graph *result, ssi_vertex_kind *kinds, size_t *valences);

#endif
