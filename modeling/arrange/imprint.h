/* Two models imprinted on each other: the one structure under trimming and Boolean operations.
 *
 * The stages run in the order of their prototypes. Each place where the operands meet becomes one point, and
 * each stretch one segment, which all faces there share by index. A stage returns false to stop the work;
 * ssi_imprint_status() then says why. */
#ifndef SSI_MODELING_ARRANGE_IMPRINT_H
#define SSI_MODELING_ARRANGE_IMPRINT_H

#include "kernel/base/box_tree.h"
#include "kernel/base/watch.h"
#include "kernel/brep/chart.h"
#include "modeling/arrange/indices.h"

/* In tolerances: the widest gap that a contact may have, as in the queries. */
#define CONTACT_GAP 2.0

/* A share of a curve or a turn at which no aligned model has a feature, nor at its multiples. */
#define GOLDEN_SHARE 0.3819660112501051

typedef ARRAY_OF(ssi_face) face_list;

/* A vertex of either operand, or a new one. */
typedef struct imprint_point {
    vec3 xyz;
    double tolerance;
    size_t vertex; /* The first that it stands for, counted over both operands; SSI_NO_INDEX if it is new. */
    index_list faces;    /* Those that it lies in, or on the boundary of. */
    index_list segments; /* Those whose end of lower index it is. */
} imprint_point;

/* Where a curve passes a point. */
typedef struct imprint_stop {
    double t;
    size_t point;
} imprint_stop;

typedef ARRAY_OF(imprint_stop) stop_list;

/* An edge of either operand. */
typedef struct imprint_edge {
    const ssi_edge *source; /* NULL if it takes no part. */
    int operand;
    bool settled;     /* It bounds a face that has a twin, so it meets nothing new. */
    double tolerance; /* Its own, up to `most_loose`. */
    bool met;         /* The other operand comes within tolerance of it. */
    box3 box;
    stop_list stops;      /* In order of t, ends included. */
    size_t first_segment; /* One follows each stop but the last. */
} imprint_edge;

/* A part of an edge or of a section curve, from one point to the next. */
typedef struct imprint_segment {
    ssi_spline curve;
    const ssi_shape *shape;
    size_t ends[2];
    double tolerance;
    size_t same;      /* The segment that stands for it, often itself; SSI_NO_INDEX if it is one point. */
    bool against;     /* It runs against that segment. */
    bool contact;     /* It lies on both operands. */
    bool altered;     /* Some p-curve is new or has moved since `tolerance` was measured. */
    size_t edge;      /* SSI_NO_INDEX in a section curve. */
    index_list faces; /* Those that it lies in, or on the boundary of. */
} imprint_segment;

/* Where something lies with respect to the other operand. The values are bits. */
typedef enum imprint_side {
    SIDE_UNKNOWN = 0,
    SIDE_FRONT = 1, /* Outside a solid. */
    SIDE_BACK = 2,
    SIDE_BOTH = 3,
    SIDE_ALONG = 4,  /* In one of its faces, with the same normal. */
    SIDE_AGAINST = 8 /* In one of its faces, with the opposite normal. */
} imprint_side;

/* A segment in the domain of one face. Hand 0 is to its left in (u, v), and hand 1 to its right. */
typedef struct imprint_trace {
    size_t segment;
    ssi_spline pcurve; /* On the segment's parameter. */
    bool open[2];      /* The face lies on this hand: on both, unless the trace is boundary. */
    bool outer;        /* It is part of the face's outer loop. */
    bool idle;         /* It bounds no piece. */
    imprint_side left; /* Known where the other operand crosses here; the right is then on the other side. */
    size_t pieces[2];  /* On each hand. */
} imprint_trace;

/* A face of either operand. */
typedef struct imprint_face {
    const ssi_face *source; /* NULL if it takes no part. */
    int operand;
    size_t twin; /* A face of the other operand that is the very same region, or SSI_NO_INDEX. */
    index_list points;
    index_list segments;
    ARRAY_OF(imprint_trace) traces;
    size_t first_piece, piece_count;
    bool charted;
    surface_chart chart; /* See ssi_spot_chart(). */
} imprint_face;

