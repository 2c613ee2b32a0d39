/* The stages that build an imprint, in their order, and what they share. */
#ifndef SSI_MODELING_IMPRINT_STAGES_H
#define SSI_MODELING_IMPRINT_STAGES_H

#include "modeling/imprint/imprint.h"

/* Lists the faces and edges, with a point for each vertex. */
bool ssi_imprint_list_operands(imprint *work);

/* Finds faces that both solids have, as after an earlier operation. They need no intersecting. */
bool ssi_imprint_find_copies(imprint *work);

/* Lists the pairs of faces whose boxes meet, and crops their surfaces. */
bool ssi_imprint_list_pairs(imprint *work);

/* Joins vertices to the vertices and edges within their reach. */
bool ssi_imprint_meet_vertices(imprint *work);

/* Splits edges where they meet other edges. */
bool ssi_imprint_meet_edges(imprint *work);

/* Splits edges where they meet faces. Each edge meets each face once. */
bool ssi_imprint_pierce_faces(imprint *work);

/* Cuts edges into segments, makes one of those that coincide, and finds the faces that they lie in. What
 * grows by that is compared with its neighbours again, until nothing changes. */
bool ssi_imprint_make_segments(imprint *work);

/* Intersects the surfaces of the pairs that may meet inside both faces. */
bool ssi_imprint_intersect_surfaces(imprint *work);

/* Makes new edges of the parts of those intersections that lie inside both faces and are not edges yet. */
bool ssi_imprint_clip_curves(imprint *work);

/* Joins the points of contact to the new edges within their reach. */
bool ssi_imprint_meet_new_edges(imprint *work);

/* Splits the curves on a face where they cross each other, as they may where an operand crosses itself. */
bool ssi_imprint_cross_curves(imprint *work);

/* Gives each segment its p-curves on the faces that need them. */
bool ssi_imprint_trace_segments(imprint *work);

/* Points and edges. False or SSI_NO_INDEX means that the work has stopped. */

/* A new point of contact. */
size_t ssi_imprint_add_point(imprint *work, vec3 xyz, double tolerance);

bool ssi_imprint_merge_points(imprint *work, size_t first, size_t second);

/* Notes that a point lies on a face, `gap` from it. */
bool ssi_imprint_put_on_face(imprint *work, size_t point, size_t face, double gap);

/* Splits an edge at a point, unless it passes that point already. */
bool ssi_imprint_split_edge(imprint *work, size_t edge, double t, size_t point);

/* The point for a place on an edge: that of a split within reach, or a new one. */
size_t ssi_imprint_point_on_edge(imprint *work, size_t index, double t);

/* Records a zone, and puts the edge's points in it on the face. */
bool ssi_imprint_add_zone(imprint *work, contact_zone zone);

/* Lets an edge hold something that lies `gap` from it. */
bool ssi_imprint_grow_edge(imprint *work, size_t edge, double gap);

/* Adds the range of a curve between two points as an edge. */
bool ssi_imprint_add_edge(imprint *work, const new_curve *made, const edge_split ends[2]);

/* Gives the edge its first two splits, and its faces those points. */
bool ssi_imprint_end_edge(imprint *work, size_t edge, const edge_split ends[2]);

/* Puts the edges of an operand that may meet something, or the new ones, under their tree. */
bool ssi_imprint_index_edges(imprint *work, int operand);

/* Compares what is pending with its neighbours, and joins what is within reach. */
bool ssi_imprint_cluster(imprint *work);

/* Splits two edges wherever they come within reach of each other. */
bool ssi_imprint_cross_edges(imprint *work, size_t first, size_t second);

/* Whether two edges would be a contact if they met. */
bool ssi_imprint_are_foreign(const imprint *work, const imprint_edge *a, const imprint_edge *b);

/* Whether a range of an edge stays at one point. */
bool ssi_imprint_stays_at(const imprint *work, const imprint_edge *edge, const edge_split ends[2]);

/* Whether two surfaces are copies of each other, to within the accuracy. */
bool ssi_imprint_same_surface(const imprint *work, const ssi_surface *a, const ssi_surface *b);

/* Lists two faces as unresolved in a survey, and fails otherwise. True if the work goes on. */
bool ssi_imprint_give_up(imprint *work, size_t face, size_t other_face, vec3 place, const char *reason);

/* The options for a query at a tolerance. */
ssi_options ssi_imprint_options(const imprint *work, const ssi_options *caller, double tolerance);

/* The part of a curve over a range. It shares the arrays if that is the whole. */
bool ssi_curve_range(arena *memory, const ssi_spline *whole, double from, double to, ssi_spline *part);

/* The shape of such a part; NULL if there is none. */
const ssi_shape *ssi_shape_of_range(arena *memory, const ssi_shape *shape, const ssi_spline *whole,
                                    const ssi_spline *part);

static inline const ssi_surface *imprint_surface(const imprint *work, size_t face)
{
    return work->faces[work->faces[face].leader].cropped;
}

/* The operand that an operand is to meet. */
static inline int imprint_opposite(const imprint *work, int operand)
{
    return work->task->operands[1].model ? 1 - operand : 0;
}

static inline double edge_reach(const imprint *work, const imprint_edge *edge)
{
    return edge->tolerance + work->tolerance;
}

/* A curve is cut at a knot that is this near. */
static inline double knot_reach(const imprint *work)
{
    return work->accuracy / 16;
}

static inline bool in_range(const double range[2], double t)
{
    return t >= range[0] && t <= range[1];
}

/* Parameters at which a curve is compared with something. No symmetry maps them onto each other, and the
 * first is near the middle. */
static inline double probe_parameter(double from, double to, size_t index)
{
    return from + (to - from) * (0.05 + 0.9 * fmod(0.47 + GOLDEN_SHARE * (double)index, 1));
}

enum {
    PROBE_COUNT = 5
};

#endif
