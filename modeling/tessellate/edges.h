/* Sampling the model's edges, once for all the faces that use them. */
#ifndef SSI_MODELING_TESSELLATE_EDGES_H
#define SSI_MODELING_TESSELLATE_EDGES_H

#include "modeling/tessellate/job.h"

/* Fills job->edges, once the faces have their gauges. False if the job must stop. */
bool ssi_tessellate_edges(mesh_job *job);

/* Adds a sample to an edge, unless it has that one, and makes the edge's faces stale. */
void ssi_tessellate_add_sample(mesh_job *job, size_t edge, double t);

#endif
