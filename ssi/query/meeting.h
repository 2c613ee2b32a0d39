/* A point of A with its foot on B, and the local search along A for the least gap. */
#ifndef SSI_QUERY_MEETING_H
#define SSI_QUERY_MEETING_H

#include "kernel/math/foot.h"
#include "ssi/query.h"
#include "ssi/query/search.h"

typedef struct meeting {
    const close_piece *piece; /* Names the segment and the net. */
    double s;                 /* The segment's own parameter. */
    vec3 point, velocity;
    net_foot foot;
} meeting;

static inline double meeting_position(const meeting *place)
{
    return place->piece->segment + place->s;
}

/* The point at s, with its foot within `limits`, or anywhere on the net for NULL. */
meeting ssi_meet_at(const query_pair *pair, const close_piece *piece, double s, const net_window *limits);

/* Moves along A, within `range`, to a local minimum of the gap. `limits` is as before. */
meeting ssi_meet_closest(const query_pair *pair, meeting start, const double range[2],
                         const net_window *limits);

/* The part of `vector` that no move of the foot can follow, leaving out the parameters that are `held`. */
vec3 ssi_part_across(const surface_jet *jet, const bool held[2], vec3 vector);

/* Writes a meeting, in the caller's terms, as the start (0) or the end (1) of a hit. */
void ssi_meeting_store(const query_pair *pair, const meeting *place, int end, ssi_hit *hit);

/* The caller's parameter at a position on A. */
double ssi_position_parameter(const query_pair *pair, double position);

#endif
