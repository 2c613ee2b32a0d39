/* The shape of a contact about one of its points, by walking over the surfaces. What is found here only
 * chooses among graphs that all keep the tolerance: each curve is proved afterwards. */
#ifndef SSI_CONTACT_PROBE_H
#define SSI_CONTACT_PROBE_H

#include "ssi/pair/solve.h"

/* How far the gap stays within `level` along a direction, up to `most` and to within the share `precision`.
 */
double ssi_contact_reach(pair_context *ctx, const place *from, vec3 direction, double level, double most,
                         double precision);

/* Whether the contact ends abruptly in every direction from a point: at a border, or where the gap starts to
 * grow only far out. */
bool ssi_contact_is_broad(pair_context *ctx, const pair_jet *where);

/* Whether a stretch of contact through a place, in a direction, is no longer than its width explains. */
bool ssi_contact_is_stout(pair_context *ctx, const place *at, vec3 along, double length);

/* Whether the gap stays within `level` on the straight way from a place to a point. */
bool ssi_is_in_sight(pair_context *ctx, const place *from, vec3 to, double level);

/* Newton's method on the gradient of the gap, within `radius` of the point. Leaves the point where the slope
 * was least. At a degenerate point convergence is linear. */
void ssi_find_flattest(pair_context *ctx, pair_jet *where, double radius);

/* Newton's method for the point within `radius` where the floor of a valley passes through zero, so that two
 * curves turn into each other. Leaves the point alone if there is none. */
bool ssi_find_hairpin(pair_context *ctx, pair_jet *where, double radius);

/* How many turns the gap's gradient makes round the ellipse centre + axes[0] cos + axes[1] sin. Fails if that
 * leaves a surface or the gradient vanishes on it. */
bool ssi_index_round(pair_context *ctx, const pair_jet *centre, const vec3 axes[2], int *index);

#endif
