/* One Bezier segment or patch, and the parts of it over a window. A curve has degree 0 in v. */
#ifndef SSI_KERNEL_MATH_NET_H
#define SSI_KERNEL_MATH_NET_H

#include "kernel/math/bezier.h"

#include <float.h>

/* The error of evaluating a net, relative to its largest coordinate. */
#define NET_ROUND_OFF (4 * DBL_EPSILON)

typedef struct bezier_net {
    const vec4 *points;
    int degree[2];
    bool rational;
    double noise; /* The round-off in a point of it. */
} bezier_net;

/* A box in a net's own parameters. On a curve, v runs from 0 to 0. */
typedef struct net_window {
    double low[2], high[2];
} net_window;

static inline int net_point_count(const bezier_net *net)
{
    return (net->degree[0] + 1) * (net->degree[1] + 1);
}

/* How many parameters it has. */
static inline int net_dimension(const bezier_net *net)
{
    return net->degree[1] > 0 ? 2 : 1;
}

static inline net_window whole_window(const bezier_net *net)
{
    return (net_window){{0, 0}, {1, net->degree[1] > 0 ? 1 : 0}};
}

/* Exactly the window's sides at 0 and 1. */
static inline double window_at(const net_window *window, int direction, double fraction)
{
    const double low = window->low[direction];
    const double high = window->high[direction];
    return fraction >= 1 ? high : lesser(low + fraction * (high - low), high);
}

static inline surface_jet net_jet(const bezier_net *net, double u, double v, int order)
{
    surface_jet jet;
    ssi_bezier_evaluate(net->points, net->degree, net->rational, u, v, order, &jet);
    return jet;
}

/* Cuts a window in two at `at`. False if that leaves one of them empty. */
bool ssi_window_split(const net_window *window, int direction, double at, net_window halves[2]);

/* The net over a window of the unit square, with its points in `room`. */
bezier_net ssi_net_restrict(const bezier_net *net, const net_window *window, vec4 *room);

box3 ssi_net_box(const bezier_net *net);

/* About the length of the longest row of control points along a direction, and no less. */
double ssi_net_length(const bezier_net *net, int direction);

/* How far a patch's control points lie from the affine map through three of its corners. */
double ssi_net_bend(const bezier_net *patch);

#endif