/* A connected part of a face. Its coedges name segments for edges, and points for vertices. */
typedef struct imprint_piece {
    ssi_face region;     /* Its boxes are those of the whole face. */
    ssi_coedge *coedges; /* Of all its loops. */
    size_t coedge_count;
    size_t face;
    imprint_side side;
    bool kept;
} imprint_piece;

/* A range of an edge that is within tolerance of a face's surface. */
typedef struct imprint_stretch {
    size_t edge, face;
    double range[2];
    bool overlap; /* It is more than the neighbourhood of one point. */
} imprint_stretch;

/* Two faces that may meet, one of each operand. */
typedef struct face_pair {
    size_t faces[2];
    size_t owner;       /* The first pair with the same two surfaces, which holds the result. */
    ssi_result *result; /* NULL for two planes. */
} face_pair;

typedef struct imprint_operand {
    const ssi_model *model;
    const bool *solids; /* Which of its solids take part; NULL for every face. */
    const char *name;   /* For messages. */
    size_t number;      /* Which of the caller's models it is; SSI_NO_INDEX for an earlier result, whose parts
                           know. */
} imprint_operand;

typedef enum imprint_purpose {
    FOR_SOLIDS, /* Both operands are split, and neither crosses itself. */
    FOR_KNIFE,  /* Only the first is split. The faces of the second may cross each other. */
    FOR_CUTS    /* The second has only edges, which may cross each other. */
} imprint_purpose;

/* What stays the same from one attempt to the next. */
typedef struct imprint_task {
    imprint_operand operands[2];
    imprint_purpose purpose;
    const size_t *hosts; /* With FOR_CUTS: the face of each edge of the second operand. */
    ssi_options options; /* With every default filled in. */
    double least;        /* The least tolerance that round-off allows. */
} imprint_task;

/* Records of the second operand follow those of the first, from `first_*` on. */
typedef struct imprint {
    const imprint_task *task;
    double fuzz;       /* Things are one if they are this near, beyond their own tolerances. */
    double most_loose; /* No vertex or edge counts as looser than this. */
    double accuracy;   /* How closely new curves are fitted. */
    arena memory;
    watch hook;
    ssi_error error;
    size_t first_vertex[2], first_edge[2], first_face[2];
    size_t edge_count, face_count;
    size_t *vertex_points; /* The point of each vertex. */
    imprint_edge *edges;
    imprint_face *faces;
    face_list operand_faces[2]; /* Those that take part. */
    box_tree face_trees[2];     /* Items count from first_face. */
    ARRAY_OF(imprint_point) points;
    ARRAY_OF(imprint_stretch) stretches;
    ARRAY_OF(face_pair) pairs;
    ARRAY_OF(imprint_segment) segments;
    ARRAY_OF(imprint_piece) pieces;
} imprint;

/* Lists faces and edges, and makes one point of vertices that coincide. */
bool ssi_imprint_prepare(imprint *work);

/* Finds faces that both solids have, as after an earlier operation. They need no intersecting. */
bool ssi_imprint_find_twins(imprint *work);

/* Whether two surfaces are copies of each other, to within the accuracy. */
bool ssi_imprint_same_surface(const imprint *work, const ssi_surface *a, const ssi_surface *b);

/* Puts a stop on each edge where it meets a vertex, an edge or a face of the other operand. */
bool ssi_imprint_find_stops(imprint *work);

/* Intersects the surfaces of faces that may meet, and puts a stop where a curve branches off an edge. */
bool ssi_imprint_intersect_faces(imprint *work);

/* Cuts edges at their stops, makes one of segments that coincide, and traces them on their own faces. */
bool ssi_imprint_split_edges(imprint *work);

/* Traces segments on the faces of the other operand that they lie in. */
bool ssi_imprint_lay_edges(imprint *work);

/* Traces the parts of the intersections that lie inside both faces and are not edges already. */
bool ssi_imprint_cut_sections(imprint *work);

/* Gives a face new pieces: the regions that its traces bound. Traces that divide nothing become idle. */
bool ssi_imprint_arrange(imprint *work, size_t face);

/* Arranges every face that is to be split. */
bool ssi_imprint_arrange_all(imprint *work);

