/* Building a model from faces as files give them, and the curves that such files describe.
 *
 * A builder copies what it is given, and does the geometry when it is finished: it bounds surfaces, makes
 * p-curves or 3D edges, orients loops, and adds seams and poles. So the indices that it hands out are its
 * own, and not the model's. Faces keep their order, but one that a seam cuts apart becomes several, with
 * the same name and source. No surface's parameters are changed. One thread uses a builder at a time. */
#ifndef SSI_BUILDER_H
#define SSI_BUILDER_H

#include "ssi/model.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ssi_builder ssi_builder;

/** Uses the options' `tolerance` (how closely curves are fitted; input may be far looser), `allocator` and
 * `cancel`; NULL selects every default. Free the builder with ssi_builder_free(). */
SSI_API ssi_status ssi_builder_create(const ssi_options *options, ssi_builder **builder, ssi_error *error);

/** Accepts NULL. */
SSI_API void ssi_builder_free(ssi_builder *builder);

/** Makes the model, which may be empty. Whatever the outcome, the builder can then only be freed.
 * A face that cannot be made valid fails with SSI_BAD_INPUT and a message that starts "face <source>".
 * Shells of solids are turned to face outward, and voids inward.
 * @param model  NULL on failure. Free it with ssi_model_free(). */
SSI_API ssi_status ssi_builder_finish(ssi_builder *builder, ssi_model **model, ssi_error *error);

/** @param unbounded  Ignore the domain of an analytic surface and the range of a swept one, also under an
 *                    offset, and derive them from each face's loops. A swept curve of two points then
 *                    stands for its endless line. On a torus that meets its axis, a range of v that is not
 *                    empty still selects the sheet that holds its middle. NURBS are never unbounded. */
SSI_API ssi_status ssi_builder_add_surface(ssi_builder *builder, const ssi_definition *definition,
                                           bool unbounded, size_t *index, ssi_error *error);

/** @param source  Your own number for it, which the model keeps, as for an edge or a face. */
SSI_API ssi_status ssi_builder_add_vertex(ssi_builder *builder, const double xyz[3], size_t source,
                                          size_t *index, ssi_error *error);

typedef struct ssi_edge_input {
    size_t start; /**< A vertex, or SSI_NO_INDEX for a new one at that end of the curve (without `trim`). */
    size_t end;
    ssi_spline curve; /**< In 3D. With a count of 0 it is made from `shape`. */
    ssi_shape shape;  /**< The curve's exact form, or SSI_SHAPE_NONE. */
    bool trim;        /**< Take the part between the vertices, and ignore the shape's range. On a closed
                           curve that part may pass its start, and is all of it if the vertices coincide. */
    bool against;     /**< The edge runs from `start` to `end` against the curve's direction. */
    size_t source;
} ssi_edge_input;

SSI_API ssi_status ssi_builder_add_edge(ssi_builder *builder, const ssi_edge_input *edge, size_t *index,
                                        ssi_error *error);

/** Needs an edge or a p-curve. With both, the p-curve is kept if it is on the edge's parameter, and is
 * otherwise made anew. P-curves along poles may be given, without an edge, or left out. */
typedef struct ssi_coedge_input {
    size_t edge;       /**< SSI_NO_INDEX makes a new edge from the p-curve. */
    bool reversed;     /**< The loop runs against the edge and the p-curve. */
    ssi_spline pcurve; /**< In 2D, or with a count of 0. */
} ssi_coedge_input;

/** Coedges that are out of order or the wrong way round are put right, and neighbours that do not share a
 * vertex are given one. A loop of no coedges, such as a vertex loop, bounds nothing. */
typedef struct ssi_loop_input {
    size_t count;
    const ssi_coedge_input *coedges;
    bool outer; /**< Known to be the outer loop. None need be marked. */
} ssi_loop_input;

/** The direction of loops counts only where the surface leaves a choice, as on a sphere or torus. */
typedef enum ssi_loop_sense {
    SSI_LOOPS_BY_FACE = 0,    /**< The face is on their left, seen against its own normal, as in STEP. */
    SSI_LOOPS_BY_SURFACE = 1, /**< It is on their left in (u, v), as in a finished model. */
    SSI_LOOPS_UNORIENTED = 2, /**< Directions mean nothing: the face is inside its outer loop in (u, v). */
    SSI_LOOPS_ALL_HOLES = 3,  /**< Nor do they here: the face is the whole surface less its loops. */
    /** They are the loops of a face of a model: in order, with every p-curve, seam and pole, on a bounded
     * surface. They are checked and kept as they are. Any others are read as for SSI_LOOPS_BY_SURFACE. */
    SSI_LOOPS_FINISHED = 4
} ssi_loop_sense;

