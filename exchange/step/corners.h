/* Corners of faces that readers of STEP mistake, and how they are written instead. */
#ifndef SSI_EXCHANGE_STEP_CORNERS_H
#define SSI_EXCHANGE_STEP_CORNERS_H

#include "kernel/brep/model.h"

/* The loops of a face as they are written. A hole that touches another loop is part of that one in a model,
 * but here it is a loop of its own. The outer loop is the first. */
typedef ARRAY_OF(ssi_loop) step_bounds;

typedef struct step_corners {
    step_bounds
        *bounds; /* For each face. The other arrays have an item for each end of an edge, at 2 edge + end. */
    /* Where a solid touches itself in a point, each cone of faces gets a vertex of its own. Readers sort the
     * edges of a loop by their vertices, and go wrong at one that the loop passes twice. These are disjoint
     * sets. */
    size_t *cones;
    /* Two edges that leave a vertex in one direction count as crossing, unless they are drawn apart. This is
     * by how much: a little more than they do cross, and less than readers take for a gap. */
    vec3 *shifts;
} step_corners;

/* False when memory runs out. */
bool ssi_step_study_corners(const ssi_model *model, arena *memory, step_corners *corners);

/* Replaces an edge's curve, or one of its p-curves on a face, by a copy whose ends are shifted. False when
 * memory runs out. */
bool ssi_step_shift_spline(arena *memory, const vec3 shifts[2], const ssi_face *face, ssi_spline *spline);

ssi_shape ssi_step_shift_shape(const ssi_edge *edge, const vec3 shifts[2]);

#endif
