/* Landmarks: the contacts that are already in the graph, at which later curves end. */
#ifndef SSI_MARCH_LANDMARK_H
#define SSI_MARCH_LANDMARK_H

#include "ssi/graph/graph.h"

/* The point of a landmark that is nearest to something. */
typedef struct landmark {
    int vertex; /* The vertex that it is or stands for; NO_VERTEX on a curve. */
    path *route;
    path_point at;
} landmark;

static inline size_t landmark_count(const graph *net)
{
    return net->landmark_vertices.count + net->landmark_paths.count;
}

/* The nearest point of landmark `index`, if that is within `radius`. Vertices come first. */
bool ssi_landmark_near(const graph *net, size_t index, vec3 point, double radius, landmark *found);

/* The nearest landmark within `reach` of a place that no wider gap separates from it. */
bool ssi_landmark_holding(const graph *net, const place *at, vec3 point, double reach, landmark *found);

/* Turns a point near the end of a curve, by the curve's own reach or by `reach`, into the vertex at that end.
 */
void ssi_landmark_prefer_end(const graph *net, landmark *found, double reach);

/* The landmark's vertex; a curve is split to make one. NO_VERTEX when memory runs out. */
int ssi_landmark_vertex(graph *net, const landmark *found);

#endif
