/* The traces of one face as a graph in the plane.
 *
 * Half 2 i + h of trace i has hand h of the trace on its left, so it starts at end h. A node is a point at
 * one place of the domain: a point on a seam has two. A pole is one node, though its rays start apart. */
#ifndef SSI_MODELING_IMPRINT_FACE_GRAPH_H
#define SSI_MODELING_IMPRINT_FACE_GRAPH_H

#include "modeling/imprint/imprint.h"

typedef struct graph_node {
    size_t point;
    const ssi_coedge *pole; /* NULL unless it is one. */
    double uv[2];
} graph_node;

typedef struct face_graph {
    imprint *work;
    size_t face;
    imprint_trace *traces;
    size_t half_count;
    ARRAY_OF(graph_node) nodes;
    size_t *starts;    /* The node of each half; SSI_NO_INDEX for an idle trace. */
    size_t *clockwise; /* The next half round that node. */
} face_graph;

static inline imprint_trace *half_trace(const face_graph *graph, size_t half)
{
    return &graph->traces[half / 2];
}

static inline bool half_is_open(const face_graph *graph, size_t half)
{
    return !half_trace(graph, half)->idle && half_trace(graph, half)->open[half % 2];
}

static inline const double *half_corner(const face_graph *graph, size_t half)
{
    const ssi_spline *pcurve = &half_trace(graph, half)->pcurve;
    return pcurve->points + (half % 2 ? 2 * (pcurve->count - 1) : 0);
}

/* The half that follows, round the region on the left. */
static inline size_t half_next(const face_graph *graph, size_t half)
{
    return graph->clockwise[half ^ 1];
}

/* Builds the graph of the traces that are not idle. False when memory runs out. */
bool ssi_face_graph_build(imprint *work, size_t face, face_graph *graph);

/* Moves the start of a half's p-curve. False when memory runs out. */
bool ssi_face_graph_move_corner(const face_graph *graph, size_t half, const double uv[2]);

#endif
