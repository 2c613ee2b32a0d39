/* A model's records as arrays, and small helpers for walking them. The records are the public ones. */
#ifndef SSI_KERNEL_BREP_MODEL_H
#define SSI_KERNEL_BREP_MODEL_H

#include "kernel/curve/curve.h"
#include "kernel/surface/surface.h"
#include "ssi/model.h"

struct ssi_model {
    arena memory;
    size_t vertex_count, edge_count, face_count, shell_count, solid_count;
    ssi_vertex *vertices;
    ssi_edge *edges;
    ssi_face *faces;
    ssi_shell *shells;
    ssi_solid *solids;
    bool in_millimetres; /* It comes from a file that has a unit, or is a copy of such a model, or was sewn
                            from one. */
    watch *hook; /* Set only while it is being made. Once that is cancelled, its measures mean nothing. */
};

#define NO_PARENT ((ssi_parent){SSI_NO_INDEX, SSI_NO_INDEX})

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

static inline void box_to_ranges(box3 box, double ranges[2][2])
{
    ranges[0][0] = box.low.x;
    ranges[0][1] = box.high.x;
    ranges[1][0] = box.low.y;
    ranges[1][1] = box.high.y;
}

/* Sets `straight` and `box` from the p-curve. */
void ssi_coedge_describe(ssi_coedge *coedge);

/* Sets `domain`, `whole`, `low` and `high` from the surface, the loops and the edges that they index. */
void ssi_face_describe(ssi_face *face, const ssi_edge *edges);

/* Sets the uses of every edge from the faces. False when memory runs out. */
bool ssi_model_list_uses(ssi_model *model, arena *memory);

/* Fills an empty model, in its own arena, with some faces of another and their edges and vertices. It refers
 * to the other's geometry. It has the other's shells, which tell only what each face belongs to. False when
 * memory runs out. */
bool ssi_model_excerpt(const ssi_model *model, const size_t *faces, size_t count, ssi_model *excerpt);

/* For each face, the first that has the same surface. NULL when memory runs out. */
size_t *ssi_model_surface_leaders(const ssi_model *model, arena *memory);

/* The control points of all curves and patches, by which a copy's size goes. False when memory runs out. */
bool ssi_model_count_points(const ssi_model *model, double *count);

/* Sets `closed`, once the uses are listed. With `orient`, the faces are first turned to agree with each
 * other and, in a solid, to face out of it. False when memory runs out. */
bool ssi_shell_settle(ssi_model *model, size_t shell, bool orient, arena *scratch);

/* A face's share of the volume behind its normal, as a cone from `apex`. With `rough`, to about 1e-2. */
double ssi_face_volume(const ssi_face *face, vec3 apex, bool rough, watch *hook);

/* The solid angle that a face covers from a point off it, in whole spheres; positive from behind. */
double ssi_face_solid_angle(const ssi_face *face, vec3 point, watch *hook);

/* The part of ssi_model_check() that concerns the loops of one face. */
ssi_status ssi_face_check_loops(const ssi_model *model, size_t index, ssi_error *error);

/* The part that concerns its neighbours in a solid. */
ssi_status ssi_face_check_pairing(const ssi_model *model, size_t index, ssi_error *error);

/* A coedge whose edge the face's shell uses more often one way than the other; or NULL. */
const ssi_coedge *ssi_face_unpaired_coedge(const ssi_model *model, size_t face);

/* Of its faces' boxes. */
box3 ssi_shell_box(const ssi_model *model, size_t shell);

/* The middle of its edges, from which cones measure its volume. The gaps at loose edges put an error in that
 * volume in proportion to their distance from there, and the faces' boxes may be far larger than a small
 * shell. */
vec3 ssi_shell_apex(const ssi_model *model, size_t shell);

/* As ssi_shell_volume(), but only as accurate as its sign needs. */
double ssi_shell_rough_volume(const ssi_model *model, size_t shell);

/* Whether a solid's shell faces out of the material. A rough volume alone never says that it does not. */
bool ssi_shell_faces_outward(const ssi_model *model, size_t shell);

/* A p-curve's share of the area on its left: the integral of (u - level) dv for direction 0, and of
 * (level - v) du for direction 1. */
double ssi_pcurve_sweep(const ssi_spline *pcurve, bool straight, int direction, double level);

/* How often a loop that is closed in the plane winds counter-clockwise round a point. */
int ssi_loop_winding(const ssi_loop *loop, const double uv[2]);

/* The area that a loop encloses in (u, v), to a few digits: negative if it runs clockwise. */
double ssi_loop_area(const ssi_loop *loop);

#endif
