/* Faces imprinted on each other: the one structure under sections, trims and Boolean operations.
 *
 * It is built by rising dimension. Each place where faces meet becomes one point, and each stretch one
 * segment, which all faces there share by index. What is joined grows to hold its parts, until nothing that
 * is apart is within reach of anything else. A stage returns false to stop the work; ssi_imprint_status()
 * then says why. */
#ifndef SSI_MODELING_IMPRINT_IMPRINT_H
#define SSI_MODELING_IMPRINT_IMPRINT_H

#include "kernel/base/box_tree.h"
#include "kernel/base/watch.h"
#include "kernel/brep/chart.h"
#include "modeling/imprint/indices.h"

/* The reach of two things is the sum of their own tolerances and the imprint's. A contact starts within one
 * reach and lasts until the gap is this many, as in the queries. */
#define CONTACT_GAP 2.0

/* In reaches: how far the end of an intersection curve may be moved to the point of the edge that it crosses.
 * Only a crossing of less than about four degrees can put the two further apart. */
#define SNAP_REACH 64.0

/* A share of a curve or a turn at which no aligned model has a feature, nor at its multiples. */
#define GOLDEN_SHARE 0.3819660112501051

typedef ARRAY_OF(ssi_face) face_list;

/* A cluster of vertices of the operands, or a new vertex. */
typedef struct imprint_point {
    vec3 xyz;
    double tolerance;
    size_t vertex;  /* The first that it stands for, counted over both operands; SSI_NO_INDEX if it is new. */
    size_t cluster; /* The point that it was merged into, or itself. */
    bool contact;   /* Faces meet here that did not before. */
    bool pending;   /* It is yet to be compared with its neighbours. */
    index_list faces;    /* Those that it lies in, or on the boundary of. */
    index_list edges;    /* Those that pass it. */
    index_list segments; /* Those whose end of lower index it is. */
} imprint_point;

/* Where an edge passes a point. */
typedef struct edge_split {
    double t;
    size_t point;
} edge_split;

typedef ARRAY_OF(edge_split) split_list;

/* Where something lies with respect to the other operand. The values are bits. */
typedef enum imprint_side {
    SIDE_UNKNOWN = 0,
    SIDE_FRONT = 1, /* Outside a solid. */
    SIDE_BACK = 2,
    SIDE_BOTH = 3,
    SIDE_ALONG = 4,  /* In one of its faces, with the same normal. */
    SIDE_AGAINST = 8 /* In one of its faces, with the opposite normal. */
} imprint_side;

/* A curve across faces: part of the intersection of two, or a caller's cut on one. */
typedef struct new_curve {
    const ssi_graph_curve *whole; /* The edge is a range of it. */
    size_t faces[2];              /* Of `on_a` and `on_b`; the second may be SSI_NO_INDEX. */
    imprint_side left[2];         /* What lies to its left in (u, v) on each face, if that is known. */
    double sine;                  /* Of the angle at which the faces cross. */
    size_t pair;                  /* SSI_NO_INDEX for a cut. */
    size_t number;                /* Of the curve in the pair's result, or of the cut. */
    bool unclipped;               /* Parts of it may lie outside the faces. */
} new_curve;

/* An edge of either operand, or a new one. */
typedef struct imprint_edge {
    const ssi_edge *source; /* NULL if it is new or takes no part. */
    const new_curve *made;  /* NULL unless it is new. */
    ssi_spline curve;
    const ssi_shape *shape;
    int operand;      /* NEW_EDGES if it is new. */
    bool settled;     /* It bounds a face that both operands have, so it meets nothing new. */
    bool pending;     /* It has grown since it was compared with its neighbours. */
    double tolerance; /* Its own, grown to hold the points, edges and faces that it was joined to. */
    box3 box;
    index_list faces;     /* Its own. */
    index_list zones;     /* In which it is near to other faces. */
    split_list splits;    /* In order of t, ends included. */
    size_t first_segment; /* One follows each split but the last. */
} imprint_edge;

enum {
    NEW_EDGES = 2
};

/* A range of an edge that is within reach of a face's surface. */
typedef struct contact_zone {
    size_t edge, face;
    double range[2];
    bool shallow; /* It is longer than a curve's end may be moved. */
} contact_zone;

