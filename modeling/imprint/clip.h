/* Clipping the intersection of two surfaces to their faces.
 *
 * A curve enters or leaves a face only where an edge of that face is within reach of the other surface. Where
 * the edge crosses steeply, its one point there is the curve's too. Where it runs close, the curve may leave
 * at any place, which then becomes a point, and the edge between the two points lies in the other face. So
 * each part between two splits is wholly inside both faces or not at all. */
#ifndef SSI_MODELING_IMPRINT_CLIP_H
#define SSI_MODELING_IMPRINT_CLIP_H

#include "modeling/imprint/curve_contacts.h"
#include "modeling/imprint/shadow.h"

/* A place where a curve is cut: a point, a place on an edge that becomes one if it is needed, or an end. */
typedef struct curve_split {
    double t;
    size_t point;
    size_t edge;
    double s; /* On that edge. */
} curve_split;

/* A range of a curve that is within reach of an edge. */
typedef struct edge_zone {
    size_t edge;
    double range[2];
} edge_zone;

typedef struct clipped_curve {
    const ssi_graph_curve *curve;
    box3 box;
    ARRAY_OF(curve_split) splits;
    ARRAY_OF(edge_zone) zones;
} clipped_curve;

typedef struct clipper {
    imprint *work;
    size_t index;
    const face_pair *pair;
    const ssi_face *faces[2];
    index_list points, placed; /* Those on both faces, and of these those on a curve. */
    contact_shadow shadow;
    ARRAY_OF(clipped_curve) curves;
    size_t *vertex_points; /* The point for each vertex of the result, once it has one. */
    contact_list contacts;
} clipper;

/* Gives each curve its splits in order, its ends included. False as a stage is. */
bool ssi_clip_split_curves(clipper *clip);

/* Whether a curve is inside both faces at a parameter. */
bool ssi_clip_lies_in_faces(const clipper *clip, const ssi_graph_curve *curve, double t);

#endif
