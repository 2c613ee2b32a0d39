/* A result curve made from part of an edge that lies in the other face's surface. */
#ifndef SSI_MODELING_SURVEY_LAY_FIT_H
#define SSI_MODELING_SURVEY_LAY_FIT_H

#include "modeling/survey/draft.h"

typedef struct edge_part {
    int side; /* The face that has the edge. */
    const ssi_spline *pcurve;
    double range[2]; /* Of the edge's parameter, from the curve's start to its end; it may fall. */
    double foot[2];  /* On the other surface, at the middle of the range. */
    double reach;    /* How far from that surface the edge may be. */
} edge_part;

/* Fits all but the curve's vertices and contact. In space it follows the edge's feet on the other surface,
 * and its deviation includes the gap. False if the feet cannot be followed, or the work has stopped. */
bool ssi_fit_edge_part(pair_work *work, const edge_part *part, ssi_graph_curve *curve);

#endif
