/* Turns a zone of close pieces into hits. */
#ifndef SSI_QUERY_DESCRIBE_H
#define SSI_QUERY_DESCRIBE_H

#include "ssi/query/meeting.h"
#include "ssi/query/zones.h"

typedef ARRAY_OF(ssi_hit) hit_array;

/* The scale of a simple tangency's zone, sqrt(tolerance * radius), with the size of the smaller operand for
 * the radius of curvature. */
static inline double tangency_length(const query_pair *pair)
{
    const double tolerance = pair->context->options.tolerance;
    const double size = lesser(box_diagonal(pair->a.tree[0].box), box_diagonal(pair->b.tree[0].box));
    return sqrt(tolerance * greater(size, tolerance));
}

/* About the length of A between two positions. */
double ssi_length_between(const query_pair *pair, double from, double to);

/* If the zone is an overlap, appends a hit for each of its intervals, in the context's memory, and is true.
 */
bool ssi_describe_overlap(const query_pair *pair, piece_list zone, hit_array *hits);

/* Describes the zone as a point. False if it does not come within the tolerance. */
bool ssi_describe_point(const query_pair *pair, piece_list zone, ssi_hit *hit);

#endif
