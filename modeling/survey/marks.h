/* Where a curve meets the edges of the faces, and the stops at which that cuts it.
 *
 * The search is in space, with each edge as a tube of its own reach. The p-curves' images lie in those tubes,
 * so a curve can enter or leave a face only in the zone of a mark, whatever the parametrisation. */
#ifndef SSI_MODELING_SURVEY_MARKS_H
#define SSI_MODELING_SURVEY_MARKS_H

#include "modeling/survey/contacts.h"
#include "modeling/survey/draft.h"

/* Of several marks at one stop, the first kind says where the stop is. */
typedef enum mark_kind {
    MARK_CROSSING, /* The p-curves cross exactly here. */
    MARK_RUN_END,
    MARK_NEAR, /* The curve passes the edge, or ends at it. */
    MARK_TANGENT
} mark_kind;

typedef struct curve_mark {
    mark_kind kind;
    double t;
    double zone[2];
    vec3 xyz;
    double reach;
    int side;
    const rim_edge *rim; /* NULL for a mark that only cuts the curve. */
    double s;            /* The edge's parameter. */
    size_t stop;
} curve_mark;

/* A stretch of the curve that lies along an edge. */
typedef struct curve_run {
    int side;
    const rim_edge *rim;
    double t[2];
    double s[2];
} curve_run;

typedef struct curve_stop {
    double t;
    double zone[2];
    const curve_mark *lead;      /* NULL at the ends of the curve. */
    size_t first_mark, end_mark; /* Its marks are among these. */
} curve_stop;

typedef struct marked_curve {
    boxed_curve curve;
    double reach; /* The curve's own, which adds to that of each edge. */
    ARRAY_OF(curve_mark) marks;
    ARRAY_OF(curve_run) runs;
    ARRAY_OF(curve_stop) stops; /* In order, with the ends of the curve first and last. */
} marked_curve;

/* Adds the contacts with the edges of one face. `pcurve` is the curve in that face's domain, or NULL. */
void ssi_mark_edges(pair_work *work, int side, const ssi_spline *pcurve, marked_curve *marked);

/* Gathers marks that are one place into stops. False when memory runs out. */
bool ssi_gather_stops(arena *memory, double tolerance, marked_curve *marked);

/* A parameter between stop `index` and the next, clear of their zones if it can be. */
double ssi_between_stops(const marked_curve *marked, size_t index);

/* The run along an edge of one face that holds t, or NULL. */
const curve_run *ssi_run_at(const marked_curve *marked, int side, double t);

#endif
