/* A local change to a model. The caller adds, moves and drops edges, each of which names the faces on its two
 * sides. Finishing draws the loops of the faces that were touched, and copies all others as they are. */
#ifndef SSI_MODELING_EDIT_EDIT_H
#define SSI_MODELING_EDIT_EDIT_H

#include "kernel/base/error.h"
#include "modeling/edit/carrier.h"

/* Just beyond the items of a growing array. Those of an empty one may be NULL, to which nothing may be added.
 */
#define ARRAY_END(array) ((array).count ? (array).items + (array).count : (array).items)

typedef struct edit_edge {
    size_t ends[2];
    size_t faces[2]; /* On its left and right, seen against their normals; SSI_NO_INDEX beside a free edge.
                        An edge with one face on both sides is a seam, and is made anew with that face. */
    ssi_spline curve;
    ssi_shape shape;
    ssi_spline pcurves[2]; /* Optional, for a new edge: in those faces, on the parameter of the curve. */
    size_t parent;         /* The model's edge whose history it has, or SSI_NO_INDEX. */
    bool changed;          /* Its curve is not its parent's. */
    bool dropped;
} edit_edge;

typedef struct edit_face {
    carrier surface; /* Its definition is NULL until it is asked for. */
    size_t parent;   /* The model's face, or SSI_NO_INDEX. */
    size_t shell;
    const char *name; /* Of a new face. */
    size_t source;    /* Likewise. */
    bool touched;
    bool grown; /* It may reach beyond its parent. */
    bool dropped;
} edit_face;

/* The model's own vertices, edges and faces come first in each list, at their own indices. */
typedef struct model_edit {
    const ssi_model *model;
    ssi_options options; /* With the tolerance set, and without a progress hook. */
    double tolerance;
    watch hook;
    arena memory;
    ssi_error *error;
    bool loose;    /* All shells of the result are sheets. */
    bool inherits; /* The result's history names what the model's does, rather than the model. */
    ARRAY_OF(vec3) vertices;
    ARRAY_OF(edit_edge) edges;
    ARRAY_OF(edit_face) faces;

    /* Set by ssi_edit_finish(): the index in these lists of each edge and face of the result. A new seam has
     * SSI_NO_INDEX. */
    size_t *edge_origins;
    size_t *face_origins;
} model_edit;

/* Checks the model and the place for the result, sets that to NULL, and reads the options for the model. */
ssi_status ssi_edit_check_call(const ssi_model *model, const ssi_options *given, ssi_model **result,
                               ssi_options *options, ssi_error *error);

/* Checks the model, and reads the options for it. */
ssi_status ssi_model_read_options(const ssi_model *model, const ssi_options *given, ssi_options *options,
                                  ssi_error *error);

/* Takes options that have been read. Release `memory` afterwards, also if this is false for lack of it. */
bool ssi_edit_begin(model_edit *edit, const ssi_model *model, const ssi_options *options, ssi_error *error);

/* NULL when memory runs out. Adding a face moves the carriers. */
const carrier *ssi_edit_carrier(model_edit *edit, size_t face);

/* Marks the faces on both sides of an edge. */
void ssi_edit_touch(model_edit *edit, size_t edge);

/* A touched face that is left without edges is all of its surface, unless it is dropped.
 * @return SSI_INCOMPLETE, with the face and the place, unless the result passes ssi_model_check(). */
ssi_status ssi_edit_finish(model_edit *edit, ssi_model **result);

/* A copy of the faces that `kept` marks, with their history; with `loose`, as sheets. Takes options that have
 * been read. */
ssi_status ssi_model_select(const ssi_model *model, const bool *kept, bool loose, const ssi_options *options,
                            ssi_model **result, ssi_error *error);

/* Refuses a model that has a face which bounds no solid, or a solid that is open. */
ssi_status ssi_model_check_solids(const ssi_model *model, const char *name, ssi_error *error);

/* Adds the touched faces to a builder. Their sources, and those of their edges and vertices, are indices into
 * the edit's lists. */
ssi_status ssi_edit_draw_faces(model_edit *edit, ssi_builder *builder);

/* The surface of a free-form face, continued far enough to hold some points, of which each `run` lie along
 * one curve. False when memory runs out. */
bool ssi_extend_surface(arena *memory, const carrier *surface, const vec3 *points, size_t count, size_t run,
                        ssi_definition *extended);

static inline bool edit_edge_bounds(const edit_edge *edge)
{
    return !edge->dropped && edge->faces[0] != edge->faces[1];
}

static inline vec3 spline_middle(const ssi_spline *curve)
{
    return curve_point(curve, curve_parameter(curve, 0.5));
}

static inline vec3 spline_tangent(const ssi_spline *curve, double t)
{
    double point[3];
    double tangent[3] = {0, 0, 0};
    ssi_spline_evaluate(curve, t, point, tangent);
    return vec3_load(tangent);
}

static inline void report_progress(const ssi_options *options, double fraction)
{
    if (options->progress)
        options->progress(options->user, fraction);
}

#endif
