/* The traces of one face as a graph in the plane.
 *
 * Half 2 i + h of trace i has hand h of the trace on its left, so it starts at end h. A node is a point at
 * one place of the domain: a point on a seam has two. A pole is one node, though its rays start apart. */
#ifndef SSI_MODELING_ARRANGE_WEB_H
#define SSI_MODELING_ARRANGE_WEB_H

#include "modeling/arrange/imprint.h"

typedef struct web_node {
    size_t point;
    const ssi_coedge *pole; /* NULL unless it is one. */
    double uv[2];
} web_node;

typedef struct web {
    imprint *work;
    size_t face;
    imprint_trace *traces;
    size_t half_count;
    ARRAY_OF(web_node) nodes;
    size_t *starts;    /* The node of each half; SSI_NO_INDEX for an idle trace. */
    size_t *clockwise; /* The next half round that node. */
} web;

static inline imprint_trace *half_trace(const web *graph, size_t half)
{
    return &graph->traces[half / 2];
}

static inline bool half_is_open(const web *graph, size_t half)
{
    return !half_trace(graph, half)->idle && half_trace(graph, half)->open[half % 2];
}

static inline const double *half_corner(const web *graph, size_t half)
{
    const ssi_spline *pcurve = &half_trace(graph, half)->pcurve;
    return pcurve->points + (half % 2 ? 2 * (pcurve->count - 1) : 0);
}

/* The half that follows, round the region on the left. */
static inline size_t half_next(const web *graph, size_t half)
{
    return graph->clockwise[half ^ 1];
}

/* Builds the graph of the traces that are not idle. False when memory runs out. */
bool ssi_web_build(imprint *work, size_t face, web *graph);

/* Moves the start of a half's p-curve. False when memory runs out. */
bool ssi_web_move_corner(const web *graph, size_t half, const double uv[2]);

#endif
