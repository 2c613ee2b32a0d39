/* Bounds on the distance from a piece of a curve to a net that runs close beside it.
 *
 * Hulls would need pieces as short as the square root of the tolerance. Instead a quartic path p(x) follows
 * the curve's feet through the net's domain, and a Taylor model bounds A(x) - B(p(x)). Its error falls as
 * the fifth power of the piece's length, so a few dozen pieces settle a whole overlap. */
#ifndef SSI_QUERY_GAP_H
#define SSI_QUERY_GAP_H

#include "kernel/math/foot.h"

/* The levels of distance that the search tells apart, in tolerances. A contact must come within 1, and
 * lasts until the gap is somewhere between APART and TOGETHER. So a gap that hovers at the tolerance gives
 * one contact or none, and never fragments. */
static const double GAP_UNCERTAINTY = 0.02; /* How far below 1 a gap may be and yet go unseen. */
static const double GAP_APART = 1.5;
static const double GAP_TOGETHER = 2;

typedef struct gap_bound {
    double lower;     /* On the distance from any point of the piece to the net within `cover`. */
    double upper;     /* On the distance from any point of the piece to the net. */
    net_foot foot;    /* Of the piece's middle. */
    net_window cover; /* Holds the window that was given, and the piece's feet. */
    bool advances[2]; /* On a curve: the feet never move back; never move forward. */
    double cut;       /* Where best to cut the piece if the bounds do not settle it, from 0 to 1. */
} gap_bound;

/* `piece` is the curve's net over the piece, and `room` has space for the other net's points. Where the
 * model fails, the bounds are 0 and infinity. */
gap_bound ssi_bound_gap(const bezier_net *piece, const bezier_net *other, const net_window *window,
                        double tolerance, vec4 *room);

#endif
