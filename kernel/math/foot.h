/* The foot of a point on a curve or surface: a local minimum of the distance, by Newton's method. */
#ifndef SSI_KERNEL_MATH_FOOT_H
#define SSI_KERNEL_MATH_FOOT_H

#include "kernel/math/net.h"

typedef struct net_foot {
    double uv[2];
    surface_jet jet;
    double distance;
    bool held[2]; /* The window keeps this parameter from moving to where the shape is nearer. */
} net_foot;

typedef void jet_function(const void *shape, const double uv[2], int order, surface_jet *jet);

typedef struct foot_descent {
    jet_function *evaluate;
    const void *shape;
    int order; /* 2 for Newton's steps; 1 for Gauss's, which converge as fast only near the shape. */
    net_window window;
    bool closed[2]; /* The shape repeats beyond the window, and the foot may leave it. */
    double noise;   /* The round-off in a point. */
    /* A step is the last if it would move the foot by less than `precision` and this share of the distance.
     */
    double precision, share;
    vec3 target;
} foot_descent;

/* Descends from `start`, clamped to the window. */
net_foot ssi_descend_to_foot(const foot_descent *task, const double start[2]);

/* The same on a net, to round-off. The window may reach beyond the unit square. */
net_foot ssi_find_foot(const bezier_net *net, const net_window *window, vec3 target, const double start[2]);

#endif