/* A part of an edge, from one point to the next. */
typedef struct imprint_segment {
    ssi_spline curve;
    const ssi_shape *shape;
    size_t ends[2];
    size_t edge;
    double tolerance;  /* From the curve to its p-curves' images. */
    size_t same;       /* The segment that stands for it, often itself; SSI_NO_INDEX if there is none. */
    bool against;      /* It runs against that segment. */
    bool contact;      /* It lies on faces that did not meet there before. */
    bool altered;      /* Some p-curve is new or has moved since `tolerance` was measured. */
    index_list faces;  /* Those that it lies in, or on the boundary of. */
    index_list traces; /* For each of those, its first trace there, or SSI_NO_INDEX. */
} imprint_segment;

/* A segment in the domain of one face. Hand 0 is to its left in (u, v), and hand 1 to its right. */
typedef struct imprint_trace {
    size_t segment;
    ssi_spline pcurve; /* On the segment's parameter. */
    bool open[2];      /* The face lies on this hand: on both, unless the trace is boundary. */
    bool idle;         /* It bounds no piece. */
    imprint_side left; /* Known where the other operand crosses here; the right is then on the other side. */
    bool sure;         /* The crossing is too long and steep for any snapping to have turned it. */
    size_t pieces[2];  /* On each hand. */
} imprint_trace;

