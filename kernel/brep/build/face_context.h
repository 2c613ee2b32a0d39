/* One face on its way from the builder's input to the model.
 *
 * First every face is traced: its loops are put in order, drawn in its chart, linked and oriented, its domain
 * is chosen, and its edges are cut at the seams. Only then, when all cuts of every edge are known, is each
 * face closed: its loops are cut likewise, moved into the domain and joined along the domain's sides. */
#ifndef SSI_KERNEL_BREP_BUILD_FACE_CONTEXT_H
#define SSI_KERNEL_BREP_BUILD_FACE_CONTEXT_H

#include "kernel/brep/build/builder.h"
#include "kernel/brep/pcurve.h"

/* Shares of the size of the face's loops. Ends this near are neighbours without a look at any other. */
#define SURE_JOINT 1e-5
/* Beyond this, a gap in a loop is a missing edge, and an edge does not belong to the surface. */
#define GREATEST_GAP 0.05

/* A stretch of a loop: all or part of an edge, or a way along a pole. */
typedef struct strand {
    size_t edge;    /* SSI_NO_INDEX along a pole. */
    size_t ends[2]; /* The vertices at which the loop enters and leaves. */
    pcurve_fit fit; /* In the model's memory, over a part of the edge's domain. */
    bool reversed;
    double moved[2]; /* The most that u and v have changed anywhere since `fit.gap` was measured. */
} strand;

typedef ARRAY_OF(strand) strand_list;

typedef struct ring {
    strand_list strands;
    bool outer; /* Was marked so. */
    bool touches_pole;
    bool rerouted;       /* Was joined up anew at a pole, which settled its direction. */
    bool drawn_in_chart; /* All its edges were made from p-curves. */
    int winding[2];      /* The periods that it gains on its way round. */
    double area;         /* Signed; measured from a pole's side if there is one, and else from zero. */
    double box[2][2];
} ring;

/* What lasts from tracing to closing. */
typedef struct traced_face {
    const ssi_surface *surface;
    const ssi_definition *definition;
    ring *rings;
    size_t ring_count;
    double period[2];  /* Of a direction that has a seam, else 0. */
    bool border[2][2]; /* The side is no seam, and may bound the face. */
    bool complement;   /* Every ring is a hole. */
    bool finished;     /* At first, that it claims to be; after tracing, that its loops were kept. */
    double tolerance;
    double slop;      /* As ssi_chart_of_surface() takes it. */
    double looseness; /* The greatest gap along an edge or between the ends of two. */
} traced_face;

typedef struct face_context {
    ssi_builder *builder;
    arena *scratch; /* For this face alone. */
    const ssi_face_input *input;
    ssi_error *error;
    traced_face *face;

    surface_chart chart;
    const ssi_definition *definition; /* Of the chart. */
    bool free[2];                     /* The loops decide the range of this parameter. */
    double size;                      /* Of the box of the loops. */
    double pole_reach;                /* An edge or vertex this near to a pole is at it. */
    double crossings;                 /* Of seams, found so far. */
} face_context;

/* The loop's way in (end 0) or out (end 1), as u and v. */
static inline double *strand_corner(const strand *step, int end)
{
    return step->fit.curve.points +
           ((end != 0) != step->reversed ? 2 * (step->fit.curve.spline.count - 1) : 0);
}

static inline vec3 context_vertex(const face_context *context, size_t vertex)
{
    return context->builder->raw_vertices.items[vertex].point;
}

/* Tells the builder's watch of some steps. A stage that it stops gives any status, as for lack of memory. */
static inline bool context_goes_on(const face_context *context, size_t steps)
{
    return watch_goes_on(&context->builder->hook, steps);
}

/* The same for a pass over a curve. */
static inline bool context_passes(const face_context *context, const ssi_spline *curve)
{
    return context_goes_on(context, 4 * curve->count * curve->degree);
}

static inline raw_edge *context_edge(const face_context *context, size_t edge)
{
    return &context->builder->raw_edges.items[edge];
}

void ssi_strand_shift(strand *step, int direction, double by);

/* Moves one coordinate of the loop's way in or out. */
void ssi_strand_set_corner(strand *step, int end, int direction, double value);

void ssi_ring_reverse(ring *loop);

/* The change of one parameter that stays within the face's looseness, at a point; infinite at a pole. */
double ssi_face_slack(const face_context *context, const double uv[2], int direction);

/* The same about a strand's middle; for a way along a pole, about the middle of the domain. */
double ssi_strand_slack(const face_context *context, const strand *step, int direction);

/* A strand with a new edge, from a p-curve in the loop's direction. Either vertex may be SSI_NO_INDEX. */
bool ssi_strand_lift(face_context *context, const ssi_spline *pcurve, size_t start, size_t end, strand *step);

/* A strand without an edge. */
bool ssi_strand_along_pole(face_context *context, const double from[2], const double to[2], size_t vertex,
                           strand *step);

/* The stages of tracing, in order. Each gives SSI_BAD_INPUT with a message, or a status without one. */
ssi_status ssi_face_open_chart(face_context *context);
ssi_status ssi_face_draw_rings(face_context *context);
ssi_status ssi_face_orient_rings(face_context *context);
ssi_status ssi_face_choose_domain(face_context *context);

/* After the first stage and in place of the others: keeps the loops of a face that claims to be finished, or
 * else withdraws the claim. False when memory runs out. */
bool ssi_face_keep_finished(face_context *context);

/* Puts strands in order and turns them, so that each starts at the vertex where the one before it ends. */
ssi_status ssi_strands_chain(face_context *context, strand_list *steps);

/* The pole at which the loop leaves a strand, as ssi_chart_pole_near() gives it. */
int ssi_strand_end_pole(const face_context *context, const strand *step);

/* The way along a pole in a closed direction: up to a turn, counter-clockwise round the domain. */
double ssi_way_along_pole(const face_context *context, int pole, const strand *last, const strand *next);

/* Joins rings of trusted direction anew where they pass one pole more than once. False when memory runs out.
 */
bool ssi_face_reroute_at_poles(face_context *context);

/* Makes the strands of a ring meet in the chart, adds its ways along poles, and measures it. */
ssi_status ssi_ring_link(face_context *context, ring *loop);

/* Cuts the rings' edges where they cross a seam. False when memory runs out. */
bool ssi_face_cut_at_seams(face_context *context);

/* Splits a ring's strands at all cuts and moves each piece into the domain. False when memory runs out. */
bool ssi_ring_fold(face_context *context, const ring *loop, strand_list *pieces);

/* Writes loops of strands that are closed in the domain. */
typedef ARRAY_OF(strand_list) loop_list;
ssi_status ssi_face_close_loops(face_context *context, loop_list *loops);

/* Adds the faces that the loops enclose to the model. */
ssi_status ssi_face_record(face_context *context, loop_list *loops);

#endif
