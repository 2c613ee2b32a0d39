/* The result of one pair while it is being cut, split and joined to the others. */
#ifndef SSI_MODELING_SURVEY_DRAFT_H
#define SSI_MODELING_SURVEY_DRAFT_H

#include "kernel/base/watch.h"
#include "modeling/survey/view.h"

typedef enum survey_kind {
    SURVEY_BETWEEN,
    SURVEY_WITHIN,
    SURVEY_SELF,
    SURVEY_SECTIONS
} survey_kind;

/* In tolerances: vertices this near are one place. The engine keeps its own farther apart than this. */
#define SAME_PLACE 4.0

/* In reaches: contacts farther apart than this are not one, even at an angle so shallow that no wider gap
 * lies between them. It stands for a slope of about a degree. */
#define SHALLOW_SPREAD 64.0

/* In reaches: a curve that stays this near to an edge is the engine's rendering of that edge. */
#define SHADOW_WIDTH 8.0

typedef struct draft_vertex {
    ssi_graph_vertex point;
    vertex_ties ties;
    bool alone; /* A touch: it is reported though no curve uses it. */
    size_t node;
} draft_vertex;

typedef struct draft_curve {
    ssi_graph_curve curve;
    curve_ties ties;
    double reach;   /* How far the same curve of another pair may lie from it. */
    size_t overlap; /* The one that it bounds, or SSI_NO_INDEX. */
    bool laid;      /* It was made from an edge, not by the engine. */
    bool dropped;
} draft_curve;

/* A node lies at its anchor of the latest kind. */
typedef enum anchor_kind {
    ANCHOR_FREE = 1,
    ANCHOR_ON_EDGE,
    ANCHOR_PIERCING,
    ANCHOR_AT_VERTEX
} anchor_kind;

/* A place that a vertex stands for. Vertices whose anchors meet are one node. */
typedef struct node_anchor {
    size_t vertex;
    vec3 xyz;
    double radius;
    anchor_kind kind;
} node_anchor;

typedef struct pair_draft {
    size_t a, b;
    bool sampled;
    double tolerance;
    ssi_statistics statistics;
    ARRAY_OF(draft_vertex) vertices;
    ARRAY_OF(draft_curve) curves;
    ARRAY_OF(node_anchor) anchors;
    ARRAY_OF(ssi_graph_overlap) overlaps; /* Without their lists of curves. */
    ARRAY_OF(ssi_unresolved) unresolved;
} pair_draft;

/* One pair in progress. */
typedef struct pair_work {
    survey_kind kind;
    const face_view *view[2];
    const ssi_options *options;
    double tolerance;
    arena memory;
    watch hook;
    ssi_status status; /* SSI_OK, or why the survey must stop. */
    pair_draft draft;
} pair_work;

/* For each curve, vertex or edge, any of which may take a millisecond beside a long spline. */
static inline bool work_goes_on(pair_work *work)
{
    enum {
        STEPS_PER_ITEM = 16384
    };
    if (work->status == SSI_OK && !watch_goes_on(&work->hook, STEPS_PER_ITEM))
        work->status = SSI_CANCELLED;
    return work->status == SSI_OK && !work->memory.failed;
}

static inline face_spot no_spot(void)
{
    return (face_spot){.edge = SSI_NO_INDEX, .vertex = SSI_NO_INDEX};
}

static inline bool vertex_is_tied(const draft_vertex *vertex)
{
    return vertex->ties.on[0].edge != SSI_NO_INDEX || vertex->ties.on[1].edge != SSI_NO_INDEX;
}

static inline bool curve_is_tied(const draft_curve *curve)
{
    return curve->ties.along[0].edge != SSI_NO_INDEX || curve->ties.along[1].edge != SSI_NO_INDEX;
}

/* The parameter at a share of a curve's range. */
static inline double share_of(const ssi_spline *curve, double share)
{
    return curve_low(curve) + share * (curve_high(curve) - curve_low(curve));
}

/* An untied vertex; SSI_NO_INDEX when memory runs out. */
size_t ssi_draft_add_vertex(arena *memory, pair_draft *draft, const ssi_graph_vertex *point);

/* An untied curve. */
draft_curve ssi_draft_curve(const ssi_graph_curve *curve, double tolerance);

/* Whether a curve that is not dropped passes within `reach` of a point. */
bool ssi_draft_curve_near(const draft_curve *curve, vec3 point, double reach);

/* Copies the work's draft, less dropped curves and unused vertices, with its splines in `store`. False when
 * memory runs out. */
bool ssi_draft_keep(pair_work *work, arena *memory, arena *store, pair_draft *kept);

/* Numbers the vertices that are touches or ends of curves, and gives the rest SSI_NO_INDEX. Returns their
 * count. */
size_t ssi_draft_number_vertices(const pair_draft *draft, size_t *numbers);

/* Lists all of both faces as unresolved. `reason` is a string literal. */
void ssi_draft_give_up(arena *memory, pair_draft *draft, const face_view *const view[2], const char *reason);

/* Takes the status of a step: an incomplete one leaves the pair unresolved, and a failure stops the work. */
void ssi_work_note(pair_work *work, ssi_status status, const char *reason);

#endif