typedef struct ssi_face_input {
    size_t surface;
    bool reversed;    /**< The face's normal is -(Su x Sv). */
    const char *name; /**< May be NULL. */
    size_t source;
    size_t loop_count; /**< With none, the face is the whole surface. */
    const ssi_loop_input *loops;
    ssi_loop_sense sense;
} ssi_face_input;

/** Adds a face to the shell that was begun last. Before any is begun, faces go into a sheet. */
SSI_API ssi_status ssi_builder_add_face(ssi_builder *builder, const ssi_face_input *face, ssi_error *error);

typedef enum ssi_shell_role {
    SSI_SHELL_SHEET = 0, /**< Bounds no solid. */
    SSI_SHELL_OUTER = 1, /**< Begins a solid. */
    SSI_SHELL_VOID = 2   /**< A void of the solid that the shell before it belongs to. */
} ssi_shell_role;

/** @param name, source  Of the solid that an outer shell begins. The name may be NULL. */
SSI_API ssi_status ssi_builder_begin_shell(ssi_builder *builder, ssi_shell_role role, const char *name,
                                           size_t source, ssi_error *error);

/** x -> M x + t, with M in the first three columns and t in the last. */
typedef struct ssi_placement {
    double matrix[3][4];
} ssi_placement;

/** Adds a copy of a finished model, which is quick. Such copies come first in the new model, in order.
 * @param placement  A rotation or mirror, one scale and a move; NULL for none.
 * @param name       If not NULL, names the solids and faces that have no name. */
SSI_API ssi_status ssi_builder_append(ssi_builder *builder, const ssi_model *model,
                                      const ssi_placement *placement, const char *name, ssi_error *error);

/* Curves. Each result has clamped knots and lasts as long as the builder; it may overwrite the argument.
 * Curves may be 2D or 3D, and a point has its curve's dimension. */

/** A line, circle or ellipse over its range, which rises by at most a full turn. The result's domain is that
 * range; within a conic's arcs its parameter is not the angle. With `dimension` 2, z is dropped. */
SSI_API ssi_status ssi_builder_curve_from_shape(ssi_builder *builder, const ssi_shape *shape,
                                                size_t dimension, ssi_spline *curve, ssi_error *error);

/** The parabola origin + x s^2 + y s, or the hyperbola origin + x cosh s + y sinh s. */
typedef struct ssi_open_conic {
    bool hyperbola;
    double origin[3];
    double x[3];
    double y[3];
    double range[2]; /**< Of s, rising. */
} ssi_open_conic;

SSI_API ssi_status ssi_builder_curve_from_open_conic(ssi_builder *builder, const ssi_open_conic *conic,
                                                     size_t dimension, ssi_spline *curve, ssi_error *error);

/** The part from one parameter to another, on the same parameter. If `to` is not above `from`, a closed
 * curve is followed on past its start, and an open one backwards. */
SSI_API ssi_status ssi_builder_curve_between(ssi_builder *builder, const ssi_spline *curve, double from,
                                             double to, ssi_spline *part, ssi_error *error);

/** The same, between the points of the curve that are nearest to two points. */
SSI_API ssi_status ssi_builder_curve_between_points(ssi_builder *builder, const ssi_spline *curve,
                                                    const double *from, const double *to, ssi_spline *part,
                                                    ssi_error *error);

/** The same points in the other direction, on the same domain. */
SSI_API ssi_status ssi_builder_curve_reverse(ssi_builder *builder, const ssi_spline *curve,
                                             ssi_spline *reversed, ssi_error *error);

/** One curve through all parts in turn, whose domain starts as the first's and adds up their lengths. Each
 * part's start is moved to the end of the one before. */
SSI_API ssi_status ssi_builder_curve_join(ssi_builder *builder, const ssi_spline *parts, size_t count,
                                          ssi_spline *joined, ssi_error *error);

/** The image under any affine map. A 2D curve lies in z = 0; with `dimension` 2, z is dropped. */
SSI_API ssi_status ssi_builder_curve_transform(ssi_builder *builder, const ssi_spline *curve,
                                               const ssi_placement *placement, size_t dimension,
                                               ssi_spline *image, ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