/* All of the above, for operands that have faces. */
bool ssi_imprint_run(imprint *work);

/* What the stages share. */

static inline bool imprint_splits(const imprint *work, size_t face)
{
    return work->faces[face].source && (work->faces[face].operand == 0 || work->task->purpose == FOR_SOLIDS);
}

/* An end of a segment's curve or p-curve has moved so far. Round-off is not worth measuring anew. */
static inline void imprint_note_move(const imprint *work, imprint_segment *segment, double length)
{
    if (length > work->task->least)
        segment->altered = true;
    else
        segment->tolerance += length;
}

static inline vec3 curve_middle(const ssi_spline *curve)
{
    return curve_point(curve, curve_parameter(curve, 0.5));
}

static inline vec3 curve_tangent(const ssi_spline *curve, double t)
{
    double point[3], tangent[3] = {0, 0, 0};
    ssi_spline_evaluate(curve, t, point, tangent);
    return vec3_load(tangent);
}

/* A segment of a line, at constant speed. */
static inline bool curve_is_linear(const ssi_spline *curve)
{
    return curve->count == 2 && !curve->weights;
}

/* SSI_NO_INDEX when memory runs out. */
size_t ssi_imprint_add_point(imprint *work, vec3 xyz, double tolerance);

/* Notes that a point lies on a face. */
bool ssi_imprint_mark(imprint *work, size_t point, size_t face);

/* The nearest of some points whose own tolerance comes within `reach` of a place, or SSI_NO_INDEX. */
size_t ssi_imprint_nearest_point(const imprint *work, const index_list *points, vec3 xyz, double reach);

/* Gives an edge a stop at a place, if that is within tolerance of a stretch of it, and marks it on the face.
 */
bool ssi_imprint_stop_stretch(imprint *work, const imprint_stretch *stretch, vec3 xyz);

/* Inserts a stop in order, unless the list has one at that parameter. */
bool ssi_stops_insert(arena *memory, stop_list *stops, imprint_stop stop);

/* Adds a segment that stands for itself: the part of a curve between two stops. The shape may be NULL. */
bool ssi_imprint_add_segment(imprint *work, const ssi_spline *curve, const ssi_shape *shape, double tolerance,
                             const imprint_stop ends[2]);

/* Notes that a segment lies on a face, and keeps the trace if the face is to be split. */
bool ssi_imprint_add_trace(imprint *work, size_t face, imprint_trace trace);

/* The part of a p-curve of a segment's edge that belongs to it, on the parameter of its stand-in. */
bool ssi_imprint_carry_pcurve(imprint *work, size_t segment, size_t face, const ssi_spline *whole,
                              ssi_spline *pcurve);

/* Traces a segment on a face of whose surface it is part, if it lies inside that face. */
bool ssi_imprint_lay_segment(imprint *work, size_t segment, size_t face);

/* Whether a piece joins the others that use a segment. */
typedef bool piece_filter(const imprint_piece *piece, const imprint_segment *segment);

/* Makes disjoint sets of the pieces that join. False when memory runs out. */
bool ssi_imprint_group(imprint *work, piece_filter *joins, size_t **groups);

static inline bool imprint_edge_bounds(const imprint *work, const imprint_edge *edge, size_t face)
{
    for (size_t i = 0; i < edge->source->use_count; ++i)
        if (work->first_face[edge->operand] + edge->source->uses[i].face == face)
            return true;
    return false;
}

/* A face of the other operand on which a segment lies, or SSI_NO_INDEX. */
size_t ssi_imprint_other_face(const imprint *work, size_t segment, size_t face);

/* Options for one call of the engine or of a query. */
ssi_options ssi_imprint_options(const imprint *work, double tolerance);

/* False once the work is cancelled or has failed. */
bool ssi_imprint_proceed(imprint *work);

/* Records SSI_INCOMPLETE, naming one face or two, and returns false. */
bool ssi_imprint_fail(imprint *work, size_t face, size_t other_face, vec3 place, const char *reason);

/* Records why a call failed, and returns whether it succeeded. */
bool ssi_imprint_accept(imprint *work, const ssi_error *error);

ssi_status ssi_imprint_status(const imprint *work);

#endif
