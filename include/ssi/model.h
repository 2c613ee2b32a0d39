/* Boundary representations: trimmed faces that share edges and vertices, in shells and solids.
 *
 * A model comes from a builder (ssi/builder.h). It never changes, so threads may share it, and it owns all
 * that its accessors return. Later releases may add fields at the end of vertices, edges, faces, shells and
 * solids, so reach each one through its accessor.
 *
 * Every face is one connected region of its surface's bounded domain. Its loops of p-curves are closed in
 * that domain: each p-curve starts exactly where the one before it ends, and none jumps across a seam.
 * Seen in the (u, v) plane the region lies on their left, whether or not the face is reversed.
 *
 * A face, edge or vertex keeps the `source` that it was given in the builder, as do its pieces, through every
 * operation. Where two become one, either's stays. An edge or vertex that ssi made, such as a seam or a cut,
 * has SSI_NO_INDEX. In the result of a trim, a Boolean, a split or a blend, `operand` is 0 for what
 * came from the first model, 1 for the second, and SSI_NO_INDEX for what is new; `parent` is the index there
 * of the face, edge or vertex that it is or is a piece of. Unlike a source, it is unique. In a model that a
 * builder made, and for what is new, `parent` is SSI_NO_INDEX. */
#ifndef SSI_MODEL_H
#define SSI_MODEL_H

#include "ssi/base.h"
#include "ssi/options.h"
#include "ssi/result.h"
#include "ssi/spline.h"
#include "ssi/surface.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ssi_model ssi_model;

/** A face, edge or vertex of an operand. Both fields are SSI_NO_INDEX where there is none. */
typedef struct ssi_parent {
    size_t operand;
    size_t index;
} ssi_parent;

typedef struct ssi_vertex {
    double xyz[3];
    double tolerance; /**< The ends of its edges, and of their p-curves' images, lie this near. */
    size_t source;
    size_t operand;
    size_t parent;
} ssi_vertex;

/** Where an edge is used: coedge `coedge` of loop `loop` of a face. */
typedef struct ssi_edge_use {
    size_t face;
    size_t loop;
    size_t coedge;
} ssi_edge_use;

typedef struct ssi_edge {
    size_t start; /**< A vertex index; equal to `end` on a closed edge. */
    size_t end;
    ssi_spline curve;       /**< In 3D, with clamped knots; all of it, from `start` to `end`. */
    const ssi_shape *shape; /**< The same curve as a line, circle or ellipse; NULL if not known to be one. */
    double tolerance;       /**< Measured: from `curve` to each p-curve's image, at equal parameters. */
    size_t use_count;       /**< 1 on a free edge and 2 in a solid. A seam is used twice by one face. */
    const ssi_edge_use *uses;
    size_t source;
    size_t operand;
    size_t parent;
    ssi_parent between[2]; /**< The two faces of the operands whose intersection a new edge is. */
} ssi_edge;

/** One step of a loop. */
typedef struct ssi_coedge {
    size_t edge;       /**< SSI_NO_INDEX along a pole, where the whole p-curve maps to one vertex. */
    size_t start;      /**< The vertex at which the loop enters it. */
    size_t end;        /**< The vertex at which the loop leaves it. */
    bool reversed;     /**< The loop runs against the parameter of the edge and the p-curve. */
    bool straight;     /**< The p-curve covers just the segment between its ends, at any speed. */
    ssi_spline pcurve; /**< In 2D, with clamped knots, on the edge's parameter. */
    double box[2][2];  /**< Holds the p-curve: {{u low, u high}, {v low, v high}}. */
} ssi_coedge;

typedef struct ssi_loop {
    size_t count;
    const ssi_coedge *coedges;
} ssi_loop;

