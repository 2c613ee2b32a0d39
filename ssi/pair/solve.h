/* Newton's method on a pair of surfaces: onto the crossing curve, onto the floor of a valley of the gap, and
 * to the least distance. Each leaves the point evaluated where it ends. */
#ifndef SSI_PAIR_SOLVE_H
#define SSI_PAIR_SOLVE_H

#include "ssi/pair/jet.h"

/* A height along a curve: one of the four parameters, or, if that is NO_PARAMETER, position . axis. */
typedef struct height_function {
    int parameter;
    vec3 axis;
} height_function;

enum {
    NO_PARAMETER = -1
};

static inline double height_of(const height_function *order, const place *at, vec3 xyz)
{
    return order->parameter == NO_PARAMETER ? dot(order->axis, xyz) : at->uv[order->parameter];
}

/* The gradient of the height in space. */
static inline vec3 height_gradient(const height_function *order, const pair_jet *where)
{
    return order->parameter == NO_PARAMETER ? order->axis
                                            : where->on[order->parameter / 2].dual[order->parameter % 2];
}

/* The point at a height of the curve along which Na x Nb raises the height (sense 1), lowers it (-1) or does
 * either (0). It may lie beyond a special line, on the extended surface (Huang and Zhu, 2.3). */
bool ssi_solve_crossing(pair_context *ctx, pair_jet *where, const height_function *order, double height,
                        int sense);

/* The point at a height where the gap has an extremum across its valley. It too may lie beyond a line. */
bool ssi_solve_floor(pair_context *ctx, pair_jet *where, const height_function *order, double height);

/* The parameters of one side, as bits. */
static inline unsigned side_bits(int side)
{
    return 3U << (2U * (unsigned)side);
}

/* Moves the parameters whose bits are not in `held` to a least distance between the two points, within the
 * special lines round the spans. Returns that distance. */
double ssi_solve_closest(pair_context *ctx, pair_jet *where, unsigned held);

/* Moves a point that lies beyond special lines onto them, with its two points as near as they then can be.
 * Returns how far that took it. */
double ssi_solve_inside(pair_context *ctx, pair_jet *where, const height_function *order);

#endif
