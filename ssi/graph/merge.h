/* Making curves end at a vertex that is near, but not quite at, where they were going. */
#ifndef SSI_GRAPH_MERGE_H
#define SSI_GRAPH_MERGE_H

#include "ssi/graph/graph.h"

/* The place of a goal as a curve arrives at it near `arrival`: on the curve's side of any seam or crease, and
 * at a pole along the meridian that the curve is on. */
place ssi_arrival_place(job *task, const place *arrival, const place *goal, vec3 goal_xyz);

/* Moves every path's end from one vertex to another, and drops the short paths between them. Changes nothing,
 * and fails, if that would take a path out of tolerance. */
bool ssi_merge_vertices(graph *net, int from, int into);

/* Joins two vertices of one contact by a tangent curve that is straight in a domain. NULL if that would cross
 * a special line or leave the tolerance. */
path *ssi_bridge_vertices(graph *net, int from, int to);

#endif
