/* Where an edge lies in two faces, it is their intersection there. Near-tangent surfaces stay within reach of
 * each other in a band beside it, its shadow, and what the engine finds in that band is only the same edge.
 */
#ifndef SSI_MODELING_IMPRINT_SHADOW_H
#define SSI_MODELING_IMPRINT_SHADOW_H

#include "modeling/imprint/imprint.h"

/* A range of an edge that lies in the surfaces of both faces. */
typedef struct lying_range {
    size_t edge;
    ssi_spline curve;
    box3 box;

} lying_range;

typedef struct contact_shadow {
    imprint *work;
    const face_pair *pair;
    index_list segments; /* Those that lie on both faces. */
    ARRAY_OF(lying_range) ranges;
    const index_list *points; /* Those on both faces. */
    size_t *chains;           /* Sets of the ranges that those points join; made when it is first needed. */
} contact_shadow;

/* The place on an edge that casts a shadow. */
typedef struct shadow_foot {
    size_t range, edge;
    double t;
    size_t point; /* A point of the edge that is about as near, or SSI_NO_INDEX. */
} shadow_foot;

/* Lists the ranges of a pair, whose common points are given. False when memory runs out. */
bool ssi_shadow_cast(contact_shadow *shadow, const face_pair *pair, const index_list *points);

/* Whether a point of both surfaces lies beside a range, in its shadow. `foot` may be NULL. */
bool ssi_shadow_holds(const contact_shadow *shadow, const ssi_graph_vertex *place, shadow_foot *foot);

/* The range that holds a point, or with SSI_NO_INDEX for that, a place on an edge; else SSI_NO_INDEX. */
size_t ssi_shadow_range_at(const contact_shadow *shadow, size_t point, size_t edge, double t);

/* Whether two ranges are joined, directly or by others. Either may be SSI_NO_INDEX. */
bool ssi_shadow_joins(contact_shadow *shadow, size_t first, size_t second);

/* The same, or in the shadow of a point on both faces. */
bool ssi_shadow_reaches(const contact_shadow *shadow, const ssi_graph_vertex *place);

#endif