/* A face of either operand. */
typedef struct imprint_face {
    const ssi_face *source; /* NULL if it takes no part. */
    int operand;
    size_t copy;   /* A face of the other operand that is the very same region, or SSI_NO_INDEX. */
    size_t leader; /* The first of the consecutive faces on its surface. */
    const ssi_surface *cropped; /* In a leader that may be met: the part with nets that those faces need. */
    bool reached;               /* It has a point of contact. */
    index_list points;
    index_list segments;
    ARRAY_OF(imprint_trace) traces;
    size_t first_piece, piece_count;
    bool charted;
    surface_chart chart; /* See ssi_imprint_chart(). */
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

/* Two faces whose boxes meet. */
typedef struct face_pair {
    size_t faces[2];
    bool same_surface;
    size_t owner;       /* The first pair with the same two surfaces, which holds the result. */
    ssi_result *result; /* NULL for two planes, and where no curve can lie in both faces. */
    index_list zones;   /* Of the edges of each near the other. */
} face_pair;

/* What a survey could not settle about two faces. Any other operation fails instead. */
typedef struct unresolved_pair {
    size_t faces[2];
    ssi_unresolved region;
} unresolved_pair;

typedef struct imprint_operand {
    const ssi_model *model;
    const bool *solids; /* Which of its solids take part; NULL for every face. */
    const char *name;   /* For messages. */
    size_t number;      /* Which of the caller's models it is; SSI_NO_INDEX for an earlier result, whose parts
                           know. */
} imprint_operand;

typedef enum imprint_purpose {
    FOR_SOLIDS,  /* Both operands are split, and neither crosses itself. */
    FOR_KNIFE,   /* Only the first is split. The faces of the second may cross each other. */
    FOR_CUTS,    /* One operand, which is split along given curves. */
    FOR_BETWEEN, /* A survey of two operands, each of which may cross itself. */
    FOR_WITHIN,  /* A survey of every two faces of one operand. */
    FOR_SELF     /* A survey of each face of one operand with itself. */
} imprint_purpose;

typedef struct imprint_task {
    imprint_operand operands[2]; /* The second model is NULL if there is one. */
    imprint_purpose purpose;
    ssi_options options; /* With every default filled in. */
    double least;        /* The least tolerance that round-off allows. */
} imprint_task;

/* Some edges under a tree. */
typedef struct edge_set {
    index_list edges;
    box_tree tree;
} edge_set;

/* Records of the second operand follow those of the first, from `first_*` on. New points and edges come last.
 */
typedef struct imprint {
    const imprint_task *task;
    double tolerance; /* Things are one if they are this near, beyond their own tolerances. */
    double accuracy;  /* How closely new curves are fitted. */
    double growth;    /* No point or edge has outgrown the boxes of `edge_sets` by more. */
    arena memory;
    watch hook;
    ssi_error error;
    size_t first_vertex[2], first_edge[2], first_face[2];
    size_t face_count;
    imprint_face *faces;
    face_list operand_faces[2]; /* Those that take part. */
    box_tree face_trees[2];     /* Items count from first_face. */
    edge_set edge_sets[3];      /* Those of each operand that may meet something, and the new ones. */
    index_list pending_points, pending_edges, nearby;
    size_t segmented; /* The edges before this one have their segments. */
    ARRAY_OF(imprint_point) points;
    ARRAY_OF(imprint_edge) edges;
    ARRAY_OF(contact_zone) zones;
    ARRAY_OF(face_pair) pairs; /* In order of their faces. */
    ARRAY_OF(unresolved_pair) unresolved;
    ARRAY_OF(ssi_surface *) fitted; /* Surfaces with nets, made for those that have none. */
    ARRAY_OF(imprint_segment) segments;
    ARRAY_OF(imprint_piece) pieces;
} imprint;

/* Checks the caller's options against the task's operands, and stores them with their defaults. */
ssi_status ssi_imprint_read_options(imprint_task *task, const ssi_options *options, ssi_error *error);

imprint ssi_imprint_begin(const imprint_task *task);

/* Frees the imprint, and gives its status and its error. */
ssi_status ssi_imprint_end(imprint *work, ssi_error *error);

/* All stages of stages.h up to the traces, for operands that have faces. */
bool ssi_imprint_build(imprint *work);

/* The same for FOR_CUTS. Of each cut it uses `curve`, `on_a` and `deviation`. */
bool ssi_imprint_build_cuts(imprint *work, const ssi_graph_curve *cuts, const size_t *faces, size_t count);

/* Gives a face new pieces: the regions that its traces bound. Traces that divide nothing become idle. */
bool ssi_imprint_split_face(imprint *work, size_t face);

/* Gives pieces to every face that is to be split. */
bool ssi_imprint_split_faces(imprint *work);

static inline bool imprint_is_survey(const imprint *work)
{
    return work->task->purpose >= FOR_BETWEEN;
}

static inline bool imprint_splits(const imprint *work, size_t face)
{
    return work->faces[face].source && !imprint_is_survey(work) &&
           (work->faces[face].operand == 0 || work->task->purpose == FOR_SOLIDS);
}

static inline void imprint_progress(const imprint_task *task, double fraction)
{
    if (task->options.progress)
        task->options.progress(task->options.user, fraction);
}

/* An end of a segment's curve or p-curve has moved so far. Round-off is not worth measuring anew. */
static inline void imprint_note_move(const imprint *work, imprint_segment *segment, double length)
{
    if (length > work->task->least)
        segment->altered = true;
    else
        segment->tolerance += length;
}

/* The point that stands for another now. Points are added while they are joined, so each holds its own
 * parent. */
static inline size_t imprint_cluster(const imprint *work, size_t point)
{
    while (work->points.items[point].cluster != point)
        point = work->points.items[point].cluster;
    return point;
}

static inline size_t imprint_vertex_point(const imprint *work, int operand, size_t vertex)
{
    return imprint_cluster(work, work->first_vertex[operand] + vertex);
}

/* The trace of a segment on a face, or NULL. */
imprint_trace *ssi_imprint_trace_on(const imprint *work, size_t segment, size_t face);

/* The points that lie on both faces. False when memory runs out. */
bool ssi_imprint_common_points(imprint *work, const face_pair *pair, index_list *common);

/* The segments between those points that lie on both faces. False when memory runs out. */
bool ssi_imprint_common_segments(imprint *work, const face_pair *pair, const index_list *points,
                                 index_list *common);

/* Whether a piece joins the others that use a segment. */
typedef bool piece_filter(const imprint_piece *piece, const imprint_segment *segment);

/* Makes disjoint sets of the pieces that join. False when memory runs out. */
bool ssi_imprint_group(imprint *work, piece_filter *joins, size_t **groups);

/* A face of the other operand on which a segment lies, or SSI_NO_INDEX. */
size_t ssi_imprint_other_face(const imprint *work, size_t segment, size_t face);

/* False once the work is cancelled or has failed. */
bool ssi_imprint_proceed(imprint *work);

/* Records SSI_INCOMPLETE, naming one face or two, and returns false. In a survey it lists the two faces as
 * unresolved instead, and the status stays as it is. `reason` is a string literal. */
bool ssi_imprint_fail(imprint *work, size_t face, size_t other_face, vec3 place, const char *reason);

/* These record why a call failed, and return whether it succeeded. */
bool ssi_imprint_accept(imprint *work, const ssi_error *error);
bool ssi_imprint_note(imprint *work, ssi_status status);

ssi_status ssi_imprint_status(const imprint *work);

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

#endif
