/* Recording which edges a draft's vertices and curves lie on. */
#ifndef SSI_MODELING_SURVEY_TIES_H
#define SSI_MODELING_SURVEY_TIES_H

#include "modeling/survey/marks.h"

/* Ties the curve between stop `index` and the next to its run. `uv` is a point of it in that face's domain.
 */
face_run ssi_run_tie(const pair_work *work, const marked_curve *marked, const curve_run *run, size_t index,
                     const double uv[2]);

/* Ties a vertex to the edges of a stop's marks. */
void ssi_tie_stop(pair_work *work, const marked_curve *marked, size_t index, size_t vertex);

/* Ties a vertex to the point at s of an edge. Its anchor is there, or with `pierce` at the place nearby where
 * the edge's 3D curve pierces the other surface, which is the same from both sides of the edge. */
void ssi_tie_vertex(pair_work *work, size_t vertex, int side, const rim_edge *rim, double s, bool pierce);

#endif
