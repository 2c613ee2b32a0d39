/* The boundary of a band is walked with the blend on the right: forwards along contact 0 and back along
 * contact 1. Where a contact meets a sharp edge of its support, the walk turns into the face beyond. It
 * follows the curve in which that face's carrier meets the strip, from face to face, until it is back at a
 * contact. That one rule caps the ends of a blend, and takes it over holes and off the edge of its support.
 */
#ifndef SSI_MODELING_BLEND_WALK_H
#define SSI_MODELING_BLEND_WALK_H

#include "modeling/blend/context.h"

typedef struct walk_state {
    size_t strip;
    size_t face; /* That is being crossed; SSI_NO_INDEX on a contact. */
    int side;    /* Of that contact. */
    size_t vertex;
    vec3 point;
    double t;
} walk_state;

typedef struct walker {
    blend_context *context;
    blend_band *band;
    walk_state at;
    bool scouting; /* Until the first vertex, nothing is drawn. */
    bool circles;  /* The boundary may have no vertex, and then gets one where it began. */
    walk_state start;
    vec3 toward;  /* The rough direction in which to cross a face. */
    int cusp_end; /* The end at whose cusp that crossing starts, or -1. */
    curve_trace trace;
    hit_list hits;
} walker;

/* Walks from the present state until it is back there; or, while scouting, back at the first vertex on its
 * way. */
bool ssi_walk_round(walker *walk);

/* One step of that, across the present face. */
bool ssi_walk_cross_face(walker *walk);

/* Draws the edge from the present state to a vertex, and moves there. */
bool ssi_walk_draw_to(walker *walk, vec3 point, double t, size_t vertex);

/* The same to a hit, through which it leaves a face. */
bool ssi_walk_pass_edge(walker *walk, size_t face, edge_hit hit);

/* The same to a point of the section at an end of the strip, where it enters the next. */
bool ssi_walk_pass_joint(walker *walk, int end, vec3 point);

/* Moves to where the boundary leaves an end that has its own edges. */
void ssi_walk_leave_end(walker *walk, int end);

/* Refuses a parameter beyond the spans of a strip that sweeps, where that is only a guide. */
bool ssi_walk_is_fitted(blend_context *context, const blend_band *band, const blend_strip *strip, double t);

static inline band_strip *present(const walker *walk)
{
    return walk->band->strips.items[walk->at.strip];
}

static inline bool is_outermost(const walker *walk, int end)
{
    return !walk->band->closed && present(walk) == outer_strip(walk->band, end);
}

/* The face that is being left must go on along the part of the edge that stays. */
static inline bool leaves_by(const walker *walk, size_t face, const edge_hit *hit)
{
    return (walk->context->edit.edges.items[hit->edge].faces[0] == face) == hit->keeps_above;
}

/* The end of the band at whose cusp a hit is, or -1. */
static inline int cusp_end(const walker *walk, const edge_hit *hit)
{
    const band_end *ends = walk->band->ends;
    return hit->edge == ends[0].cusp ? 0 : hit->edge == ends[1].cusp ? 1 : -1;
}

static inline double snap_of(const walker *walk, const edge_hit *hit)
{
    const blend_context *context = walk->context;
    return hit->edge < context->model->edge_count ? ssi_blend_snap(context, hit->edge) : context->tolerance;
}

#endif
