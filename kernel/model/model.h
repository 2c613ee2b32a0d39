/* A model's records as arrays, and small helpers for walking them. The records are the public ones. */
#ifndef SSI_KERNEL_MODEL_MODEL_H
#define SSI_KERNEL_MODEL_MODEL_H

#include "kernel/model/curve.h"
#include "kernel/surface.h"
#include "ssi/model.h"

struct ssi_model {
    arena memory;
    size_t vertex_count, edge_count, face_count, shell_count, solid_count;
    ssi_vertex *vertices;
    ssi_edge *edges;
    ssi_face *faces;
    ssi_shell *shells;
    ssi_solid *solids;
};

/* Where the loop enters (end 0) or leaves (end 1) a coedge: its u and v. */
static inline const double *coedge_corner(const ssi_coedge *coedge, int end)
{
    return coedge->pcurve.points + ((end != 0) != coedge->reversed ? 2 * (coedge->pcurve.count - 1) : 0);
}

static inline const ssi_coedge *model_coedge(const ssi_model *model, ssi_edge_use use)
{
    return &model->faces[use.face].loops[use.loop].coedges[use.coedge];
}

/* Whether the face lies to the left of the edge's own direction, seen against the face's normal. */
static inline bool model_use_is_forward(const ssi_model *model, ssi_edge_use use)
{
    return model_coedge(model, use)->reversed == model->faces[use.face].reversed;
}

/* Both uses belong to one face. */
static inline bool edge_is_seam(const ssi_edge *edge)
{
    return edge->use_count == 2 && edge->uses[0].face == edge->uses[1].face;
}

static inline box3 face_box(const ssi_face *face)
{
    return (box3){vec3_load(face->low), vec3_load(face->high)};
}

/* How often a loop that is closed in the plane winds counter-clockwise round a point. */
int ssi_loop_winding(const ssi_loop *loop, const double uv[2]);

/* The area that a loop encloses in (u, v), to a few digits: negative if it runs clockwise. */
double ssi_loop_area(const ssi_loop *loop);

#endif
