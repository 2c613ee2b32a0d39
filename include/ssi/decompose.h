/* A trimmed region of the (u, v) plane as untrimmed four-sided pieces, by the method of Hamann and Tsai.
 *
 * The generalised Voronoi diagram of the holes, clipped to the outer loop, gives each hole a tile. Horizontal
 * lines split each tile into ruled NURBS parameter surfaces, which cover it exactly and one-to-one. A piece
 * of a face is the face's surface composed with such a parameter surface.
 *
 * A decomposition never changes, and owns all that its accessors return. */
#ifndef SSI_DECOMPOSE_H
#define SSI_DECOMPOSE_H

#include "ssi/base.h"
#include "ssi/model.h"
#include "ssi/options.h"
#include "ssi/spline.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ssi_decomposition ssi_decomposition;

/** A NURBS map from (xi, eta) in [0, 1]^2 to (u, v), of degree 1 in xi. Its two rows of control points are
 * the 2D curves `left` (xi = 0) and `right` (xi = 1). They share their degree and their knots, in eta, and
 * both have weights or neither has. Its bottom and top are horizontal, and either may be a single point.
 * Its Jacobian is nowhere negative. */
typedef struct ssi_piece {
    ssi_spline left;
    ssi_spline right;
    size_t tile;
} ssi_piece;

/** The part of the region that is nearer to one hole than to any other: a range of pieces. A region without
 * holes is one tile. */
typedef struct ssi_tile {
    size_t loop; /**< The hole's index among the loops or curves; 0 if there are no holes. */
    size_t first_piece;
    size_t piece_count;
} ssi_tile;

/** A part of the Voronoi diagram inside the region. A tile is bounded by these and by trimming curves. */
typedef struct ssi_bisector {
    ssi_spline curve; /**< In 2D, of degree 1. Within about 1% of midway, unless the holes touch. */
    size_t tiles[2];  /**< On its left and on its right. */
} ssi_bisector;

/** Decomposes a face. Distances in (u, v) are weighted by the surface's mean speeds along u and v.
 * @param options  For the allocator, the cancel hook and `max_work`; may be NULL. No tolerance plays a part.
 * @param decomposition  NULL unless SSI_OK. Free it with ssi_decomposition_free().
 * @return SSI_INCOMPLETE if the limit on work was reached. */
SSI_API ssi_status ssi_decompose(const ssi_face *face, const ssi_options *options,
                                 ssi_decomposition **decomposition, ssi_error *error);

/** Decomposes a region that is given by 2D trimming curves which need not have been arranged into a face.
 *
 * The first curve is closed and encloses the region. Each other closed curve cuts out its inside, whichever
 * way it runs, and may touch or cross the rest. An open curve must end on or outside the first curve; it cuts
 * off what lies on its right, and has no tile. Otherwise as ssi_decompose(). */
SSI_API ssi_status ssi_decompose_curves(const ssi_spline *curves, size_t count, const ssi_options *options,
                                        ssi_decomposition **decomposition, ssi_error *error);

/** Accepts NULL. */
SSI_API void ssi_decomposition_free(ssi_decomposition *decomposition);

/* Each accessor returns NULL for an index that is out of range. */
SSI_API size_t ssi_decomposition_tile_count(const ssi_decomposition *decomposition);
SSI_API const ssi_tile *ssi_decomposition_tile(const ssi_decomposition *decomposition, size_t index);
SSI_API size_t ssi_decomposition_piece_count(const ssi_decomposition *decomposition);
SSI_API const ssi_piece *ssi_decomposition_piece(const ssi_decomposition *decomposition, size_t index);
SSI_API size_t ssi_decomposition_bisector_count(const ssi_decomposition *decomposition);
SSI_API const ssi_bisector *ssi_decomposition_bisector(const ssi_decomposition *decomposition, size_t index);

/** Evaluates a piece at (xi, eta), which is clamped to the unit square. Either derivative may be NULL.
 * A side may have corners at its knots, so a grid that is to follow it needs a line at each of them. */
SSI_API void ssi_piece_evaluate(const ssi_piece *piece, double xi, double eta, double uv[2], double by_xi[2],
                                double by_eta[2]);

#ifdef __cplusplus
}
#endif

#endif