typedef struct ssi_face {
    const ssi_surface *surface;       /**< Faces may share one. */
    const ssi_definition *definition; /**< Of `surface`, with the same domain and parameters. */
    bool reversed;                    /**< The face's normal, out of a solid, is -(Su x Sv). */
    bool whole;                       /**< The region is all of the surface's domain. */
    const char *name;                 /**< UTF-8; may be empty. */
    size_t source;                    /**< The caller's number for it, such as an entity number. */
    size_t shell;
    size_t loop_count;     /**< At least one. */
    const ssi_loop *loops; /**< The outer loop, counter-clockwise in (u, v), and then the holes. */
    double domain[2][2];   /**< The box of the region: {{u low, u high}, {v low, v high}}. */
    double low[3];         /**< A box that holds the face and the tolerance of its edges. */
    double high[3];
    size_t operand;
    size_t parent;
} ssi_face;

/** A range of faces. */
typedef struct ssi_shell {
    size_t first_face;
    size_t face_count;
    size_t solid; /**< SSI_NO_INDEX for a sheet. */
    bool closed;  /**< It uses each of its edges as often one way as the other. */
} ssi_shell;

/** A range of shells: the outer one, and then the voids, whose normals point into the void. */
typedef struct ssi_solid {
    size_t first_shell;
    size_t shell_count;
    const char *name;
    size_t source;
} ssi_solid;

/** Accepts NULL. */
SSI_API void ssi_model_free(ssi_model *model);

/* Each accessor returns NULL for an index that is out of range. */
SSI_API size_t ssi_model_vertex_count(const ssi_model *model);
SSI_API const ssi_vertex *ssi_model_vertex(const ssi_model *model, size_t index);
SSI_API size_t ssi_model_edge_count(const ssi_model *model);
SSI_API const ssi_edge *ssi_model_edge(const ssi_model *model, size_t index);
SSI_API size_t ssi_model_face_count(const ssi_model *model);
SSI_API const ssi_face *ssi_model_face(const ssi_model *model, size_t index);
SSI_API size_t ssi_model_shell_count(const ssi_model *model);
SSI_API const ssi_shell *ssi_model_shell(const ssi_model *model, size_t index);
SSI_API size_t ssi_model_solid_count(const ssi_model *model);
SSI_API const ssi_solid *ssi_model_solid(const ssi_model *model, size_t index);

/** Writes the tight box of all faces; zeros for a model without any. */
SSI_API void ssi_model_box(const ssi_model *model, double low[3], double high[3]);

/* Areas and volumes are computed on each call, to about 1e-9 of their size where the model is exact. */
SSI_API double ssi_face_area(const ssi_face *face);
SSI_API double ssi_model_area(const ssi_model *model);

/** The volume behind a closed shell's normals: negative for a void. */
SSI_API double ssi_shell_volume(const ssi_model *model, size_t shell);

/** Of all solids, less their voids. */
SSI_API double ssi_model_volume(const ssi_model *model);

typedef enum ssi_location {
    SSI_OUTSIDE = 0,
    SSI_ON_BOUNDARY = 1,
    SSI_INSIDE = 2
} ssi_location;

/** Locates (u, v) in a face's region. Seams and poles count as boundary.
 * @param margin  A point within margin[0] in u and margin[1] in v of a loop is on it. With NULL, the answer
 *                is inside or outside. */
SSI_API ssi_location ssi_face_locate(const ssi_face *face, const double uv[2], const double margin[2]);

/** Checks that loops are closed and that, in each solid, edges are paired with opposite senses, the outer
 * shell faces outward and voids inward. It does not look for faces that cross each other.
 * @return SSI_BAD_INPUT with the face and the place of the first fault. */
SSI_API ssi_status ssi_model_check(const ssi_model *model, ssi_error *error);

/** Makes a model in which free edges of sheets that lie within `gap` of each other are one edge. Connected
 * faces become a shell with one orientation, and closed shells become solids. Solids are kept.
 * @param sewn  NULL on failure. Free it with ssi_model_free(). */
SSI_API ssi_status ssi_model_sew(const ssi_model *model, double gap, const ssi_options *options,
                                 ssi_model **sewn, ssi_error *error);

/** Makes a model of `count` solids, from solid `first` on, without any sheets.
 * @param copy  NULL on failure. Free it with ssi_model_free(). */
SSI_API ssi_status ssi_model_copy_solids(const ssi_model *model, size_t first, size_t count,
                                         const ssi_options *options, ssi_model **copy, ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
